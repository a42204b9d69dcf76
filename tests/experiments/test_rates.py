import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl
from simlab.experiments.promises.rates import rate_fields


@given(st.integers(1, 500).flatmap(lambda n: st.tuples(st.integers(0, n), st.just(n))))
def test_the_interval_for_a_rate_is_wilsons(counts):
    fields = rate_fields(*counts)
    expected = stats.binomtest(*counts).proportion_ci(method="wilson")
    assert (fields["low"], fields["high"]) == pytest.approx(tuple(expected), abs=1e-12)


def within_one(rng):
    z = rng.normal()
    return sl.Interval(z, z - 1, z + 1, confidence_level=0.9)


def test_coverage_measures_a_known_rate_and_sees_a_broken_promise():
    result = sl.coverage(within_one, 0, n_experiments=3000, rng=0)
    assert result.estimate == pytest.approx(0.6827, abs=4 * result.standard_error)
    assert result.mean_half_width == pytest.approx(1)
    assert "below the 90% promised" in result.conclusion
    drawn = [len(lines.get_segments()) for lines in result.plot().collections]
    assert drawn == [result.intervals["covers"][:100].sum(), 100 - drawn[0]]


def test_coverage_is_the_same_on_workers():
    one, two = (sl.coverage(within_one, 0, n_experiments=50, rng=0, workers=w) for w in (1, 2))
    assert one.intervals.equals(two.intervals)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize(
    "interval", [(0, 1), [-np.inf, 0], stats.binomtest(0, 5).proportion_ci(), sl.Interval(0, 0, 0)]
)
def test_other_intervals_count_and_their_ends_are_inside(interval):
    result = sl.coverage(lambda rng: interval, 0, n_experiments=3)
    assert (result.estimate, result.promised) == (1, None)


@pytest.mark.parametrize("output", [0.5, (2, 1), (np.nan, 1), ("a", "b"), None, np.array(1.0)])
def test_what_is_not_an_interval_is_not_counted_as_a_miss(output):
    with pytest.raises(sl.ModelError, match=r"In experiment 0, the experiment returned"):
        sl.coverage(lambda rng: output, 0, n_experiments=3)


def test_rejection_rate_matches_the_power_of_a_z_test():
    result = sl.rejection_rate(lambda rng: stats.norm.sf(rng.normal(2)), n_experiments=2000, rng=0)
    power = stats.norm.sf(stats.norm.isf(0.05) - 2)
    assert result.estimate == pytest.approx(power, abs=4 * result.standard_error)
    assert sum(bar.get_height() for bar in result.plot().patches) == 2000


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_a_pvalue_equal_to_alpha_rejects():
    assert sl.rejection_rate(lambda rng: sl.TestResult(0, 0.05), n_experiments=2).estimate == 1


@pytest.mark.parametrize("output", [True, 1.5, np.nan, None])
def test_what_is_not_a_pvalue(output):
    with pytest.raises(sl.ModelError, match="returned"):
        sl.rejection_rate(lambda rng: output, n_experiments=2)


def test_success_rate_counts_trues_and_takes_nothing_else():
    result = sl.success_rate(lambda rng: rng.random() < 0.3, n_experiments=2000, rng=0)
    assert result.estimate == pytest.approx(0.3, abs=4 * result.standard_error)
    with pytest.raises(sl.ModelError, match="not True or False"):
        sl.success_rate(lambda rng: 0.3, n_experiments=2)
