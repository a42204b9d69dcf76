"""The textbook's answers, from SciPy alone, and ways to see what a rule does."""

import itertools
import math

import numpy as np
from scipy import optimize, stats


def ends(interval):
    return interval.low, interval.high


def t_ends(x, level, alternative="two-sided"):
    return tuple(stats.ttest_1samp(x, 0, alternative=alternative).confidence_interval(level))


def t_margin(x, tail):
    """What leaves this chance in one tail."""
    return stats.t.isf(tail, len(x) - 1) * stats.sem(x)


def percentile_ends(values, level):
    """Of 199 values, the 5th and the 195th at 95%."""
    rank = round((len(values) + 1) * (1 - level) / 2)
    return np.sort(values)[[rank - 1, -rank]]


def quantiles(values, shares):
    """The i-th of n values marks the share i / (n + 1)."""
    return np.interp(
        np.multiply(shares, len(values) + 1), range(1, len(values) + 1), sorted(values)
    )


def ratios_not_rejected(top, bottom, level):
    """Fieller's interval, from its definition: the r that a t test of top − r × bottom allows."""

    def excess(r):
        return stats.ttest_1samp(top - r * bottom, 0).pvalue - (1 - level)

    ratio = top.mean() / bottom.mean()
    return [optimize.brentq(excess, ratio, ratio + far) for far in (-1e3, 1e3)]


def stein_total(n_initial, first_half_width, half_width):
    return math.ceil(n_initial * (first_half_width / half_width) ** 2)


def _nodes(distribution):
    """Gauss and Legendre's points and weights, for an expectation."""
    points, weights = np.polynomial.legendre.leggauss(120)
    low, high = distribution.ppf([1e-12, 1 - 1e-12])
    points = low + (high - low) * (points + 1) / 2
    return points, weights * distribution.pdf(points) * (high - low) / 2


def dunnett(n_comparisons, df, level):
    (z, z_weights), (s, s_weights) = _nodes(stats.norm()), _nodes(stats.chi(df, scale=df**-0.5))

    def all_below(g):
        return s_weights @ stats.norm.cdf(z + 2**0.5 * g * s[:, None]) ** n_comparisons @ z_weights

    return optimize.brentq(lambda g: all_below(g) - level, 0, 30)


def rinott(n_systems, df, level):
    s, weights = _nodes(stats.chi(df, scale=df**-0.5))

    def all_beaten(h):
        one_beaten = stats.norm.cdf(h / np.hypot(1 / s, 1 / s[:, None])) @ weights
        return weights @ one_beaten ** (n_systems - 1)

    return optimize.brentq(lambda h: all_beaten(h) - level, 0, 30)


def turning_point(decides, high):
    """The least value, from 0 to ``high``, at which a rule says yes."""
    return optimize.bisect(lambda x: decides(x) - 0.5, high / 100, high, xtol=high / 1e7)


def playing(outputs):
    """A model that returns these outputs in turn, and then starts again."""
    waiting = itertools.cycle(outputs)
    return lambda rng: next(waiting)


def recorded(model):
    """The model, and the list to which it adds each output."""
    outputs = []

    def run(rng, **factors):
        outputs.append(model(rng, **factors))
        return outputs[-1]

    return run, outputs
