"""The randomization test for initialization bias, MSER and Welch's plot."""

import math
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl
from simlab.steady_state import initial_bias


def noise(n, seed=0):
    return np.random.default_rng(seed).normal(size=n)


def test_every_split_agrees_with_scipy():
    series = noise(103)
    result = sl.initialization_bias_test(series, n_batches=10)
    means = series[:100].reshape(10, 10).mean(axis=1)
    assert list(result.pvalues.index) == list(range(1, 10))
    for j in range(2, 9):  # SciPy wants two in each group
        expected = stats.permutation_test(
            (means[:j], means[j:]), lambda x, y: abs(x.mean() - y.mean()), alternative="greater"
        )
        assert result.pvalues[j] == pytest.approx(expected.pvalue)
    distances = abs(means - means.mean())
    assert result.pvalues[1] == np.mean(distances >= distances[0])


@pytest.mark.parametrize(("column", "deleted"), [("empty", 500), ("steady state", 0)])
def test_the_rule_reads_table_1_as_the_paper_does(monkeypatch, column, deleted):
    table = sl.datasets.initialization_pvalues()[column]
    monkeypatch.setattr(initial_bias, "_test_split", lambda means, root, split: table[split])
    assert sl.initialization_bias_test(noise(15_000)).truncation == deleted


def test_the_first_split_cannot_go_below_one_in_thirty():
    series = noise(300)
    series[:10] += 1000
    assert sl.initialization_bias_test(series).pvalues[1] == 1 / 30


def test_size_with_a_steady_state_start(delays):
    def deletes(rng):
        return sl.initialization_bias_test(delays(rng, 15_000), rng=rng).truncation != 0

    assert sl.replicate(deletes, 600, rng=0).mean() == pytest.approx(
        0.1, abs=4 * math.sqrt(0.09 / 600)
    )


def test_a_trend_has_not_settled():
    series = np.arange(3000) + noise(3000)
    for result in (sl.initialization_bias_test(series), sl.mser(series)):
        assert (result.truncation, result.settled) == (None, False)
        assert "not settled" in str(result)
        assert "Run for longer" in result.conclusion
        assert result.plot().lines


def test_a_slow_transient_fools_the_test_and_not_mser():
    series = noise(3000)
    series[:100] += 4.5
    series[100:900] += 5
    result = sl.initialization_bias_test(series)
    assert result.truncation == 0
    assert "stopped too soon" in result.conclusion
    assert sl.mser(series).truncation == pytest.approx(900, abs=100)


def test_many_batches_are_seeded_and_can_be_saved():
    first, second = (sl.initialization_bias_test(noise(90), n_batches=45, rng=0) for _ in range(2))
    assert pickle.loads(pickle.dumps(first)).pvalues.equals(second.pvalues)


def test_too_few_batches_to_ever_reject():
    with pytest.warns(sl.SimlabWarning, match="at least 10 batches") as caught:
        sl.initialization_bias_test(noise(100), n_batches=5)
    assert caught[0].filename == __file__


@given(st.integers(0, 1000), st.integers(1, 7), st.sampled_from([0, 1e8]))
def test_mser_agrees_with_its_definition(seed, size, offset):
    series = noise(403, seed) + 8 * np.exp(-np.arange(403) / 20)
    k = 403 // size
    means = series[: k * size].reshape(k, size).mean(axis=1)
    scores = [means[d:].var() / (k - d) for d in range(k - max(5, k // 10) + 1)]
    result = sl.mser(series + offset, batch_size=size)
    assert result.scores == pytest.approx(scores, rel=1e-5)
    best = np.argmin(scores)
    assert result.truncation == (best * size if best <= k / 2 else None)


def test_mser_cuts_a_known_transient_and_seldom_calls_a_long_run_short(delays):
    cuts = [sl.mser(delays(seed, 10_000, start=200)).truncation for seed in range(100)]
    found = [cut for cut in cuts if cut is not None]
    assert len(found) >= 95
    assert 350 < np.median(found) < 600  # 200 units of work drain at 0.43 for each customer


def test_constant_series_need_no_deletion():
    assert sl.mser([0.1] * 500).truncation == 0
    assert sl.mser([9.7] * 50 + [0.1] * 450).truncation == 50
    result = sl.initialization_bias_test([0.1] * 500)
    assert result.truncation == 0
    assert (result.pvalues == 1).all()


@given(st.integers(0, 1000), st.integers(0, 14))
def test_welchs_average_agrees_with_its_definition(seed, window):
    runs = noise((3, 30), seed)
    mean = runs.mean(axis=0)
    expected = [
        mean[i - min(i, window) : i + min(i, window) + 1].mean() for i in range(30 - window)
    ]
    assert sl.welch_average(runs, window=window) == pytest.approx(expected)


@pytest.mark.parametrize("wrap", [list, np.array, pd.Series, lambda run: pd.DataFrame([run, run])])
def test_welchs_plot_takes_one_run_or_a_table(wrap):
    ax = sl.welch_plot(wrap([1.0, 2, 6, 4]), window=1)
    assert ax.lines[-1].get_xydata().tolist() == [[1, 1], [2, 3], [3, 4]]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.initialization_bias_test(range(29)), "series must hold at least 30"),
        (lambda: sl.initialization_bias_test(range(60), alpha=10), "write 10% as 0.1"),
        (lambda: sl.mser(range(49)), "series must hold at least 50"),
        (lambda: sl.welch_plot([[1, 2, 3], [1, 2]], window=0), "3 values in run 0 and 2 in run 1"),
        (lambda: sl.welch_plot(np.ones((100, 4)), window=5), "each row as a run"),
        (lambda: sl.welch_plot([[1, np.nan, 3]], window=1), r"replications\[0\] must hold no NaN"),
        (lambda: sl.welch_plot([], window=1), "list of runs"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


def test_time_down_the_rows_is_turned_or_noticed():
    runs = np.random.default_rng(0).normal(1 - 0.98 ** np.arange(500), 0.2, size=(20, 500))
    expected = sl.welch_average(runs, window=5)
    with pytest.warns(sl.SimlabWarning, match="time runs down the rows"):
        sl.welch_average(runs.T, window=5)
    saved = pd.DataFrame(runs.T).rename_axis("time")
    for table in (saved, saved.reset_index(), saved.rename_axis(None).add_prefix("run ")):
        assert sl.welch_average(table, window=5) == pytest.approx(expected)
