"""Rows inside a table that are not data: averages, totals, notes, repeated headers and strays."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from simlab._core.caution import warn
from simlab._core.tables.names import IS_STATISTIC, MENTIONS_STATISTIC, names_runs, tidy
from simlab.files.finding import unlabelled
from simlab.files.reading.grid import EMPTY, MISSING, NUMBER, WORDS, Grid, Mask, name_rows, row_list
from simlab.files.reading.table import Table, counts_rows

_MOST_AT_FOOT = 12


def only_data(table: Table, keep: Collection[int]) -> Table:
    """The table without such rows, but for those that the caller keeps."""
    for find, what in [
        (_repeated_headers, "the header again"),
        (_only_dashes, "empty"),
        (_far_below, "stray cells, far below the table"),
        (_labelled, "a summary of other rows"),
        (_notes, "a note"),
        (unlabelled.summary_rows, "a summary: it holds the mean or the sum of the rows above"),
        (_unnumbered, "a summary: unlike the rows above, it has no run number"),
    ]:
        body = table.body
        if body.rows[-1] in keep and find is unlabelled.summary_rows:
            continue
        found = find(table) & ~np.isin(body.rows, list(keep))
        if found.any() and not found.all():
            warn(
                f"Left out {body.take(found).quote()} as {what}. If that is data, pass "
                f"keep_rows={row_list(body.rows[found])}."
            )
            table = replace(table, body=body.take(~found))
    _report_doubts(table.body.take(~np.isin(table.body.rows, list(keep))))
    return table


def _repeated_headers(table: Table) -> Mask:
    found = np.zeros(len(table.body), bool)
    for row in np.flatnonzero((table.body.kinds == WORDS).any(axis=1) & ~_has_number(table.body)):
        pairs = zip(table.body.cells[row], table.names, strict=True)
        found[row] = all(tidy(cell) == name for cell, name in pairs if cell)
    return found


def _only_dashes(table: Table) -> Mask:
    """In a single column that is a missing value, which the readers report themselves."""
    return np.asarray((table.body.kinds <= MISSING).all(axis=1) & (len(table.names) > 1))


def _has_number(body: Grid) -> Mask:
    return np.asarray((body.kinds == NUMBER).any(axis=1))


def _far_below(table: Table) -> Mask:
    """Up to three rows at the end, after three or more blank ones."""
    rows = table.body.rows
    found = np.zeros(len(rows), bool)
    for start in range(max(len(rows) - 3, len(rows) // 2 + 1), len(rows)):
        if rows[start] - rows[start - 1] > max(3, np.diff(rows[:start]).max(initial=0)):
            found[start:] = True
    return found


def _matching(body: Grid, column: int, pattern: re.Pattern[str], whole: bool = False) -> Mask:
    words = body.kinds[:, column] == WORDS
    texts, test = body.cells[words, column], pattern.fullmatch if whole else pattern.search
    matches = {cell for cell in set(texts) if test(cell)}
    words[words] = [cell in matches for cell in texts] if matches else False
    return words


def _labelled(table: Table) -> Mask:
    """A system may be called "Average" or "Max", so the label alone does not decide."""
    body = table.body
    found, numeric = np.zeros(len(body), bool), body.number_columns()
    has_number = _has_number(body)
    for column, name in enumerate(table.names):
        mentions = _matching(body, column, MENTIONS_STATISTIC)
        if not mentions.any():
            continue
        others = body.kinds[~mentions, column]
        labels_only = not others.any() and not mentions[0]
        if len(table.names) == 1:  # With no room beside it, a label stands over its number.
            found |= mentions | np.r_[False, _matching(body, 0, IS_STATISTIC, True)[:-1]]
        elif names_runs(name) or (others == NUMBER).all():
            found |= mentions | _percentiles(body, column, mentions)
        elif labels_only:
            found |= mentions & ~table.numbered_rows()
        elif numeric[column]:
            found |= mentions & (_matching(body, column, IS_STATISTIC, True) | ~has_number)
        else:
            found |= mentions & _lacks_run_number(table)
            found |= _at_foot(body, column, mentions) & ~table.numbered_rows()
    return found


def _percentiles(body: Grid, column: int, mentions: Mask) -> Mask:
    """Rows such as "25%", between two other summaries."""
    inside = np.logical_or.accumulate(mentions) & np.logical_or.accumulate(mentions[::-1])[::-1]
    inside[inside] = [cell.endswith("%") for cell in body.cells[inside, column]]
    return inside


def _lacks_run_number(table: Table) -> Mask:
    columns = [column for column, name in enumerate(table.names) if names_runs(name)]
    return np.asarray((table.body.kinds[:, columns] == EMPTY).any(axis=1))


def _at_foot(body: Grid, column: int, mentions: Mask) -> Mask:
    """The last rows, if each names a different statistic."""
    foot = np.logical_and.accumulate(mentions[::-1])[::-1]
    labels = body.cells[:, column]
    if foot.sum() > _MOST_AT_FOOT or np.isin(labels, labels[foot]).sum() > len(set(labels[foot])):
        return np.zeros(len(body), bool)
    return foot


def _notes(table: Table) -> Mask:
    """Words in place of a run's number: alone in their row, or at the foot of the table."""
    body = table.body
    words = body.kinds[:, 0] == WORDS
    if len(table.names) < 2 or not words.any() or not body.number_columns()[0]:
        return np.zeros(len(body), bool)
    foot = np.logical_and.accumulate(words[::-1])[::-1]
    numbered = names_runs(table.names[0]) or counts_rows(body.take(~words), 0)
    return words & ~body.kinds[:, 1:].any(axis=1) | foot & numbered


def _unnumbered(table: Table) -> Mask:
    """The last few rows, if they alone lack the number that the first column gives."""
    body = table.body
    foot = np.logical_and.accumulate((body.kinds[:, 0] == EMPTY)[::-1])[::-1]
    if not 0 < foot.sum() <= min(_MOST_AT_FOOT, len(body) / 2):
        return np.zeros(len(body), bool)
    above = body.take(~foot)
    named = names_runs(table.names[0]) and above.kinds[:, 0].all()
    return foot & bool(named or (len(above) > 3 and counts_rows(above, 0)))


def _report_doubts(body: Grid) -> None:
    for column in np.flatnonzero(~body.number_columns()):
        if (named := _matching(body, int(column), IS_STATISTIC, whole=True)).any():
            warn(
                f"Kept {name_rows(body.rows[named])} ({body.cells[named, column][0]!r}) as data. "
                f"To leave out a summary, pass skip_rows={row_list(body.rows[named])}; to confirm "
                "data, pass the same as keep_rows=."
            )
