"""Identical servers, on many days at once."""

import numpy as np

from simlab._core.types import Floats
from simlab.course.cases.inputs import Amounts, Arrivals


def visitors(
    arrivals: Arrivals, needs: Amounts, rng: np.random.Generator, days: int, is_past: bool = False
) -> tuple[Floats, Floats]:
    """When each arrives, and how long they need."""
    arrive = arrivals.draw(rng, days, arrivals.history(days) if is_past else 1)
    need = needs.draw(rng, *arrive.shape)
    return arrive, need * needs.history(days)[:, None] if is_past else need


def delays(arrive: Floats, need: Floats, servers: int, *, can_wait: bool) -> Floats:
    """How long until a server is free, for each visitor. One who cannot wait then goes away."""
    days = np.arange(len(arrive))
    free_at, found = np.zeros((len(arrive), servers)), np.empty(arrive.shape[::-1])
    for i, (now, length) in enumerate(zip(arrive.T, need.T, strict=True)):
        first = free_at.argmin(axis=1)
        soonest = free_at[days, first]
        found[i] = np.maximum(soonest - now, 0)
        is_served = found[i] >= 0 if can_wait else found[i] == 0
        free_at[days, first] = np.where(is_served, now + found[i] + length, soonest)
    return found.T
