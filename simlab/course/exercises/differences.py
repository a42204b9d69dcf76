"""The first event at which a reader's canteen goes wrong, and the usual bug behind it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from simlab.course.exercises.lunches import BEGINS_WITH, KINDS, PLENTY, Lunch, Times

# The same symptom has other causes in an event loop than in SimPy.
IN_A_LOOP = {
    "never ends": "Schedule it. If you did, `return trace` may be inside the loop, not after it.",
    "never starts": "When a diner leaves, start the next one, or else mark the till as free.",
    "early": "Mark the till as busy when a diner starts, and queue anyone who then arrives.",
    "late": "When a diner leaves, start the next one, or else mark the till as free.",
}
IN_SIMPY = {
    "never ends": "Record it after the timeout. Use this function's `env`, and not an example's.",
    "never starts": (
        "Record it. If you did, the process may end too soon: check the indentation of `return`, "
        "and make the Resource with this function's `env`."
    ),
    "early": (
        "Make the Resource once, outside the process, with the capacity that was passed in. "
        "`yield` the request, and then record and take the time inside the `with` block."
    ),
    "late": (
        "Give each station its own Resource, with the capacity that was passed in. End each "
        "`with` block when its service ends."
    ),
}


def _at(time: float | None, *others: float | None) -> bool:
    return any(time is not None and x is not None and abs(time - x) < 1e-6 for x in others)


@dataclass(frozen=True)
class Difference:
    """One event of one diner, whose time is wrong. None means that it does not happen."""

    lunch: Lunch
    ours: Times
    theirs: Times
    diner: int
    kind: str

    @classmethod
    def first(cls, lunch: Lunch, theirs: Times) -> "Difference | None":
        ours = lunch.times()
        wrong = [
            (min(ours.get(key, math.inf), theirs.get(key, math.inf)), KINDS.index(key[1]), key)
            for key in ours | theirs
            if not _at(ours.get(key), theirs.get(key))
        ]
        return cls(lunch, ours, theirs, *min(wrong)[2]) if wrong else None

    @property
    def wanted(self) -> float | None:
        return self.ours.get((self.diner, self.kind))

    @property
    def given(self) -> float | None:
        return self.theirs.get((self.diner, self.kind))

    @property
    def is_of_a_length(self) -> bool:
        """Whether a service ends, but at the wrong time."""
        return self.kind in BEGINS_WITH and self.given is not None

    def __str__(self) -> str:
        wanted = "should not happen" if self.wanted is None else f"belongs at time {self.wanted:g}"
        given = (
            "your trace does not have it"
            if self.given is None
            else f"yours has it at time {self.given:g}"
        )
        return (
            f'The first event that differs is "{self.kind}" of diner {self.diner}. '
            f"It {wanted}, and {given}."
        )

    def cause(self, advice: Mapping[str, str]) -> str:
        """The usual bug that makes this event the first to go wrong."""
        if self.kind == "arrive":
            return self._of_arrival()
        if self.kind == "balk":
            return self._of_balking()
        if (self.diner, "balk") in self.ours:
            return "This diner has balked, and should do nothing more. Use `return` after that."
        if self.wanted is None or (advice is IN_SIMPY and self._queued_for_nothing()):
            return (
                "This diner's `serve` is 0. They go straight to the tills, and request no server."
            )
        if self.kind not in BEGINS_WITH:
            return self._of_starting(advice)
        return advice["never ends"] if self.given is None else self._of_ending()

    def _queued_for_nothing(self) -> bool:
        """Whether a user of the fridge pays late, where others use the servery."""
        is_late = self.kind == "pay" and (self.given or math.inf) > (self.wanted or 0)
        return is_late and any(self.lunch.serve) and not self.lunch.serve[self.diner]

    def _of_arrival(self) -> str:
        if self.given is None:
            return "Record every diner's arrival, and return the trace only when the run has ended."
        if self.diner and _at(self.given, sum(self.lunch.arrive[: self.diner + 1])):
            return "`arrive` holds times on the clock. You used them as gaps between arrivals."
        return "A diner arrives at their time in `arrive`, and does not wait for anyone to finish."

    def _of_balking(self) -> str:
        now = self.lunch.arrive[self.diner]
        inside = sum(self.ours.get((i, "leave"), 0) > now for i in range(self.diner))
        state = f"The hall then holds {inside}, and its limit is {self.lunch.room}."
        if self.given is None:
            return (
                f"{state} Count everyone from the door until they have paid, in one count that "
                "all the diners share. Balk if it is >= room."
            )
        return f"{state} Test before you count the newcomer, and count down when a diner leaves."

    def _of_ending(self) -> str:
        lunch, name = self.lunch, "serve" if self.kind == "served" else "pay"
        start, needs = self.ours[self.diner, BEGINS_WITH[self.kind]], getattr(lunch, name)
        need, rule = needs[self.diner], f"It should end `{name}[diner]` seconds after it starts."
        others = [start + other[self.diner] for other in (lunch.serve, lunch.pay)]
        causes = {
            "You used the length of the service as the time on the clock.": [need],
            "The service took no time. In SimPy, a timeout needs `yield` before it.": [start],
            "You counted from the arrival.": [lunch.arrive[self.diner] + need],
            "You used the time of the other station.": others if any(lunch.serve) else [],
            "You used another diner's time.": [start + other for other in needs],
            "You added the clock twice. A timeout takes a length.": [2 * start + need],
        }
        fitting = [cause for cause, times in causes.items() if _at(self.given, *times)]
        return f"{' Or: '.join(fitting)} {rule}".strip()

    def _of_starting(self, advice: Mapping[str, str]) -> str:
        desk = "server" if self.kind == "order" else "till"
        end = self.diner, "served" if self.kind == "order" else "leave"
        if self.given is None and _at(self.theirs.get(end), self.ours[end]):
            return f'The diner finishes at the right time. Record "{self.kind}" in the trace too.'
        if self.lunch.tills == PLENTY:
            return f'Record "{self.kind}" as soon as the diner arrives, at the time on the clock.'
        is_early = self.given is not None and self.given < (self.wanted or 0)
        now, rival = (self.given, self.ours) if is_early else (self.wanted, self.theirs)
        if any(_at(now, t) for (i, k), t in rival.items() if k == self.kind and i != self.diner):
            return "The wrong diner left the queue. Take the one who has waited longest."
        if (
            is_early
            and self.kind == "pay"
            and (now or 0) < self.ours.get((self.diner, "served"), 0)
        ):
            return "This diner has no food yet. Paying comes after the servery."
        if is_early:
            return f"Every {desk} is busy then, so the diner must wait. {advice['early']}"
        if desk == "server" and _at(self.given, *self._all("leave")):
            return "Your server stays with a diner until they have paid. Release the server sooner."
        return f"A {desk} is free then. {advice['late' if self.given else 'never starts']}"

    def _all(self, kind: str) -> list[float]:
        return [time for (_, other), time in self.theirs.items() if other == kind]
