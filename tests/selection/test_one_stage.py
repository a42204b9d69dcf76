"""Paired intervals, comparisons with the best and all pairs, against their definitions."""

import itertools
import math
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl

METHODS = ["bonferroni", "sphericity"]


@st.composite
def run_tables(draw, most=6):
    """Systems with their own means and spreads, and shared luck that can dwarf both."""
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    n, k = draw(st.integers(2, 12)), draw(st.integers(2, most))
    luck = draw(st.sampled_from([0, 1, 1e7])) * rng.normal(size=(n, 1))
    return luck + rng.normal(rng.normal(0, 2, k), rng.uniform(0.2, 2, k), (n, k))


@given(run_tables(2))
def test_the_ordinary_paired_interval_is_scipys(table):
    result = sl.paired_interval(*table.T, confidence_level=0.9)
    assert (result.low, result.high) == pytest.approx(
        stats.ttest_rel(*table.T).confidence_interval(0.9)
    )


@given(run_tables(2), st.sampled_from(METHODS))
def test_the_unbalanced_interval_is_the_case_of_two_systems(table, method):
    paired = sl.paired_interval(*table.T, unbalanced=True)
    first = sl.compare_with_best(table, best="max", method=method).table.iloc[0]
    assert (paired.estimate, paired.low, paired.high) == pytest.approx(tuple(first), abs=1e-6)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(run_tables())
def test_comparisons_follow_the_papers_steps(table):
    n, k = table.shape
    differences = table[:, :, None] - table[:, None, :]
    s = differences.std(axis=0, ddof=1)
    h = stats.t.ppf(1 - 0.05 / (k - 1), n - 1) * s.max() / math.sqrt(n)
    leads = [min(differences[:, i, j].mean() for j in range(k) if j != i) for i in range(k)]
    result = sl.compare_with_best(table, best="max")
    expected = [[lead, min(0, lead - h), max(0, lead + h)] for lead in leads]
    assert result.table.to_numpy() == pytest.approx(np.array(expected), abs=1e-5)
    assert result.candidates == [i for i in range(k) if leads[i] + h > 0]
    g, pooled = sl.dunnett_quantile(k - 1, (k - 1) * (n - 1)), (s**2).sum() / (k * (k - 1))
    spherical = sl.compare_with_best(table, best="max", method="sphericity")
    assert spherical.half_width == pytest.approx(g * math.sqrt(pooled / n), abs=1e-5)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(run_tables(), st.sampled_from(METHODS))
def test_smallest_is_largest_upside_down(table, method):
    up = sl.compare_with_best(table, best="max", method=method)
    down = sl.compare_with_best(-table, best="min", method=method)
    assert np.array_equal(down.table[["low", "high"]], -up.table[["high", "low"]])
    assert (down.best, down.selected, down.ruled_out) == (up.best, up.selected, up.ruled_out)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@given(run_tables())
def test_all_pairs_are_paired_intervals_at_a_shared_level(table):
    pairs = list(itertools.combinations(range(table.shape[1]), 2))
    result = sl.compare_all_pairs(table)
    for i, j in pairs:
        expected = stats.ttest_rel(table[:, i], table[:, j]).confidence_interval(
            1 - 0.05 / len(pairs)
        )
        assert tuple(result.table.loc[(i, j), ["low", "high"]]) == pytest.approx(
            expected, rel=1e-4, abs=1e-4
        )


def test_constant_differences():
    x, y = [0.2, 0.3, 0.4], [0.1, 0.2, 0.3]
    result = sl.paired_interval(x, y)
    assert (result.low, result.high, result.larger) == (0.1, 0.1, "x")
    assert "larger by 0.1 in every run" in sl.paired_interval(x, y, unbalanced=True).conclusion
    for method in METHODS:
        result = sl.compare_with_best({"x": x, "y": y}, best="min", method=method)
        assert (result.best, result.half_width) == ("y", 0)


@pytest.mark.parametrize("method", METHODS)
def test_identical_systems_tie_despite_rounding(method):
    base = np.random.default_rng(0).random(1000)
    table = {"a": base * 0.3, "b": base * (0.1 + 0.2), "c": base * 0.3 - 1}
    result = sl.compare_with_best(table, best="max", method=method)
    assert (result.best, result.candidates) == (None, ["a", "b"])
    assert result.conclusion == "a and b tie in every run. Ruled out: c."
    assert sl.paired_interval(table["a"], table["b"], unbalanced=True).larger is None
    assert "a > c and b > c. Pairs left undecided: 1" in sl.compare_all_pairs(table).conclusion


def test_covers_can_fail_and_goes_by_name():
    runs = sl.datasets.priority_rules()
    for result in (sl.compare_with_best(runs, best="min"), sl.compare_all_pairs(runs)):
        assert result.covers({"SPT": 14, "EDD": 19, "FIFO": 19})
        assert not result.covers([14, 19, 19])
        with pytest.raises(ValueError, match="true_means must name the systems"):
            result.covers({"SPT": 14})


@pytest.mark.parametrize(
    "compare", [sl.compare_all_pairs, lambda t: sl.compare_with_best(t, best="max")]
)
def test_names_stay_text_and_every_interval_is_drawn(compare):
    table = pd.DataFrame(np.random.default_rng(0).normal([0, 0, 9], size=(5, 3)))
    table.columns = pd.Index(["<b>", r"$\bad{$", (20, 40)], tupleize_cols=False)
    result = compare(table)
    ax = result.plot()
    ax.figure.canvas.draw()
    ends = [line[:, 0].tolist() for lines in ax.collections for line in lines.get_segments()]
    assert sorted(ends) == sorted(result.table[["low", "high"]].to_numpy().tolist())
    assert "&lt;b&gt;" in result._repr_html_()


@pytest.mark.parametrize("method", METHODS)
def test_a_thousand_systems_take_little_memory_and_print_briefly(method):
    k, n = 1000, 200
    table = np.random.default_rng(0).normal(np.arange(k), size=(n, k))
    tracemalloc.start()
    result = sl.compare_with_best(table, best="max", method=method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6 * 8 * (k * n + k * k)
    assert result.best == 999
    assert len(str(result).splitlines()) < 20


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"table": {"a": [1, 2]}}, "2 or more systems; got 1"),
        ({"table": [1, 2, 3]}, "2-D array of runs × systems"),
        ({"table": [[1, 2]]}, "column 0 of table must hold at least 2"),
        ({"table": {"a": [1, 2], "b": [1, np.nan]}}, r"table\['b'\] must hold no NaN.*position 1"),
        ({"table": {"a": [1, 2], "b": [1, 2, 3]}}, "equally long"),
        (
            {"table": pd.DataFrame({"a": ["x", "y"], "b": [1, 2]})},
            r"table\['a'\] must hold numbers",
        ),
        ({"table": pd.DataFrame(np.eye(2), columns=["a", "a"])}, "different name"),
        ({"best": "largest"}, "best must be one of 'max', 'min'"),
        ({"method": "kn"}, "method must be one of"),
        ({"confidence_level": 0.05}, "above 0.5"),
    ],
)
def test_bad_arguments(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        sl.compare_with_best(**{"table": np.eye(3), "best": "max", **options})
