"""Rows and columns that were worked out from the others: means, totals and differences."""

from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import text
from simlab._core.caution import caution
from simlab._core.tables.names import IS_STATISTIC, names_derived
from simlab._core.types import Floats

_MARGIN = "All"  # pandas' name for the means that pivot_table adds


def is_derived(name: str, values: Floats, others: list[Floats]) -> bool:
    """Both a column's name and its numbers must say so."""
    if len(others) < 2 or not (names_derived(name) or name == _MARGIN):
        return False
    candidates = [summary(others, axis=0) for summary in (np.mean, np.sum, np.min, np.max)]
    candidates += [first - second for first, second in permutations(others[:8], 2)]
    rounded = 0.05 * np.nanstd(values)
    return any(np.allclose(values, c, atol=rounded, equal_nan=True) for c in candidates)


def refuse_summary(name: str, labels: Any) -> None:
    if "mean" in labels and "std" in labels:
        raise ValueError(
            f"{name} must hold the runs themselves; got a summary of them, with 'mean' and 'std'"
        )


def without_summaries(name: str, table: pd.DataFrame) -> pd.DataFrame:
    refuse_summary(name, table.columns)
    rows = []
    if table.index.dtype.kind == "O":
        refuse_summary(name, table.index)
        rows = [row for row in table.index if row == _MARGIN or IS_STATISTIC.fullmatch(str(row))]
    table = table.drop(index=rows) if rows else table
    columns = [key for key in table if _is_derived_column(table, key)]
    if rows or columns:
        listed = text.listing([repr(label) for label in dict.fromkeys([*rows, *columns])], "and")
        cause = f"Left out {listed}, as worked out from the runs."
        caution("summaries", cause, "If that is wrong, give it another name.", 27)
    return table.drop(columns=columns) if columns else table


def _is_derived_column(table: pd.DataFrame, key: Any) -> bool:
    if not isinstance(key, str) or not (names_derived(key) or key == _MARGIN) or not len(table):
        return False
    numbers = table.select_dtypes("number").astype(float)
    if key not in numbers:
        return False
    *earlier, values = numbers.loc[:, :key].to_numpy().T
    return is_derived(key, values, earlier)
