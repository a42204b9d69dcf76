"""Checks of the reader's code in lab 11."""

import itertools
from typing import Any

import numpy as np

from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.programs import computes, fail, program

_TWO, _THREE = (np.array(list(itertools.product([-1, 1], repeat=k))) for k in (2, 3))
_PIES, _EIGHT = np.array([40, 46, 44, 70]), np.array([9, 4, 7, 15, 3, 8, 20, 6])
_MIXED = [5, 0, 3, 6, 1, 7, 2, 4]  # so that a function cannot rely on the order of the rows


def _design(given: Any, shape: tuple[int, int], opening: str) -> Any:
    try:
        rows = np.array(given) + 0
    except (TypeError, ValueError):
        rows = np.empty(0)
    if rows.shape != shape:
        fail(f"{opening} should have {shape[0]} rows of {shape[1]} numbers, and is {shown(given)}.")
    if not np.isin(rows, [-1, 1]).all():
        fail(f"{opening} is {shown(given)}.", "Write the levels as -1 and 1.")
    if len(np.unique(rows, axis=0)) < len(rows):
        fail(f"{opening} is {shown(given)}.", "Some row appears twice, so another is missing.")
    return rows


def _is_full(function: Any) -> None:
    for k in (2, 3, 4):
        _design(call(function, k), (2**k, k), as_call(function, [k]))


def _is_balanced(answer: Any) -> None:
    columns = dict(
        zip(["server", "till", "fridge"], _design(answer, (4, 3), "The design").T, strict=True)
    )
    for name, column in columns.items():
        if column.sum():
            fail(f"The {name} is at +1 in {sum(column == 1)} of your rows. It should be in two.")
    for one, other in itertools.combinations(columns, 2):
        if columns[one] @ columns[other]:
            fail(
                f"The {one} and the {other} always change together in your rows.",
                "Their effects could not be told apart. They need all four combinations.",
            )


def _effect(column: Any, y: Any) -> float:
    return float(y[column == 1].mean() - y[column == -1].mean())


KEYS = {
    "L11.1": program(_is_full, "Its balance lets every run tell you about every factor."),
    "L11.2": computes(
        _effect,
        [(_TWO[:, 0], _PIES), (_THREE[_MIXED, 1], _EIGHT)],
        {
            "Take the high level minus the low.": lambda c, y: -_effect(c, y),
            "Subtract means, and not totals.": lambda c, y: c @ y,
            "That is half of it. Each mean is over half of the rows.": lambda c, y: np.mean(c * y),
        },
        "Subtract the mean of `y` where the column is -1 from its mean where the column is +1.",
        "A main effect is an average over the other factors' levels.",
    ),
    "L11.4": computes(
        lambda a, b, y: _effect(a * b, y),
        [(*_TWO.T, _PIES), (*_THREE[_MIXED].T[::2], _EIGHT)],
        {
            "The interaction is half of that difference.": lambda a, b, y: 2 * _effect(a * b, y),
            "That is half of the interaction.": lambda a, b, y: np.mean(a * b * y),
            "Take the effect at the high level minus that at the low.": (
                lambda a, b, y: -_effect(a * b, y)
            ),
            "Multiply the columns, and not their effects.": (
                lambda a, b, y: _effect(a, y) * _effect(b, y)
            ),
        },
        "Find the effect of `a` where `b` is +1, subtract its effect where `b` is -1, and halve.",
        "An interaction is the main effect of the product of two columns.",
    ),
    "L11.7": program(
        _is_balanced,
        "Each column is the product of the other two, or its negative. So each main effect is "
        "mixed with an interaction, and in this canteen those are large.",
    ),
}
