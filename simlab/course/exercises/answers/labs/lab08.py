"""Checks of the reader's code in lab 8."""

from typing import Any

import numpy as np
import pandas as pd

from simlab.course.exercises.answers.labs.lab01 import INTERVAL_SLIPS, interval
from simlab.course.exercises.programs import computes

_DAY = pd.DataFrame(
    [
        [0, 0, 40, 40, 60],
        [10, 40, 70, 75, np.nan],
        [20, np.nan, np.nan, np.nan, np.nan],
        [65, 70, 95, 105, 135],
    ],
    columns=["arrive", "order", "served", "pay", "leave"],
)


def _outputs(day: Any, lost: str = "served", first: str = "arrive", second: str = "served") -> Any:
    at_servery, at_tills = day["served"] - day[first], day["leave"] - day[second]
    return int(day[lost].isna().sum()), at_servery.mean(), at_tills.mean()


def _of_errors(slip: Any) -> Any:
    return lambda model, real: slip(model - real)


KEYS = {
    "L8.1": computes(
        _outputs,
        [(_DAY,), (_DAY.iloc[[0, 3]] * 2,)],
        {
            "Count the empty cells of `served`. One who was served may have no `leave`.": (
                lambda day: _outputs(day, lost="leave")
            ),
            "Include the queues: subtract `arrive` from `served`, and `served` from `leave`.": (
                lambda day: _outputs(day, first="order", second="pay")
            ),
            "The third starts at `served`, and not at the door.": (
                lambda day: _outputs(day, second="arrive")
            ),
            "Do not drop rows first. Each mean skips its own empty cells.": (
                lambda day: (_outputs(day)[0], *_outputs(day.dropna())[1:])
            ),
        },
        "Return the count of empty cells in `served`, by `.isna()`, and then the two means. "
        "Subtract the columns "
        "first, and then take each mean.",
        "One function now measures both the log and the model.",
    ),
    "L8.2": computes(
        _of_errors(interval),
        [
            (np.array([40.0, 22, 61, 35]), np.array([46.0, 25, 62, 44])),
            (np.array([5.0, 9, 4, 8, 1, 7]), np.array([3.0, 9, 5, 4, 0, 2])),
        ],
        {advice: _of_errors(slip) for advice, slip in INTERVAL_SLIPS.items()}
        | {"Take the model minus the real system.": lambda model, real: interval(real - model)},
        "Subtract day by day, and use the standard deviation of those differences. Take n from "
        "their length.",
        "Subtracting removes how busy each day was.",
    ),
    "L8.4": computes(
        lambda ready, start, end: start[1:] - np.maximum(ready[1:], end[:-1]),
        [
            (np.array([0, 10, 70]), np.array([1, 33, 72]), np.array([30, 50, 90])),
            (np.array([5, 40, 42, 99]), np.array([5, 44, 67, 99]), np.array([20, 60, 80, 120])),
        ],
        {
            "A desk that has no diner ready is not pausing. Start from the later of two times.": (
                lambda ready, start, end: start[1:] - end[:-1]
            ),
            "Waiting for the diner before is not a pause. Start from the later of two times.": (
                lambda ready, start, end: start[1:] - ready[1:]
            ),
            "Use the end of the diner before, and not this diner's own.": (
                lambda ready, start, end: (start - np.maximum(ready, end))[1:]
            ),
            "Leave out the first diner, who has nobody before them.": (
                lambda ready, start, end: start - np.maximum(ready, np.roll(end, 1))
            ),
        },
        "For each diner but the first, subtract the later of `ready[i]` and `end[i - 1]` from "
        "`start[i]`.",
        "In the model every pause is 0, so this tests one assumption directly.",
    ),
}
