"""Checks of the reader's code in lab 10."""

import itertools
from typing import Any

import numpy as np
from scipy import stats

from simlab._core import checks
from simlab.course.exercises.answers.labs.lab09 import check_streams, luck
from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.programs import fail, numbers, program, repeatable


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
            next(usual, "Draw new signs each of 2,000 times, and return a share from 0 to 1."),
        )
    repeatable(lambda rng: [call(function, x, saved) for x in rng.spawn(3)])


def _kept(costs: Any, risk: float = 0.05 / 3, is_paired: bool = True) -> list[str]:
    def is_worse(one: Any, rival: Any) -> bool:
        spread = stats.sem(one - rival) if is_paired else np.hypot(stats.sem(one), stats.sem(rival))
        return bool(np.mean(one - rival) > stats.t.ppf(1 - risk, len(one) - 1) * spread)

    return [name for name, x in costs.items() if not any(is_worse(x, y) for y in costs.values())]


def _selects(function: Any) -> None:
    lunch, noise = np.array([200, 90, 310, 150, 250]), np.array([-4, -2, 0, 2, 4])
    # B is inside the right limit and outside that of one comparison. C is only just outside.
    costs = {"A": lunch, "B": lunch + 4 + noise, "C": lunch + 5 - noise, "D": lunch + 40 + noise}
    # Here only B, which has not the lowest mean, shows that C is worse.
    other = {"A": lunch + 5 * noise, "B": lunch + 1, "C": lunch + 9 + noise, "D": lunch + 2 - noise}
    for case in (costs, other):
        given = call(function, case)
        if not isinstance(given, list | tuple | set | np.ndarray):
            fail(f"Return a list of names. Yours gives {shown(given)}.")
        if (names := sorted(map(str, given))) == _kept(case):
            continue
        slips = {
            "Use the standard deviation of the differences.": _kept(case, is_paired=False),
            "Divide the risk of 0.05 by k - 1, and use ddof=1.": _kept(case, risk=0.05),
            "A high cost is bad. Take the option minus its rival.": (
                _kept({name: -x for name, x in case.items()})
            ),
            "Return those that are kept, and not those dropped.": sorted({*case} - {*_kept(case)}),
        }
        usual = (advice for advice, kept in slips.items() if kept == names)
        listed = "; ".join(f"{name}: {shown(x)}" for name, x in case.items())
        fail(
            f"For the costs {listed}, the contenders are {_kept(case)}. Yours are {names}.",
            next(
                usual, "Compare each option with every rival, and check t, ddof and the root of n."
            ),
        )


KEYS = {
    "L10.1": program(_pairs, "The pairs are independent, so the savings are one ordinary sample."),
    "L10.4": program(
        _flips, "It needs no normal distribution. It says nothing about size, though."
    ),
    "L10.5": program(_selects, "The list keeps the best option in at least 95% of experiments."),
}
