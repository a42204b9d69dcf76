"""Random streams that depend only on a seed and a position, never on who runs them or when."""

import copy
from typing import Any

import numpy as np

from simlab._core import checks
from simlab._core.types import Seed


def generator(rng: Seed) -> np.random.Generator:
    """``np.random.default_rng``, with an error that names the argument."""
    if isinstance(rng, np.random.Generator):
        return rng
    if isinstance(rng, np.random.SeedSequence):
        rng = copy.copy(rng)  # Spawning changes a sequence, which would then seed a different run.
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        rule = "be a seed (a whole number, 0 or more), a NumPy Generator or None"
        raise type(error)(checks.message("rng", rule, rng)) from None


def root_seed(rng: Seed) -> int:
    """One number from which all of a study's streams derive.

    It is drawn, so a Generator moves on and gives the next study other streams. It always fills
    two 32-bit words, so that no two [root, system, replication] lists spell the same seed.
    """
    return int(generator(rng).integers(2**32, 2**64, dtype=np.uint64))


def at(root: int, system: int, replication: int) -> np.random.Generator:
    """``np.random.default_rng([root, system, replication])``, sooner.

    NumPy would cut the list into 32-bit words, slowly, and again for every stream spawned from it.
    """
    if replication >> 32:
        return np.random.default_rng([root, system, replication])
    words = np.array([root & 0xFFFFFFFF, root >> 32, system, replication], dtype=np.uint32)
    return np.random.Generator(np.random.PCG64(words))


class Deferred(np.random.Generator):
    """The stream that `at` gives, made only if it is used. That takes longer than a quick model."""

    def __init__(self, place: list[int], made: list[np.random.Generator]) -> None:
        self._parts = place, made

    def __getattribute__(self, name: str) -> Any:
        place, made = object.__getattribute__(self, "_parts")
        if not made:
            made.append(at(*place))
        return getattr(made[0], name)


def place_of(rng: np.random.Generator) -> tuple[int, int, int] | None:
    """The arguments with which `at` made this stream. None if it did not, or it has been used."""
    source: Any = rng.bit_generator
    words = getattr(source.seed_seq, "entropy", None)
    if not isinstance(words, list | np.ndarray) or source.seed_seq.spawn_key:
        return None
    place = [int(word) for word in words]
    place = [place[0] + (place[1] << 32), *place[2:]] if len(place) == 4 else place
    if len(place) != 3 or place[0] >> 32 == 0 or source.state != at(*place).bit_generator.state:
        return None
    return place[0], place[1], place[2]
