"""Pairs go by their labels, and by position only if the labels say nothing."""

import warnings

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simlab as sl
from simlab._core.tables.matching import pairs

B = pd.Series([12.0, 75, 31, 98, 5, 60, 44, 87], index=range(1, 9))


def test_two_systems_that_each_lost_a_run():
    with pytest.warns(sl.SimlabWarning, match="leaves 6 rows"):
        gap = sl.paired_interval((B + 1).drop(1), B.drop(8))
    assert (gap.low, gap.high, gap.n_runs) == (1, 1, 12)


@given(st.permutations(range(12)), st.permutations(range(12)), st.integers(7, 12))
def test_every_pair_shares_a_label(first, second, n):
    x, y = (pd.Series(labels[:n], labels[:n]) for labels in (first, second))
    with warnings.catch_warnings(record=True, action="always") as caught:
        left, right = pairs(x, y)
    assert left.tolist() == right.tolist()
    assert set(left) == set(x) & set(y)
    assert bool(caught) == (set(x) != set(y))


@pytest.mark.parametrize("labels", [[10, 11, 12, 13], [0, 1, 0, 1]])
def test_row_numbers_from_a_long_table_go_by_position_with_a_warning(labels):
    with pytest.warns(sl.SimlabWarning, match="matched in order"):
        x, y = pairs(pd.Series([1, 2, 3, 4]), pd.Series([3, 4, 5, 6], labels))
    assert (y - x).tolist() == [2] * 4


def test_runs_numbered_from_1_beside_a_plain_series():
    x, y = pairs(B.rename_axis("run"), pd.Series(B.to_numpy() + 1))
    assert (y - x).tolist() == [1] * 8


def test_labels_that_repeat_cannot_be_matched():
    with pytest.raises(ValueError, match="each label once"):
        pairs(pd.Series([1, 2, 3], [5, 5, 6]), pd.Series([1, 2, 3], [6, 5, 5]))
