"""Calling a reader's function, so that a crash or an endless loop becomes advice."""

import contextlib
import copy
import inspect
import io
import linecache
import re
import sys
import time
from collections.abc import Iterator
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks
from simlab.course.exercises.keys import WrongForm

# The clock is for a loop whose every line is slow. A few slow lines, such as imports, are let be.
MOST_LINES, MOST_SECONDS, A_FEW_LINES = 1_000_000, 10, 50
_GAP = re.compile(r"(^|=|return|yield)\s*\.\.\.\s*(#.*)?$")
_CAUSES = {
    "is not a generator": "A process needs at least one yield",
    "Invalid yield value": "Yield an event, such as env.timeout(5), and not a number",
    "Negative delay": "env.timeout takes how long to wait, which cannot be below 0",
    "cannot access local variable": "To change a variable of the outer function, use nonlocal",
    "pop from an empty": "Test whether anyone is waiting before you take one from the queue",
    "truth value of a": "`if` and `min` take single values. For arrays, use np.where or np.minimum",
    "out of range": "The last item of a list has no next one, and the first is number 0",
    "out of bounds": "The last item of an array has no next one, and the first is number 0",
    "append() takes exactly one": "To append a tuple, put it in brackets of its own",
    "is not defined": "Check its spelling, and run the cells above. Write np.sqrt, and not sqrt",
}


class Endless(BaseException):
    """It is no Exception, so that the reader's own ``except Exception`` lets it through."""


class Stopped(WrongForm):
    """A key that knows of a likelier cause than an endless loop may catch this."""


class _Watcher:
    """Follows the reader's lines. A browser has no threads or signals with which to stop them."""

    def __init__(self, function: Any) -> None:
        self.modules = {"__main__", getattr(function, "__module__", None)}
        self.deadline = time.monotonic() + MOST_SECONDS
        self.n_lines = 0
        self.lines: set[tuple[str, int]] = set()
        self.raised_at: dict[str, tuple[str, int]] = {}

    def enter(self, frame: FrameType, event: str, detail: Any) -> Any:
        return self.step if frame.f_globals.get("__name__") in self.modules else None

    def step(self, frame: FrameType, event: str, detail: Any) -> Any:
        line = frame.f_code.co_filename, frame.f_lineno
        if event == "exception":  # by its text, since SimPy raises a copy
            self.raised_at.setdefault(repr(detail[1]), line)
        elif event == "line":
            self.lines.add(line)
            self.n_lines += 1
            is_late = self.n_lines > A_FEW_LINES and time.monotonic() > self.deadline
            if self.n_lines > MOST_LINES or is_late:
                raise Endless
        return self.step

    def met_a_gap(self) -> bool:
        return any(_GAP.search(linecache.getline(*line).strip()) for line in self.lines)

    def where(self, error: Exception) -> str:
        file, number = self.raised_at.get(repr(error), ("", 0))
        code = linecache.getline(file, number).strip()
        return f" at line {number}, `{code}`," if code else ""


@contextlib.contextmanager
def _watched(function: Any) -> Iterator[_Watcher]:
    watcher, debugger = _Watcher(function), sys.gettrace()
    with contextlib.redirect_stdout(io.StringIO()):  # A loop that prints would freeze the page.
        sys.settrace(watcher.enter)
        try:
            yield watcher
        finally:
            sys.settrace(debugger)


def call(function: Any, *arguments: Any, blank: Any = ()) -> Any:
    """What it returns for a copy of the arguments. NotImplementedError means it is the starter.

    ``blank`` is the list that a starter returns while it still has a ``...`` in its body.
    """
    if not callable(function):
        rule = "be the function itself, with no brackets after its name"
        raise WrongForm(checks.message("The answer", rule, function))
    copies = copy.deepcopy(arguments)
    try:
        with _watched(function) as watcher, np.errstate(all="ignore"):
            result = function(*copies)
            result = list(result) if inspect.isgenerator(result) else result
    except Endless:
        raise Stopped(
            f"{as_call(function, arguments)} did not end, and was stopped.\nLook for an endless "
            "loop: a `while` whose condition stays true, or an event that always schedules another"
        ) from None
    except NotImplementedError:
        raise
    except Exception as error:
        if "ellipsis" in str(error).lower():
            raise NotImplementedError from None
        causes = [cause for sign, cause in _CAUSES.items() if sign in str(error)]
        said = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0][:200]}"
        opening = f"{as_call(function, arguments)} failed{watcher.where(error)} with {said}"
        raise WrongForm(".\n".join([opening.rstrip("."), *causes])) from None
    is_empty = result is None or (isinstance(result, list) and repr(result) in ("[]", repr(blank)))
    parts = result if isinstance(result, tuple) else [result]
    if any(part is ... for part in parts) or (is_empty and watcher.met_a_gap()):
        raise NotImplementedError
    if result is None:
        raise WrongForm(f"{as_call(function, arguments)} returned nothing. End it with `return`")
    return result


def as_call(function: Any, arguments: Any) -> str:
    """Such as ``profit(80, 100)``, for the reader to try."""
    words = (f"np.array({shown(x)})" if isinstance(x, np.ndarray) else shown(x) for x in arguments)
    return f"`{getattr(function, '__name__', 'function')}({', '.join(words)})`"


def shown(value: Any) -> str:
    if isinstance(value, np.random.Generator):
        return "rng"
    if isinstance(value, pd.DataFrame):
        return f"<a table of {len(value):,} rows>"
    if isinstance(value, np.ndarray | np.generic | pd.Series):
        return shown(value.tolist())
    if isinstance(value, list | tuple):
        items = ", ".join([*map(shown, value[:16]), *["..."] * (len(value) > 16)])
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if isinstance(value, float):
        return f"{value:.6g}"
    return getattr(value, "__name__", None) or repr(value)[:200]
