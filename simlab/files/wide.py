"""Runs from a wide table: a row for each run, and a column for each system."""

import re

import numpy as np
import pandas as pd

from simlab._core.caution import warn
from simlab._core.tables.names import names_one_run, names_runs
from simlab._core.tables.summaries import is_derived
from simlab._core.types import Floats
from simlab.files import labels
from simlab.files.reading.grid import name_rows
from simlab.files.reading.table import Table, counts_rows

_IF_LONG = "If a column names each row's system, pass system= and response="


def read_wide(table: Table, run: int | None, systems: list[int] | None, drop: bool) -> pd.DataFrame:
    guessing = run is None and systems is None
    run = _find_runs(table, systems or []) if run is None else run
    index = labels.numbered(len(table.body)) if run is None else _run_labels(table, run)
    if systems is None:
        values = _find_systems(table, run)
    else:
        values = {table.names[column]: table.numbers(column) for column in systems}
    runs = _complete(pd.DataFrame(values, index), table, drop)
    if guessing and _lies_sideways(runs):
        warn(
            f"Read each row as a system, since the columns are called {runs.columns[0]!r}, "
            f"{runs.columns[1]!r} and so on. If the rows are runs, pass replication={index.name!r}."
        )
        return runs.T.set_axis(labels.numbered(runs.shape[1])).rename_axis(columns=None)
    return runs


def _find_runs(table: Table, systems: list[int]) -> int | None:
    if (named := labels.run_column(table, tuple(systems))) is not None:
        return named
    if 0 in systems:
        return None
    first = table.body.cells[:, 0]
    if table.labels_rows(0):
        return 0
    if 0 not in table.number_columns():
        if len(set(first)) == len(first) and all(first):
            return 0
        if not systems and len(set(first) - {""}) > 1:
            raise ValueError(
                f"{table.names[0]!r} repeats its labels, so the rows may not be runs. {_IF_LONG}; "
                "if each system has a column, list them in systems=."
            )
    elif not systems and len(first) > 2 and counts_rows(table.body, 0):
        warn(
            f"Took {table.names[0]!r} as the number of the run, since it counts the rows. If it "
            "is a system, list them all in systems=."
        )
        return 0
    return None


def _run_labels(table: Table, run: int) -> pd.Index:
    codes, names = labels.read_labels(table, run)
    if len(names) < len(codes):
        twice = codes[pd.Index(codes).duplicated()][0]
        raise ValueError(
            f"{table.names[run]!r} has {labels.as_name(names[twice])} more than once, in "
            f"{name_rows(table.body.rows[codes == twice])}. {_IF_LONG}; if a run was entered "
            "twice, pass skip_rows=."
        )
    return names[codes]


def _find_systems(table: Table, run: int | None) -> dict[str, Floats]:
    others = [column for column in range(len(table.names)) if column != run]
    numeric = [column for column in table.number_columns() if not table.labels_rows(column)]
    values = {column: table.numbers(column) for column in others if column in numeric}
    for column in list(values):
        earlier = [numbers for other, numbers in values.items() if other < column]
        if is_derived(table.names[column], values[column], earlier):
            del values[column]
    if len(values) < 2:
        found = f"only {table.listing(list(values))}" if values else "none"
        raise ValueError(
            f"Runs need a column of numbers for each of 2 or more systems; found {found}. "
            f"{_IF_LONG}. For a single system, use read_sample."
        )
    if left_out := [column for column in others if column not in values]:
        warn(
            f"Left out {table.listing(left_out)}, as text, labels or sums and differences of "
            "other columns. To choose the columns yourself, pass systems=."
        )
    if settings := [column for column in values if _is_setting(values[column])]:
        warn(
            f"Read {table.listing(settings)} as systems, though each repeats a few values as a "
            f"setting does. {_IF_LONG}; or list the systems in systems=."
        )
    return {table.names[column]: numbers for column, numbers in values.items()}


def _is_setting(values: Floats) -> bool:
    counts = np.unique(values, return_counts=True)[1]
    return len(values) >= 6 and counts.min() == counts.max() >= 3


def _complete(runs: pd.DataFrame, table: Table, drop: bool) -> pd.DataFrame:
    missing = runs.isna()
    short = missing.any(axis=1).to_numpy()
    if not short.any():
        return runs
    if not drop or short.all():
        name = missing.any().idxmax()
        raise ValueError(
            f"{name!r} has no number in {name_rows(table.body.rows[missing[name]])}. Every system "
            'needs every run: pass incomplete="drop" to use only the complete runs.'
        )
    warn(f"Left out {name_rows(table.body.rows[short])}, where a system has no number.")
    return runs[~short]


def _lies_sideways(runs: pd.DataFrame) -> bool:
    """Whether the columns are called "Run 1", "Run 2", ... and the rows are not."""
    numbers = [re.sub(r"\D", "", name) for name in runs.columns]
    return (
        numbers == [str(i + 1) for i in range(len(numbers))]
        and all(map(names_one_run, runs.columns))
        and not names_runs(str(runs.index.name))
        and not any(names_one_run(str(label)) for label in runs.index[:20])
    )
