"""A loss system: how many parking spaces to rent."""

import numpy as np
import pandas as pd

from simlab._core.types import Floats
from simlab.course.cases import traps
from simlab.course.cases.client import Client
from simlab.course.cases.clients.servers import delays, visitors
from simlab.course.cases.inputs import Amounts, Arrivals
from simlab.course.cases.logs import Log, World, by_day, clock

OPENS, HOURS, TODAY, LOSS, TICKETS = 8, 10, 20, 9, 15
LETTER = f"""\
I run a small museum, and rent parking spaces for our visitors from the garage next door. We have \
{TODAY} now, and the lease ends next month. How many should I rent? Each price below is for a \
day.

The entrance is open from 08:00 to 18:00, on working days. The spaces are all empty at 08:00, and \
all alike. A driver who finds one free takes it at once. A driver who finds none drives away and \
does not come back, which loses us €{LOSS}. Nobody waits. Cars may stay after 18:00, and that \
costs us nothing. As far as I know, how long people stay does not depend on when they come."""


def _options(rng: np.random.Generator) -> pd.DataFrame:
    spaces, rent = np.arange(15, 50, 5), rng.integers(8, 13)
    return pd.DataFrame({"spaces": spaces, "price": rent * spaces}, [f"{n} spaces" for n in spaces])


def _world(rng: np.random.Generator) -> World:
    stay = rng.uniform(150, 200)
    per_hour = rng.uniform(19, 36) * 60 / stay
    return {"gate": Arrivals((per_hour,) * HOURS), "stays": Amounts.typical(rng, stay, (0.5, 0.7))}


def _losses(world: World, options: pd.DataFrame, rng: np.random.Generator, n: int) -> Floats:
    cars = visitors(world["gate"], world["stays"], rng, n)
    lost = [(delays(*cars, spaces, can_wait=False) > 0).sum(axis=1) for spaces in options["spaces"]]
    return LOSS * np.array(lost, dtype=float)


def _gate(world: World, rng: np.random.Generator, days: int) -> pd.DataFrame:
    arrive, stay = visitors(world["gate"], world["stays"], rng, days, is_past=True)
    return by_day(OPENS, arrive, delay=delays(arrive, stay, TODAY, can_wait=False))


def _stays(world: World, rng: np.random.Generator, days: int) -> pd.DataFrame:
    hidden = world["stays"]
    arrive = world["gate"].draw(rng, days, scale=TICKETS / sum(world["gate"].per_hour))
    stay = hidden.draw(rng, *arrive.shape) * hidden.history(days)[:, None]
    left = 60 * HOURS - arrive if hidden.is_cut_off else np.inf
    return by_day(OPENS, arrive, value=np.minimum(stay, left + 1e-6), is_cut=stay > left)


CLIENT = Client(
    "car-park",
    "spaces, and no queue",
    LETTER,
    "the expected cost of a day: the rent, plus the loss from drivers who find no space",
    {
        "gate": Log(
            "every car that came to the entrance, and whether it found a space",
            "day",
            10,
            2,
            "Cars in the day",
            _gate,
            lambda x: {
                "Date": clock(x, "%Y-%m-%d"),
                "Time": clock(x, "%H:%M:%S"),
                "Result": np.where(x["delay"] > 0, "FULL", "parked"),
            },
        ),
        "stays": Log(
            f"the tickets of about {TICKETS} cars a day, picked at random",
            "day",
            10,
            2,
            "Stay (minutes)",
            _stays,
            lambda x: {
                "In": clock(x, "%Y-%m-%d %H:%M"),
                "Out": clock(x, "%Y-%m-%d %H:%M", x["value"]),
            },
            impossible="1970-01-01 00:00",
        ),
    },
    [(traps.RUSH, "gate"), (traps.CHANGE, "gate"), (traps.CUT_OFF, "stays")],
    _options,
    _world,
    _losses,
    n_runs=40_000,
)
