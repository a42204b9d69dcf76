"""Refusing a second stage that would take too long, before any of it is run."""

import math
from typing import Any


class OverBudget(ValueError):
    """The half-width asked for would take more than ``max_replications`` runs of each system.

    Attributes
    ----------
    n_needed : int
    half_width : float
        A half-width that the budget would buy, with the same seed. NaN for a relative precision.
    finished : DataFrame
        The first stage, which was run.

    Examples
    --------
    >>> import simlab as sl
    >>> try:
    ...     sl.estimate_mean(sl.models.inventory, half_width=0.01, max_replications=100, rng=1)
    ... except sl.OverBudget as refusal:
    ...     print(refusal.n_needed, round(refusal.half_width, 2))
    466769 0.68
    """

    n_needed: int = 0
    half_width: float = 0.0
    finished: Any = None


def over_budget(
    half_width: float, n_needed: int, budget: int, affordable: float, finished: Any
) -> OverBudget:
    unit = 10.0 ** (math.floor(math.log10(affordable)) - 2)
    affordable = float(f"{(math.floor(affordable / unit) + 1) * unit:.3g}")  # up, so that it fits
    error = OverBudget(
        f"half_width={half_width:g} calls for {n_needed:,} replications, and "
        f"max_replications is {budget:,}. That budget would buy half_width={affordable:g}. "
        "The first stage is in this error's .finished."
    )
    error.n_needed, error.half_width, error.finished = n_needed, affordable, finished
    return error
