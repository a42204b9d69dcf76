"""Checks of the reader's code in lab 1."""

from typing import Any

import numpy as np
from scipy import stats

from simlab.course.exercises.programs import Slips, computes, draws


def _means(rng: np.random.Generator, n: int, wet: float = 0.3) -> Any:
    return np.where(rng.random(n) < wet, 110, 70)


def interval(x: Any, level: float = 0.975, ddof: int = 1, power: float = 0.5) -> Any:
    half_width = stats.t.ppf(level, len(x) - 1) * x.std(ddof=ddof) / len(x) ** power
    return x.mean() - half_width, x.mean() + half_width


INTERVAL_SLIPS: Slips = {
    "Divide the standard deviation by the square root of n.": lambda x: interval(x, power=0),
    "Divide by the square root of n, and not by n.": lambda x: interval(x, power=1),
    "Pass ddof=1 to np.std, since this is a sample.": lambda x: interval(x, ddof=0),
    "That is a 90% interval. The quantile is 0.975.": lambda x: interval(x, level=0.95),
    "Return the low end first.": lambda x: interval(x)[::-1],
    "For small n, t is well above 2. Take it from stats.t.ppf.": (
        lambda x: x.mean() + np.array([-2, 2]) * stats.sem(x)
    ),
    "1.96 is right only for large n. Take t from stats.t.ppf.": (
        lambda x: x.mean() + np.array([-1.96, 1.96]) * stats.sem(x)
    ),
}
KEYS = {
    "L1.1": computes(
        lambda made, demand: 5 * np.minimum(made, demand) - made,
        [(80, np.array([60, 80, 100])), (10, np.array([0, 25]))],
        {
            "You cannot sell more than you made.": lambda m, d: 5 * d - m,
            "The canteen also pays for those it throws away.": lambda m, d: 4 * np.minimum(m, d),
            "That is the income. Subtract the cost.": lambda m, d: 5 * np.minimum(m, d),
            "A sandwich sells for €5, before its cost.": lambda m, d: 4 * np.minimum(m, d) - m,
            "Return a profit for each day, and not their mean.": (
                lambda m, d: np.mean(5 * np.minimum(m, d) - m)
            ),
        },
        "The profit is €5 for each one sold, minus €1 for each one made.",
        "A sandwich too many loses €1, and one too few loses €4.",
    ),
    "L1.2": draws(
        lambda rng, n: rng.poisson(_means(rng, n)),
        {
            "You have wet and dry the wrong way round.": (
                lambda rng, n: rng.poisson(_means(rng, n, 0.7))
            ),
            "A day is wet with probability 0.3, and not 0.5.": (
                lambda rng, n: rng.poisson(_means(rng, n, 0.5))
            ),
            "Those are the means. Draw a Poisson count for each.": _means,
            "Each day is either wet or dry. No day has a mean of 82.": (
                lambda rng, n: rng.poisson(82, n)
            ),
            "All your days are dry. Draw the weather for each day.": (
                lambda rng, n: rng.poisson(70, n)
            ),
            "All your days are wet. Draw the weather for each day.": (
                lambda rng, n: rng.poisson(110, n)
            ),
        },
        "Choose wet or dry for each day, and then draw one Poisson count with that day's mean.",
        "Whoever calls your function chooses the seed, so any result can be repeated.",
    ),
    "L1.5": computes(
        interval,
        [(np.array([280.0, 255, 310, 275]),), (np.array([3.0, 9, 4, 8, 1, 7, 12]),)],
        INTERVAL_SLIPS,
        "Return the mean minus the half-width, and the mean plus it. Use n - 1 in stats.t.ppf.",
        "Give one of these with every simulated average.",
    ),
}
