"""Checks of the reader's code in lab 4."""

from simlab.course.exercises.lunches import PLENTY
from simlab.course.exercises.traces import CANTEEN, HALLS, traces

KEYS = {
    "L4.2": traces(
        "arrive, pay",
        [{"tills": PLENTY}],
        "SimPy kept the event list, and you told the story of one diner.",
        servery=0,
    ),
    "L4.3": traces(
        "arrive, pay, tills",
        [{"tills": 1}, {"tills": 2}, {"tills": 3}],
        "One resource replaces the queue and all four branches of lab 3.",
        servery=0,
    ),
    "L4.4": traces(
        "arrive, serve, pay, servers, tills",
        [{}, {"servers": 3}, {"tills": 2}, {"servers": 3, "tills": 2}],
        "Each station is held only for its own service.",
    ),
    "L4.5": traces(CANTEEN, HALLS, "Every event agrees. This is today's canteen."),
    "L4.7": traces(
        CANTEEN, HALLS, "A diner who needs no time would still have had to queue.", servery=0.6
    ),
}
