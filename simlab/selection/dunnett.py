"""The constant g of the sphericity procedure, by numerical integration."""

import math
from functools import lru_cache

import numpy as np
from scipy import optimize, special

from simlab._core import checks
from simlab._core.types import Floats
from simlab.intervals.student import one_sided_level, t_quantile

_NEGLIGIBLE = 1e-13  # the probability left out in each tail


def dunnett_quantile(n_comparisons: int, df: float, *, confidence_level: float = 0.95) -> float:
    """The one-sided Dunnett quantile: a bound for the largest of several related t statistics.

    It is the ``confidence_level`` quantile of the maximum of ``n_comparisons`` t variables that
    share one variance estimate and have correlation ½, as differences from a common system do.
    It comes from quadrature, so it is the same every time.

    Parameters
    ----------
    n_comparisons : int
        One less than the number of systems.
    df : number
        The degrees of freedom of the variance estimate: 1 or more, or ``math.inf``.
    confidence_level : float

    Examples
    --------
    >>> import simlab as sl
    >>> round(sl.dunnett_quantile(2, 18), 5)
    2.04038
    """
    n_comparisons = checks.count("n_comparisons", n_comparisons)
    if df != math.inf and checks.number("df", df) < 1:
        raise ValueError(checks.message("df", "be at least 1", df))
    return _quantile(n_comparisons, float(df), 1 - one_sided_level(confidence_level))


@lru_cache(maxsize=1024)
def _quantile(n_comparisons: int, df: float, alpha: float) -> float:
    single = t_quantile(1 - alpha, df)
    if n_comparisons == 1:
        return single
    # Write each variable as (Zᵢ − z) / (√2 s). Given z and s they are independent, so the chance
    # that all stay below g is Φ(z + √2 g s) to a power. On smooth bell shapes like these, an even
    # grid integrates almost exactly.
    z = np.linspace(-8.5, 8.5, 137)
    z_weights = special.softmax(-(z**2) / 2)
    s, s_weights = _deviation_grid(df)

    def excess(g: float) -> float:
        log_all_below = n_comparisons * special.log_ndtr(z + math.sqrt(2) * g * s[:, None])
        return math.log(s_weights @ -np.expm1(log_all_below) @ z_weights / alpha)

    bonferroni = t_quantile(1 - alpha / n_comparisons, df)
    return float(optimize.brentq(excess, single, bonferroni * 1.01, xtol=1e-8))


def _deviation_grid(df: float) -> tuple[Floats, Floats]:
    """Values and weights for s, an estimated standard deviation over the true one."""
    if df > 1e9:
        return np.ones(1), np.ones(1)
    low, high = np.log(special.chdtri(df, [1 - _NEGLIGIBLE, _NEGLIGIBLE]) / df) / 2
    log_s = np.linspace(low, high, max(40, math.ceil((high - low) / 0.07)))
    return np.exp(log_s), special.softmax(df * (log_s - np.expm1(2 * log_s) / 2))
