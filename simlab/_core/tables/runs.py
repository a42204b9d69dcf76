"""Reading a table argument: a row for each run and a column for each system."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks
from simlab._core.caution import caution
from simlab._core.tables import bookkeeping, matching
from simlab._core.tables.names import names_one_run
from simlab._core.tables.polars import as_pandas
from simlab._core.tables.shapes import runs_lie_across, widened
from simlab._core.tables.summaries import without_summaries
from simlab._core.types import Floats

FEW_ROWS = 6  # With so few rows and twice as many columns, the rows are more likely the systems.


def as_runs(
    name: str, table: Any, *, at_least: int = 2, response: Any = None
) -> tuple[Floats, list[Any] | None]:
    """The numbers, and the systems' names if it has any. ``at_least`` counts runs.

    A second stage may have any number, even 0, so its shape says nothing of which way it lies.
    """
    table = _labelled(name, as_pandas(table))
    if isinstance(table, pd.DataFrame):
        frame = _tidy(name, one_output(name, table, response), at_least > 0, response)
        names, columns = list(frame.columns), [column.to_numpy() for _, column in frame.items()]
        labels = [f"{name}[{key!r}]" for key in names]
    else:
        names, columns = None, list(as_array(name, table).T)
        if at_least and columns and _few_rows(len(columns[0]), len(columns)):
            _may_be_transposed(name, len(columns[0]), len(columns))
        labels = [f"column {i} of {name}" for i in range(len(columns))]
    if len(columns) < 2:
        raise ValueError(
            f"{name} must have a column for each of 2 or more systems; got {len(columns)}"
        )
    return np.column_stack(matching.samples(columns, labels, at_least)), names


def one_output(name: str, table: pd.DataFrame, response: Any) -> pd.DataFrame:
    """The runs × systems of one output, from a table that may hold several."""
    several = table.columns.nlevels == 2 and (
        response is not None or table.columns.names[1] == "system"
    )
    outputs = list(table.columns.unique(0))
    if table.columns.name == "output":
        raise ValueError(f"{name} must have a column for each system; got one system's outputs")
    if several and response is None and len(outputs) == 1:
        response = outputs[0]
    if (several or response is not None) and response not in outputs:
        rule = f"name one of the outputs {outputs[:60]}"
        raise ValueError(checks.message("response", rule, response))
    return pd.DataFrame(table[response]) if several else table


def _labelled(name: str, table: Any) -> Any:
    """A dict of columns, or a list of named Series, as a DataFrame."""
    if not isinstance(table := by_name(table), Mapping):
        return table
    labels = [f"{name}[{key!r}]" for key in table]
    for label, column in zip(labels, table.values(), strict=True):
        if not isinstance(column, Mapping) and np.ndim(column) != 1:
            checks.sample(label, column)
    columns = matching.match(list(table.values()), labels)
    frame = pd.DataFrame({i: np.ma.filled(_plain(c), np.nan) for i, c in enumerate(columns)})
    return frame.set_axis(pd.Index(list(table), tupleize_cols=False), axis=1)


def by_name(table: Any) -> Any:
    """A list of named Series as a dict."""
    if not isinstance(table, list | tuple) or not table:
        return table
    named = {checks.label(item, ""): item for item in table}
    return named if len(named) == len(table) and "" not in named else table


def _plain(column: Any) -> Any:
    return column.astype(float) if np.ma.is_masked(column) else pd.Series(column).to_numpy()


def _tidy(name: str, table: pd.DataFrame, first_stage: bool, response: Any) -> pd.DataFrame:
    """Runs down and systems across, with nothing else in the table."""
    if not table.columns.is_unique:
        rule = "have a different name for each system"
        raise ValueError(checks.message(name, rule, list(table.columns)))
    table = bookkeeping.measurements(widened(name, table, response), "a system")
    return upright(name, table, first_stage)


def upright(name: str, table: pd.DataFrame, first_stage: bool = True) -> pd.DataFrame:
    if runs_lie_across(table):
        table = table.T
    elif all(str(key).isdigit() for key in table.columns):
        table = _with_numbered_columns(name, table, first_stage)
    return matching.in_run_order(without_summaries(name, table))


def _with_numbered_columns(name: str, table: pd.DataFrame, first_stage: bool) -> pd.DataFrame:
    """The numbers may be those of runs, or settings such as 2, 3 and 4 servers."""
    named_rows = len(table) > 1 and all(
        isinstance(row, str) and not names_one_run(row) for row in table.index
    )
    counted = bookkeeping.counts_rows(np.array([int(key) for key in table.columns]))
    if named_rows and counted and len(table) < table.shape[1]:
        cause = (
            f"Took each row of {name} as a system, since its rows have names and its columns count."
        )
        caution("transposed", cause, "To be sure, put each system in a named column.", 10)
        return table.T
    if named_rows or (first_stage and _few_rows(*table.shape)):
        _may_be_transposed(name, *table.shape)
    return table


def as_array(name: str, table: Any) -> Any:
    array = table if isinstance(table, np.ndarray) else np.array(table, dtype=object)
    if array.ndim != 2:
        rule = "be a DataFrame, a dict of equally long columns, or a 2-D array of runs × systems"
        raise TypeError(checks.message(name, rule, table))
    for i in range(array.shape[1] if len(array) and array.shape[1] > 2 else 0):
        if array[0, i] in (0, 1) and bookkeeping.counts_rows(checks.sample(name, array[:, i])):
            cause = f"Column {i} of {name} counts the rows, but was compared as a system."
            caution("bookkeeping", cause, "If it holds run numbers, leave it out.", 27)
    return array


def _few_rows(n_rows: int, n_columns: int) -> bool:
    return 0 < n_rows <= min(FEW_ROWS, n_columns / 2)


def _may_be_transposed(name: str, n_rows: int, n_columns: int) -> None:
    cause = f"The {name} was read as {n_rows:,} runs of {n_columns:,} systems."
    remedy = "If each row is a system, transpose it; if not, name the columns."
    caution("transposed", cause, remedy, 10)


def by_system(name: str, values: Any, systems: list[Any]) -> Floats:
    """One number for each system, from a dict or Series by name, or from a list by position."""
    if isinstance(values, Mapping | pd.Series):
        if set(values.keys()) != set(systems):
            raise ValueError(
                checks.message(name, f"name the systems {systems}", list(values.keys()))
            )
        values = [values[system] for system in systems]
    numbers = checks.sample(name, values)
    if len(numbers) != len(systems):
        raise ValueError(
            f"{name} must hold {len(systems)} values, one a system; got {len(numbers)}"
        )
    return numbers
