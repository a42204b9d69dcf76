"""Checks of the reader's code in lab 5."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from simlab.course.exercises.calling import call, shown
from simlab.course.exercises.lunches import Lunch
from simlab.course.exercises.programs import computes, fail, program
from simlab.course.exercises.traces import CANTEEN, HALLS, traces

_FAULTS: dict[str, Callable[[Lunch], Lunch]] = {
    "lets one diner too many into the hall": lambda x: replace(x, room=x.room + 1),
    "has one server more than it was given": lambda x: replace(x, servers=x.servers + 1),
    "uses only one till, however many it is given": lambda x: replace(x, tills=1),
    "gives each diner another diner's paying time": (
        lambda x: replace(x, pay=[*x.pay[1:], *x.pay[:1]])
    ),
}


def _model(fault: Callable[[Lunch], Lunch]) -> Callable[..., Any]:
    def model(arrive: Any, serve: Any, pay: Any, servers: int, tills: int, room: int) -> Any:
        return fault(Lunch(list(arrive), list(serve), list(pay), servers, tills, room)).trace()

    return model


def _catches_the_faults(test: Any) -> None:
    verdict = call(test, _model(lambda lunch: lunch))
    if not isinstance(verdict, bool | np.bool_):
        fail(f"The test should return True or False, and gives {shown(verdict)}.")
    if not verdict:
        fail(
            "Your test rejects a sound canteen.",
            "Try it on your repaired model A, and check the times that you worked out on paper.",
            "If it passes there, look for a tie: sound models may differ when a diner arrives just "
            "as another leaves. Compare tables, and not the order of a trace's entries.",
        )
    if missed := [name for name, fault in _FAULTS.items() if call(test, _model(fault))]:
        fail(
            f"Your test catches {len(_FAULTS) - len(missed)} of the {len(_FAULTS)} faulty models.",
            f"It passes one that {missed[0]}. Add diners for whom that would change something.",
        )


def _day(arrive: list[float], leave: list[float]) -> pd.DataFrame:
    day = pd.DataFrame({"arrive": arrive, "leave": leave}, dtype=float)
    stayed = day["arrive"].where(day["leave"].notna())
    balk = day["arrive"].where(stayed.isna())
    return day.assign(balk=balk, order=stayed + 3, served=stayed + 8, pay=stayed + 9)


def _stays(day: pd.DataFrame) -> Any:
    return day["leave"] - day["arrive"]


def _repaired(lesson: str) -> Any:
    return traces(CANTEEN, HALLS, lesson, advice=None)


KEYS = {
    "L5.2": _repaired("Each server stayed with a diner until they had paid."),
    "L5.3": computes(
        lambda day: _stays(day).sum() / day["leave"].max(),
        [
            (_day([10, 20, 30], [50, math.nan, 100]),),
            (_day([5, 6, 7, 8, 40], [90, 30, math.nan, 60, math.nan]),),
        ],
        {
            "Count only the diners who entered, and not those who balked.": (
                lambda day: len(day) * _stays(day).mean() / day["leave"].max()
            ),
            "A stay starts at `arrive`. Those in the queue are inside too.": (
                lambda day: (day["leave"] - day["order"]).sum() / day["leave"].max()
            ),
            "That is W, the mean stay. Multiply it by the rate of entering.": (
                lambda day: _stays(day).mean()
            ),
            "The run lasts until the last diner leaves, and not until the last arrives.": (
                lambda day: _stays(day).sum() / day["arrive"].max()
            ),
            "The run starts at time 0, and not at the first arrival.": (
                lambda day: _stays(day).sum() / (day["leave"].max() - day["arrive"].min())
            ),
        },
        "Divide the number who entered by the length of the run, and multiply by their mean stay.",
        "Now try it on day_b, and compare the result with the size of the hall.",
    ),
    "L5.4": _repaired("The door forgot the diners who were being served."),
    "L5.6": _repaired("Every diner had tills of their own."),
    "L5.7": program(
        _catches_the_faults, "A few diners are enough, if every rule matters to one of them."
    ),
}
