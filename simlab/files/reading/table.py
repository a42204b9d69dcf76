"""A table that has been found in a file: named columns of text, to be read as numbers on demand."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from simlab._core import checks, text
from simlab._core.tables.names import folded, names_rows, names_runs
from simlab._core.types import Floats
from simlab.files.reading import numerals
from simlab.files.reading.grid import NUMBER, WORDS, Grid, Mask


@dataclass(frozen=True)
class Table:
    names: list[str]
    body: Grid
    decimal: str | None
    durations: str | None

    def find(self, argument: str, wanted: Any) -> int:
        """The position of a column, whatever the letter case and spacing of its name."""
        if not isinstance(wanted, str) and not checks.is_number(wanted):
            raise TypeError(checks.message(argument, "be the name of a column", wanted))
        if str(wanted) in self.names:
            return self.names.index(str(wanted))
        alike = [i for i, n in enumerate(self.names) if folded(n) == folded(str(wanted))]
        if len(alike) != 1:
            shown = ", ".join(map(repr, self.names[:40])) + ", ..." * (len(self.names) > 40)
            raise ValueError(checks.message(argument, f"name one of the columns {shown}", wanted))
        return alike[0]

    def listing(self, columns: list[int], conjunction: str = "and") -> str:
        return text.listing([repr(self.names[column]) for column in columns], conjunction)

    def number_columns(self) -> list[int]:
        return np.flatnonzero(self.body.number_columns()).tolist()

    def numbers(self, column: int) -> Floats:
        """A column that must be numbers, with NaN where they are missing."""
        name, words = self.names[column], self.body.kinds[:, column] == WORDS
        if words.any():
            row, cell = self.body.rows[words][0], self.body.cells[words, column][0]
            others = f" (and {words.sum() - 1:,} more like it)" if words.sum() > 1 else ""
            raise ValueError(
                f"Row {row} of {name!r} holds {cell[:40]!r}, which is not a finite number{others}. "
                f"Correct it, or pass skip_rows=[{row}]."
            )
        if not (self.body.kinds[:, column] == NUMBER).any():
            raise ValueError(f"Column {name!r} holds no numbers.")
        return numerals.read_numbers(self.body, column, name, self.decimal, self.durations)

    def numbered_rows(self) -> Mask:
        """The rows that have a number in a column called "Run" or the like."""
        columns = [column for column, name in enumerate(self.names) if names_runs(name)]
        return np.asarray((self.body.kinds[:, columns] == NUMBER).any(axis=1))

    def labels_rows(self, column: int) -> bool:
        """Whether the column's name says that it numbers the rows, and measures nothing."""
        if self.names[column] == f"column {self.body.columns[column]}":
            return counts_rows(self.body, column)
        return names_rows(self.names[column])


def counts_rows(body: Grid, column: int) -> bool:
    """Whether a column runs 1, 2, 3, ... or 0, 1, 2, ..."""
    if len(body) < 2 or (body.kinds[:, column] != NUMBER).any():
        return False
    try:
        values = body.cells[:, column].astype(float)
    except ValueError:
        return False
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())
