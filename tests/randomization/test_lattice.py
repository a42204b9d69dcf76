"""Exact tests on ranks, counts and rounded values, against listing, theory and SciPy."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl
from simlab.randomization.arrangements import Splits, Swaps
from simlab.randomization.lattice import _counts_of_ranks, whole_steps

pytestmark = pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
SIDES = {"two-sided": abs, "greater": lambda t: t, "less": lambda t: -t}
every_side = pytest.mark.parametrize("side", SIDES)
whole = st.integers(-6, 9)
samples = st.lists(whole, min_size=1, max_size=6)
units = st.sampled_from([1, 0.1, 1 / 3, 250])


@given(samples, samples, units, st.sampled_from(list(SIDES)))
def test_splits_are_counted_as_by_listing_them(x, y, unit, side):
    def size(chosen):
        return SIDES[side](sum(chosen) * len(x + y) - sum(x + y) * len(x))

    sizes = [size(chosen) for chosen in itertools.combinations(x + y, len(x))]
    lattice = Splits(100 + unit * np.array(x), 100 + unit * np.array(y)).lattice(1e-12)
    assert (lattice.n_extreme(side), lattice.count) == (
        sum(s >= size(x) for s in sizes),
        len(sizes),
    )


@given(st.lists(whole, min_size=1, max_size=9), units, st.sampled_from(list(SIDES)))
def test_signs_are_counted_as_by_listing_them(gaps, unit, side):
    sizes = [SIDES[side](sum(signed)) for signed in itertools.product(*((d, -d) for d in gaps))]
    lattice = Swaps(7 + unit * np.array(gaps), np.full(len(gaps), 7.0)).lattice(1e-12)
    assert lattice.n_extreme(side) == sum(size >= SIDES[side](sum(gaps)) for size in sizes)


@every_side
@pytest.mark.parametrize(("n", "m"), [(100, 100), (90, 31), (7, 400)])
def test_ranks_without_ties_agree_with_scipy(n, m, side):
    rng = np.random.default_rng(1)
    x, y = rng.normal(0.3, size=n), rng.normal(size=m)
    found = sl.rank_test(x, y, method="exact", alternative=side)
    assert (found.exact, found.n_resamples) == (True, math.comb(n + m, n))
    expected = stats.mannwhitneyu(x, y, method="exact", alternative=side).pvalue
    assert found.pvalue == pytest.approx(expected, rel=1e-9)


@every_side
def test_signed_ranks_agree_with_scipy(side):
    x, y = np.random.default_rng(2).normal(size=(2, 150))
    found = sl.rank_test(x, y, paired=True, method="exact", alternative=side)
    assert found.pvalue == pytest.approx(stats.wilcoxon(x, y, alternative=side, method="exact")[1])


@pytest.mark.parametrize("test", [sl.rank_test, sl.permutation_test])
def test_two_values_give_fishers_exact_test(test):
    x, y = [1.1] * 60 + [0.7] * 90, [1.1] * 25 + [0.7] * 95
    expected = stats.fisher_exact([[60, 90], [25, 95]], alternative="greater").pvalue
    assert test(x, y, method="exact", alternative="greater").pvalue == pytest.approx(expected)


def test_a_far_tail_keeps_its_digits():
    found = sl.rank_test(np.arange(100) + 100, np.arange(100), method="exact")
    assert (found.n_extreme, found.pvalue) == (2, 2 / math.comb(200, 100))
    assert "2 of all 9.055e+58 splits" in str(found)
    assert len(found.null_distribution) == 9999


def test_rounded_values_with_ties_agree_with_sampling():
    x, y = np.random.default_rng(3).exponential(size=(2, 80)).round(1) + 1e6
    sampled = sl.permutation_test(x, y, n_resamples=200_000, rng=1)
    assert not sampled.exact
    assert sl.permutation_test(x, y, method="exact").pvalue == pytest.approx(
        sampled.pvalue, abs=0.005
    )


def test_auto_still_samples():
    assert not sl.rank_test(np.arange(30), np.arange(30) + 0.5, rng=1).exact


def test_the_largest_step_is_found():
    assert whole_steps(np.array([0.0, 15, 6, 33]), 1e-15).tolist() == [0, 5, 2, 11]
    assert whole_steps(np.array([0, 0.75, 0.3, 1.65]), 1e-15).tolist() == [0, 5, 2, 11]


@pytest.mark.parametrize(("digits", "n"), [(15, 30), (6, 100), (0, 600)])
def test_too_much_work_is_refused(digits, n):
    x, y = np.random.default_rng(4).normal(size=(2, n)).round(digits)
    with pytest.raises(ValueError, match="method must be 'monte-carlo' or 'auto'"):
        sl.permutation_test(x, y, method="exact")


@pytest.mark.parametrize(("n", "m"), [(1, 1), (1, 6), (6, 1), (2, 7), (5, 5), (7, 4), (6, 9)])
def test_ranks_without_ties_are_counted_as_by_listing_them(n, m):
    sums = [sum(chosen) for chosen in itertools.combinations(range(n + m), n)]
    assert list(_counts_of_ranks(n, m)) == list(np.bincount(sums)[min(sums) :])
