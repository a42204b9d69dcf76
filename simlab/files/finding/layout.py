"""Finding the table in a grid, and saying what was left out."""

from dataclasses import replace

import numpy as np

from simlab._core import checks
from simlab._core.caution import warn
from simlab._core.tables.names import IS_STATISTIC, folded, names_rows
from simlab.files.finding import headers
from simlab.files.finding.stacking import Span, find_span
from simlab.files.reading.grid import EMPTY, NUMBER, Grid, Mask, column_letters, name_rows


def find_table(grid: Grid, header: int | None) -> tuple[list[str], Grid]:
    """The name of each column, or "" if it has none, and the rows under the names."""
    if header:
        if header not in grid.rows:
            raise ValueError(checks.message("header", "be a row that has something in it", header))
        grid = grid.take(grid.rows >= header)
    main = _largest(grid, _blocks(np.asarray(grid.kinds.any(axis=0))))
    in_use = np.asarray(grid.kinds[:, main].any(axis=1))
    in_use[0] |= bool(header)
    _report_cells(grid.take(~in_use))
    grid = grid if in_use.all() else grid.take(in_use)

    span = _find_rows(grid.take_columns(main), header)
    body, names = grid.take(slice(span.start, span.stop)), [""] * len(grid.columns)
    if span.header is not None:
        names = headers.read_names(grid, span.header, chosen=bool(header))
        names = _check_lengths(names, int(grid.lengths[span.header]), body)
    kept = _table_columns(names, body)
    _report_rows(grid, span)
    _report_cells(body.take_columns(~kept))
    # One column of numbers needs no header, but pandas writes 0 as the name of a nameless one.
    doubtful = kept.sum() > 1 or (body.cells[0, kept] == "0").all()
    if span.header is None and header is None and doubtful and len(body) > 1:
        warn(
            f"Found no header, so row {body.rows[0]} was read as data. Pass header={body.rows[0]} "
            "if it names the columns, or header=False if not."
        )
    names = [name for name, keep in zip(names, kept, strict=True) if keep]
    return names, body.take_columns(kept).without_blank_rows()


def _find_rows(grid: Grid, header: int | None) -> Span:
    span = find_span(grid, first_is_header=bool(header))
    if header is False:
        return replace(span, header=None)
    return span if span.header is not None else headers.header_with_numbers(grid, span)


def _blocks(used: Mask) -> list[slice]:
    """The groups of columns between empty ones."""
    edges = np.flatnonzero(np.diff(np.r_[False, used, False])).reshape(-1, 2)
    return [slice(start, stop) for start, stop in edges.tolist()]


def _largest(grid: Grid, blocks: list[slice]) -> slice:
    """The block that has numbers in most rows."""
    return max(blocks, key=lambda block: (grid.kinds[:, block] == NUMBER).any(axis=1).sum())


def _table_columns(names: list[str], body: Grid) -> Mask:
    """All but side tables and stray cells: those are short, or repeat the table's names."""
    named, depth = np.array([bool(name) for name in names]), (body.kinds != EMPTY).sum(axis=0)
    blocks = _blocks(named | (depth > 0))
    main = _largest(body, blocks)
    full = depth[main].max()
    kept = np.zeros(len(names), bool)
    for block in blocks:
        repeats = set(map(folded, names[block])) & set(map(folded, names[main])) - {""}
        kept[block] = block == main or (depth[block].max() > 0.8 * full and not repeats)
    for column in np.flatnonzero(kept & (depth < full)):
        repeated = named[column] and names[column] in names[:column]
        stray = named.any() and not named[column] and depth[column] <= full / 2
        # A short column without a name may still label the summary rows.
        foot = body.cells[-depth[column] :, column]
        labels = column == main.start or all(map(IS_STATISTIC.fullmatch, foot))
        kept[column] = not (repeated or (stray and not labels))
    return kept


def _check_lengths(names: list[str], n_fields: int, body: Grid) -> list[str]:
    """A row with a cell too many or too few would put its numbers under the wrong names."""
    if body.separator is None:
        return names
    longer = body.lengths > n_fields
    if (
        body.separator != ","
        and (body.lengths == n_fields + 1).all()
        and body.kinds[:, n_fields].all()
    ):
        counts = body.cells[:50, 0].tolist() in (_count_from(0, body), _count_from(1, body))
        if counts and not names_rows(names[0]):  # R and pandas give the row labels no name.
            warn("The header is one name short, so the first column was taken as row labels.")
            return ["", *names[:-1]]
    if body.separator == " ":
        uneven = (body.lengths != n_fields) & (body.kinds[:, 0] == NUMBER) | longer
        advice = "Spaces cannot show which cell is which: save the file with commas or tabs"
    else:
        beyond = max(i for i, name in enumerate(["?", *names]) if name)
        spilt = (body.kinds[:, beyond : beyond + 1] == NUMBER).any(axis=1)
        uneven = longer & spilt & (body.separator == ",")
        advice = "If numbers have commas in them, save the file with semicolons or tabs"
    if uneven.any():
        first = int(uneven.argmax())
        raise ValueError(
            f"Row {body.rows[first]} has {body.lengths[first]} cells, and the header has "
            f"{n_fields}. {advice}, or pass skip_rows=[{body.rows[first]}]."
        )
    return names


def _count_from(first: int, body: Grid) -> list[str]:
    return [str(first + i) for i in range(min(len(body), 50))]


def _report_rows(grid: Grid, span: Span) -> None:
    """Titles go without saying. Numbers above the table, and anything below it, do not."""
    above = grid.take(slice(0, span.start if span.header is None else span.header))
    for part, where in [
        (above.take((above.kinds == NUMBER).any(axis=1)), "above"),
        (grid.take(slice(span.stop, None)), "below"),
    ]:
        if len(part):
            warn(
                f"Left out {part.quote()}, {where} the table. To read another table, pass the "
                "number of its first row as header=."
            )


def _report_cells(outside: Grid) -> None:
    rows, columns = np.nonzero(outside.kinds)
    if len(rows):
        first, last = (column_letters(outside.columns[i]) for i in (columns.min(), columns.max()))
        where = f"column {first}" if first == last else f"columns {first} to {last}"
        warn(
            f"Left out the cells beside the table, in {where} of {name_rows(outside.rows[rows])} "
            f"({outside.cells[rows[0], columns[0]][:40]!r})."
        )
