"""The six schemes against SciPy, arch, statsmodels, theory and measured coverage."""

import itertools
import math

import arch.bootstrap
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.tsa.stattools import acovf, levinson_durbin

import simlab as sl
from simlab.resampling import schemes
from simlab.resampling.autoregression import Residuals

SCHEMES = ["iid", "moving-block", "stationary", "threshold", "binary", "residual"]
SKEWED = np.random.default_rng(0).exponential(size=40)


def resamples(x, n=200, **options):
    seen = []
    sl.bootstrap(
        x, statistic=lambda r: seen.append(r.copy()) or 0.0, n_resamples=n, rng=0, **options
    )
    return np.array(seen[1:])


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("method", ["percentile", "basic", "BCa"])
@pytest.mark.parametrize(
    ("ours", "theirs"), [("mean", np.mean), (np.var, np.var), ("median", np.median)]
)
def test_independent_data_agree_with_scipy(method, ours, theirs):
    options = {"method": method, "confidence_level": 0.9, "n_resamples": 20_000, "rng": 0}
    result = sl.bootstrap(SKEWED, statistic=ours, **options)
    expected = stats.bootstrap([SKEWED], theirs, **options)
    assert result.standard_error == pytest.approx(expected.standard_error, rel=0.04)
    assert (result.low, result.high) == pytest.approx(
        expected.confidence_interval, abs=0.2 * result.standard_error
    )


def test_the_grouped_jackknife_matches_the_exact_one_on_sorted_data():
    x = np.sort(np.random.default_rng(0).lognormal(0, 2, size=2500))
    exact, grouped, plain = (
        sl.bootstrap(x, statistic=statistic, method=method, n_resamples=1999, rng=0)
        for statistic, method in [("mean", "bca"), (np.mean, "bca"), ("mean", "percentile")]
    )
    assert abs(grouped.high - exact.high) < abs(plain.high - exact.high) / 5


@pytest.mark.parametrize(
    ("scheme", "peer", "column"),
    [
        ("moving-block", arch.bootstrap.MovingBlockBootstrap, "circular"),
        ("stationary", arch.bootstrap.StationaryBootstrap, "stationary"),
    ],
)
def test_block_schemes_agree_with_arch(ar1, scheme, peer, column):
    x = ar1(0, 1003, 0.7)
    result = sl.bootstrap(x, scheme=scheme, block_length=25, rng=0)
    theirs = peer(25, x, seed=0).apply(np.mean, 5000)
    assert result.standard_error == pytest.approx(theirs.std(), rel=0.05)
    assert stats.ks_2samp(result.distribution, theirs.ravel()).pvalue > 0.001
    for seed, phi in itertools.product(range(5), [0.3, 0.8, 0.97, -0.5]):
        x = ar1(seed, 4000, phi)
        expected = arch.bootstrap.optimal_block_length(x)[column].item()
        assert sl.optimal_block_length(x, scheme=scheme) == pytest.approx(
            max(1, expected), rel=0.02
        )


def test_the_residual_scheme_fits_what_statsmodels_does(ar1):
    x = ar1(0, 5000, 0.8) + 50
    expected = levinson_durbin(acovf(x, nlag=3), 3, isacov=True)[1]
    assert Residuals(x, 3).weights == pytest.approx(expected)
    result = sl.bootstrap(x, scheme="residual", n_resamples=999, rng=0)
    assert result.standard_error == pytest.approx(5 / math.sqrt(5000), rel=0.2)
    assert result.order >= 1


@pytest.mark.parametrize("scheme", SCHEMES)
@given(st.integers(0, 1000), st.integers(100, 150))
def test_prefix_sums_give_the_mean_of_the_resample(scheme, seed, n):
    x = np.random.default_rng(seed).integers(2 if scheme == "binary" else 1000, size=n)
    quick, plain = (
        sl.bootstrap(x, statistic=s, scheme=scheme, n_resamples=39, rng=seed)
        for s in ("mean", np.mean)
    )
    assert quick.distribution == pytest.approx(plain.distribution)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_moving_blocks_overlap_and_are_drawn_with_replacement():
    blocks = resamples(np.arange(20), scheme="moving-block", block_length=5).reshape(200, 4, 5)
    assert (np.diff(blocks) == 1).all()
    assert set(blocks[:, :, 0].ravel()) == set(range(16))
    assert any(len(set(starts)) < 4 for starts in blocks[:, :, 0])


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_stationary_blocks_end_with_chance_one_over_their_mean_length():
    rows = resamples(np.arange(1000), scheme="stationary", block_length=7.5)
    assert np.mean(np.diff(rows) % 1000 != 1) == pytest.approx(1 / 7.5, abs=0.003)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("threshold", [0, -0.5, "median"])
def test_threshold_resamples_are_whole_runs_in_turn(ar1, threshold):
    x = ar1(0, 300, 0.5)
    cut = np.median(x) if threshold == "median" else threshold

    def runs(series):
        return [tuple(run) for _, run in itertools.groupby(series, lambda value: value > cut)]

    drawn = [runs(row)[:-1] for row in resamples(x, scheme="threshold", threshold=threshold)]
    assert set(itertools.chain(*drawn)) == set(runs(x))


def test_one_huge_run_does_not_leave_resamples_short():
    x = np.r_[np.tile([0.0, 1.0], 15), np.full(5000, 2.0)]
    rows = schemes.AlternatingRuns(x, 0.5).draw(np.random.default_rng(0), 300)
    assert np.isin(rows, [0, 1, 2]).all()
    assert ((rows == 2).mean(axis=1) > 0.8).all()


def test_the_binary_scheme_finds_the_error_of_a_markov_chain():
    x = np.cumsum(np.random.default_rng(0).random(50_000) < 0.1) % 2 == 1
    truth = math.sqrt(0.25 / 50_000 * 1.8 / 0.2)
    result = sl.bootstrap(x, scheme="binary", n_resamples=999, rng=0)
    assert result.standard_error == pytest.approx(truth, rel=0.12)


def test_alternating_runs_do_not_inflate_the_error_of_independent_data():
    x = np.random.default_rng(0).normal(size=20_000)
    result = sl.bootstrap(x, scheme="threshold", n_resamples=999, rng=0)
    assert result.standard_error * math.sqrt(20_000) == pytest.approx(1, abs=0.1)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize(
    ("process", "scheme", "expected"),
    [
        ("ar1", "threshold", 0.89),
        ("ar1", "iid", 0.42),
        ("ar1", "stationary", 0.88),
        ("ar1", "moving-block", 0.88),
        ("queue", "threshold", 0.87),
        ("queue", "iid", 0.22),
    ],
)
def test_coverage(ar1, delays, process, scheme, expected):
    def experiment(rng):
        x = ar1(rng, 5000, 0.8) if process == "ar1" else delays(rng, 10_000) - 7 / 3
        return sl.bootstrap(x, scheme=scheme, confidence_level=0.9, n_resamples=59, rng=rng)

    result = sl.coverage(experiment, 0, n_experiments=500, rng=0)
    assert result.estimate == pytest.approx(expected, abs=4 * result.standard_error)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("statistic", ["mean", "median", np.max])
@pytest.mark.parametrize(
    "options",
    [{"scheme": s} for s in SCHEMES if s != "binary"] + [{"method": "bca"}, {"method": "basic"}],
)
@pytest.mark.parametrize("value", [10_000, 0.1])
def test_a_constant_gives_a_point(value, options, statistic):
    result = sl.bootstrap([value] * 35, statistic=statistic, n_resamples=99, **options)
    assert (result.low, result.high, result.standard_error) == (value, value, 0)


def test_the_summary_and_plot_show_what_was_chosen(ar1):
    result = sl.bootstrap(ar1(0, 500, 0.5), scheme="moving-block", n_resamples=99, rng=0)
    assert f"block length    {result.block_length}" in str(result)
    assert sum(bar.get_height() for bar in result.plot().containers[0]) == 99


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_warnings():
    with pytest.warns(sl.SimlabWarning, match="holds only 82%. Use at least 19"):
        sl.bootstrap(SKEWED, n_resamples=10, confidence_level=0.9)
    with pytest.warns(sl.SimlabWarning, match="only 4 runs"):
        sl.bootstrap([0, 0, 1, 0, 1, 1], scheme="binary")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"x": [1]}, "at least 2"),
        ({"scheme": "block"}, "scheme must be one of"),
        ({"block_length": 5}, "block_length must be left out with scheme='iid'"),
        ({"scheme": "threshold", "block_length": 5}, "block_length must be left out"),
        ({"scheme": "stationary", "threshold": 0}, "threshold must be left out"),
        ({"scheme": "binary", "order": 1}, "order must be left out"),
        ({"scheme": "stationary", "method": "bca"}, "scheme must be 'iid'"),
        ({"scheme": "stationary", "block_length": 0.1}, "between 1 and half"),
        ({"scheme": "moving-block", "block_length": 40}, "between 1 and half"),
        ({"scheme": "moving-block", "block_length": 2.5}, "whole number"),
        ({"scheme": "stationary", "x": [1, 2, 3]}, "block_length must be given"),
        ({"scheme": "binary"}, "only 0 and 1"),
        ({"scheme": "threshold", "x": range(50)}, "2 runs on each side.*got 2 in all"),
        ({"scheme": "threshold", "threshold": 99}, "got 1 in all"),
        ({"scheme": "residual", "order": 9}, "10 observations for each lag"),
        ({"statistic": "mode"}, "statistic must be"),
        ({"statistic": lambda x: np.inf}, "statistic of x and its resamples must hold no"),
        ({"confidence_level": 95}, "between 0 and 1"),
    ],
)
def test_bad_arguments(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        sl.bootstrap(**{"x": SKEWED, "n_resamples": 99, **options})
