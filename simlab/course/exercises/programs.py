"""Keys that try a reader's function, and say which input fails and what the usual cause is."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np

from simlab._core.types import Floats
from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.keys import Key, WrongForm

Function = Callable[..., Any]
N_DRAWS = 4000
# Two samples of N_DRAWS from one distribution are further apart about once in a million times.
_FURTHEST = 2.7 * np.sqrt(2 / N_DRAWS)


def fail(*sentences: str) -> NoReturn:
    raise WrongForm("\n".join(filter(None, sentences)).removesuffix("."))


def program(test: Callable[[Any], None], lesson: str) -> Key:
    """``test`` calls `fail` if the function is wrong."""

    def right(function: Any) -> bool:
        test(function)
        return True

    return Key(right, lesson)


def same(given: Any, wanted: Any) -> bool:
    """Whether they hold the same values, in whatever kind of container."""
    if isinstance(wanted, str):
        return isinstance(given, str) and given.strip().lower() == wanted
    try:
        given, wanted = np.asarray(given, dtype=float), np.asarray(wanted, dtype=float)
    except (TypeError, ValueError):
        return False
    return given.shape == wanted.shape and np.allclose(given, wanted, rtol=1e-4, atol=1e-9)


def computes(
    right: Function,
    calls: Sequence[Sequence[Any]],
    slips: Mapping[str, Function],
    hint: str,
    lesson: str,
) -> Key:
    """A function that agrees with ``right``. ``slips`` are wrong ones, under their advice."""

    def test(function: Any) -> None:
        results = [call(function, *arguments) for arguments in calls]

        def agrees(other: Function) -> list[bool]:
            return [same(x, call(other, *a)) for x, a in zip(results, calls, strict=True)]

        if not all(agreed := agrees(right)):
            i = agreed.index(False)
            fail(
                f"{as_call(function, calls[i])} should give {shown(right(*calls[i]))}, "
                f"and gives {shown(results[i])}.",
                next((advice for advice, slip in slips.items() if all(agrees(slip))), hint),
            )

    return program(test, lesson)


def repeatable(function: Any, *arguments: Any) -> Any:
    """What it returns, once it is known to take its random numbers from the first argument."""
    first, again, other = (
        call(function, np.random.default_rng(seed), *arguments) for seed in (1, 1, 2)
    )
    if not _equal(first, again):
        fail(
            "Two generators with the same seed gave different results.",
            "Take every random number from `rng`, and none from `np.random` or `random`.",
        )
    if _equal(first, other):
        fail(
            "Two generators with different seeds gave the same result.",
            "Use the `rng` that is passed in, and do not make a generator with a fixed seed.",
        )
    return first


def _equal(one: Any, other: Any) -> bool:
    with np.printoptions(threshold=sys.maxsize):  # By their text, since they may be of any shape.
        return repr(one) == repr(other)


def numbers(given: Any, n: int, name: str = "The function") -> Floats:
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != (n,) or not np.isfinite(values).all():
        fail(f"{name} should give {n:,} numbers here, and gives {shown(given)}.")
    return values


def alike(sample: Floats, other: Floats) -> bool:
    """Whether two large samples could have one distribution, by Kolmogorov and Smirnov's gap."""
    points = np.r_[sample, other]
    below = [np.searchsorted(np.sort(x), points, side="right") / len(x) for x in (sample, other)]
    return bool(np.abs(below[0] - below[1]).max() < _FURTHEST)


def draws(right: Function, slips: Mapping[str, Function], hint: str, lesson: str) -> Key:
    """A function of ``rng`` and ``n`` whose values have the distribution of ``right``'s."""

    def sample(function: Function) -> Floats:
        return np.asarray(function(np.random.default_rng(0), N_DRAWS))

    def test(function: Any) -> None:
        numbers(repeatable(function, 7), 7, as_call(function, [np.random.default_rng(), 7]))
        given = numbers(call(function, np.random.default_rng(1), N_DRAWS), N_DRAWS)
        if not alike(given, wanted := sample(right)):
            fail(
                f"{N_DRAWS:,} of your values have the wrong distribution. Their mean is "
                f"{given.mean():.1f} and their standard deviation {given.std():.1f}. These should "
                f"be about {wanted.mean():.0f} and {wanted.std():.0f}.",
                next((say for say, slip in slips.items() if alike(given, sample(slip))), hint),
            )
        if abs(np.corrcoef(given[:-1], given[1:])[0, 1]) > 5 / np.sqrt(N_DRAWS):
            fail("Each of your values resembles the one before. Draw each of them separately.")

    return program(test, lesson)
