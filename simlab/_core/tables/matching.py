"""Lining up columns that belong together: by their labels, if they have any."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks, text
from simlab._core.caution import caution
from simlab._core.types import Floats

CHAPTER = 27


def pairs(
    x: Any, y: Any, *, at_least: int = 1, names: tuple[str, str] = ("x", "y")
) -> tuple[Floats, Floats]:
    """Two samples, with the members of each pair in the same position."""
    first, second = samples([x, y], names, at_least)
    return first, second


def ordered_pairs(
    x: Any, y: Any, *, at_least: int, names: tuple[str, str] = ("x", "y")
) -> tuple[Floats, Floats]:
    """The same, in the order of their labels, for a method to which their order is all one."""
    if isinstance(x, pd.Series) and isinstance(y, pd.Series):
        x, y = match([x, y], names)
        if x.index.equals(y.index):
            x, y = in_run_order(x), in_run_order(y)
        x, y = x.to_numpy(), y.to_numpy()
    return pairs(x, y, at_least=at_least, names=names)


def in_run_order(runs: Any) -> Any:
    """Undo any sorting or shuffling, which could hide a serial correlation, or fake one."""
    index = runs.index if isinstance(runs, pd.Series | pd.DataFrame) else None
    if index is None or index.dtype.kind not in "iuM" or index.is_monotonic_increasing:
        return runs
    return runs.sort_index() if index.is_unique else runs


def samples(columns: Sequence[Any], names: Sequence[str], at_least: int) -> list[Floats]:
    """The numbers of several columns, a row for each run."""
    matched = match(columns, names)
    return [
        checks.sample(name, column, at_least=at_least)
        for name, column in zip(names, matched, strict=True)
    ]


def match(columns: Sequence[Any], names: Sequence[str]) -> list[Any]:
    """The same columns or tables, equally long and in one order."""
    columns = [pd.Series(c) if isinstance(c, Mapping) else c for c in columns]
    labelled = {
        i: c.index for i, c in enumerate(columns) if isinstance(c, pd.Series | pd.DataFrame)
    }
    indexes = list(labelled.values())
    if any(not index.equals(indexes[0]) for index in indexes[1:]):
        who = text.listing([names[i] for i in labelled], "and")
        if len(labelled) < len(columns):
            raise ValueError(
                f"{who} have different labels, and the rest have none, so their rows cannot be "
                "matched. Give all of them labels, or none"
            )
        if (shared := _shared_labels(indexes, who)) is not None:
            return [column.loc[shared] for column in columns]
    _require_one_length(columns, names)
    return columns


def _shared_labels(indexes: list[pd.Index], who: str) -> pd.Index | None:
    """The labels to match by, or None if the indexes do not name the same things."""
    shared = indexes[0]
    for index in indexes[1:]:
        shared = shared[shared.isin(index)] if index.nlevels == shared.nlevels else shared[:0]
    one_length = len({len(index) for index in indexes}) == 1
    if not len(shared) or (one_length and _numbered_apart(indexes, shared)):
        if one_length and not all(map(_counts_from_the_start, indexes)):
            cause = f"The labels of {who} do not correspond, so their rows were matched in order."
            remedy = "Index each by its run, or pass .to_numpy() if the order is right."
            caution("labels", cause, remedy, CHAPTER)
        return None
    if not all(index.is_unique for index in indexes):
        raise ValueError(
            f"{who} must have each label once, to be matched by label; got labels that repeat. "
            "Index each by its run, or pass .to_numpy() to match by position"
        )
    lost = [label for index in indexes for label in index[~index.isin(shared)]]
    if lost := list(dict.fromkeys(lost)):
        cause = (
            f"{who} were matched by label, which leaves {len(shared):,} rows: some lack "
            f"{text.listing(lost, 'or')}."
        )
        remedy = (
            "If those runs failed, the rest may not be typical. If the labels mean nothing, pass "
            ".to_numpy() to match in order."
        )
        caution("labels", cause, remedy, CHAPTER)
    return shared


def _numbered_apart(indexes: list[pd.Index], shared: pd.Index) -> bool:
    """Row numbers 0 to 9 beside runs 1 to 10 overlap, but one is no label for the other."""
    if not all(index.is_unique for index in indexes):  # as when two batches are joined
        return any(map(_counts_from_the_start, indexes))
    return len(shared) < len(indexes[0]) and len({tuple(index.names) for index in indexes}) > 1


def _counts_from_the_start(index: pd.Index) -> bool:
    return any(index.equals(pd.RangeIndex(first, first + len(index))) for first in (0, 1))


def _require_one_length(columns: Sequence[Any], names: Sequence[str]) -> None:
    sized = [(name, len(c)) for name, c in zip(names, columns, strict=True) if _has_length(c)]
    for name, length in sized[1:]:
        if length != sized[0][1]:
            raise ValueError(
                f"{sized[0][0]} and {name} must be equally long to be paired; got {sized[0][1]} "
                f"and {length}"
            )


def _has_length(column: Any) -> bool:
    return column.ndim > 0 if isinstance(column, np.ndarray) else hasattr(column, "__len__")
