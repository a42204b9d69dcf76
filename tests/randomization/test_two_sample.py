"""The three tests against brute force in exact arithmetic, SciPy, theory and the paper."""

import itertools
import math
import pickle
import statistics
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl

TESTS = [sl.permutation_test, sl.rank_test, sl.bootstrap_test]
ALTERNATIVES = st.sampled_from(["two-sided", "greater", "less"])
NAMED = ["mean", "median", "welch"]


def mean_gap(x, y):
    return np.mean(x) - np.mean(y)


def on_paper(name, paired):
    """A statistic in fractions. Welch's t is squared, keeping its sign, to stay rational."""

    def statistic(x, y):
        if paired:
            x, y = [a - b for a, b in zip(x, y, strict=True)], [Fraction(0)] * 2
        if name == "median":
            return statistics.median(x) - statistics.median(y)
        gap = statistics.mean(x) - statistics.mean(y)
        if name != "welch" or gap == 0:
            return gap
        variance = statistics.variance(x) / len(x) + statistics.variance(y) / len(y)
        return gap * abs(gap) / variance if variance else math.copysign(math.inf, gap)

    return statistic


def every_arrangement(x, y, paired, replace):
    if paired:
        both_ways = [[(a, b), (b, a)] for a, b in zip(x, y, strict=True)]
        options = [list(itertools.chain(*both_ways))] * len(x) if replace else both_ways
        return [tuple(zip(*pairs, strict=True)) for pairs in itertools.product(*options)]
    pool = x + y
    if replace:
        return [(p[: len(x)], p[len(x) :]) for p in itertools.product(pool, repeat=len(pool))]
    return [
        ([pool[i] for i in chosen], [v for i, v in enumerate(pool) if i not in chosen])
        for chosen in itertools.combinations(range(len(pool)), len(x))
    ]


def brute_force(x, y, name, paired, alternative, replace=False):
    turn = {"two-sided": abs, "greater": lambda t: t, "less": lambda t: -t}[alternative]
    statistic = on_paper(name, paired)
    observed = turn(statistic(x, y))
    arranged = every_arrangement(x, y, paired, replace)
    return sum(turn(statistic(*groups)) >= observed for groups in arranged) / len(arranged)


@st.composite
def decimal_samples(draw, largest):
    """Tenths, full of ties that floating point would split, at any offset and scale."""
    offset = draw(st.sampled_from([0, 1000, 10**7]))
    scale = draw(st.sampled_from([1, Fraction(1, 10**12), 10**9]))
    tenths = st.integers(0, 6).map(lambda k: (offset + Fraction(k, 10)) * scale)
    return [draw(st.lists(tenths, min_size=2, max_size=largest)) for _ in range(2)]


def check_exact(test, samples, name, paired, alternative):
    x, y = samples
    if paired:
        x, y = x[: len(y)], y[: len(x)]
    result = test(
        [float(v) for v in x],
        [float(v) for v in y],
        statistic=mean_gap if name == "custom" else name,
        paired=paired,
        alternative=alternative,
        method="exact",
    )
    assert result.exact
    assert result.pvalue == brute_force(x, y, name, paired, alternative, test is sl.bootstrap_test)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("name", [*NAMED, "custom"])
@given(decimal_samples(5), ALTERNATIVES)
def test_exact_permutation_test_matches_brute_force(name, paired, samples, alternative):
    check_exact(sl.permutation_test, samples, name, paired, alternative)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("paired", [False, True])
@given(decimal_samples(3), st.sampled_from([*NAMED, "custom"]), ALTERNATIVES)
def test_exact_bootstrap_test_matches_brute_force(paired, samples, name, alternative):
    samples = samples if paired else [sample[:2] for sample in samples]
    check_exact(sl.bootstrap_test, samples, name, paired, alternative)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(st.integers(0, 1000), st.integers(1, 14), st.integers(1, 14), ALTERNATIVES)
def test_rank_tests_are_wilcoxons(seed, n, m, alternative):
    rng = np.random.default_rng(seed)
    x, y, partner = rng.normal(size=n), rng.normal(size=m), rng.normal(size=n)
    options = {"alternative": alternative, "method": "exact"}
    assert sl.rank_test(x, y, **options).pvalue == pytest.approx(
        stats.mannwhitneyu(x, y, **options).pvalue
    )
    assert sl.rank_test(x, partner, paired=True, **options).pvalue == pytest.approx(
        stats.wilcoxon(x, partner, **options).pvalue
    )


def test_tied_and_zero_differences_rank_as_in_scipy():
    d = np.array([0, 2, -2, 3, 3, 5, 0, 1])
    expected = stats.wilcoxon(d, method=stats.PermutationMethod()).pvalue
    assert sl.rank_test(d / 10 + 0.7, [0.7] * 8, paired=True).pvalue == pytest.approx(expected)


def test_yucesans_table_2():
    x, y = sl.datasets.inventory_costs().T.to_numpy()
    result = sl.permutation_test(x, y)
    assert result.statistic == pytest.approx(4.978)
    assert (result.n_extreme, result.n_resamples, result.exact) == (4, 252, True)
    assert result.pvalue == sl.rank_test(x, y).pvalue == 4 / 252


def test_fishers_analysis_of_darwins_plants():
    eighths = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48]
    result = sl.permutation_test(eighths, [0] * 15, paired=True, alternative="greater")
    assert result.pvalue == 863 / 32768


def test_twenty_against_twenty_is_counted_exactly():
    x, y = [1] * 14 + [0] * 6, [1] * 7 + [0] * 13  # on 0s and 1s, it is Fisher's exact test
    result = sl.permutation_test(x, y, alternative="greater")
    assert result.n_resamples == math.comb(40, 20)
    assert result.pvalue == pytest.approx(stats.hypergeom.sf(13, 40, 21, 20), rel=1e-12)
    assert len(result.null_distribution) == 9999


def test_forty_pairs_are_counted_exactly():
    result = sl.permutation_test([0.3] * 27 + [0.1] * 13, [0.2] * 40, paired=True)
    assert result.pvalue == pytest.approx(stats.binomtest(27, 40).pvalue, rel=1e-12)


def test_a_small_group_against_a_large_one():
    result = sl.permutation_test(np.arange(1000), [999.5, 1001], alternative="less")
    assert result.pvalue == 1 / math.comb(1002, 2)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("statistic", [*NAMED, mean_gap])
@pytest.mark.parametrize(("n", "m", "paired"), [(2, 4, False), (4, 2, False), (4, 4, True)])
def test_monte_carlo_approaches_the_exact_pvalue(test, statistic, n, m, paired):
    x, y = [5.1, 3.3, 9.0, 4.2][:n], [2.0, 3.9, 1.1, 4.4][:m]
    options = {"statistic": statistic, "paired": paired, "alternative": "greater"}
    p = test(x, y, method="exact", **options).pvalue
    sampled = test(x, y, method="monte-carlo", n_resamples=4999, rng=0, **options)
    assert sampled.pvalue == (sampled.n_extreme + 1) / 5000
    assert sampled.pvalue == pytest.approx(p, abs=4 * math.sqrt(p * (1 - p) / 5000))


def test_every_split_is_equally_likely_to_be_drawn():
    null = sl.permutation_test(
        [1, 2, 4], [8, 16, 32, 64], method="monte-carlo", n_resamples=70_000, rng=0
    ).null_distribution
    _, counts = np.unique(null.round(6), return_counts=True)
    assert len(counts) == 35
    assert stats.chisquare(counts).pvalue > 0.001


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("paired", [False, True])
@pytest.mark.parametrize("test", TESTS)
def test_size_on_skewed_data(test, paired):
    def experiment(rng):
        return test(*rng.exponential(size=(2, 15)), paired=paired, n_resamples=39, rng=rng)

    rate = sl.rejection_rate(experiment, n_experiments=2000, rng=0)
    assert rate.estimate == pytest.approx(0.05, abs=4 * math.sqrt(0.05 * 0.95 / 2000))


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize(
    ("statistic", "low", "high"), [("mean", 0.26, 0.35), ("welch", 0.04, 0.09)]
)
def test_unequal_variances_need_welchs_statistic(statistic, low, high):
    def experiment(rng):
        x, y = rng.normal(0, 4, 8), rng.normal(0, 1, 32)
        return sl.permutation_test(x, y, statistic=statistic, n_resamples=199, rng=rng)

    assert low < sl.rejection_rate(experiment, n_experiments=2000, rng=0).estimate < high


@pytest.mark.parametrize(
    ("x", "y", "alternative", "p"),
    [
        ([3, 5, 0], [4, 0, 1], "two-sided", 16 / 20),
        ([3, 5, 0], [4, 0, 1], "greater", 8 / 20),
        ([9, 1, 1, 1], [1, 1, 1, 1], "two-sided", 1),
        ([0.1, 0.2], [0.3, 0.0], "greater", 4 / 6),
        ([1e12, 3, 4], [0, 1, 2], "greater", 1 / 20),
    ],
)
def test_ties_count_and_near_ties_do_not(x, y, alternative, p):
    assert sl.permutation_test(x, y, alternative=alternative).pvalue == p


def test_subtraction_does_not_split_tied_ranks():
    x, y = [0.5, 0.825, 0.375, 0.5], [0.525, 0.775, 0.325, 0.55]
    assert sl.rank_test(x, y, paired=True, alternative="greater").pvalue == 8 / 16


def test_ranks_tell_tiny_values_apart_beside_huge_ones():
    assert sl.rank_test([1e-30, 2e-30, 3e-30], [4e-30, 5e-30, 1e30]).pvalue == 2 / 20


@pytest.mark.parametrize("method", ["auto", "monte-carlo"])
def test_a_monte_carlo_pvalue_is_never_zero(method):
    result = sl.permutation_test(range(11, 16), range(1, 6), method=method, n_resamples=99, rng=0)
    assert result.pvalue >= 0.01


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("statistic", [*NAMED, mean_gap, lambda x, y: x.std() / y.std()])
@pytest.mark.parametrize(("m", "paired"), [(30, False), (10, True)])
def test_equal_constants_do_not_differ(test, statistic, m, paired):
    result = test([0.04] * 10, [0.04] * m, statistic=statistic, paired=paired, n_resamples=99)
    assert (result.statistic, result.pvalue) == (0, 1)
    result.plot().figure.canvas.draw()


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_different_constants_have_an_infinite_t():
    result = sl.permutation_test([0.3] * 4, [0.1] * 4, statistic="welch")
    assert (result.statistic, result.pvalue) == (np.inf, 2 / 70)
    result.plot().figure.canvas.draw()


@pytest.mark.parametrize("test", TESTS)
def test_seed_zero_is_a_seed_and_results_can_be_saved(test):
    x, y = np.random.default_rng(0).normal(size=(2, 60))
    first, second = (test(x, y, n_resamples=50, rng=0) for _ in range(2))
    assert np.array_equal(
        pickle.loads(pickle.dumps(first)).null_distribution, second.null_distribution
    )


def test_a_statistic_that_edits_its_arguments_harms_nothing():
    def sorting(x, y):
        x.sort()
        return x[-1] - y.max()

    x, y = np.array([3.0, 1, 7, 2]), np.array([0.0, 4, 2, 1])
    expected = sl.permutation_test(x, y, statistic=lambda x, y: x.max() - y.max(), paired=True)
    assert sl.permutation_test(x, y, statistic=sorting, paired=True).pvalue == expected.pvalue
    assert x.tolist() == [3, 1, 7, 2]


@pytest.mark.parametrize("test", TESTS)
def test_memory_does_not_grow_with_the_resamples(test):
    x, y = np.random.default_rng(0).normal(size=(2, 2000))
    test(x, y, statistic="welch", n_resamples=2000)  # Loading numba takes memory too.
    tracemalloc.start()
    test(x, y, statistic="welch", n_resamples=2000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2000 * 4000 * 8 / 10


def test_the_plot_colours_the_extreme_splits():
    ax = sl.permutation_test(*sl.datasets.inventory_costs().T.to_numpy()).plot()
    assert [sum(bar.get_height() for bar in bars) for bars in ax.containers] == [248, 4]


def test_conclusions_give_the_direction_and_admit_too_little_data():
    assert "x is smaller than y" in sl.permutation_test(range(5), range(9, 14)).conclusion
    five_pairs = sl.permutation_test(range(5), range(9, 14), paired=True)
    assert "could not be below 0.0625" in five_pairs.conclusion


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"x": [1, np.nan]}, "x must hold no NaN"),
        ({"y": []}, "y must hold at least"),
        ({"x": [1], "statistic": "welch"}, "x must hold at least 2"),
        ({"paired": True}, "equally long.*3 and 4"),
        ({"statistic": "mode"}, "statistic must be 'mean'"),
        ({"statistic": lambda x, y: x}, "statistic must return one number"),
        ({"statistic": lambda x, y: np.nan}, "defined for every resample"),
        ({"alternative": "both"}, "alternative must be one of"),
        ({"method": "fast"}, "method must be one of"),
        ({"n_resamples": 0}, "n_resamples must be at least 1"),
        ({"method": "exact", "n_resamples": 99}, "n_resamples must be left out"),
        ({"x": range(10**5), "y": range(10**5), "method": "exact"}, "must be 'monte-carlo'"),
        ({"x": range(15), "y": range(15), "method": "exact", "statistic": "median"}, "monte-carlo"),
    ],
)
def test_bad_arguments(test, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        test(**{"x": [1, 2, 3], "y": [2, 3, 4, 5], **options})
