"""Calling a reader's function, so that a crash or an endless loop becomes advice."""

import contextlib
import copy
import dis
import functools
import inspect
import io
import linecache
import re
import sys
import time
from collections.abc import Iterator
from types import CodeType, FrameType
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks
from simlab.course.exercises.keys import WrongForm

# The clock is for a loop whose every line is slow. A few slow lines, such as imports, are let be.
MOST_LINES, MOST_SECONDS, A_FEW_LINES = 1_000_000, 10, 50
_GAP = re.compile(r"(^|=|return|yield)\s*\.\.\.\s*(#.*)?$")
_BAD_YIELD = "Invalid yield value"
_CAUSES = {  # by some of the error's words. The first that fits is given.
    "is not a generator": "A process needs at least one yield",
    _BAD_YIELD: "Yield an event, such as `env.timeout(pay[i])`, and not a number",
    "Negative delay": "env.timeout takes how long to wait, which cannot be below 0",
    "no attribute 'request'": "That is a number. Make a `simpy.Resource`, with a name of its own",
    "cannot access local variable": (
        "It has no value yet. Check the indentation. To change a variable of an outer function, "
        "use nonlocal"
    ),
    "pop from an empty": "Test whether anyone is waiting before you take one from the queue",
    "truth value of a": (
        "`if`, `and`, `min` and `max` take single values. For arrays, use `np.where`, "
        "`(a) & (b)`, `np.minimum` and `np.maximum`"
    ),
    "AxisError": "For the larger or smaller of two numbers, use `max` or `min`, without `np.`",
    "IndexError": (
        "Items are numbered from 0 to `len(...) - 1`. The check has inputs of other sizes than the "
        "lab's, so use only what is passed in"
    ),
    "'list'": "You may have used a whole list where one item is needed, as `pay` for `pay[i]`",
    "append() takes exactly one": "To append a tuple, put it in brackets of its own",
    "'sqrt' is not defined": "Write np.sqrt",
    "is not defined": (
        "Check its spelling, and that this notebook defines it. Text needs quotes. For a variable "
        "of an outer function, write nonlocal and not global"
    ),
}


class Endless(BaseException):
    """It is no Exception, so that the reader's own ``except Exception`` lets it through."""


class Stopped(WrongForm):
    """A key that knows of a likelier cause than an endless loop may catch this."""


@functools.lru_cache(maxsize=64)
def _jumps_to_itself(code: CodeType) -> bool:
    """As ``while True: pass`` does, for which Python 3.11 reports no new line."""
    return any("JUMP" in x.opname and x.argval == x.offset for x in dis.get_instructions(code))


class _Watcher:
    """Follows the reader's lines. A browser has no threads or signals with which to stop them."""

    def __init__(self, function: Any) -> None:
        self.modules = {"__main__", getattr(function, "__module__", None)}
        self.deadline = time.monotonic() + MOST_SECONDS
        self.n_lines = 0
        self.lines: set[tuple[str, int]] = set()
        self.raised_at: dict[str, tuple[str, int]] = {}

    def enter(self, frame: FrameType, event: str, detail: Any) -> Any:
        if frame.f_globals.get("__name__") not in self.modules:
            return None
        frame.f_trace_opcodes = _jumps_to_itself(frame.f_code)
        return self.step

    def step(self, frame: FrameType, event: str, detail: Any) -> Any:
        line = frame.f_code.co_filename, frame.f_lineno
        if event == "exception":  # by its text, since SimPy raises a copy
            self.raised_at.setdefault(repr(detail[1]), line)
        elif event != "return":
            self.lines.add(line)
            self.n_lines += 1
            is_late = self.n_lines > A_FEW_LINES and time.monotonic() > self.deadline
            if self.n_lines > MOST_LINES or is_late:
                raise Endless
        return self.step

    def met_a_gap(self) -> bool:
        return any(_GAP.search(linecache.getline(*line).strip()) for line in self.lines)

    def described(self, error: BaseException) -> str:
        file, number = self.raised_at.get(repr(error), ("", 0))
        code = linecache.getline(file, number).strip()
        where = f" at line {number}, `{code}`," if code else ""
        said = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0][:200]}"
        if isinstance(error, OSError) and error.filename == file:
            where, said = "", _BAD_YIELD  # SimPy tried to quote the line, and a cell has no file.
        cause = next((f".\n{cause}" for sign, cause in _CAUSES.items() if sign in said), "")
        return f"failed{where} with {said.rstrip('.')}{cause}"


@contextlib.contextmanager
def _watched(function: Any) -> Iterator[_Watcher]:
    watcher, debugger = _Watcher(function), sys.gettrace()
    with contextlib.redirect_stdout(io.StringIO()):  # A loop that prints would freeze the page.
        sys.settrace(watcher.enter)
        try:
            yield watcher
        finally:
            sys.settrace(debugger)


def call(function: Any, *arguments: Any, blank: Any = (), rule: str = "") -> Any:
    """What it returns for a copy of the arguments. NotImplementedError means it is the starter.

    ``blank`` is the list that a starter returns while it still has a ``...`` in its body.
    ``rule`` is what to add if it returns nothing.
    """
    if not callable(function):
        form = "be the function itself, with no brackets after its name"
        raise WrongForm(checks.message("The answer", form, function))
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
    except (Exception, SystemExit) as error:
        if "ellipsis" in str(error).lower():
            raise NotImplementedError from None
        raise WrongForm(f"{as_call(function, arguments)} {watcher.described(error)}") from None
    is_empty = result is None or (isinstance(result, list) and repr(result) in ("[]", repr(blank)))
    parts = result if isinstance(result, tuple) else [result]
    if any(part is ... for part in parts) or (is_empty and watcher.met_a_gap()):
        raise NotImplementedError
    if result is None:
        said = f"{as_call(function, arguments)} returned nothing: it never reached a `return`"
        raise WrongForm(f"{said}.\n{rule}".strip().removesuffix("."))
    return result


def as_call(function: Any, arguments: Any) -> str:
    """Such as ``profit(80, 100)``, for the reader to try."""
    words = (f"np.array({shown(x)})" if isinstance(x, np.ndarray) else shown(x) for x in arguments)
    return f"`{getattr(function, '__name__', 'function')}({', '.join(words)})`"


def shown(value: Any) -> str:
    if isinstance(value, np.random.Generator):
        return "rng"
    if isinstance(value, pd.DataFrame):
        is_small = len(value) <= 6
        return f"pd.DataFrame({shown(value.to_dict('list'))})" if is_small else "<a table>"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, np.ndarray | np.generic | pd.Series):
        return shown(value.tolist())
    if isinstance(value, list | tuple):
        items = ", ".join([*map(shown, value[:16]), *["..."] * (len(value) > 16)])
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if isinstance(value, float):
        return "np.nan" if np.isnan(value) else f"{value:.6g}"
    return getattr(value, "__name__", None) or repr(value)[:200]
