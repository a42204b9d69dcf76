"""Keys that compare a reader's canteen with ours, event by event."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from simlab._core import checks
from simlab.course.exercises.calling import as_call, call, shown
from simlab.course.exercises.differences import IN_SIMPY, Difference
from simlab.course.exercises.keys import Key
from simlab.course.exercises.lunches import KINDS, Times, lunches
from simlab.course.exercises.programs import fail, program

AT_TILLS = ("arrive", "pay", "leave")
CANTEEN = "arrive, serve, pay, servers, tills, room"
HALLS = [{"room": 2}, {"servers": 3, "room": 4}, {"servers": 2, "tills": 3, "room": 3}]


def traces(
    parameters: str,
    settings: Sequence[dict[str, int]],
    lesson: str,
    servery: float = 1,
    advice: Mapping[str, str] | None = IN_SIMPY,
) -> Key:
    """A function of these fields of a `Lunch`, which returns a list of (time, kind, diner).

    With no ``advice``, it names the first event that differs, and leaves the bug to be found.
    """
    kinds = [x for x in KINDS if x != "balk" or "room" in parameters] if servery else AT_TILLS

    def test(function: Any) -> None:
        for lunch in lunches(settings, servery):
            arguments = [getattr(lunch, name) for name in parameters.split(", ")]
            opening = f"The check ran {as_call(function, arguments)}."
            arrivals = [(time, "arrive", diner) for diner, time in enumerate(lunch.arrive)]
            trace = call(function, *arguments, blank=arrivals)
            difference = Difference.first(lunch, _read(trace, kinds, len(lunch.arrive), opening))
            if not (difference and difference.is_of_a_length):  # That would upset the order too.
                _check_order(trace, opening)
            if difference:
                fail(opening, str(difference), difference.cause(advice) if advice else "")

    return program(test, lesson)


def _check_order(trace: Any, opening: str) -> None:
    for earlier, later in itertools.pairwise(trace):
        if later[0] < earlier[0] - 1e-6:
            fail(
                opening,
                f"Its trace goes back in time, from {shown(earlier)} to {shown(later)}.",
                "Record an event only when the clock reaches it. In an event loop, put a future "
                "event on the list with `heapq.heappush`, and not with `append`.",
            )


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
                    fail(
                        opening,
                        f'Its trace has "{kind}" twice for diner {diner}.',
                        "Record each event in one place only, and under the right diner's number.",
                    )
                times[int(diner), kind] = float(time)
            case _:
                fail(opening, f"Its trace has {shown(event)}. {form}")
    return times
