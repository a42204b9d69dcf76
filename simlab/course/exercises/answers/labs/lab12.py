"""Checks of the reader's code in lab 12."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from simlab.course.exercises.calling import call, shown
from simlab.course.exercises.programs import computes, fail, numbers, program, repeatable

# Day i has 75 arrivals in quarters i and i + 5, so a rate says how often that day was drawn.
_COUNTS = 75 * np.hstack([np.eye(5, dtype=int)] * 2)
_SERVING = np.array([31.0, 52, 44, 118, 27, 63, 39, 48, 75, 22, 56, 35] * 5)
_ONE_EACH = "The check's counts have 5 days and 10 quarters. Average with axis=0."
_VALUES = np.arange(201.0) ** 2 / 100


def _many(function: Any, n: int, *arguments: Any) -> list[Any]:
    return [call(function, np.random.default_rng(seed), *arguments) for seed in range(n)]


def _check_rates(results: list[Any]) -> None:
    drawn = np.array([numbers(rates, 10, advice=_ONE_EACH) for rates in results])
    if np.allclose(drawn, drawn[0]):
        fail("Every resample has the same rates. Draw the days from `rng`, with replacement.")
    if np.allclose(drawn.mean(), 15, rtol=0.2):
        fail("Those are arrivals in a quarter of an hour. Divide by 15.")
    if not np.allclose(drawn[:, :5], drawn[:, 5:]):
        fail("Your quarters of an hour come from different days. Draw whole rows.")
    if not (np.allclose(drawn, drawn.round()) and np.allclose(drawn.sum(axis=1), 10)):
        fail("Draw as many rows as `counts` has. Take each column's mean, and divide by 15.")
    if np.all(drawn.max(axis=1) == 5):
        fail("You drew only one day. Draw as many as `counts` has, and take their mean.")
    if not drawn.any(axis=0).all():
        fail("One of the days is never drawn. `rng.integers(0, n)` gives 0 to n - 1.")


def _resamples_days(function: Any) -> None:
    _check_rates(_many(function, 20, _COUNTS))
    repeatable(lambda rng: [call(function, x, _COUNTS) for x in rng.spawn(3)])


def _draws_worlds(function: Any) -> None:
    worlds = _many(function, 300, _COUNTS, _SERVING)
    if not isinstance(worlds[0], Mapping) or {*worlds[0]} != {"rates", "mu", "sigma", "share"}:
        fail(f"Return a dict of rates, mu, sigma and share. Yours gives {shown(worlds[0])}.")
    _check_rates([world["rates"] for world in worlds])
    if any(np.size(worlds[0][name]) != 1 for name in ("mu", "sigma", "share")):
        fail("A world has one number for each of mu, sigma and share.")
    mu, sigma, share = (np.ravel([w[name] for w in worlds]) for name in ("mu", "sigma", "share"))
    logs = np.log(_SERVING)
    if abs(mu.mean() - logs.mean()) > 0.05 or abs(sigma.mean() / logs.std() - 1) > 0.2:
        fail("mu and sigma are the mean and standard deviation of the natural logarithms.")
    if not 0.75 < mu.std() * np.sqrt(len(logs)) / logs.std() < 1.25 or sigma.std() < 0.005:
        fail("Fit mu and sigma to a resample: `len(serving)` values, drawn with replacement.")
    if abs(share.mean() - 0.2) > 0.012 or not 0.033 < share.std() < 0.049:
        fail("Draw the share from the triangular distribution with 0.1, 0.2 and 0.3.")
    repeatable(function, _COUNTS, _SERVING)


KEYS = {
    "L12.1": program(
        _resamples_days, "These rates vary about as much as those of ten new days would."
    ),
    "L12.2": program(_draws_worlds, "Inputs with data are resampled, and the guess is drawn."),
    "L12.3": computes(
        lambda values: tuple(np.percentile(values, [5, 95])),
        [(_VALUES[::-1] + 50,), (_VALUES * 2 + 100,)],
        {
            "That is the middle 95%. Cut off 5% at each end.": (
                lambda x: np.percentile(x, [2.5, 97.5])
            ),
            "That is the middle 80%. Cut off 5% at each end.": lambda x: np.percentile(x, [10, 90]),
            "np.percentile takes 5, and not 0.05.": lambda x: np.percentile(x, [0.05, 0.95]),
        },
        "Return the 5th and the 95th percentile. There is no mean or standard error in it.",
        "More worlds would make its ends more exact, and would not make it narrower.",
        tolerance=0.012,  # Percentiles have several definitions.
    ),
}
