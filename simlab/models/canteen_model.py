"""The labs' canteen: a door, a servery and tills. It is synthetic, and its times are in seconds."""

import heapq
import math
from collections import deque

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from simlab._core import checks, streams
from simlab._core.types import Floats, Seed

EVENTS = pd.Index(["arrive", "order", "served", "pay", "leave"])
SERVERY, TILLS = 0, 1

# What the labs' reader must estimate from the log. Lab 12 reveals it.
_QUARTER = 900
_ARRIVALS_A_MINUTE = np.array([1.2, 1.8, 5.6, 4.8, 2.4, 2.0, 5.0, 3.0, 1.4, 0.8])
_FRIDGE_SHARE, _CASH_SHARE = 0.15, 0.2


def canteen_trace(
    arrive: ArrayLike,
    serve: ArrayLike,
    pay: ArrayLike,
    servers: int = 3,
    tills: int = 2,
    room: float = 20,
) -> pd.DataFrame:
    """Follow these diners through the labs' canteen. It draws no random numbers.

    A diner who finds the hall full goes elsewhere. The others queue for a server and then for a
    till, first come first served. In a tie, a service ends before a diner arrives.

    Parameters
    ----------
    arrive : list or array
        When each diner reaches the door, in order.
    serve, pay : list or array
        How long each would take at the servery, and at a till. A diner whose ``serve`` is 0 goes
        straight to the tills.
    servers, tills : int
    room : int
        The most diners that the hall holds, waiting or not. It may be ``math.inf``.

    Returns
    -------
    DataFrame
        A row for each diner, with the times at which they ``arrive``, ``order`` from a server, are
        ``served``, begin to ``pay``, and ``leave``. What never happens to a diner is NaN.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.models.canteen_trace([0, 10, 20], [40, 30, 50], [20, 20, 20], servers=1, room=2)
       arrive  order  served   pay  leave
    0     0.0    0.0    40.0  40.0   60.0
    1    10.0   40.0    70.0  70.0   90.0
    2    20.0    NaN     NaN   NaN    NaN
    """
    arrive, serve, pay = _checked(arrive=arrive, serve=serve, pay=pay)
    free = [checks.count("servers", servers), checks.count("tills", tills)]
    if room != math.inf:
        checks.count("room", room)
    starts = _starts(arrive.tolist(), [serve.tolist(), pay.tolist()], free, room)
    order, paying = np.array(starts)
    return pd.DataFrame(np.c_[arrive, order, order + serve, paying, paying + pay], columns=EVENTS)


def _checked(**given: ArrayLike) -> list[Floats]:
    arrays = [np.asarray(times, dtype=float) for times in given.values()]
    for name, times in zip(given, arrays, strict=True):
        if times.ndim != 1 or times.shape != arrays[0].shape:
            rule = f"have one time for each of the {arrays[0].size} diners"
            raise ValueError(checks.message(name, rule, given[name]))
        if (wrong := times[~np.isfinite(times) | (times < 0)]).size:
            raise ValueError(checks.message(name, "hold times of 0 or more", wrong[0]))
    if np.any(np.diff(arrays[0]) < 0):
        raise ValueError("arrive must be in order. For gaps between arrivals, pass np.cumsum(gaps)")
    return arrays


def _starts(
    arrive: list[float], needs: list[list[float]], free: list[int], room: float
) -> list[list[float]]:
    """When each diner's service begins, at each station. This is the event loop of lab 3."""
    starts = [[math.nan] * len(arrive) for _ in free]
    queues: list[deque[int]] = [deque() for _ in free]
    ends: list[tuple[float, int, int]] = []
    inside = 0

    def start(clock: float, station: int, diner: int) -> None:
        starts[station][diner] = clock
        heapq.heappush(ends, (clock + needs[station][diner], diner, station))

    def join(clock: float, station: int, diner: int) -> None:
        if free[station]:
            free[station] -= 1
            start(clock, station, diner)
        else:
            queues[station].append(diner)

    for newcomer, at_door in enumerate([*arrive, math.inf]):  # The last one empties the hall.
        while ends and ends[0][0] <= at_door:
            clock, diner, station = heapq.heappop(ends)
            if queues[station]:
                start(clock, station, queues[station].popleft())
            else:
                free[station] += 1
            if station == SERVERY:
                join(clock, TILLS, diner)
            else:
                inside -= 1
        if inside < room and at_door < math.inf:
            inside += 1
            join(at_door, SERVERY if needs[SERVERY][newcomer] else TILLS, newcomer)
    return starts


def canteen_truth(rng: Seed = None) -> pd.DataFrame:
    """One lunch's diners, from the true inputs behind `~simlab.datasets.canteen_log`.

    Lab 12 ends with it. To use it sooner spoils the labs.

    Parameters
    ----------
    rng : int, Generator or None

    Returns
    -------
    DataFrame
        A row for each diner: ``arrive``, ``serve`` and ``pay``, as `canteen_trace` takes them;
        ``unlogged``, the part of ``pay`` that the log misses; and whether the diner pays in
        ``cash``, and would use a ``fridge``.

    Examples
    --------
    >>> import simlab as sl
    >>> diners = sl.models.canteen_truth(rng=1)
    >>> day = sl.models.canteen_trace(diners["arrive"], diners["serve"], diners["pay"])
    >>> len(day) == len(diners)
    True
    """
    rng = streams.generator(rng)
    counts = rng.poisson(_ARRIVALS_A_MINUTE * _QUARTER / 60)
    n = counts.sum()
    quarters = np.repeat(np.arange(len(counts)), counts.astype(np.intp))
    cash, unlogged = rng.random(n) < _CASH_SHARE, rng.uniform(6, 12, n)
    diners = {
        "arrive": np.sort(_QUARTER * (quarters + rng.random(n))),
        "serve": rng.lognormal(3.77, 0.45, n),
        "pay": unlogged + rng.gamma(9, np.where(cash, 40, 16) / 9),
        "unlogged": unlogged,
        "cash": cash,
        "fridge": rng.random(n) < _FRIDGE_SHARE,
    }
    return pd.DataFrame(diners)
