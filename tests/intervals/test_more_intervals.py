"""Differences, shares, ratios and relative precision."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl

unfit = pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")


@unfit
@given(st.integers(0, 999), st.integers(2, 30), st.integers(2, 30))
def test_welchs_interval_is_scipys(seed, n, m):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(0, 3, n), rng.normal(size=m)
    ours = sl.difference_interval(x, y, confidence_level=0.9)
    assert (ours.low, ours.high) == pytest.approx(
        stats.ttest_ind(x, y, equal_var=False).confidence_interval(0.9)
    )


@given(st.integers(0, 40), st.integers(0, 40))
def test_a_share_is_scipys(hits, misses):
    ours = sl.proportion_interval([True] * hits + [False] * (misses + 1))
    assert (ours.low, ours.high) == pytest.approx(
        stats.binomtest(hits, hits + misses + 1).proportion_ci()
    )


def test_shares_of_customers_are_not_events():
    with pytest.raises(ValueError, match="use mean_interval"):
        sl.proportion_interval([0.2, 0.4])


@unfit
@given(st.integers(0, 999), st.sampled_from([1, -1]))
def test_the_ends_of_a_ratio_are_just_rejected_by_a_t_test(seed, sign):
    rng = np.random.default_rng(seed)
    bottom = sign * rng.normal(10, 2, 8)
    top = 3 * bottom + rng.normal(5, 4, 8)
    ours = sl.ratio_interval(top, bottom)
    assert ours.estimate == pytest.approx(top.sum() / bottom.sum())
    for end in (ours.low, ours.high):
        assert stats.ttest_1samp(top - end * bottom, 0).pvalue == pytest.approx(0.05)


def test_a_denominator_that_could_be_zero():
    with pytest.warns(sl.SimlabWarning, match="could be anything"):
        assert sl.ratio_interval([1, 2, 4], [-3, 1, 3]).high == np.inf


def clinic(rng):
    return {
        "steady": rng.normal(100),
        "wait": rng.exponential(),
        "rare": rng.exponential() if rng.random() < 0.5 else np.nan,
    }


def test_a_relative_precision_takes_the_runs_that_theory_says():
    found = [
        sl.estimate_mean(lambda rng: rng.exponential(), relative_half_width=0.1, rng=seed)
        for seed in range(15)
    ]
    assert np.mean([interval.n_runs for interval in found]) == pytest.approx(465, rel=0.12)
    assert all(interval.half_width <= interval.estimate / 11 for interval in found)


@unfit
def test_all_outputs_become_precise_whatever_the_workers():
    one, two = (sl.estimate_mean(clinic, relative_half_width=0.2, rng=0, workers=w) for w in (1, 2))
    assert one.table.equals(two.table)
    assert (one.table["high"] <= one.table["estimate"] * (1 + 0.2 / 1.2)).all()
    assert one.table["estimate"].tolist() == pytest.approx(
        sl.replicate(clinic, one.n_runs, rng=0).mean()
    )
    assert sl.estimate_mean(clinic, half_width={"steady": 1}, rng=0).n_runs == 30


def test_a_mean_of_zero_is_refused_early_unless_a_half_width_will_do():
    with pytest.raises(sl.OverBudget, match="near 0") as caught:
        sl.estimate_mean(lambda rng: rng.normal(), relative_half_width=0.01, rng=0)
    assert len(caught.value.finished) < 5000
    both = sl.estimate_mean(
        lambda rng: rng.normal(), half_width=0.2, relative_half_width=0.01, rng=0
    )
    assert both.half_width <= 0.2


@unfit
def test_a_rare_event_does_not_stop_it_at_once():
    found = sl.estimate_mean(lambda rng: rng.random() < 0.01, relative_half_width=0.5, rng=0)
    assert found.n_runs >= 300


def test_the_budget_is_kept():
    with pytest.raises(sl.OverBudget) as caught:
        sl.estimate_mean(clinic, relative_half_width=0.1, max_replications=200, rng=0)
    assert len(caught.value.finished) <= 200
