"""A whole table, or one column of it."""

from dataclasses import replace
from typing import Any, Unpack

import numpy as np
import pandas as pd

from simlab._core.caution import warn
from simlab._core.tables.names import tidy
from simlab.files.reading.grid import EMPTY, NUMBER, WORDS, name_rows
from simlab.files.reading.table import Table, counts_rows
from simlab.files.steps import Options, open_table


def read_table(file: Any, **options: Unpack[Options]) -> pd.DataFrame:
    """Read the table in a CSV file, a text file or a workbook, however it was saved.

    The options settle what a file leaves in doubt, and a warning or an error says when one is
    needed. Rows are numbered as in your editor, from 1. The limits are 250 MB, unzipped, and 20
    million cells.

    Parameters
    ----------
    file : path, open file, bytes or upload
        An upload is an ipywidgets ``FileUpload``, or one item of its ``value``.
    encoding : str, optional
        Of a text file, such as "cp1250".
    separator : str, optional
        The character between cells: ``" "`` for any run of spaces, and ``""`` for one column.
    decimal : "." or ",", optional
    sheet : str, optional
        The name of a workbook's sheet. By default, the first that holds numbers.
    header : int or False, optional
        The row that names the columns, or False if there is none.
    durations : "m:ss" or "h:mm", optional
        What 1:05 means. Either way, it is read as a number of seconds.
    skip_rows, keep_rows : list of int, optional
        Rows to leave out, and rows that are data although they look like summaries.

    Returns
    -------
    DataFrame
        Columns of numbers, with NaN where one is missing, and columns of text.

    Warns
    -----
    SimlabWarning
        For whatever is left out, other than titles and blank rows, and for every guess.

    Examples
    --------
    >>> import io
    >>> import simlab as sl
    >>> sl.read_table(io.StringIO("Costs\\n\\nPolicy;Cost\\nCurrent;126,97\\nProposed;118,21"))
         Policy    Cost
    0   Current  126.97
    1  Proposed  118.21
    """
    table = open_table(file, options)
    numeric = table.number_columns()
    return pd.DataFrame(
        {
            name: _as_numbers(table, column) if column in numeric else _as_text(table, column)
            for column, name in enumerate(table.names)
        }
    )


def _as_text(table: Table, column: int) -> list[str | None]:
    texts = table.body.cells[:, column]
    tidied = {cell: tidy(cell) or None for cell in set(texts)}
    return [tidied[cell] for cell in texts]


def _as_numbers(table: Table, column: int) -> Any:
    name, kinds, texts = (
        table.names[column],
        table.body.kinds[:, column],
        table.body.cells[:, column],
    )
    if (words := kinds == WORDS).any():
        rows = name_rows(table.body.rows[words])
        warn(f"Kept {name!r} as text, because of {rows} ({texts[words][0][:40]!r}).")
        return _as_text(table, column)
    values = table.numbers(column)
    if (kinds != NUMBER).any():
        warn(f"{name!r} has no number in {_missing(table, column)}.")
    elif "".join(texts).replace("-", "").isdecimal():
        return pd.Series([int(cell) for cell in texts])  # A float would round a long seed.
    return values


def _missing(table: Table, column: int) -> str:
    kinds = table.body.kinds[:, column]
    marks = table.body.cells[(kinds != NUMBER) & (kinds != EMPTY), column]
    return name_rows(table.body.rows[kinds != NUMBER]) + (f" ({marks[0]!r})" if len(marks) else "")


def read_sample(file: Any, column: str | None = None, **options: Unpack[Options]) -> pd.Series:
    """Read one column of numbers, in the order of the file.

    Parameters
    ----------
    file, **options
        As for `read_table`.
    column : str, optional
        Its name, in any letter case. It is needed only if several columns hold measurements.

    Returns
    -------
    Series
        Named after the column. Missing values are left out, with a warning that names their rows.

    Examples
    --------
    >>> import io
    >>> import simlab as sl
    >>> log = io.StringIO("Customer,Service time\\n1,0:51\\n2,1:05\\n3,2:10")
    >>> sl.read_sample(log, "service time", durations="m:ss").tolist()
    [51.0, 65.0, 130.0]
    """
    table = open_table(file, options)
    if column is None and len(table.body) == 1 and table.names[:2] == ["column 1", "column 2"]:
        table = _row_as_column(table)
    position = only_measurement(table, "column") if column is None else table.find("column", column)
    values, name = table.numbers(position), table.names[position]
    if np.isnan(values).any():
        warn(f"Left out {_missing(table, position)}, where {name!r} is missing.")
    return pd.Series(values[~np.isnan(values)], name=name)


def _row_as_column(table: Table) -> Table:
    """A list of values that was typed on one line."""
    body = table.body.take([0] * len(table.names)).take_columns([0])
    body = replace(body, cells=table.body.cells.T, kinds=table.body.kinds.T)
    return replace(table, names=[f"row {body.rows[0]}"], body=body)


def only_measurement(table: Table, argument: str, taken: tuple[int, ...] = ()) -> int:
    """The one column that the caller can have meant."""
    if len(table.names) == 1:
        return 0
    numeric = [column for column in table.number_columns() if column not in taken]
    found = [column for column in numeric if not table.labels_rows(column)]
    counting = [column for column in found if counts_rows(table.body, column)]
    if len(found) == 2 and len(counting) == 1:
        found.remove(counting[0])
        warn(
            f"Read {table.listing(found)}, since {table.listing(counting)} seems to number the "
            f"rows. If not, pass {argument}=."
        )
    if not found:
        raise ValueError(
            f"None of the columns {table.listing(list(range(len(table.names))))} is a column of "
            f"measured numbers. Name one with {argument}=."
        )
    if len(found) > 1:
        raise ValueError(
            f"Several columns hold numbers. Pass {argument}={table.listing(found, 'or')}."
        )
    return found[0]
