"""How a decision and its interval fare against a case's truth."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from simlab._core.results import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MISS_PENALTY = 2 / (1 - 0.9)  # It makes the honest 90% interval the one with the best score.


def euros(amount: float) -> str:
    return f"€{amount:,.2f}" if 0 < abs(amount) < 10 else f"€{amount:,.0f}"


@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Result):
    """What `Case.decide` found. ``.plot()`` shows the trap in the case's own logs.

    Attributes
    ----------
    option : str
    low, high : float
        The interval that was given.
    table : DataFrame
        For each option, its true expected ``cost``, and the standard ``error`` of that figure.
    trap : str
        Its name.
    explanation : str
        Where the trap was, what it does, and which chapter teaches it.

    Examples
    --------
    >>> import simlab as sl
    >>> case = sl.case("warehouse", rng=1)  # doctest: +ELLIPSIS
    Our warehouse ...
    >>> verdict = case.decide("up to 500", (0, 1))
    >>> verdict.covered, verdict.regret > 0
    (False, True)
    """

    option: str
    low: float
    high: float
    table: pd.DataFrame
    trap: str
    explanation: str
    _show_trap: Callable[[Axes], None]

    @property
    def truth(self) -> float:
        """The expected cost of the option that was chosen."""
        return float(self.table["cost"][self.option])

    @property
    def best(self) -> str:
        """The option with the lowest expected cost."""
        return str(self.table["cost"].idxmin())

    @property
    def regret(self) -> float:
        """How much more the chosen option costs than the best."""
        return self.truth - float(self.table["cost"].min())

    @property
    def covered(self) -> bool:
        """Whether the interval contains the truth."""
        return self.low <= self.truth <= self.high

    @property
    def score(self) -> float:
        """The interval's width, plus 20 times the distance by which it misses. Lower is better."""
        miss = max(self.low - self.truth, self.truth - self.high, 0)
        return self.high - self.low + MISS_PENALTY * miss

    @property
    def conclusion(self) -> str:
        """What the result says, in plain words."""
        choice = "That was the best option."
        if self.regret:
            choice = f"The best option was {self.best}, which costs {euros(self.regret)} less."
        interval = f"Your interval {'contains' if self.covered else 'misses'} the truth."
        return f"{choice} {interval} {self.explanation}"

    def _draw(self, ax: Axes) -> None:
        self._show_trap(ax)

    def _title(self) -> str:
        return f"The verdict on {self.option}"

    def _rows(self) -> list[tuple[str, str]]:
        error = euros(self.table["error"][self.option])
        return [
            ("your interval", f"{euros(self.low)} to {euros(self.high)}"),
            ("truth", f"{euros(self.truth)}, with a standard error of {error}"),
            ("regret", euros(self.regret)),
            ("interval score", f"{euros(self.score)}: the width, plus 20 times any miss"),
        ]
