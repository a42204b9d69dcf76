"""Randomization tests, the bootstrap, and quantiles."""

import itertools

import numpy as np
from scipy import stats

import simlab as sl
from tests.battery.levels import case
from tests.battery.levels.by_hand import ends, percentile_ends, quantiles

X, Y = np.random.default_rng(0).gamma([2, 4], size=(30, 2)).T
SIDES = ["two-sided", "less", "greater"]


def is_as_extreme(values, observed, alternative):
    size = {"two-sided": np.abs, "less": np.negative, "greater": np.positive}[alternative]
    return size(np.array(values)) >= size(observed) - 1e-12


def share_as_extreme(arrangements, x, y, alternative):
    gaps = [np.mean(first) - np.mean(second) for first, second in arrangements]
    return is_as_extreme(gaps, x.mean() - y.mean(), alternative).mean()


def splits(values, size):
    for chosen in itertools.combinations(range(len(values)), size):
        yield values[list(chosen)], np.delete(values, chosen)


@case("permutation_test", alternative=SIDES)
def every_split(alternative):
    x, y = X[:3], Y[:6]
    found = sl.permutation_test(x, y, alternative=alternative).pvalue
    return found, share_as_extreme(splits(np.r_[x, y], 3), x, y, alternative)


@case("permutation_test", alternative=SIDES)
def every_swap(alternative):
    x, y = X[:6] + 1, Y[:6]
    swaps = [(np.where(s, y, x), np.where(s, x, y)) for s in itertools.product([0, 1], repeat=6)]
    found = sl.permutation_test(x, y, paired=True, alternative=alternative).pvalue
    return found, share_as_extreme(swaps, x, y, alternative)


@case("bootstrap_test", alternative=SIDES)
def every_resample(alternative):
    x, y = X[:2], Y[:2]
    resamples = [(r[:2], r[2:]) for r in itertools.product([*x, *y], repeat=4)]
    found = sl.bootstrap_test(x, y, method="exact", alternative=alternative).pvalue
    return found, share_as_extreme(resamples, x, y, alternative)


@case("rank_test", alternative=SIDES)
def mann_whitney(alternative):
    options = {"method": "exact", "alternative": alternative}
    samples = [(X[:n] + 1, Y[: n - 2]) for n in (7, 30)]  # Past 20 + 20, it counts in another way.
    return [
        [test(*both, **options).pvalue for both in samples]
        for test in (sl.rank_test, stats.mannwhitneyu)
    ]


@case("rank_test", alternative=SIDES)
def signed_ranks(alternative):
    options = {"method": "exact", "alternative": alternative}
    found = sl.rank_test(X + 1, Y, paired=True, **options).pvalue
    return found, stats.wilcoxon(X + 1, Y, **options).pvalue


@case("permutation_test", test=["permutation_test"])
@case("rank_test", test=["rank_test"])
@case("bootstrap_test", test=["bootstrap_test"])
def the_data_are_one_more_arrangement(test):
    found, expected = [], []
    for paired, alternative, shift in itertools.product([False, True], SIDES, [1.5, 99]):
        options = {"paired": paired, "alternative": alternative, "n_resamples": 19, "rng": 0}
        result = getattr(sl, test)(X + shift, Y, **options)
        found.append(result.pvalue)
        as_extreme = is_as_extreme(result.null_distribution, result.statistic, alternative)
        expected.append((1 + as_extreme.sum()) / 20)
    return found, expected


@case("initialization_bias_test")
def first_split_that_passes(level):
    means = np.array([9, 7, 1.3, 3.1, 0.2, 2.4, 1.9, 0.8, 2.2, 1.1])
    pvalues = [
        share_as_extreme(splits(means, j), means[:j], means[j:], "two-sided") for j in range(1, 10)
    ]
    found = sl.initialization_bias_test(means.repeat(3), n_batches=10, alpha=1 - level)
    n_deleted = next(j for j, p in enumerate(pvalues) if p > 1 - level)
    return [*found.pvalues, found.truncation], [*pvalues, 3 * n_deleted]


def chi_square_of_orderings(u):
    orders = u.reshape(-1, 3).argsort(axis=1)
    return stats.chisquare(np.unique(orders, axis=0, return_counts=True)[1])


@case("ordering_test")
def chi_square():
    u = np.random.default_rng(0).random(300)
    return sl.ordering_test(u).pvalue, chi_square_of_orderings(u).pvalue


@case("repeated_ordering_test")
def kolmogorov_smirnov():
    u = np.random.default_rng(0).random((8, 300))
    statistics = [chi_square_of_orderings(row).statistic for row in u]
    found = sl.repeated_ordering_test(u.ravel(), n_repeats=8).pvalue
    return found, stats.kstest(statistics, stats.chi2(5).cdf).pvalue


def resampled(level, **options):
    return sl.bootstrap(X, n_resamples=199, confidence_level=level, rng=0, **options)


@case("bootstrap", scheme=["iid", "moving-block", "stationary", "threshold", "residual"])
def percentile(level, scheme):
    found = resampled(level, scheme=scheme)
    return ends(found), percentile_ends(found.distribution, level)


@case("bootstrap")
def basic(level):
    found = resampled(level, method="basic")
    return ends(found), 2 * X.mean() - percentile_ends(found.distribution, level)[::-1]


@case("bootstrap")
def studentized(level):
    means, spreads = (resampled(level, statistic=name).distribution for name in ("mean", "std"))
    t = (means - X.mean()) / (spreads / 30**0.5)
    found = resampled(level, method="studentized")
    return ends(found), X.mean() - percentile_ends(t, level)[::-1] * stats.sem(X)


@case("bootstrap", statistic=["mean", "std"])
def bca(level, statistic):
    found = resampled(level, method="bca", statistic=statistic)
    without = np.array([getattr(np.delete(X, i), statistic)() for i in range(30)])
    acceleration = -stats.skew(without) / (6 * 30**0.5)
    bias = stats.norm.ppf(np.mean(found.distribution < found.estimate))
    z = bias + np.array(stats.norm.interval(level))
    return ends(found), quantiles(
        found.distribution, stats.norm.cdf(bias + z / (1 - acceleration * z))
    )


@case("quantile_interval", q=[0.3, 0.5])
def order_statistics(level, q):
    found = sl.quantile_interval(X, q, confidence_level=level)
    return ends(found), stats.quantile_test(X, p=q).confidence_interval(level)


@case("quantile_interval")
def whole_runs_resampled(level):
    """The percentiles reach as far as a t interval on the runs would."""
    runs = np.random.default_rng(0).exponential(size=(10, 50))
    picks = np.random.default_rng(1).integers(10, size=(999, 10))
    each = np.quantile(runs[picks].reshape(999, -1), 0.7, axis=1, method="inverted_cdf")
    reach = np.array(stats.t.interval(level, 9)) * (10 / 9) ** 0.5
    found = sl.quantile_interval(list(runs), 0.7, confidence_level=level, n_resamples=999, rng=1)
    return ends(found), quantiles(each, stats.norm.cdf(reach))
