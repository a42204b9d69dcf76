"""Checks of the reader's code in lab 10."""

import itertools
from typing import Any

import numpy as np
from scipy import stats

from simlab._core import checks
from simlab.course.exercises.answers.labs.lab09 import check_streams, luck
from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.programs import computes, fail, numbers, program, repeatable, unknown


def old(rng: np.random.Generator) -> float:
    """It draws in both ways, so that two runs agree only if their generators are truly alike."""
    return 100 * rng.random() + rng.spawn(1)[0].random()


def new(rng: np.random.Generator) -> float:
    return old(rng) - 5


def _pairs(function: Any) -> None:
    saved = numbers(call(function, old, new, 6, 1), 6)
    if np.allclose(saved, -5):
        fail("Your savings have the wrong sign. Take the old cost minus the new.")
    if not np.allclose(saved, 5):
        fail(
            "On the same diners, the check's new option always saves €5. "
            f"Your savings are {shown(saved.round(1))}.",
            "Give each run of a pair a new generator, both from the same seed.",
        )
    check_streams(function, old, luck)


def _flips(function: Any) -> None:
    for saved in map(np.array, [[4, 4, -4, 4], [9, -2, 7, 1, -6, 8, 3], [-5, 2, -8, -1, 3]]):
        totals = np.array(list(itertools.product([-1, 1], repeat=len(saved)))) @ saved
        given = call(function, rng := np.random.default_rng(1), saved)
        wanted, real = np.mean(totals >= saved.sum()), saved.sum()
        if checks.is_number(given) and abs(given - wanted) < 0.05:  # over 4 standard errors
            continue
        slips = {
            "Count a total that equals the real one, too.": np.mean(totals > real),
            "Count the totals that are at least as large.": np.mean(totals <= real),
            "Count only large positive totals.": np.mean(abs(totals) >= abs(real)),
            "Give each value its own sign.": 0.5,
        }
        usual = (
            say for say, p in slips.items() if checks.is_number(given) and abs(given - p) < 0.04
        )
        fail(
            f"{as_call(function, [rng, saved])} should give about {wanted:.2f}, "
            f"and gives {shown(given)}.",
            next(
                usual, unknown("Each sign is -1 or 1. Compare each new total with `saved.sum()`.")
            ),
        )
    repeatable(lambda rng: [call(function, x, saved) for x in rng.spawn(5)])


def _is_worse(costs: Any, rival: Any, k: int, ddof: int = 1, power: float = 0.5) -> bool:
    d = costs - rival
    t = stats.t.ppf(1 - 0.05 / (k - 1), len(d) - 1)
    return bool(d.mean() > t * d.std(ddof=ddof) / len(d) ** power)


_RIVAL, _NOISE = np.array([200, 90, 310, 150, 250]), np.array([-4, -2, 0, 2, 4])
# With four options, the limit is a mean of 4.5. Each usual slip moves it past one of these.
_CONTESTS = [(_RIVAL + _NOISE + mean, _RIVAL, 4) for mean in (40, -40, 2.4, 3.5, 4.2, 4.7, 5.4, 7)]
KEYS = {
    "L10.1": program(_pairs, "The pairs are independent, so the savings are one ordinary sample."),
    "L10.4": program(
        _flips, "It needs no normal distribution. It says nothing about size, though."
    ),
    "L10.5": computes(
        _is_worse,
        [*_CONTESTS, (_RIVAL + _NOISE + 3.5, _RIVAL, 2)],
        {
            "A high cost is bad. Take the option minus its rival.": (
                lambda costs, rival, k: _is_worse(rival, costs, k)
            ),
            "Divide the risk of 0.05 by k - 1.": lambda costs, rival, k: _is_worse(costs, rival, 2),
            "An option has k - 1 rivals, and not k.": lambda a, b, k: _is_worse(a, b, k + 1),
            "Divide by the square root of n, the number of lunches.": (
                lambda a, b, k: _is_worse(a, b, k, power=0)
            ),
            "Pass ddof=1 to np.std.": lambda a, b, k: _is_worse(a, b, k, ddof=0),
        },
        "Subtract the rival's costs. Compare the mean of those differences with t times their "
        "standard deviation, over the square root of n.",
        "If the differences are roughly normal, the best option survives in 95% of experiments.",
    ),
}
