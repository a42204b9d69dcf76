"""Checks of the reader's code in lab 3."""

from typing import Any

import numpy as np

from simlab.course.exercises.lunches import Lunch
from simlab.course.exercises.programs import computes
from simlab.course.exercises.traces import AT_TILLS, traces


def _trace(arrive: list[float], pay: list[float]) -> list[tuple[int, str, int]]:
    times = Lunch(arrive, [0] * len(arrive), pay).times()
    events = [(int(time), kind, diner) for (diner, kind), time in times.items()]
    return sorted(events, key=lambda event: (event[0], event[2], AT_TILLS.index(event[1])))


def _until(kind: str, trace: list[tuple[int, str, int]]) -> Any:
    """For each diner, the time from arriving to that event."""
    times = {(diner, other): time for time, other, diner in trace}
    return np.array([t - times[i, "arrive"] for (i, other), t in times.items() if other == kind])


def _areas(times: list[int], values: list[int], end: int) -> Any:
    return np.diff([*times, end]) * values


KEYS = {
    "L3.2": traces(
        "arrive, pay",
        [{"tills": 100}],
        "The trace is the past, and the event list is the future.",
        servery=0,
    ),
    "L3.3": traces(
        "arrive, pay", [{}], "Every event agrees. You have written a simulator.", servery=0
    ),
    "L3.5": computes(
        lambda trace: _until("pay", trace).mean(),
        [(_trace([10, 20], [30, 25]),), (_trace([5, 8, 9, 70, 72], [20, 15, 6, 9, 4]),)],
        {
            'That includes the paying. A wait ends at "pay".': lambda t: _until("leave", t).mean(),
            "That is the total. Divide by the number of diners.": lambda t: _until("pay", t).sum(),
            "Count the diners who did not wait, too.": (
                lambda t: _until("pay", t).sum() / np.count_nonzero(_until("pay", t))
            ),
            "Divide by the number of diners, and not of events.": (
                lambda t: _until("pay", t).sum() / len(t)
            ),
        },
        'A wait is a diner\'s "pay" time minus that same diner\'s "arrive" time.',
        "In a customer average, every diner counts once.",
    ),
    "L3.6": computes(
        lambda times, values, end: _areas(times, values, end).sum() / end,
        [([0, 10, 40], [1, 3, 2], 50), ([0, 20, 35, 40, 65], [0, 1, 2, 1, 0], 120), ([0], [4], 9)],
        {
            "That is the plain mean. Weight each value by how long it lasted.": (
                lambda t, v, end: np.mean(v)
            ),
            "That is the area. Divide it by `end`.": lambda t, v, end: _areas(t, v, end).sum(),
            "You left out the last value, which holds until `end`.": (
                lambda t, v, end: _areas(t, v, end)[:-1].sum() / end
            ),
            "A value holds from its time to the next. You used the gap before it.": (
                lambda t, v, end: np.diff(t, prepend=0) @ v / end
            ),
        },
        "Multiply each value by the time until the next, add these, and divide by `end`.",
        "In a time average, every second counts once.",
    ),
}
