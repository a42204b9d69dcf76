"""Synthetic data whose truth is known from a formula. Each ``draw(rng, size)`` has mean 0."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy import signal, stats

import simlab as sl
from simlab._core.types import Floats
from tools.calibration.promises import Rng

Draw = Callable[[Rng, Any], Floats]


def normal(rng: Rng, size: Any) -> Floats:
    return rng.normal(size=size)


def wide(rng: Rng, size: Any) -> Floats:
    return 4 * rng.normal(size=size)


def exponential(rng: Rng, size: Any) -> Floats:
    return rng.exponential(size=size) - 1


def lognormal(rng: Rng, size: Any) -> Floats:
    """With variance 1, and a skewness of about 6."""
    return (rng.lognormal(size=size) - math.sqrt(math.e)) / math.sqrt(math.e * (math.e - 1))


def counts(rng: Rng, size: Any) -> Floats:
    return rng.poisson(2, size) - 2.0


def correlated(rng: Rng, size: Any, lag_one: float = 0.5) -> Floats:
    """A stationary autoregression with variance 1, down the first axis."""
    shocks = rng.normal(size=size)
    shocks[1:] *= math.sqrt(1 - lag_one**2)
    return signal.lfilter([1], [1, -lag_one], shocks, axis=0)


def slow_wave(rng: Rng, size: int) -> Floats:
    return correlated(rng, size, 0.95) + 2 * rng.normal(size=size)


def coin(rng: Rng, size: int) -> Floats:
    """Zeros and ones that change with chance 0.2 at each step. Unlike the rest, its mean is 1/2."""
    return (rng.integers(2) + np.cumsum(rng.random(size) < 0.2)).astype(float) % 2


def delays(load: float) -> Draw:
    """Successive delays in an M/M/1 queue that starts in its steady state, less their mean."""
    mean = sl.models.mm1(load).delay

    def draw(rng: Rng, size: int) -> Floats:
        run = sl.models.queue_customers(rng, n_customers=size, **_settled_queue(load))
        return run["delay"].to_numpy() - mean

    return draw


@cache
def _settled_queue(load: float) -> dict[str, Any]:
    return {
        "interarrival": stats.expon(scale=1 / load),
        "service": stats.expon(),
        "initial_customers": sl.models.mm1_steady_state(load),
    }


def own_stream(rng: Rng, **point: float) -> Rng:
    """Another stream for every point, so that common random numbers cannot cancel the noise."""
    place = np.array(list(point.values()), dtype=float).view(np.uint32)
    return np.random.default_rng([rng.integers(2**63), *place])
