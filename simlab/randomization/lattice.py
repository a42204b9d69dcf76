"""Exact tests on ranks, counts and rounded values, for hundreds of observations.

Such values are whole numbers of one step, so very many arrangements share each sum. It is enough
to count the arrangements for each sum, adding one observation at a time: a subset either leaves
the new one out, or takes it and has a sum that is so much larger.

Counts are floats. They are exact up to 2⁵³, and right to about 13 digits beyond.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from simlab._core.types import Floats, Integers

MAX_STEPS = 2**22  # from the least value to the greatest
MAX_COUNTS = 2**25  # held at once: 270 MB
MAX_ADDITIONS = 4e9  # a few seconds
MAX_ARRANGEMENTS = 1e300  # Floats end soon after.
CALL_COST = 2000  # of NumPy, in additions

# Item i of the first list and j of the second: so many arrangements have the sum offset + i + j.
Block = tuple[int, Floats, Floats]


def whole_steps(values: Floats, noise: float) -> Integers | None:
    """Values of 0 or more, as multiples of the largest step that fits them all, if one does."""
    largest = float(values.max())
    if largest <= noise:
        return np.zeros(len(values), dtype=np.int64)
    if largest <= MAX_STEPS and noise < 1e-4 and np.array_equal(values, values.round()):
        steps = values.astype(np.int64)  # Counts and ranks need no search.
        return steps // np.gcd.reduce(steps)
    shares, tolerance, n_steps = values / largest, 2 * noise / largest, 1
    while n_steps <= min(MAX_STEPS, 0.001 / tolerance):  # Finer than that, anything would fit.
        steps = np.round(shares * n_steps)
        misfits = shares[np.abs(shares - steps / n_steps) > tolerance]
        if not len(misfits):
            return steps.astype(np.int64)
        n_steps *= max(2, _denominator(misfits[0] * n_steps, tolerance * n_steps))
    return None


def _denominator(value: float, tolerance: float) -> int:
    """That of a simple fraction within the tolerance."""
    fractions = (Fraction(value).limit_denominator(2**bits) for bits in range(64))
    return next(near for near in fractions if abs(near - value) <= tolerance).denominator


@dataclass(frozen=True)
class Lattice:
    """The subsets of ``steps``, for a statistic that rises with the subset's sum."""

    steps: Integers  # sorted
    size: int | None  # of each subset, or None for every size
    observed: int  # the sum of the subset that the data are

    @property
    def count(self) -> int:
        n = len(self.steps)
        return 1 << n if self.size is None else math.comb(n, self.size)

    def is_affordable(self) -> bool:
        n = len(self.steps)
        if (n if self.size is None else self.size) > 1000 or self.count > MAX_ARRANGEMENTS:
            return False
        if self.size is None:
            held, calls = int(self.steps.sum()), n
        else:
            held = sum(int(_widths(half, self.size).sum()) for half in self._halves())
            calls = n * self.size
        return held <= MAX_COUNTS and held * n / 4 + CALL_COST * calls <= MAX_ADDITIONS

    def n_extreme(self, alternative: str) -> int:
        """How many subsets have a sum at least as extreme as the observed one."""
        share = Fraction(1, 2) if self.size is None else Fraction(self.size, len(self.steps))
        observed = Fraction(self.observed)
        low, high = sorted((observed, 2 * share * int(self.steps.sum()) - observed))
        if alternative != "two-sided":
            low = high = observed
        elif low == high:
            return self.count
        found = 0.0
        for offset, left, right in self._blocks():
            if alternative != "greater":
                found += _at_most(left, right, math.floor(low) - offset)
            if alternative != "less":
                greatest = offset + len(left) + len(right) - 2
                found += _at_most(left[::-1], right[::-1], greatest - math.ceil(high))
        return min(round(found), self.count)

    def _halves(self) -> list[Integers]:
        return np.array_split(self.steps, 2)

    def _blocks(self) -> Iterator[Block]:
        """Two halves are an eighth of the work of the whole, and are joined only in the tails."""
        if self.size is None:
            first, second = map(_counts, self._halves())
            yield 0, first, second
            return
        if np.array_equal(self.steps, np.arange(len(self.steps))):  # ranks without ties
            least = self.size * (self.size - 1) // 2
            yield least, _counts_of_ranks(self.size, len(self.steps) - self.size), np.ones(1)
            return
        lows, highs = self._halves()
        lefts, rights = _counts_by_size(lows, self.size), _counts_by_size(highs, self.size)
        for k, left in enumerate(lefts):
            if (rest := self.size - k) < len(rights):
                yield int(lows[:k].sum() + highs[:rest].sum()), left, rights[rest]


def _counts(steps: Integers) -> Floats:
    """Item s is the number of subsets whose sum is s."""
    counts, reach = np.zeros(int(steps.sum()) + 1), 1
    counts[0] = 1
    for step in steps.tolist():
        counts[step : step + reach] += counts[:reach]
        reach += step
    return counts


def _counts_by_size(steps: Integers, largest: int) -> list[Floats]:
    """Item [k][s] is the number of subsets of k steps whose sum is s above the least possible."""
    counts = [np.zeros(width) for width in _widths(steps, largest)]
    counts[0][0] = 1
    values, sums = steps.tolist(), [0, *steps.cumsum().tolist()]
    for i, step in enumerate(values):
        for k in reversed(range(min(i + 1, largest))):  # downward, so that it is taken only once
            reach = (sums[i] - sums[i - k]) - sums[k] + 1  # of the sums of k earlier steps
            shift = step - values[k]
            counts[k + 1][shift : shift + reach] += counts[k][:reach]
    return counts


@lru_cache(maxsize=4)  # A study tests the same sizes again and again.
def _counts_of_ranks(n: int, m: int) -> Floats:
    """Item u is the number of ways in which n of n + m ranks can sum to u above the least possible.

    They are the coefficients of the polynomial ∏ (1 − q^(m + i)) / (1 − q^i), for i from 1 to n.
    It is symmetric, so half will do. Python's whole numbers lose nothing in its subtractions.
    """
    half = n * m // 2 + 1
    counts = np.zeros(half + n, dtype=object)
    counts[0] = 1
    for i in range(1, n + 1):
        terms = counts[: math.ceil(min(half, i * m + 1) / i) * i]
        terms[m + i :] -= terms[: -(m + i)]
        terms[:] = terms.reshape(-1, i).cumsum(axis=0).ravel()  # which divides by 1 − q^i
    return np.append(counts[:half], counts[: n * m + 1 - half][::-1]).astype(float)


def _widths(steps: Integers, largest: int) -> Integers:
    """For each size of subset, how many sums lie from the least to the greatest."""
    return np.append(0, np.cumsum(steps[::-1] - steps)[:largest]) + 1


def _at_most(left: Floats, right: Floats, limit: int) -> float:
    """The sum of left[i] × right[j] over i + j ≤ limit."""
    left = left[: max(limit + 1, 0)]
    reach = np.minimum(limit - np.arange(len(left), dtype=np.int64), len(right) - 1)
    return float(left @ right.cumsum()[reach])
