"""Checks of the reader's code in lab 9."""

from typing import Any

import numpy as np
from scipy import stats

from simlab.course.exercises.calling import call
from simlab.course.exercises.programs import computes, fail, numbers, program

_WAITS = np.array([[0.0, 10, 30, 50], [0, 20, 10, 90], [0, 0, 50, 40]])


def luck(rng: np.random.Generator) -> float:
    return rng.random()


def greedy(rng: np.random.Generator) -> float:
    """The same result as `luck`, from a run that uses more random numbers."""
    return rng.random(9)[0]


def check_streams(function: Any, *models: Any) -> Any:
    """Its six results for these models, if they follow from the seed and from nothing else."""
    first, again, other = (numbers(call(function, *models, 6, seed), 6) for seed in (1, 1, 2))
    if not np.array_equal(first, again):
        fail("The same seed gave different results. Make each generator from `seed`.")
    if len(set(first)) < 6:
        fail("Your runs are all alike. Make each generator from the run's number too.")
    if np.array_equal(first, other):
        fail("Seeds 1 and 2 gave the same results. Use the argument `seed`.")
    if set(first) & set(other):
        fail(
            "Seeds 1 and 2 share most of their runs, so they are not two experiments.",
            "Use the list `[seed, i]`, and not the sum `seed + i`.",
        )
    return first


def _replicates(function: Any) -> None:
    if any(numbers(call(function, lambda rng: -7, 3, 1), 3) != -7):
        fail("Return the results of `model`, the function that is passed in.")
    if not np.array_equal(check_streams(function, luck), call(function, greedy, 6, 1)):
        fail(
            "Your runs share one generator, so each depends on what the earlier ones used.",
            "Make a new generator for each run.",
        )


def _runs(pilot: Any, half_width: float, t: float | None = None, ddof: int = 1) -> float:
    t = t or stats.t.ppf(0.975, len(pilot) - 1)
    return float((t * pilot.std(ddof=ddof) / half_width) ** 2)


def _total(pilot: Any, half_width: float, **options: Any) -> float:
    return max(len(pilot), np.ceil(_runs(pilot, half_width, **options)))


_PILOT = np.array([52.0, 31, 66, 45, 58, 40])
KEYS = {
    "L9.1": program(_replicates, "Each run now depends only on the seed and its own number."),
    "L9.3": computes(
        _total,
        [(_PILOT, 4), (_PILOT[:4], 7), (_PILOT, 30)],
        {
            "Never return fewer runs than the pilot has.": lambda *a: np.ceil(_runs(*a)),
            "Round up, to a whole number.": lambda p, h: max(len(p), _runs(p, h)),
            "Round up, and not down.": lambda p, h: max(len(p), int(_runs(p, h))),
            "Square the whole of t s / h.": lambda p, h: max(len(p), np.ceil(_runs(p, h) ** 0.5)),
            "Pass ddof=1 to np.std.": lambda *a: _total(*a, ddof=0),
            "Take t from stats.t.ppf, and not 1.96.": lambda *a: _total(*a, t=1.96),
            "Give the total, which includes the pilot.": lambda p, h: _total(p, h) - len(p),
        },
        "Square t s / h, round it up, and take the larger of that and the pilot's size.",
        "Half the half-width takes four times the runs.",
    ),
    "L9.5": computes(
        lambda waits: waits.mean(axis=0),
        [(_WAITS,), (_WAITS.T,)],
        {
            "That is a mean for each run. Average down the columns.": lambda w: w.mean(axis=1),
            "That is one mean of everything. Give one for each customer.": np.mean,
            "That is the total. Take the mean.": lambda w: w.sum(axis=0),
        },
        "A row is a run, and a column is a customer. Return the mean of each column.",
        "The noise averages away, and the effect of the empty start remains.",
    ),
    "L9.6": computes(
        lambda waits, warmup: waits[:, warmup:].mean(axis=1),
        [(_WAITS, 1), (_WAITS, 2), (_WAITS, 0)],
        {
            "You deleted runs. Delete customers, which are the columns.": (
                lambda w, k: w[k:].mean(axis=1)
            ),
            "Give a mean for each run, with axis=1.": lambda w, k: w[:, k:].mean(axis=0),
            "Give a mean for each run, and not one in all.": lambda w, k: w[:, k:].mean(),
            "You deleted one customer too many.": lambda w, k: w[:, k + 1 :].mean(axis=1),
        },
        "Keep every row, drop its first `warmup` columns, and take the mean of each row.",
        "The runs' means are independent, so the usual interval applies to them.",
    ),
}
