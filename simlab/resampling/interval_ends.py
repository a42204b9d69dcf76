"""Four ways to turn a bootstrap distribution into the ends of an interval."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from simlab._core import rounding
from simlab._core.resamples.percentiles import percentiles
from simlab._core.types import Floats

METHODS = {"percentile": "percentile", "basic": "basic", "bca": "BCa", "studentized": "studentized"}
JACKKNIFE_GROUPS = 1000  # Past this, leaving out one value at a time would take n² steps.


def percentile_ends(distribution: Floats, level: float) -> tuple[float, float]:
    return percentiles(distribution, (1 - level) / 2, (1 + level) / 2)


def basic_ends(distribution: Floats, level: float, estimate: float) -> tuple[float, float]:
    """If resamples overshoot the estimate by d, the estimate may overshoot the truth by d."""
    low, high = percentile_ends(distribution, level)
    return estimate - (high - estimate), estimate - (low - estimate)


def studentized_ends(
    means: Floats, deviations: Floats, level: float, values: Floats
) -> tuple[float, float]:
    """The t interval, with the resamples' own t statistics in place of Student's table."""
    estimate, deviation = float(values.mean()), float(values.std(ddof=1))
    # A resample of one value has no spread. Its t is then huge, which is only fair.
    t = (means - estimate) / np.maximum(deviations, 1e-9 * deviation)  # The √n cancels below.
    low, high = percentile_ends(t, level)
    return estimate - high * deviation, estimate - low * deviation


def bca_ends(
    distribution: Floats, level: float, estimate: float, influence: Floats
) -> tuple[float, float]:
    """Percentiles moved to allow for bias, and for a spread that changes with the true value."""
    n, tie = len(distribution), rounding.noise(distribution)
    below = ((distribution < estimate - tie).sum() + (distribution <= estimate + tie).sum()) / 2
    bias = ndtri(np.clip(below, 0.5, n - 0.5) / n)
    squares = influence @ influence
    acceleration = (influence**2 @ influence) / (6 * squares**1.5) if squares else 0.0
    z = bias + ndtri([(1 - level) / 2, (1 + level) / 2])
    # Where the formula would turn back on itself, go to the end of the distribution.
    low, high = ndtr(bias + z / np.maximum(1 - acceleration * z, 1e-9))
    return percentiles(distribution, low, high)


def jackknife_influence(
    values: Floats, compute: Callable[[Floats], Floats], rng: np.random.Generator
) -> Floats:
    """How much each observation, or each random group of them, pulls the statistic up."""
    if len(values) > JACKKNIFE_GROUPS:
        values = rng.permutation(values)
    groups = [slice(i, None, JACKKNIFE_GROUPS) for i in range(min(len(values), JACKKNIFE_GROUPS))]
    without = np.concatenate([compute(np.delete(values, group)[None]) for group in groups])
    return np.zeros(1) if rounding.is_constant(without) else without.mean() - without
