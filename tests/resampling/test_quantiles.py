import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl
from simlab.resampling import quantiles

unfit = pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")


@pytest.mark.parametrize(
    ("n", "q", "ends"),
    [
        (100, 0.5, (40, 61)),
        (100, 0.9, (84, 96)),
        (1000, 0.95, (936, 964)),
        (71, 0.95, (63, np.inf)),
    ],
)
def test_ranks(n, q, ends):
    found = sl.quantile_interval(np.arange(1, n + 1), q)
    assert (found.low, found.high) == ends


@unfit
@given(st.integers(0, 999), st.integers(1, 150), st.sampled_from([0.05, 0.5, 0.9, 0.99]))
def test_agrees_with_scipy(seed, n, q):
    x = np.random.default_rng(seed).normal(size=n)
    low, high = stats.quantile_test(x, q=0, p=q).confidence_interval()
    found = sl.quantile_interval(x, q)
    assert (found.low, found.high) == (
        -np.inf if np.isnan(low) else low,
        np.inf if np.isnan(high) else high,
    )
    assert found.estimate == np.quantile(x, q, method="inverted_cdf")


@given(st.integers(0, 999), st.sampled_from([0.1, 0.5, 0.95]))
def test_halving_finds_what_joining_the_runs_would(seed, q):
    rng = np.random.default_rng(seed)
    runs = [rng.poisson(5, size).astype(float) for size in rng.integers(1, 30, 6)]
    found = quantiles._resampled(
        runs, np.sort(np.concatenate(runs)), q, 20, np.random.default_rng(0)
    )
    picks = np.random.default_rng(0).integers(6, size=(20, 6))
    joined = (np.concatenate([runs[i] for i in row]) for row in picks)
    assert found.tolist() == [np.quantile(values, q, method="inverted_cdf") for values in joined]


def test_too_few_runs_or_customers_leave_an_end_open():
    runs = list(np.random.default_rng(0).normal(size=(30, 5)))
    with pytest.warns(sl.SimlabWarning, match="too few"):
        assert sl.quantile_interval(runs[:3], 0.5).high == np.inf
    with pytest.warns(sl.SimlabWarning, match="beyond the quantile"):
        found = sl.quantile_interval(runs, 0.99, rng=0)
    assert "is at least" in found.conclusion


def test_rows_and_pairs_are_resampled_whole():
    rng = np.random.default_rng(0)
    x = rng.normal(10, 3, 60)
    y = x + rng.normal(1, 0.5, 60)
    theirs = stats.bootstrap(
        (x, y), lambda a, b: b.mean() / a.mean(), paired=True, method="percentile", rng=0
    )
    options = {"n_resamples": 1999, "rng": 0}
    found = [
        sl.bootstrap((x, y), statistic=lambda a, b: b.mean() / a.mean(), **options),
        sl.bootstrap(
            pd.DataFrame({"a": x, "b": y}),
            statistic=lambda t: t["b"].mean() / t["a"].mean(),
            **options,
        ),
        sl.bootstrap(
            np.column_stack([x, y]), statistic=lambda t: t[:, 1].mean() / t[:, 0].mean(), **options
        ),
    ]
    for ours in found:
        assert (ours.low, ours.high) == pytest.approx(theirs.confidence_interval, abs=0.002)
    with pytest.raises(ValueError, match="be a function"):
        sl.bootstrap((x, y))
