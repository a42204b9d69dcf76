"""The compiled inner loops of the bootstrap. A resample is segments of the series, end to end.

Row r of ``starts`` and ``lengths`` lists the segments of resample r. They are cut off at the
length of the series, and one that runs past its end carries on from its beginning.
"""

import numpy as np
from numba import njit

from simlab._core.resamples.draws import Bits, below
from simlab._core.types import Floats, Integers


@njit(cache=True)
def joined(values: Floats, starts: Integers, lengths: Integers) -> Floats:
    """The resamples themselves."""
    n = len(values)
    rows = np.empty((len(starts), n))
    for row in range(len(starts)):
        filled = 0
        for segment in range(starts.shape[1]):
            start = starts[row, segment]
            for i in range(start, start + min(lengths[row, segment], n - filled)):
                rows[row, filled] = values[i if i < n else i - n]
                filled += 1
    return rows


@njit(cache=True)
def joined_sums(prefix: Floats, starts: Integers, lengths: Integers) -> Floats:
    """Only their sums. ``prefix[i]`` sums the first i values, so a segment is one subtraction."""
    n = len(prefix) - 1
    sums = np.empty(len(starts))
    for row in range(len(starts)):
        room, total = n, 0.0
        for segment in range(starts.shape[1]):
            start = starts[row, segment]
            end = start + min(lengths[row, segment], room)
            total += (prefix[end] if end <= n else prefix[n] + prefix[end - n]) - prefix[start]
            room -= end - start
        sums[row] = total
    return sums


@njit(cache=True)
def picked(values: Floats, bits: Bits) -> Floats:
    """A value at random for each of the bits: segments of length 1 need no table."""
    rows = np.empty(bits.shape)
    for row in range(len(bits)):
        for i in range(bits.shape[1]):
            rows[row, i] = values[below(bits[row, i], len(values))]
    return rows


@njit(cache=True, fastmath={"reassoc"})  # Adding in any order lets several sums run at once.
def picked_sums(values: Floats, bits: Bits) -> Floats:
    """Only the sum of each row of `picked`."""
    sums = np.empty(len(bits))
    for row in range(len(bits)):
        total = 0.0
        for i in range(bits.shape[1]):
            total += values[below(bits[row, i], len(values))]
        sums[row] = total
    return sums
