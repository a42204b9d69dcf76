"""The compiled inner loops of the permutation test."""

import numpy as np
from numba import njit

from simlab._core.resamples.draws import Bits, below
from simlab._core.types import Floats


@njit(cache=True)
def _deal(pool: Floats, bits: Bits) -> float:
    """Move a random subset of ``len(bits)`` values to the front of the pool, and return its sum.

    This is Fisher and Yates's shuffle, stopped early: the rest is the other group in any order.
    """
    total = 0.0
    for i in range(len(bits)):
        j = np.uint64(i) + below(bits[i], len(pool) - i)
        dealt = pool[j]
        pool[i], pool[j] = dealt, pool[i]
        total += dealt
    return total


@njit(cache=True)
def shuffled_sums(values: Floats, bits: Bits) -> Floats:
    """For each row of bits, the sum of a random subset."""
    pool = values.copy()
    sums = np.empty(len(bits))
    for row in range(len(bits)):
        sums[row] = _deal(pool, bits[row])
    return sums


@njit(cache=True)
def shuffled_rows(values: Floats, bits: Bits) -> Floats:
    """For each row of bits, all the values with a random subset at the front."""
    pool = values.copy()
    rows = np.empty((len(bits), len(pool)))
    for row in range(len(bits)):
        _deal(pool, bits[row])
        for i in range(len(pool)):
            rows[row, i] = pool[i]
    return rows
