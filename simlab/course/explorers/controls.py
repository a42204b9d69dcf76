"""The controls of an explorer. Each has a fixed list of values, so the book can draw them all."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from simlab._core import checks


class Control:
    def __init__(self, label: str, values: Iterable[Any], *, start: Any = ...) -> None:
        if not isinstance(label, str) or not label.strip():
            raise TypeError(checks.message("label", "be the words to show beside a control", label))
        if isinstance(values, str | set) or not isinstance(values, Iterable):
            raise TypeError(checks.message(f"the values of {label!r}", "be a list or dict", values))
        self.label = label
        if isinstance(values, Mapping):
            self.words, self.values = [str(key) for key in values], list(values.values())
        else:
            self.values = [v.item() if isinstance(v, np.generic) else v for v in values]
            self.words = [_in_words(value) for value in self.values]
        if not self.words or len(set(self.words)) < len(self.words):
            rule = "be one or more, all different"
            raise ValueError(checks.message(f"the values of {label!r}", rule, self.words))
        self.start = 0 if start is ... else self._position(start)

    def _position(self, start: Any) -> int:
        if _in_words(start) in self.words:
            return self.words.index(_in_words(start))
        for position, value in enumerate(self.values):
            if value is start or np.array_equal(value, start):
                return position
        raise ValueError(checks.message("start", f"be one of {self.words}", start))


class Slider(Control):
    """A slider for `explore` or `step_through`, over values that have an order.

    Parameters
    ----------
    label : str
        The words beside the control.
    values : list or dict
        The values on offer. A dict maps the words shown to the values passed.
    start : optional
        The value to begin with, or its words. By default, the first.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.Slider("Replications", [5, 10, 2000], start=10).words
    ['5', '10', '2,000']
    """


class Choice(Control):
    """A drop-down list for `explore` or `step_through`, with the arguments of `Slider`.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.Choice("Streams", {"independent": False, "common": True}).values
    [False, True]
    """


def as_control(name: str, given: Any) -> Control:
    """A bare list or dict becomes a slider if it holds numbers, and a choice otherwise."""
    if isinstance(given, Control):
        return given
    label = name.replace("_", " ")
    choice = Choice(label[:1].upper() + label[1:], given)
    if all(checks.is_number(value) and not isinstance(value, bool) for value in choice.values):
        return Slider(choice.label, dict(zip(choice.words, choice.values, strict=True)))
    return choice


def _in_words(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return f"{value:,.10g}" if checks.is_number(value) else str(value)
