"""Checks of the reader's code in lab 3."""

from typing import Any

import numpy as np

from simlab.course.exercises.calling import Stopped, call
from simlab.course.exercises.differences import IN_A_LOOP
from simlab.course.exercises.lunches import PLENTY, Lunch
from simlab.course.exercises.programs import computes, fail, program
from simlab.course.exercises.traces import traces


def _until(kind: str, trace: list[tuple[int, str, int]]) -> Any:
    """For each diner, the time from arriving to that event."""
    times = {(diner, other): time for time, other, diner in trace}
    return np.array([t - times[i, "arrive"] for (i, other), t in times.items() if other == kind])


def _areas(times: list[int], values: list[int], end: int) -> Any:
    return np.diff([*times, end]) * values


_MEAN_WAIT = computes(
    lambda trace: _until("pay", trace).mean(),
    [
        (Lunch([10, 20], [0, 0], [30, 25]).trace(),),
        (Lunch([5, 8, 9, 70, 72], [0] * 5, [20, 15, 6, 9, 4]).trace(),),
    ],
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
)


def _is_right_and_quick(function: Any) -> None:
    """Task 7 gives it 20,000 diners, with no check to stop it."""
    _MEAN_WAIT.right(function)
    try:
        call(function, Lunch(list(range(1500)), [0] * 1500, [0.5] * 1500).trace())
    except Stopped:
        fail(
            "That gives the right answer, but it is too slow for the long trace of task 7.",
            "Go through the trace only once, and keep each diner's arrival in a dict.",
        )


KEYS = {
    "L3.2": traces(
        "arrive, pay",
        [{"tills": PLENTY}],
        "The trace is the past, and the event list is the future.",
        servery=0,
        advice=IN_A_LOOP,
    ),
    "L3.3": traces(
        "arrive, pay",
        [{}],
        "Every event agrees. You have written a simulator.",
        servery=0,
        advice=IN_A_LOOP,
    ),
    "L3.5": program(_is_right_and_quick, _MEAN_WAIT.lesson),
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
