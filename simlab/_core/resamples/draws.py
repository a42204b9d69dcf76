"""Random positions inside compiled loops, where asking the generator each time would be slow."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simlab._core.compiled import compiled

Bits = NDArray[np.uint32]


def random_bits(rng: np.random.Generator, rows: int, columns: int) -> Bits:
    """A table of random 32-bit numbers, stretched from one draw of ``rng``."""
    words = split_mix(_one_word(rng), (rows * columns + 1) // 2)
    return words.view(np.uint32)[: rows * columns].reshape(rows, columns)


def _one_word(rng: np.random.Generator) -> np.uint64:
    if isinstance(rng.bit_generator, np.random.PCG64):  # the same number, ten times sooner
        return np.uint64(rng.bit_generator.random_raw())
    return rng.integers(2**64, dtype=np.uint64)


def _split_mix_in_numpy(seed: np.uint64, n: int) -> NDArray[np.uint64]:
    z = seed + np.arange(1, n + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        z ^= z >> shift
        z *= np.uint64(factor)
    z ^= z >> 31
    return z


@compiled(otherwise=_split_mix_in_numpy, same_digits=True)
def split_mix(seed: np.uint64, n: int) -> NDArray[np.uint64]:
    """The SplitMix64 generator: a counter, scrambled.

    No word waits for the one before, so the processor makes several at once. NumPy's generator
    would take three quarters of a bootstrap's time.
    """
    words = np.empty(n, dtype=np.uint64)
    counter = seed
    for i in range(n):
        counter += np.uint64(0x9E3779B97F4A7C15)
        z = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        words[i] = z ^ (z >> np.uint64(31))
    return words


@compiled()
def below(bits: np.uint32, n: int | np.uint64) -> np.uint64:
    """Turn 32 random bits into one of 0, ..., n − 1, each with chance 1/n ± 2⁻³².

    The result is unsigned, so that numba need not check an index for being negative.
    """
    return (np.uint64(bits) * np.uint64(n)) >> np.uint64(32)


def all_below(bits: Bits, n: Any) -> NDArray[np.intp]:
    """`below`, for a whole array at once."""
    wide = bits.astype(np.uint64)
    wide *= np.asarray(n, np.uint64)
    wide >>= 32
    return wide.view(np.int64).astype(np.intp, copy=False)
