"""A table with a row for each run of each system, and any number of outputs."""

from typing import Any

import pandas as pd

from simlab._core import checks, text
from simlab._core.caution import caution
from simlab._core.tables import bookkeeping, shapes
from simlab._core.tables.names import IS_STATISTIC, folded, names_outputs, names_runs
from simlab._core.tables.summaries import refuse_summary


def with_a_column_for_each_output(table: pd.DataFrame, run: Any) -> pd.DataFrame:
    """From one column that names the output and one, the last, that holds its value."""
    named = [key for key in table.columns[:-1] if names_outputs(str(key))]
    if run is None or len(named) != 1 or bookkeeping.is_numeric(table[named[0]]):
        return table
    value = table.columns[-1]
    rest = [key for key in table if key not in (named[0], value)]
    if named == ["variable"] and all(bookkeeping.is_bookkeeping(key, table[key]) for key in rest):
        return table  # That is `melt`'s word for whatever the columns were: here, systems.
    if table.duplicated([*rest, named[0]]).any() or not table.duplicated(rest).any():
        return table
    # Numbered in order of appearance: before 3.1, `unstack(sort=False)` could mislabel the values.
    rows = table.groupby(rest, sort=False, dropna=False, observed=True).ngroup()
    columns, outputs = pd.factorize(table[named[0]], use_na_sentinel=False)
    wide = table[value].set_axis(pd.MultiIndex.from_arrays([rows, columns])).unstack()
    wide.index, wide.columns = pd.MultiIndex.from_frame(table[rest].drop_duplicates()), outputs
    return wide.reset_index().rename_axis(columns="output")


def settings_of(table: pd.DataFrame, run: Any, system: Any, baseline: Any) -> list[Any]:
    """The columns that name the systems. There are none if the table is not long."""
    if system is not None:
        named = list(system) if isinstance(system, list | tuple) else [system]
        for key in named:
            if key not in table:
                raise ValueError(checks.message("system", f"be one of {list(table)}", key))
        return named
    # A column that holds the baseline's name names the systems, if it tells all the runs apart.
    for key, column in table.items():
        holds_it = isinstance(baseline, str) and (column.astype(object) == baseline).sum() > 1
        if holds_it and (run is None or not table.duplicated([key, run]).any()):
            return [key]
    for key, column in list(table.items())[:1]:
        if 0 < column.isna().sum() < len(column) and not bookkeeping.is_numeric(column):
            raise ValueError(
                f"runs[{key!r}] must name a system in every row; got blanks. If one is called "
                '"None" or "NA", read the file with keep_default_na=False, or with read_table'
            )
    return shapes.find_settings(table, run)


def outputs_by_system(
    table: pd.DataFrame, settings: list[Any], run: Any
) -> dict[Any, pd.DataFrame]:
    refuse_summary("runs", table.columns)
    others = bookkeeping.measurements(table.drop(columns=settings), "an output")
    _refuse_spoilt_numbers(others)
    outputs = [k for k, c in others.items() if bookkeeping.is_numeric(c) and c.notna().any()]
    systems = _without_strays(shapes.rows_by_system(table, settings, run))
    refuse_repeated_runs(systems)
    counts = [k for k in table if k not in (run, *others, *settings) and names_runs(str(k))]
    if unused := [repr(key) for key in [*others, *counts] if key not in outputs]:
        cause = f"Left out {text.listing(unused, 'and')}: text, blanks or run numbers."
        caution("bookkeeping", cause, "If one tells systems apart, list it in system=.", 29)
    return {key: rows[outputs] for key, rows in systems.items()}


def refuse_repeated_runs(systems: dict[Any, pd.DataFrame]) -> None:
    for name, rows in systems.items():
        if not rows.index.is_unique:
            raise ValueError(
                f"runs must hold each run of a system once; got run "
                f"{rows.index[rows.index.duplicated()][0]} of {name!r} again. If another "
                "column tells them apart, list both in system="
            )


def _refuse_spoilt_numbers(table: pd.DataFrame) -> None:
    """One bad cell makes a whole column text, which would otherwise be left out."""
    for key, column in table.items():
        if not bookkeeping.is_numeric(column):
            cells = column.dropna()
            spoilt = cells[~(pd.to_numeric(cells, errors="coerce").abs() < float("inf"))]
            if 0 < len(spoilt) < len(cells) / 2:
                raise ValueError(checks.message(f"runs[{key!r}]", "hold numbers", spoilt.iloc[0]))


def _without_strays(systems: dict[Any, pd.DataFrame]) -> dict[Any, pd.DataFrame]:
    """A row of totals is no system, and a name that is spelt in two ways may be one."""
    kept: dict[Any, pd.DataFrame] = {}
    spellings: dict[str, Any] = {}
    for name, rows in systems.items():
        if len(rows) == 1 and IS_STATISTIC.fullmatch(str(name)):
            cause = f"Left out {name!r}, as worked out from the runs."
            caution("summaries", cause, "If that is wrong, give it another name.", 27)
            continue
        kept[name] = rows
        twin = spellings.setdefault(folded(str(name)).rstrip("."), name)
        if twin is not name and len(kept[twin]) != len(rows):
            cause = f"{twin!r} and {name!r} were taken as two systems."
            caution("spelling", cause, "If they are one, spell them alike.", 27)
    return kept
