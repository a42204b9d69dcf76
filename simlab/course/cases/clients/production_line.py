"""Three machines that block each other: where a workshop should put its racks."""

import numpy as np
import pandas as pd

from simlab._core.types import Floats
from simlab.course.cases import traps
from simlab.course.cases.client import Client
from simlab.course.cases.inputs import Amounts
from simlab.course.cases.logs import Log, World, clock, one_after_another

MACHINES, PARTS, A_MINUTE = ("saw", "drill", "polisher"), 150, 5
LETTER = f"""\
My workshop makes {PARTS} table tops each working day. Each goes through the saw, the drill and \
the polisher, in that order. The machines keep stopping to wait for each other, so I want to put \
racks between them. Which racks should I rent? Racks of 8 and 2 have 8 places before the drill and \
2 before the polisher, and each price is for a day.

Each day starts with the line empty, and there is always wood for the saw. A machine works on one \
top at a time. When it finishes, it passes the top to the next machine if that is free, or else \
to the rack between them. If the rack is full, the top stays in the machine, which can do nothing \
until there is a place. Tops keep their order, and moving one takes no time. The polisher can \
always unload. The workshop costs me €{A_MINUTE} a minute, until the last top is polished."""


def _options(rng: np.random.Generator) -> pd.DataFrame:
    places = pd.DataFrame([(1, 1), (3, 3), (8, 2), (2, 8), (8, 8), (16, 16)])
    places.columns, rent = ["before_drill", "before_polisher"], rng.integers(4, 13)
    places.index = [f"racks of {a} and {b}" for a, b in places.to_numpy()]
    return places.assign(price=rent * places.sum(axis=1))


def _world(rng: np.random.Generator) -> World:
    means = rng.uniform(2.2, 2.8) * rng.uniform(0.75, 1, len(MACHINES))
    return {
        name: Amounts.typical(rng, x, (0.5, 0.8)) for name, x in zip(MACHINES, means, strict=True)
    }


def _losses(world: World, options: pd.DataFrame, rng: np.random.Generator, n: int) -> Floats:
    times = np.array([world[name].draw(rng, n, PARTS).T for name in MACHINES])
    return A_MINUTE * np.array([_last_out(times, racks) for racks in options.to_numpy()[:, :2]])


def _last_out(times: Floats, racks: np.ndarray) -> Floats:
    leaves = np.zeros((len(MACHINES) + 1, PARTS + 1, times.shape[2]))  # with a row of 0s before
    for top in range(1, PARTS + 1):
        for j in range(1, len(MACHINES) + 1):
            done = np.maximum(leaves[j - 1, top], leaves[j, top - 1]) + times[j - 1, top - 1]
            if j < len(MACHINES) and top > racks[j - 1] + 1:  # It needs a place to go.
                done = np.maximum(done, leaves[j + 1, top - racks[j - 1] - 1])
            leaves[j, top] = done
    return leaves[-1, -1]


def _log(machine: str) -> Log:
    return Log(
        f"25 tops in a row each day: the {machine}'s working time, without any waiting",
        "day",
        12,
        1,
        "Time for a top (minutes)",
        one_after_another(machine, 7 + MACHINES.index(machine), 25),
        lambda x: {
            "Started": clock(x, "%Y-%m-%dT%H:%M:%S"),
            "Finished": clock(x, "%Y-%m-%dT%H:%M:%S", x["value"]),
        },
        impossible="2000-01-01T00:00:00",
    )


CLIENT = Client(
    "production-line",
    "machines that block each other",
    LETTER,
    "the expected cost of a day: the workshop's minutes, plus the racks",
    {machine: _log(machine) for machine in MACHINES},
    [(trap, name) for trap in (traps.MEMORY, traps.DAYS, traps.CHANGE) for name in MACHINES],
    _options,
    _world,
    _losses,
    n_runs=40_000,
)
