import numpy as np
import pytest
from scipy import stats

import simlab as sl

quietly = pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")


def test_it_is_a_t_interval_on_the_last_whole_batches():
    series = np.random.default_rng(0).normal(size=1007)
    result = sl.batch_means_interval(series, n_batches=10, confidence_level=0.9)
    means = series[7:].reshape(10, 100).mean(axis=1)
    assert (result.low, result.high) == pytest.approx(
        stats.ttest_1samp(means, 0).confidence_interval(0.9)
    )
    assert result.plot().lines[0].get_ydata() == pytest.approx(means)


@quietly
def test_long_batches_keep_the_promise_and_seldom_warn(ar1):
    results = [sl.batch_means_interval(ar1(seed, 10_000, 0.8)) for seed in range(1000)]
    assert np.mean([0 in result for result in results]) == pytest.approx(0.95, abs=0.028)
    assert np.mean([result.correlated for result in results]) < 0.03


@quietly
def test_short_batches_break_it_and_nearly_always_warn(ar1):
    results = [sl.batch_means_interval(ar1(seed, 2000, 0.99)) for seed in range(300)]
    assert np.mean([0 in result for result in results]) < 0.85
    assert np.mean([result.correlated for result in results]) > 0.9


def test_the_warning_and_the_summary_both_say_so():
    with pytest.warns(sl.SimlabWarning, match="still correlated"):
        result = sl.batch_means_interval(np.arange(200))
    assert "too narrow" in result.conclusion


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_constant_and_short_series():
    result = sl.batch_means_interval([0.5] * 45)
    assert (result.low, result.high, result.autocorrelation) == (0.5, 0.5, 0)
    with pytest.raises(ValueError, match="series must hold at least 20"):
        sl.batch_means_interval([1, 2, 3])
