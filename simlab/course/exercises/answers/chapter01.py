"""Answers for chapter 1, Why simulation needs statistics."""

import math
from functools import partial

from scipy import special

from simlab._core.types import Floats
from simlab.course.exercises.keys import Key, Match, acts_like, between, each, near

_SERIES = [0.0, 1.2, 3.1, 4.6, 3.9, 2.2, 0.4, 0.0, 0.7, 5.3, 7.8, 6.5]


def _half_width(
    x: Floats,
    b: int,
    *,
    dealt: bool = False,
    ddof: int = 1,
    quantile: float = 0.95,
    normal: bool = False,
    root_of_length: bool = False,
) -> float:
    """The batch means half-width. Each option makes one of the usual mistakes."""
    means = x.reshape(-1, b).mean(axis=0) if dealt else x.reshape(b, -1).mean(axis=1)
    t = special.ndtri(quantile) if normal else special.stdtrit(b - 1, quantile)
    return float(t * means.std(ddof=ddof) / math.sqrt(len(x) if root_of_length else b))


def _batches_like(reference: partial[float]) -> Match:
    return acts_like(reference, [(_SERIES, 3), (_SERIES, 4), (_SERIES[:10], 2)])


# In 1,500 repeats of exercise 3, the estimate had a standard deviation of 0.024, and the half-width
# a mean of 0.040 with one of 0.007. The interval on all the cars had a half-width of 0.009.
_DELAY = 1.264  # mg1(0.7, uniform(0.5, 1)).delay

# 10,000 experiments put exercise 4's coverage at 0.405, and at 0.06 for the interval on all the
# cars. The 200 experiments that the exercise asks for have a standard error of 0.035.
_COVERAGE = 0.405

KEYS = {
    1: Key(
        right=near(1000, 10),
        lesson="It takes 19 of these observations to do the work of one independent one.",
        hint="Add up 0.9**k over all lags from 1, find τ, and divide 19,000 by it.",
        mistakes=[
            (near(19_000 / 10, 10), "Each autocorrelation counts twice: τ = 1 + 2 × their sum."),
            (near(19_000 / 2.8, 10), "That uses lag 1 only. Add up all the lags."),
            (near(19_000 / 21, 10), "Start the sum at lag 1. Lag 0 is the 1 in the formula."),
            (
                near(19_000 / math.sqrt(19), 10),
                "The square root of τ scales the width. The sample size is divided by τ itself.",
            ),
            (near(19, 0.2), "That is τ. Now divide the number of observations by it."),
        ],
    ),
    2: Key(
        right=_batches_like(partial(_half_width)),
        lesson="Batch means is the ordinary t interval, on b numbers that are nearly independent.",
        hint="Take the means of the rows of x.reshape(b, -1). Then use the t interval's formula, "
        "with b observations and b − 1 degrees of freedom.",
        mistakes=[
            (
                _batches_like(partial(_half_width, dealt=True)),
                "Your batches take every b-th value. They must be consecutive: x.reshape(b, -1).",
            ),
            (
                _batches_like(partial(_half_width, root_of_length=True)),
                "Divide by the square root of the number of batches, not of the length of x.",
            ),
            (
                _batches_like(partial(_half_width, ddof=0)),
                "Use the sample standard deviation: std(ddof=1).",
            ),
            (
                _batches_like(partial(_half_width, quantile=0.90)),
                "A 90% interval leaves 5% in each tail, so it needs the 0.95 quantile.",
            ),
            (
                _batches_like(partial(_half_width, normal=True)),
                "With so few batches the normal quantile is too small. Use Student's t.",
            ),
        ],
    ),
    3: Key(
        right=each(near(_DELAY, 0.095), between(0.012, 0.07)),
        lesson="The same mean service time with less variation nearly halves the delay.",
        hint="Write a function of rng that returns one run's mean delay, replicate it 20 times, "
        "and pass the 20 means to sl.mean_interval.",
        mistakes=[
            (
                each(near(_DELAY, 0.095), between(0, 0.012)),
                "That half-width treats every car as independent. Use the 20 replication means.",
            ),
            (
                each(near(_DELAY + 1, 0.1), between(0, 0.07)),
                "That looks like the time in the system, which includes a minute of service. "
                "Check too that you changed the service times.",
            ),
            (
                each(between(4, 7), between(0, 1)),
                "stats.uniform takes the lower end and the width, so you want uniform(0.5, 1).",
            ),
        ],
    ),
    4: Key(
        right=near(_COVERAGE, 0.14),
        lesson="Independent runs are not enough: each must also be long enough to warm up.",
        hint="One experiment makes 100 runs of 100 cars, and an interval from their 100 means. "
        "Pass it to sl.coverage with the steady-state mean delay as the truth.",
        mistakes=[
            (
                between(0, 0.14),
                "Make the interval from the 100 means, not from all 10,000 cars, and check that "
                "your truth is the mean delay, 2.33.",
            ),
            (
                between(0.78, 0.98),
                "That is about what was promised. Keep every run's warm-up in, and compare with "
                "the steady-state mean, 2.33.",
            ),
            (near(100 * _COVERAGE, 14), "Give a share between 0 and 1, not a percentage."),
        ],
    ),
}
