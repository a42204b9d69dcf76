"""Reading runs that may have several outputs, several systems, and gaps."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks, text
from simlab._core.caution import caution
from simlab._core.tables import bookkeeping, matching, shapes
from simlab._core.tables.polars import as_pandas
from simlab._core.tables.summaries import refuse_summary, without_summaries

ONE_OUTPUT, ONE_SYSTEM = "response", "model"


def as_outputs(runs: Any, system: Any = None, baseline: Any = None) -> pd.DataFrame:
    """A row for each run, columns (output, system), and NaN where there is no value.

    ``system`` names the column of a long table that holds the systems' names.
    """
    runs = as_pandas(runs)
    if isinstance(runs, Mapping):
        table = _side_by_side({key: _of_one_system(item) for key, item in runs.items()})
    elif isinstance(runs, pd.DataFrame):
        table = _from_frame(runs, system, baseline)
    elif np.ndim(runs) == 2:
        table = _from_frame(pd.DataFrame(runs), None, None)
    else:
        table = _side_by_side({ONE_SYSTEM: _of_one_system(runs, checks.label(runs, ONE_OUTPUT))})
    if not table.size or not table.columns.is_unique:
        raise ValueError("runs must hold one or more columns of numbers, with different names")
    for key, column in table.items():
        if not pd.api.types.is_float_dtype(column) or np.isinf(column).any():
            checks.sample(f"runs[{key!r}]", column.dropna(), at_least=0)
    return matching.in_run_order(table.astype(float))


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
        keys: list[Any] = list(table.columns)
        idle = [key for key in keys if bookkeeping.is_bookkeeping(key[0], table[key])]
        table = table.drop(columns=idle) if 0 < len(idle) < len(keys) else table
        return table.rename_axis(columns=["output", "system"])
    run = bookkeeping.run_column(table)
    if settings := _settings(table, run, system, baseline):
        return _from_long(table, settings, run)
    one_model = table.columns.name not in (None, "system") and not shapes.runs_lie_across(table)
    table = bookkeeping.measurements(shapes.widened("runs", table), "a result")
    if one_model:  # as `replicate` leaves it: these are outputs, or times
        return _side_by_side({ONE_SYSTEM: table})
    table = without_summaries("runs", table.T if shapes.runs_lie_across(table) else table)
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
        holds_it = not bookkeeping.is_numeric(column) and (column == baseline).any()
        if holds_it and (run is None or not table.duplicated([key, run]).any()):
            return [key]
    return shapes.find_settings(table, run)


def _from_long(table: pd.DataFrame, settings: list[Any], run: Any) -> pd.DataFrame:
    refuse_summary("runs", table.columns)
    others = bookkeeping.measurements(table.drop(columns=settings), "an output")
    outputs = [key for key, column in others.items() if bookkeeping.is_numeric(column)]
    systems = shapes.rows_by_system(table, settings, run)
    if words := [repr(key) for key in others if key not in outputs]:
        cause = f"Left out {text.listing(words, 'and')}, which hold text."
        caution("bookkeeping", cause, "If they name the systems too, list them in system=.", 29)
    return _side_by_side({key: rows[outputs] for key, rows in systems.items()})


def _side_by_side(systems: dict[Any, pd.DataFrame]) -> pd.DataFrame:
    """Matched by run. A run or an output that a system lacks is NaN."""
    indexes = [rows.index for rows in systems.values()]
    if not indexes:
        return pd.DataFrame()
    if any(not index.equals(indexes[0]) for index in indexes):
        for name, rows in systems.items():
            if not rows.index.is_unique:
                raise ValueError(
                    f"runs must hold each run of a system once; got run "
                    f"{rows.index[rows.index.duplicated()][0]} of {name!r} again. If another "
                    "column tells them apart, list both in system="
                )
    outputs = list(dict.fromkeys(key for rows in systems.values() for key in rows))
    columns = [rows.reindex(columns=[key]) for key in outputs for rows in systems.values()]
    if not columns:
        return pd.DataFrame()
    return pd.concat(columns, axis=1).set_axis(each_by_system(outputs, list(systems)), axis=1)


def each_by_system(outputs: Sequence[Any], systems: list[Any], kind: str = "output") -> pd.Index:
    """Columns (output, system). `from_product` would sort the names, and split any tuple."""
    levels: Any = [pd.Index(keys, tupleize_cols=False) for keys in (outputs, systems)]
    codes: Any = np.divmod(np.arange(len(outputs) * len(systems)), len(systems))
    return pd.MultiIndex(levels, codes, names=[kind, "system"])
