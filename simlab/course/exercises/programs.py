"""Keys that try a reader's function, and say which input fails and what the usual cause is."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np

from simlab._core.types import Floats
from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.keys import Key, WrongForm

Function = Callable[..., Any]
Slips = Mapping[str, Any]  # wrong functions, each under its advice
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


def same(given: Any, wanted: Any, tolerance: float = 1e-4) -> bool:
    """Whether they hold the same values, in whatever kind of container."""
    if isinstance(wanted, str):
        return isinstance(given, str) and given.strip().lower() == wanted
    try:
        given, wanted = np.asarray(given, dtype=float), np.asarray(wanted, dtype=float)
    except (TypeError, ValueError):
        return False
    return given.shape == wanted.shape and np.allclose(given, wanted, rtol=tolerance, atol=1e-9)


def computes(
    right: Function,
    calls: Sequence[Sequence[Any]],
    slips: Slips,
    hint: str,
    lesson: str,
    tolerance: float = 1e-4,
) -> Key:
    """A function that agrees with ``right``."""

    def test(function: Any) -> None:
        results = [call(function, *arguments, rule=hint) for arguments in calls]

        def agrees(other: Function) -> list[bool]:
            pairs = zip(results, calls, strict=True)
            return [same(x, other(*arguments), tolerance) for x, arguments in pairs]

        if not all(agreed := agrees(right)):
            i = agreed.index(False)
            given, wanted = results[i], right(*calls[i])
            usual = (advice for advice, slip in slips.items() if all(agrees(slip)))
            fail(
                f"{as_call(function, calls[i])} should give {shown(wanted)}, "
                f"and gives {shown(given)}.",
                next(usual, _any_slip(given, wanted) or unknown(hint)),
            )

    return program(test, lesson)


def unknown(rule: str) -> str:
    """The reader may have followed the rule, and must not be told that they did not."""
    return f"The check cannot name the cause. Compare your code, step by step, with this. {rule}"


def _any_slip(given: Any, wanted: Any) -> str:
    """Advice on the slips that any task can have."""
    if "np.nan" in shown(given):
        return (
            "NaN is an empty cell. It spoils `sum`, and `==` never finds it. On one column, use "
            "`.isna()` or `.dropna()`. The mean of no values is NaN too."
        )
    if isinstance(wanted, float | tuple | np.ndarray) and any(
        same(given, np.round(wanted, digits)) for digits in (1, 2, 3)
    ):
        return "Do not round the result."
    return ""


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


def numbers(given: Any, n: int, name: str = "The function", advice: str = "") -> Floats:
    try:
        values = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != (n,) or not np.isfinite(values).all():
        fail(
            f"{name} should give an array of {n:,} numbers here. What it gives is {shown(given)}.",
            advice,
        )
    return values


def alike(sample: Floats, other: Floats) -> bool:
    """Whether two large samples could have one distribution, by Kolmogorov and Smirnov's gap."""
    from scipy import stats  # Labs that draw nothing need not wait for it.

    return bool(stats.ks_2samp(sample, other, method="asymp").statistic < _FURTHEST)


def _spread(values: Floats) -> str:
    low, high = np.quantile(values, [0.01, 0.99])
    return f"a mean of {values.mean():.0f}, with nearly all from {low:.0f} to {high:.0f}"


def draws(right: Function, slips: Slips, hint: str, lesson: str) -> Key:
    """A function of ``rng`` and ``n`` whose values have the distribution of ``right``'s."""

    def sample(function: Function) -> Floats:
        return np.asarray(function(np.random.default_rng(0), N_DRAWS))

    def test(function: Any) -> None:
        numbers(call(function, rng := np.random.default_rng(1), 7), 7, as_call(function, [rng, 7]))
        repeatable(function, 200)  # With a few values, two runs could agree by chance.
        given = numbers(call(function, np.random.default_rng(1), N_DRAWS), N_DRAWS)
        if not alike(given, wanted := sample(right)):
            usual = (advice for advice, slip in slips.items() if alike(given, sample(slip)))
            few = f"They take only {len(set(given))} different values. Draw a new one for each."
            fail(
                f"Your values have the wrong distribution. They have {_spread(given)}, "
                f"and should have about {_spread(wanted)}.",
                next(usual, few if len(set(given)) <= 2 else unknown(hint)),
            )
        if abs(np.corrcoef(given[:-1], given[1:])[0, 1]) > 5 / np.sqrt(N_DRAWS):
            fail(
                "Your values are sorted, or come in blocks. Choose the group for each one in turn."
            )

    return program(test, lesson)
