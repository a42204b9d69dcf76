import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(st.integers(0, 1000), st.integers(2, 50), st.floats(0.5, 0.999))
def test_agrees_with_scipy(seed, n, level):
    x = np.random.default_rng(seed).exponential(size=n)
    interval = sl.mean_interval(x, confidence_level=level)
    expected = stats.ttest_1samp(x, 0).confidence_interval(level)
    assert (interval.low, interval.high) == pytest.approx(tuple(expected))


def test_keeps_its_promise_on_normal_data():
    def experiment(rng):
        return sl.mean_interval(rng.normal(5, 2, size=4), confidence_level=0.9)

    result = sl.coverage(experiment, 5, n_experiments=4000, rng=0)
    assert result.estimate == pytest.approx(0.9, abs=4 * result.standard_error)


def test_yucesans_paired_interval():
    costs = sl.datasets.inventory_costs()
    interval = sl.mean_interval(costs["(20,40)"] - costs["(20,80)"], confidence_level=0.9)
    assert (interval.low, interval.high) == pytest.approx((1.649, 8.307), abs=5e-4)


def test_a_large_mean_costs_no_accuracy():
    interval = sl.mean_interval([1e7 + 0.2, *[1e7 + 0.1, 1e7 + 0.3] * 500])
    assert interval.estimate == pytest.approx(1e7 + 0.2, abs=1e-8)
    assert interval.half_width == pytest.approx(stats.t.ppf(0.975, 1000) * 0.1 / 1001**0.5, 1e-6)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_constant_data_give_a_point():
    interval = sl.mean_interval([0.04] * 30)
    assert interval.low == interval.estimate == interval.high == 0.04
    assert "no variation" in interval.conclusion


def test_one_observation_is_too_few():
    with pytest.raises(ValueError, match="x must hold at least 2"):
        sl.mean_interval([1.0])
