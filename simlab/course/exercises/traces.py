"""Keys that compare a reader's canteen with ours, event by event."""

from collections.abc import Sequence
from typing import Any

from simlab._core import checks
from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.differences import Difference
from simlab.course.exercises.keys import Key
from simlab.course.exercises.lunches import KINDS, Times, lunches
from simlab.course.exercises.programs import fail, program

AT_TILLS = ("arrive", "pay", "leave")


def traces(
    parameters: str,
    settings: Sequence[dict[str, int]],
    lesson: str,
    servery: float = 1,
    names_the_bug: bool = True,
) -> Key:
    """A function of these fields of a `Lunch`, which returns a list of (time, kind, diner)."""
    kinds = KINDS if servery else AT_TILLS

    def test(function: Any) -> None:
        for lunch in lunches(settings, servery):
            arguments = [getattr(lunch, name) for name in parameters.split(", ")]
            opening = f"The check ran {as_call(function, arguments)}."
            arrivals = [(time, "arrive", diner) for diner, time in enumerate(lunch.arrive)]
            given = _read(
                call(function, *arguments, blank=arrivals), kinds, len(lunch.arrive), opening
            )
            if difference := Difference.first(lunch, given):
                fail(opening, str(difference), difference.cause() if names_the_bug else "")

    return program(test, lesson)


def _read(trace: Any, kinds: Sequence[str], n: int, opening: str) -> Times:
    form = 'Return a list of (time, kind, diner), such as [(5, "arrive", 0), ...].'
    if not isinstance(trace, list | tuple):
        fail(opening, f"It gave {shown(trace)}. {form}")
    if not trace:
        fail(opening, "Its trace is empty. Record each event, and run the simulation to its end.")
    times: Times = {}
    for event in trace:
        match event:
            case (time, str(kind), diner) if checks.is_number(time) and checks.is_number(diner):
                if kind not in kinds:
                    fail(opening, f"Its trace has {shown(event)}. The kinds are {list(kinds)}.")
                if diner not in range(n):
                    fail(
                        opening,
                        f"Its trace has {shown(event)}, and there is no diner {shown(diner)}.",
                        "Number the diners from 0, and record the time first and the diner last.",
                    )
                if (diner, kind) in times:
                    fail(opening, f'Its trace has "{kind}" twice for diner {diner}.')
                times[int(diner), kind] = float(time)
            case _:
                fail(opening, f"Its trace has {shown(event)}. {form}")
    return times
