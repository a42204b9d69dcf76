"""The steps from a file to a table, and the options that all the readers share."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal, TypedDict

import numpy as np

from simlab._core import checks
from simlab._core.caution import warn
from simlab.files.finding import headers, layout, summaries
from simlab.files.opening import decoding, delimited, sources, workbooks
from simlab.files.reading import durations
from simlab.files.reading.grid import Grid, name_rows
from simlab.files.reading.table import Table


class Options(TypedDict, total=False):
    """`read_table` describes them."""

    encoding: str | None
    separator: str | None
    decimal: str | None
    sheet: str | None
    header: int | Literal[False] | None
    durations: str | None
    skip_rows: Collection[int] | None
    keep_rows: Collection[int] | None


def open_table(file: Any, options: Options) -> Table:
    _check(options)
    skip, keep = (
        _rows("skip_rows", options.get("skip_rows")),
        _rows("keep_rows", options.get("keep_rows")),
    )
    whole = _read_grid(file, options)
    if absent := sorted(set(skip + keep).difference(whole.rows.tolist() if skip + keep else [])):
        name = "skip_rows" if absent[0] in skip else "keep_rows"
        raise ValueError(checks.message(name, "name rows that have something in them", absent[0]))
    grid = whole.take(~np.isin(whole.rows, skip)) if skip else whole
    if not len(grid):
        raise ValueError("The file is empty.")
    given, body = layout.find_table(grid, options.get("header"))
    names = headers.distinct(given, body.columns.tolist())
    table = Table(names, body, options.get("decimal"), options.get("durations"))
    table = summaries.only_data(table, keep)
    # A column with no name may have held nothing but the labels of those summaries.
    used = [i for i, name in enumerate(given) if name or table.body.kinds[:, i].any()]
    if len(used) < len(names):
        table = replace(table, names=[names[i] for i in used], body=table.body.take_columns(used))
    if len(names) == 1:
        _report_blanks(table.body, whole, named=bool(given[0]))
    return table


def _read_grid(file: Any, options: Options) -> Grid:
    content = sources.load(file)
    if isinstance(content, bytes) and workbooks.is_workbook(content):
        return workbooks.read_workbook(content, options.get("sheet"))
    if options.get("sheet") is not None:
        raise ValueError(checks.message("sheet", "be left out for a text file", options["sheet"]))
    if isinstance(content, bytes):
        content = decoding.decode(content, options.get("encoding"))
    return delimited.read_text(content, options.get("separator"), options.get("decimal"))


def _report_blanks(body: Grid, whole: Grid, named: bool) -> None:
    """In a table of one column, a blank row may be a missing value."""
    above = whole.rows[whole.rows < body.rows[0]]
    first = above[-1] if named and len(above) else body.rows[0]
    blank = np.setdiff1d(np.arange(first, body.rows[-1]), whole.rows, assume_unique=True)
    if 0 < len(blank) < len(body) - 1:  # More than that is double spacing.
        warn(f"Left out {name_rows(blank)}, with no value.")


def _check(options: Options) -> None:
    for name in options:
        checks.choice("an option", name, Options.__annotations__)
    if options.get("decimal") is not None:
        checks.choice("decimal", options["decimal"], [".", ","])
    if options.get("durations") is not None:
        checks.choice("durations", options["durations"], durations.FORMS)
    separator, header = options.get("separator"), options.get("header")
    if separator is not None and not (
        isinstance(separator, str) and len(separator) <= 1 and separator not in ['"', "\n", "\r"]
    ):
        raise ValueError(checks.message("separator", 'be one character, or ""', separator))
    if header is not None and header is not False:
        checks.count("header (a row counted from 1, or False)", header)


def _rows(name: str, rows: Any) -> list[int]:
    if rows is None:
        return []
    if isinstance(rows, str) or not np.iterable(rows):
        raise TypeError(checks.message(name, "be a list of row numbers, such as [7]", rows))
    return [checks.count(f"each of {name}", row) for row in rows]
