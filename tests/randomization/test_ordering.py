import collections
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl


def test_the_minimal_standard_generator_reaches_its_published_value():
    u = sl.linear_congruential(10_000, multiplier=16807, modulus=2**31 - 1)
    assert u[-1] == 1043618065 / (2**31 - 1)


@given(st.sampled_from([2, 97, 2**31, 2**32, 2**32 + 15, 2**48, 2**64]), st.data())
def test_any_constants_follow_the_closed_form(modulus, data):
    a = data.draw(st.integers(2, 2**70))
    c, seed = (data.draw(st.integers(0, modulus - 1)) for _ in range(2))
    u = sl.linear_congruential(20, multiplier=a, increment=c, modulus=modulus, seed=seed)
    state = (a**20 * seed + c * (a**20 - 1) // (a - 1)) % modulus
    assert u[-1] == pytest.approx(state / modulus, abs=2e-16)
    assert u.max() < 1


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_counts_and_pvalue_agree_with_sorting_and_scipy(k):
    u = np.random.default_rng(k).random(k * 2000 + 1)
    ranks = stats.rankdata(u[:-1].reshape(-1, k), axis=1).astype(int)
    expected = collections.Counter(" ".join(map(str, row)) for row in ranks)
    result = sl.ordering_test(u, k=k)
    assert result.counts.to_dict() == expected
    assert (result.statistic, result.pvalue) == pytest.approx(stats.chisquare(result.counts))
    assert sl.ordering_test(u**2, k=k).pvalue == result.pvalue
    assert result.plot().lines[-1].get_ydata().sum() == 2000


@pytest.mark.parametrize("k", [3, 4, 5, 6])
def test_randu_usually_passes_and_a_small_multiplier_fails(k):
    def randu(rng):
        seed = 2 * rng.integers(2**30) + 1
        u = sl.linear_congruential(1_200_000, multiplier=65539, modulus=2**31, seed=seed)
        return sl.ordering_test(u, k=k)

    # Only by k = 6 does the test begin to see RANDU's flaw, and then for about a third of seeds.
    assert sl.rejection_rate(randu, n_experiments=20, alpha=0.01, rng=0).estimate < (
        0.75 if k == 6 else 0.35
    )
    small = sl.linear_congruential(1_200_000, multiplier=13, modulus=2**31 - 1)
    assert sl.ordering_test(small, k=k).pvalue < 1e-10


@pytest.mark.parametrize(
    ("test", "n", "options"),
    [
        (sl.ordering_test, 480, {"k": 4}),
        (sl.repeated_ordering_test, 20 * 3 * 8 * 6, {"k": 3, "n_repeats": 20}),
        (sl.repeated_ordering_test, 10 * 2 * 140 * 2, {"k": 2, "n_repeats": 10}),
    ],
)
def test_size_on_the_shortest_sequence_allowed(test, n, options):
    rate = sl.rejection_rate(lambda rng: test(rng.random(n), **options), n_experiments=800, rng=0)
    assert rate.estimate == pytest.approx(0.05, abs=4 * math.sqrt(0.05 * 0.95 / 800))
    with pytest.raises(ValueError, match=f"at least {n:,} numbers"):
        test(np.arange(n - 1), **options)


def test_the_repeated_test_sees_faults_that_cancel():
    sets = np.random.default_rng(0).random((60_000, 2))
    sets[:30_000:10].sort(axis=1)  # too many rises in the first half,
    sets[30_000::10, ::-1].sort(axis=1)  # and too many falls in the second
    assert sl.ordering_test(sets.ravel(), k=2).pvalue > 0.001
    repeated = sl.repeated_ordering_test(sets.ravel(), k=2, n_repeats=20)
    assert repeated.pvalue < 1e-6
    assert repeated.plot().get_xlim()[1] > repeated.statistics.max()


def test_perfectly_even_counts_are_called_suspicious():
    assert "suspicious" in sl.ordering_test([1, 2, 2, 1] * 50, k=2).conclusion


@pytest.mark.parametrize("test", [sl.ordering_test, sl.repeated_ordering_test])
@pytest.mark.parametrize("stuck_from", [0, 90_000])
def test_a_stuck_generator_never_passes(test, stuck_from):
    u = np.random.default_rng(0).random(100_000)
    u[stuck_from:] = 0.5
    with pytest.raises(ValueError, match="stuck"):
        test(u)


def test_a_rare_tie_is_left_out_and_reported():
    u = np.random.default_rng(0).random(3000)
    u[2] = u[0]
    result = sl.ordering_test(u)
    assert (result.n_sets, result.n_tied) == (999, 1)
    assert "1 more had ties" in str(result)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.ordering_test(range(100), k=1), "k must be at least 2"),
        (lambda: sl.ordering_test(range(100), k=10**6), "k must be at most 10"),
        (lambda: sl.linear_congruential(5, multiplier=3, modulus=8, seed=8), "below the modulus"),
        (lambda: sl.linear_congruential(5, multiplier=2.5, modulus=8), "whole number"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises(ValueError, match=words):
        call()
