"""Fixed diners on whom to try a reader's canteen, and what should happen to them."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from simlab.models.canteen_model import canteen_trace

Times = dict[tuple[int, str], float]  # by diner and kind of event
KINDS = ["arrive", "balk", "served", "leave", "order", "pay"]  # At one time, causes come first.
_STORY = ["arrive", "balk", "order", "served", "pay", "leave"]
PLENTY = 100  # of tills or of room, so that it delays nobody
BEGINS_WITH = {"served": "order", "leave": "pay"}


@dataclass(frozen=True)
class Lunch:
    arrive: list[float]
    serve: list[float]
    pay: list[float]
    servers: int = 1
    tills: int = 1
    room: int = PLENTY

    def times(self) -> Times:
        table = canteen_trace(**vars(self)).to_dict("list")
        table["balk"] = [
            at_door if math.isnan(left) else math.nan
            for at_door, left in zip(table["arrive"], table["leave"], strict=True)
        ]
        events = ((i, kind, time) for kind in KINDS for i, time in enumerate(table[kind]))
        return {(i, kind): time for i, kind, time in events if not math.isnan(time)}

    def trace(self) -> list[tuple[float, str, int]]:
        """As a reader's model would return it."""
        events = [(time, kind, diner) for (diner, kind), time in self.times().items()]
        return sorted(events, key=lambda event: (event[0], event[2], _STORY.index(event[1])))

    def has_ties(self) -> bool:
        """Right programs may differ on these."""
        causes = [t for (_, kind), t in self.times().items() if kind in ("arrive", *BEGINS_WITH)]
        return len(set(causes)) < len(causes)


def lunches(settings: Sequence[dict[str, int]], servery: float = 1) -> Iterator[Lunch]:
    """The smallest come first, as the easiest to follow. ``servery`` is the share who go there."""
    draw = random.Random(0).random  # the one method whose numbers Python promises to keep

    def seconds(n: int, most: int) -> list[float]:
        return [3 + int(most * draw()) + 0.5 * (n > 10 and draw() < 0.5) for _ in range(n)]

    for n, setting in itertools.product([1, 2, 3, 4, 6, 9, 14], settings):
        while True:
            gaps = [gap + 150 * (draw() < 0.15) for gap in seconds(n, 20)]  # The hall may empty.
            serve = [time * (draw() < servery) for time in seconds(n, 60)]
            lunch = Lunch([*itertools.accumulate(gaps)], serve, seconds(n, 50))
            if not (lunch := replace(lunch, **setting)).has_ties():  # type: ignore[arg-type]
                yield lunch
                break
