"""Skew that is strong for the size of the sample."""

import math
import warnings

import numpy as np

from simlab._core.caution import caution
from simlab._core.types import Floats

# A mean's own skewness is the data's over √n. Past this, a 95% interval covers under about 93%.
MOST_SKEW = 0.3
FEWEST = 5  # Fewer values can show no shape.
FALSE_ALARMS = 0.01


def skewness(values: Floats) -> float:
    deviations = values - values.mean()
    deviations /= max(deviations.max(), -deviations.min()) or 1.0  # so that cubes cannot overflow
    squares = deviations * deviations
    total = float(squares.sum())
    return math.sqrt(len(values)) * float(squares @ deviations) / total**1.5 if total else 0.0


def is_not_normal(values: Floats, alpha: float = FALSE_ALARMS) -> bool:
    """By Shapiro and Wilk's test."""
    from scipy.stats import shapiro  # It is slow to load, and fair data seldom get this far.

    if len(values) < FEWEST or not np.ptp(values):
        return False
    with warnings.catch_warnings(action="ignore"):  # Past 5,000 values, its p is only rough.
        return bool(shapiro((values - values.mean()) / np.ptp(values)).pvalue < alpha)


def skewed(
    values: Floats,
    name: str,
    remedy: str,
    chapter: int,
    *,
    limit: float = MOST_SKEW,
    alpha: float = FALSE_ALARMS,
) -> bool:
    skew = skewness(values)
    if abs(skew) <= limit * math.sqrt(len(values)) or not is_not_normal(values, alpha):
        return False
    cause = (
        f"The {len(values):,} values of {name} have a skewness of {skew:.1f}, which is too much "
        "for a sample of this size: the result is less certain than it says."
    )
    return caution("skew", cause, remedy, chapter)
