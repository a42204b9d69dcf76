"""A last row that is the mean or the sum of the rows above, with no label to say so."""

import math
import warnings
from decimal import Decimal

import numpy as np

from simlab._core import rounding
from simlab._core.caution import SimlabWarning, warn
from simlab._core.types import Floats
from simlab.files.reading.grid import EMPTY, NUMBER, Mask
from simlab.files.reading.table import Table, counts_rows

# A real observation can equal the mean of the others. These bound the chance of that accident.
SURE, DOUBTFUL = 0.001, 0.05
_MOST_ROWS = 4  # a mean may have a standard deviation and a half-width under it


def summary_rows(table: Table) -> Mask:
    body = table.body
    found = np.zeros(len(body), bool)
    if table.numbered_rows()[-1] or any(counts_rows(body, i) for i in range(len(table.names))):
        return found  # The last row has its own number, like every run.
    columns = _measurements(table)
    for row in range(max(2, len(body) - _MOST_ROWS), len(body)):
        chance = _chance_of_accident([values[: row + 1] for values in columns])
        last = row == len(body) - 1
        # A summary is often set off by a blank row, or lacks the label that the others have.
        set_off = body.rows[row] - body.rows[row - 1] > 1 or (
            body.kinds[row, 0] == EMPTY and body.kinds[:row, 0].all()
        )
        if chance < (DOUBTFUL if set_off else SURE if last else SURE / 10):
            found[row:] = True
            break
        if last and row > 2 and chance < DOUBTFUL:
            warn(
                f"Kept {body.take([row]).quote()}, though it equals the mean or the sum of the "
                f"rows above. Pass skip_rows=[{body.rows[row]}] if it is a summary, or "
                f"keep_rows=[{body.rows[row]}] if it is data."
            )
    return found


def _measurements(table: Table) -> list[Floats]:
    """The columns that can be read. Their faults are reported when, and if, they are asked for."""
    columns = []
    for column in table.number_columns():
        if table.labels_rows(column) or NUMBER not in table.body.kinds[-_MOST_ROWS:, column]:
            continue
        with warnings.catch_warnings(action="ignore", category=SimlabWarning):
            try:
                columns.append(table.numbers(column))
            except ValueError:
                continue
    return columns


def _chance_of_accident(columns: list[Floats]) -> float:
    """Roughly how often real data would match this well, or 1 if most columns do not match."""
    chances = []
    for values in columns:
        above = values[:-1][~np.isnan(values[:-1])]
        if not np.isnan(values[-1]) and len(above) >= 2 and not rounding.is_constant(above):
            chances.append(_chance_in_column(above, float(values[-1])))
    matched = [chance for chance in chances if chance is not None]
    return math.prod(matched) if len(matched) > len(chances) / 2 else 1.0


def _chance_in_column(above: Floats, value: float) -> float | None:
    shown = _last_place(value)  # A summary may be rounded more than the data are.
    step = min(shown, *(_last_place(float(number)) for number in above[-20:]))
    spread = 2.5 * float(above.std(ddof=1))  # A normal density peaks at 1 / (2.5 σ).
    for summary, n_terms in [(above.mean(), len(above)), (above.sum(), 1)]:
        if math.isclose(value, summary, rel_tol=1e-9):
            # Without rounding, the mean of n numbers has n times as many values to choose from.
            return min(1.0, step / spread / n_terms)
        if abs(value - summary) <= 0.51 * shown:
            return min(1.0, shown / spread)
    return None


def _last_place(value: float) -> float:
    """0.01 for 125.57, and 1 for 120."""
    return 10.0 ** min(0, int(Decimal(f"{value:.12g}").as_tuple().exponent))
