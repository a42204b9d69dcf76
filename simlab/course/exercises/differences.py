"""The first event at which a reader's canteen goes wrong, and the usual bug behind it."""

import math
from dataclasses import dataclass

from simlab.course.exercises.lunches import BEGINS_WITH, KINDS, PLENTY, Lunch, Times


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

    def cause(self) -> str:
        """The usual bug that makes this event the first to go wrong."""
        if self.kind == "arrive":
            return self._of_arrival()
        if self.kind == "balk":
            return self._of_balking()
        if (self.diner, "balk") in self.ours:
            return "This diner has balked, and should do nothing more. Use `return` after that."
        if self.wanted is None or (not self.lunch.serve[self.diner] and self._used_the_servery()):
            return "This diner's `serve` is 0, so they go straight to the tills."
        return self._of_ending() if self.kind in BEGINS_WITH else self._of_starting()

    def _used_the_servery(self) -> bool:
        return (self.diner, "order") in self.theirs

    def _of_arrival(self) -> str:
        if self.given is None:
            return "Record every diner's arrival, and return the trace only when the run has ended."
        if self.diner and _at(self.given, sum(self.lunch.arrive[: self.diner + 1])):
            return "`arrive` holds times on the clock. You used them as gaps between arrivals."
        return "A diner arrives at their time in `arrive`, and does not wait for anyone to finish."

    def _of_balking(self) -> str:
        now = self.lunch.arrive[self.diner]
        inside = sum(self.ours.get((i, "leave"), 0) > now for i in range(self.diner))
        state = f"The hall then holds {inside}, and has room for {self.lunch.room}."
        if self.given is None:
            return f"{state} Count everyone from the door until they have paid, and test with >=."
        return f"{state} Test before you count the newcomer, and count down when a diner leaves."

    def _of_ending(self) -> str:
        lunch, name = self.lunch, "serve" if self.kind == "served" else "pay"
        start, needs = self.ours[self.diner, BEGINS_WITH[self.kind]], getattr(lunch, name)
        need, rule = needs[self.diner], f"It should end `{name}[diner]` seconds after it starts."
        if self.given is None:
            return (
                f'Schedule and record "{self.kind}". If you did, the run may stop too soon: '
                "`return trace` must come after the loop, and not inside it."
            )
        causes = {
            f"You used the length of the service as the time on the clock. {rule}": [need],
            "The service took no time. In SimPy, a timeout needs `yield` before it.": [start],
            "You waited for a time on the clock. A timeout takes a length.": [2 * start + need],
            f"You counted from the arrival. {rule}": [lunch.arrive[self.diner] + need],
            f"You used another diner's time. {rule}": [start + other for other in needs],
            f"You used the time of the other station. {rule}": [
                start + other[self.diner] for other in (lunch.serve, lunch.pay)
            ],
        }
        return next((cause for cause, times in causes.items() if _at(self.given, *times)), rule)

    def _of_starting(self) -> str:
        desk = "server" if self.kind == "order" else "till"
        end = self.diner, "served" if self.kind == "order" else "leave"
        if self.given is None and _at(self.theirs.get(end), self.ours[end]):
            return f'The diner finishes at the right time. Record "{self.kind}" in the trace too.'
        if self.given is None and self.lunch.tills == PLENTY:
            return f'Record "{self.kind}" as soon as the diner arrives.'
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
            return (
                f"Every {desk} is busy then, so the diner must wait. Mark a {desk} as busy for the "
                "whole service, and record the start only when the wait is over."
            )
        if desk == "server" and _at(self.given, *self._all("leave")):
            return "Your server stays with a diner until they have paid. Release the server sooner."
        return (
            f"A {desk} is free then, and the diner is left waiting. When a service ends, start the "
            f"next diner, or else mark the {desk} as free. Check the number of {desk}s too."
        )

    def _all(self, kind: str) -> list[float]:
        return [time for (_, other), time in self.theirs.items() if other == kind]
