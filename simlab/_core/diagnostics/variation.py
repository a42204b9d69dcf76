"""Runs that hardly vary, or that repeat."""

import numpy as np

from simlab._core import rounding
from simlab._core.caution import caution
from simlab._core.types import Floats

FEWEST_EVENTS = 10  # for a count to be near enough normal
LONGEST_REPEAT = 64  # as far as a repeated stretch is followed


def no_variation(values: Floats, name: str) -> bool:
    if not rounding.is_constant(values):
        return False
    cause = f"All {len(values):,} values of {name} are the same, so its error cannot be measured."
    remedy = "If the model is random, make more runs, and check that each has its own seed."
    return caution("no variation", cause, remedy, 8)


def n_events(values: Floats) -> int:
    """How many values differ from the usual one. It is right if under 10 do, or just a few."""
    opening = np.sort(values[: 2 * FEWEST_EVENTS + 1])
    return int(np.count_nonzero(values != opening[len(opening) // 2]))


def is_rare(values: Floats) -> bool:
    events = n_events(values)
    return events < FEWEST_EVENTS and 4 * events <= len(values)


def is_lumpy(runs: Floats) -> bool:
    """Whether one value fills half of some column, as it does when the output is 0 or 1."""
    ordered, half = np.sort(runs, axis=0), max(1, (len(runs) - 1) // 2)
    return bool((ordered[half:] == ordered[:-half]).any())


def rare_events(values: Floats, name: str) -> bool:
    if not is_rare(values):
        return False
    cause = (
        f"Only {n_events(values)} of the {len(values):,} values of {name} differ from the rest: "
        "too few to measure how often that happens."
    )
    return caution("rare events", cause, f"Make runs until {FEWEST_EVENTS} or more differ.", 8)


def repeats(values: Floats, name: str) -> bool:
    """Whether the opening values come again later, in order, for longer than chance allows."""
    starts = np.flatnonzero(values == values[0])[1:]
    if not len(starts) or len(np.unique(values[:LONGEST_REPEAT])) < 5:
        return False
    length, expected = 1, float(len(starts) + 1)  # the matches that chance would give
    while length < min(LONGEST_REPEAT, len(values)):
        starts = starts[starts + length < len(values)]
        starts = starts[values[starts + length] == values[length]]
        if not len(starts):
            break
        expected *= np.count_nonzero(values == values[length]) / len(values)
        length += 1
        if expected < 1e-4 and len(np.unique(values[:length])) >= 5:
            cause = f"The first values of {name} come again later, in the same order."
            remedy = "Count each run once, and give every run its own random stream."
            return caution("repeated runs", cause, remedy, 28)
    return False
