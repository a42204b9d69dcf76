"""Tables that are not runs × systems: long ones, and those that lie on their side."""

from typing import Any

import pandas as pd

from simlab._core import text
from simlab._core.caution import caution
from simlab._core.tables import bookkeeping, matching
from simlab._core.tables.names import names_one_run, names_runs

_PIVOT = 'Give each system a column: table.pivot(index="run", columns="system", values="result")'


def runs_lie_across(table: pd.DataFrame) -> bool:
    """Whether the labels say that each column is a run: "Run 1", "Run 2", or "replication"."""
    if names_runs(str(table.index.name)):
        return False
    return names_runs(str(table.columns.name)) or (
        len(table.columns) > 1
        and all(names_one_run(str(name)) and not str(name).isdigit() for name in table.columns)
    )


def widened(name: str, table: pd.DataFrame, response: Any = None) -> pd.DataFrame:
    """A table with a row for each run of each system, as runs × systems. Others are kept."""
    run = bookkeeping.run_column(table)
    data = [key for key, column in table.items() if not bookkeeping.is_bookkeeping(key, column)]
    words = [key for key in data if not bookkeeping.is_numeric(table[key])]
    if len(data) > 2 and set(words) <= {table.columns[0]} and _names_rows(table.iloc[:, 0]):
        return table.set_index(table.columns[0])
    if not (settings := find_settings(table, run)):
        return table
    results = [key for key in data if key not in settings]
    results = [response] if response in results else results
    if len(results) != 1:
        raise ValueError(
            f"{name} must have a column for each system; got rows that "
            f"{text.listing([repr(key) for key in settings], 'and')} sorts into groups, with "
            f"{len(results)} columns of results: {results}. Pass one as response=. {_PIVOT}"
        )
    return _pivot(name, table, settings, results[0], run)


def _names_rows(column: pd.Series) -> bool:
    return len(column) > 0 and not bookkeeping.is_numeric(column) and column.is_unique


def find_settings(table: pd.DataFrame, run: Any) -> list[Any]:
    """The columns that say which system each row belongs to, if any do."""
    data = [key for key, column in table.items() if not bookkeeping.is_bookkeeping(key, column)]
    words = [key for key in data if not bookkeeping.is_numeric(table[key])]
    if run is not None and "response" in data:  # as `run_design` and a run sheet have it
        return [key for key in data if key != "response"]
    groups = [key for key in words if not table[key].is_unique and table[key].notna().all()]
    if run is not None and not table[run].is_unique:
        few = [key for key in data if key not in words and 2 * table[key].nunique() <= len(table)]
        before = [key for key in table.columns[: list(table).index(run)] if key in few + groups]
        guesses: list[list[Any]] = [groups, before]
        guesses += [groups + few[:n] for n in range(1, len(few) + 1)]
        for settings in guesses:
            if 0 < len(settings) < len(data) and not table.duplicated([run, *settings]).any():
                return settings
    for key in data if not groups and len(table) >= 6 else []:
        if _repeats_evenly(table[key]):
            cause = f"{key!r} repeats a few values as a setting does, but was compared as a system."
            caution("bookkeeping", cause, f"{_PIVOT}.", 27)
    return groups


def _repeats_evenly(column: pd.Series) -> bool:
    """In blocks or in turn, as in 3, 3, 3, 4, 4, 4 or 3, 4, 3, 4, 3, 4."""
    values = column.to_numpy()
    if pd.isna(values[0]) or (size := int((column == values[0]).sum())) < 3 or size == len(values):
        return False
    if len(values) % size or column.isna().any():
        return False
    blocks, turns = values.reshape(-1, size), values.reshape(size, -1)
    return bool((blocks == blocks[:, :1]).all() or (turns == turns[0]).all())


def rows_by_system(table: pd.DataFrame, settings: list[Any], run: Any) -> dict[Any, pd.DataFrame]:
    """Each system's rows, labelled by their run, or else counted from 0."""
    by_run = run is not None and not table[run].is_unique  # or else they are row numbers
    groups = table.groupby(settings, sort=False, observed=True, dropna=False)
    return {
        levels[0]
        if len(settings) == 1
        else text.scenario(dict(zip(settings, levels, strict=True))): (
            rows.set_index(run) if by_run else rows.reset_index(drop=True)
        )
        for levels, rows in groups
    }


def _pivot(
    name: str, table: pd.DataFrame, settings: list[Any], result: Any, run: Any
) -> pd.DataFrame:
    systems = {key: rows[result] for key, rows in rows_by_system(table, settings, run).items()}
    columns = matching.match(list(systems.values()), [f"{name}[{key!r}]" for key in systems])
    return pd.DataFrame({key: list(c) for key, c in zip(systems, columns, strict=True)})
