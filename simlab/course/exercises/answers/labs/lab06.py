"""Checks of the reader's code in lab 6."""

from typing import Any

import numpy as np

from simlab.course.exercises.calling import call, shown
from simlab.course.exercises.programs import (
    N_DRAWS,
    alike,
    computes,
    draws,
    fail,
    numbers,
    program,
    repeatable,
)

_MEANS = {"gaps between arrivals": 20, "serving times": 50, "paying times": 20}


def _position(u: float, chances: list[float]) -> int:
    return int(np.searchsorted(np.cumsum(chances), u))


def _paying(rng: np.random.Generator, n: int, by_card: float = 0.8) -> Any:
    return np.where(rng.random(n) < by_card, rng.uniform(10, 22, n), rng.uniform(25, 55, n))


def _three_arrays(given: Any, n: int) -> Any:
    if not isinstance(given, tuple | list | np.ndarray) or len(given) != 3:
        fail(f"Return three arrays, as `arrive, serve, pay`. Yours gives {shown(given)}.")
    return np.array([numbers(values, n, "Each array") for values in given])


def _keeps_its_diners(function: Any) -> None:
    few = _three_arrays(repeatable(function, 5), 5)
    many = _three_arrays(call(function, np.random.default_rng(1), N_DRAWS), N_DRAWS)
    if np.any(np.diff(many[0]) < 0):
        fail("Your arrivals are not in order. Add the gaps up, with `.cumsum()`.")
    inputs = np.array([np.diff(many[0], prepend=0), *many[1:]])
    for (name, mean), values in zip(_MEANS.items(), inputs, strict=True):
        if not alike(values, np.random.default_rng(0).exponential(mean, N_DRAWS)):
            fail(
                f"Your {name} should be exponential, with a mean of {mean}. "
                f"Their mean is {values.mean():.3g}, with a spread of {values.std():.3g}."
            )
    if np.abs(np.corrcoef(inputs) - np.eye(3)).max() > 0.1:
        fail(
            "Your inputs rise and fall together, so they are using the same random numbers.",
            "Make the streams with one call of `rng.spawn(3)`, and not from one seed.",
        )
    for name, before, after in zip(_MEANS, few, many, strict=True):
        if not np.allclose(before, after[:5]):
            fail(
                f"With the same seed and a larger n, the first diners' {name} changed.",
                "Give each input a stream of its own.",
            )


KEYS = {
    "L6.1": computes(
        lambda u, mean: -mean * np.log(1 - u),
        [(0.2, 20), (0.9, 50)],
        {
            "That has the right distribution, but it solves F(x) = 1 - u.": (
                lambda u, m: -m * np.log(u)
            ),
            "A time cannot be negative. Check the sign.": lambda u, m: m * np.log(1 - u),
            "Multiply by the mean. You used it as a rate.": lambda u, m: -np.log(1 - u) / m,
            "That is F itself. Solve it for x.": lambda u, m: 1 - np.exp(-u / m),
            "Use the natural logarithm, `np.log`.": lambda u, m: -m * np.log10(1 - u),
        },
        "Start from exp(-x / mean) = 1 - u, and take logarithms.",
        "One uniform number gives one variate.",
    ),
    "L6.2": computes(
        lambda u, values, chances: values[_position(u, chances)],
        [
            *((u, [1, 2, 3], [0.5, 0.3, 0.2]) for u in (0.1, 0.7, 0.95)),
            *((u, [40, 10, 25, 5], [0.1, 0.2, 0.4, 0.3]) for u in (0.05, 0.25, 0.35, 0.99)),
        ],
        {
            "Return the value, and not its position.": lambda u, v, c: _position(u, c),
            "Return an item of `values`, which need not be 1, 2, 3.": (
                lambda u, v, c: _position(u, c) + 1
            ),
        },
        "Compare `u` with the running total of the chances, and not with each chance alone. "
        "Return at the first total that is above it.",
        "The running total is the distribution function, so this is inversion too.",
    ),
    "L6.3": draws(
        _paying,
        {
            "You averaged a card time and a cash time. Each diner pays in only one way.": (
                lambda rng, n: 0.8 * rng.uniform(10, 22, n) + 0.2 * rng.uniform(25, 55, n)
            ),
            "You have card and cash the wrong way round.": lambda rng, n: _paying(rng, n, 0.2),
            "Everyone pays by card. Choose for each diner.": lambda rng, n: _paying(rng, n, 1),
            "Everyone pays cash. Choose for each diner.": lambda rng, n: _paying(rng, n, 0),
        },
        "Choose card or cash for each diner, and draw a new time for each from that group.",
        "Choose the group first, and then the value.",
    ),
    "L6.6": program(_keeps_its_diners, "Each diner now keeps their times, whatever else changes."),
}
