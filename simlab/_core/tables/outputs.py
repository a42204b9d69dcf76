"""Reading runs that may have several outputs, several systems, and gaps."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks, text
from simlab._core.caution import caution
from simlab._core.tables import bookkeeping, matching, shapes
from simlab._core.tables.names import names_outputs, names_runs
from simlab._core.tables.polars import as_pandas
from simlab._core.tables.runs import as_array, by_name, upright
from simlab._core.tables.summaries import refuse_summary

ONE_OUTPUT, ONE_SYSTEM = "response", "model"


def as_outputs(runs: Any, system: Any = None, baseline: Any = None) -> pd.DataFrame:
    """A row for each run, columns (output, system), and NaN where there is no value.

    ``system`` names the column of a long table that holds the systems' names.
    """
    runs = _with_labels_as_columns(by_name(as_pandas(runs)))
    if isinstance(runs, Mapping):
        table = _side_by_side({key: _of_one_system(item) for key, item in runs.items()})
    elif isinstance(runs, pd.DataFrame):
        table = _from_frame(runs, system, baseline)
    elif np.ndim(runs) == 2:
        table = _one_output(pd.DataFrame(as_array("table", runs)).infer_objects())
    else:
        table = _side_by_side({ONE_SYSTEM: _of_one_system(runs, checks.label(runs, ONE_OUTPUT))})
    if not table.size or not table.columns.is_unique:
        raise ValueError("runs must hold one or more columns of numbers, with different names")
    for key, column in table.items():
        if not pd.api.types.is_float_dtype(column) or np.isinf(column).any():
            checks.sample(f"runs[{key!r}]", column.dropna(), at_least=0)
    return matching.in_run_order(table.astype(float))


def _with_labels_as_columns(runs: Any) -> Any:
    """After ``stack`` or ``set_index``, it is the rows' labels that say which system each is."""
    if not isinstance(runs, pd.Series | pd.DataFrame):
        return runs
    if runs.index.nlevels == 1 and (runs.index.is_unique or not runs.index.name):
        return runs
    table = runs.to_frame(checks.label(runs, ONE_OUTPUT)) if isinstance(runs, pd.Series) else runs
    return table.reset_index() if table.columns.nlevels == 1 else table


def _of_one_system(runs: Any, output: str = ONE_OUTPUT) -> pd.DataFrame:
    runs = as_pandas(runs)
    if isinstance(runs, pd.DataFrame | Mapping):
        return bookkeeping.measurements(pd.DataFrame(runs), "an output")
    if np.ndim(runs) != 1:
        raise TypeError(
            checks.message("runs", "be a table, or a dict with each system's runs", runs)
        )
    return pd.Series(runs).to_frame(output)


def _from_frame(table: pd.DataFrame, system: Any, baseline: Any) -> pd.DataFrame:
    if table.columns.nlevels == 2:
        keys: list[Any] = [] if table.columns.names[0] == "output" else list(table.columns)
        idle = [key for key in keys if bookkeeping.is_bookkeeping(key[0], table[key])]
        table = table.drop(columns=idle) if 0 < len(idle) < len(keys) else table
        return table.rename_axis(columns=["output", "system"])
    if table.size and (table.columns[0], str(table.iloc[0, 0])) == ("output", "system"):
        raise ValueError(
            "runs has a row of systems under its row of outputs. Read the file with "
            "pd.read_csv(file, header=[0, 1], index_col=0)"
        )
    if "column 1" in table and "column 2" not in table:  # `read_table`'s name for a saved index
        table = table.rename(columns={"column 1": "Unnamed: 0"})
    run = bookkeeping.run_column(table)
    table = _with_a_column_for_each_output(table, run)
    if settings := _settings(table, run, system, baseline):
        return _from_long(table, settings, run)
    one_model = table.columns.name not in (None, "system") and not shapes.runs_lie_across(table)
    if one_model:  # as `replicate` leaves it: these are outputs, or times
        return _side_by_side({ONE_SYSTEM: table.drop(columns="replication", errors="ignore")})
    return _one_output(bookkeeping.measurements(shapes.widened("runs", table), "a result"))


def _with_a_column_for_each_output(table: pd.DataFrame, run: Any) -> pd.DataFrame:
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
    wide = table.set_index([*rest, named[0]])[value].unstack(sort=False)
    return wide.reset_index().rename_axis(columns="output")


def _one_output(table: pd.DataFrame) -> pd.DataFrame:
    table = upright("table", table)
    return _side_by_side({key: column.to_frame(ONE_OUTPUT) for key, column in table.items()})


def _settings(table: pd.DataFrame, run: Any, system: Any, baseline: Any) -> list[Any]:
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


def _from_long(table: pd.DataFrame, settings: list[Any], run: Any) -> pd.DataFrame:
    refuse_summary("runs", table.columns)
    others = bookkeeping.measurements(table.drop(columns=settings), "an output")
    outputs = [k for k, c in others.items() if bookkeeping.is_numeric(c) and c.notna().any()]
    systems = shapes.rows_by_system(table, settings, run)
    _refuse_repeated_runs(systems)
    counts = [k for k in table if k not in (run, *others, *settings) and names_runs(str(k))]
    if unused := [repr(key) for key in [*others, *counts] if key not in outputs]:
        cause = f"Left out {text.listing(unused, 'and')}: text, blanks or run numbers."
        caution("bookkeeping", cause, "If one tells systems apart, list it in system=.", 29)
    return _side_by_side({key: rows[outputs] for key, rows in systems.items()})


def _side_by_side(systems: dict[Any, pd.DataFrame]) -> pd.DataFrame:
    """Matched by run. A run or an output that a system lacks is NaN."""
    indexes = [rows.index for rows in systems.values()]
    if not indexes:
        return pd.DataFrame()
    if any(not index.equals(indexes[0]) for index in indexes):
        _refuse_repeated_runs(systems)
    outputs = list(dict.fromkeys(key for rows in systems.values() for key in rows))
    columns = [rows.reindex(columns=[key]) for key in outputs for rows in systems.values()]
    if not columns:
        return pd.DataFrame()
    return pd.concat(columns, axis=1).set_axis(each_by_system(outputs, list(systems)), axis=1)


def _refuse_repeated_runs(systems: dict[Any, pd.DataFrame]) -> None:
    for name, rows in systems.items():
        if not rows.index.is_unique:
            raise ValueError(
                f"runs must hold each run of a system once; got run "
                f"{rows.index[rows.index.duplicated()][0]} of {name!r} again. If another "
                "column tells them apart, list both in system="
            )


def each_by_system(outputs: Sequence[Any], systems: list[Any], kind: str = "output") -> pd.Index:
    """Columns (output, system). `from_product` would sort the names, and split any tuple."""
    levels: Any = [pd.Index(keys, tupleize_cols=False) for keys in (outputs, systems)]
    codes: Any = np.divmod(np.arange(len(outputs) * len(systems)), len(systems))
    return pd.MultiIndex(levels, codes, names=[kind, "system"])
