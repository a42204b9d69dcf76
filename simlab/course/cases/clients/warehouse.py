"""An inventory with lost sales: the level up to which a warehouse should order."""

import numpy as np
import pandas as pd

from simlab._core.types import Floats
from simlab.course.cases import traps
from simlab.course.cases.client import Client
from simlab.course.cases.inputs import Amounts
from simlab.course.cases.logs import FIRST_DAY, Log, World, clock

WEEKS, A_NIGHT, LOSS = 13, 0.02, 4
LETTER = f"""\
Our warehouse sells crates of bottled water to shops, on all seven days of the week. Every Sunday \
night we order enough to bring our stock, counting what is already on its way, up to a fixed \
level. I must choose that level for the next quarter, and rent the floor space for it. Each price \
below is for the whole quarter.

The quarter is {WEEKS} weeks, and starts on a Monday morning with the stock at that level and \
nothing on its way. Each day runs in this order. Deliveries come in the morning. We then sell \
what shops ask for, or as much of it as we have. The rest they buy elsewhere, which loses us \
€{LOSS} a crate. Each crate that is in stock at night costs us €{A_NIGHT}. An order that takes \
one day arrives on Monday morning. Orders arrive whole, whatever their size, and a later one \
may overtake an earlier. Leave out what we pay for the water, crates that are on their way, \
and whatever is left at the end."""


def _options(rng: np.random.Generator) -> pd.DataFrame:
    levels, rent = np.arange(500, 1700, 200), rng.integers(8, 15) / 10
    names = [f"up to {level}" for level in levels]
    return pd.DataFrame({"level": levels, "price": (rent * levels).round()}, names)


def _world(rng: np.random.Generator) -> World:
    return {
        "demand": Amounts.typical(rng, rng.uniform(45, 85), (0.45, 0.6)),
        "deliveries": Amounts.typical(rng, rng.uniform(5, 9), (0.25, 0.35)),
    }


def _whole_days(times: Floats) -> Floats:
    return np.maximum(1, times.round())


def _losses(world: World, options: pd.DataFrame, rng: np.random.Generator, n: int) -> Floats:
    demand = world["demand"].draw(rng, n, 7 * WEEKS).round()
    takes = _whole_days(world["deliveries"].draw(rng, n, WEEKS)).astype(np.intp)
    return np.array([_quarters(level, demand, takes) for level in options["level"]])


def _quarters(level: float, demand: Floats, takes: np.ndarray) -> Floats:
    n, days = demand.shape
    due = np.zeros((days + 1, n))  # The last row takes whatever comes after the quarter.
    stock, position, cost = np.full(n, float(level)), np.full(n, float(level)), np.zeros(n)
    for day, wanted in enumerate(demand.T):
        stock += due[day]
        sold = np.minimum(stock, wanted)
        stock -= sold
        position -= sold
        cost += LOSS * (wanted - sold) + A_NIGHT * stock
        if day % 7 == 6:
            due[np.minimum(day + takes[:, day // 7], days), np.arange(n)] += level - position
            position[:] = level
    return cost


def _records(hidden: Amounts, rng: np.random.Generator, n: int, every: int) -> pd.DataFrame:
    moments = FIRST_DAY + pd.to_timedelta(every * np.arange(n) + every - 1, unit="D")
    values = hidden.draw(rng, 1, n)[0] * hidden.history(n)
    whole = _whole_days(values) if every > 1 else values.round()
    return pd.DataFrame({"unit": np.arange(n), "moment": moments, "value": whole})


CLIENT = Client(
    "warehouse",
    "stock, with lost sales",
    LETTER,
    "the expected cost of the quarter: the rent, the nights in stock, and the lost sales",
    {
        "demand": Log(
            "the crates that shops asked for on each day, whether or not we had them",
            "day",
            280,
            0.125,
            "Crates asked for",
            lambda world, rng, n: _records(world["demand"], rng, n, 1),
            lambda x: {"Day": clock(x, "%a %d %b %Y"), "Crates": x["value"].astype(int)},
            impossible="-999",
            separator="\t",
        ),
        "deliveries": Log(
            "when each order was placed, and when it came",
            "order",
            40,
            1,
            "Days to deliver",
            lambda world, rng, n: _records(world["deliveries"], rng, n, 7),
            lambda x: {
                "Ordered": clock(x, "%d.%m.%Y"),
                "Received": clock(x, "%d.%m.%Y", 24 * 60 * x["value"]),
            },
            impossible="01.01.1900",
        ),
    },
    [(traps.MEMORY, "demand"), (traps.CHANGE, "demand"), (traps.CHANGE, "deliveries")],
    _options,
    _world,
    _losses,
    n_runs=100_000,
)
