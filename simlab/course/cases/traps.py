"""What a case may hide: how each trap changes an input, and how it shows in the log."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from simlab._core import style
from simlab.course.cases.inputs import Arrivals

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from simlab.course.cases.logs import Log


@dataclass(frozen=True)
class Trap:
    name: str
    lesson: str
    chapter: int
    set_in: Callable[[Any, np.random.Generator, Log], Any]  # returns the changed input
    draw: Callable[[Axes, pd.DataFrame, Any, Log], None]  # from the records, and that input


def _add_rush(arrivals: Arrivals, rng: np.random.Generator, log: Log) -> Arrivals:
    shape = np.ones(len(arrivals.per_hour))
    start = rng.integers(1, len(shape) - 3)
    shape[start : start + 2] = rng.uniform(2.2, 3)
    return replace(arrivals, per_hour=tuple(arrivals.per_hour * shape / shape.mean()))


def _add_days(hidden: Any, rng: np.random.Generator, log: Log) -> Any:
    low = 0.22 if isinstance(hidden, Arrivals) else 0.25
    return replace(hidden, day_cv=rng.uniform(low, low + 0.08))


def _add_change(hidden: Any, rng: np.random.Generator, log: Log) -> Any:
    until = round(log.n_first * rng.uniform(0.4, 0.6))
    return replace(hidden, earlier=rng.uniform(0.55, 0.68), until=until)


def _draw_hours(ax: Axes, records: pd.DataFrame, hidden: Any, log: Log) -> None:
    hours = records["moment"].dt.hour.value_counts() / records["unit"].nunique()
    ax.bar(hours.index, hours, 0.9, align="edge", color=style.SKY)
    ax.axhline(hours.mean(), label="the average", **style.TRUTH)
    ax.set(xlabel="Hour of the day", ylabel="Arrivals in an hour")
    style.legend_above(ax)


def _by_unit(ax: Axes, records: pd.DataFrame, hidden: Any, log: Log) -> tuple[Any, float]:
    """Plot each day's count or mean. Return them, and their standard deviation by chance."""
    groups = records.groupby(records["unit"] + 1)
    values = groups.size() if isinstance(hidden, Arrivals) else groups["value"].mean()
    ax.plot(values.index, values, "o", color=style.BLUE, ms=4)
    ax.set(xlabel=f"{log.unit.capitalize()} of the log", ylabel=log.measure)
    ax.update_datalim([(1, 0)])
    ax.locator_params(axis="x", integer=True)
    if isinstance(hidden, Arrivals):
        return values, float(np.sqrt(values.mean()))
    return values, float(np.sqrt((groups["value"].var() / groups.size()).mean()))


def _draw_days(ax: Axes, records: pd.DataFrame, hidden: Any, log: Log) -> None:
    values, by_chance = _by_unit(ax, records, hidden, log)
    ends = values.mean() - 2 * by_chance, values.mean() + 2 * by_chance
    ax.axhspan(*ends, color="0.9", zorder=0, label="where 95% would lie, if all days were alike")
    style.legend_above(ax)


def _draw_change(ax: Axes, records: pd.DataFrame, hidden: Any, log: Log) -> None:
    _by_unit(ax, records, hidden, log)
    ax.axvline(hidden.until + 0.5, label="the change", **style.TRUTH)
    style.legend_above(ax)


def _draw_neighbours(ax: Axes, records: pd.DataFrame, hidden: Any, log: Log) -> None:
    values = records["value"].to_numpy()
    ax.plot(values[:-1], values[1:], ".", color=style.BLUE, ms=4)
    ax.set(xlabel=log.measure, ylabel="The next one")


def _draw_closing(ax: Axes, records: pd.DataFrame, hidden: Any, log: Log) -> None:
    hours = records["moment"].dt.hour + records["moment"].dt.minute / 60
    for is_cut, marker, label in [(False, ".", "left"), (True, "x", "still there at closing")]:
        rows = records["is_cut"] == is_cut
        ax.plot(hours[rows], records["value"][rows], marker, ms=5, label=label)
    ax.set(xlabel="Hour of arrival", ylabel=log.measure)
    style.legend_above(ax)


RUSH = Trap(
    "a rush",
    "Two hours are much busier than the rest, so a model with the average rate is too hopeful.",
    32,
    _add_rush,
    _draw_hours,
)
DAYS = Trap(
    "days that differ",
    "Whole days are high or low, by more than chance. The bad days cost more than the good days "
    "save, and the log holds less information than its length suggests.",
    32,
    _add_days,
    _draw_days,
)
CHANGE = Trap(
    "a change half-way",
    "The level rose in the middle of the log, and stayed there. Only the later part describes the "
    "system as it is now.",
    31,
    _add_change,
    _draw_change,
)
MEMORY = Trap(
    "values that depend on each other",
    "High values come together. Independent draws from the right distribution miss those runs of "
    "bad luck, and the log holds less information than its length suggests.",
    7,
    lambda hidden, rng, log: replace(hidden, memory=rng.uniform(0.7, 0.85)),
    _draw_neighbours,
)
CUT_OFF = Trap(
    "stays cut off at closing",
    "Every stay that had not ended by closing time was recorded as ending then. Those stays are "
    "longer than they look, and must be fitted as censored.",
    31,
    lambda hidden, rng, log: replace(hidden, is_cut_off=True),
    _draw_closing,
)
