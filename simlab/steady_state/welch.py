"""Welch's way to see a warm-up: average over replications, then smooth over time."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from simlab._core import checks, style
from simlab._core.caution import careful, caution
from simlab._core.diagnostics import order
from simlab._core.tables import bookkeeping
from simlab._core.tables.names import names_time
from simlab._core.tables.polars import as_pandas
from simlab._core.tables.shapes import runs_lie_across
from simlab._core.types import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@careful
def welch_average(replications: Any, *, window: int) -> Floats:
    """The smoothed curve that `welch_plot` draws. It is ``window`` values shorter than a run.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.welch_average([[0, 2, 4, 9, 2], [0, 4, 8, 9, 4]], window=1)
    array([0., 3., 6., 6.])
    """
    return _smooth(_average(replications), window)


@careful
def welch_plot(replications: Any, *, window: int, ax: Axes | None = None) -> Axes:
    """Draw the average of several runs, smoothed. The warm-up ends where the curve levels off.

    Parameters
    ----------
    replications : list of series, 2-D array or DataFrame
        One run in each row, all equally long. A single series counts as one run. A DataFrame
        is turned if its labels show time down the rows, and any other such table gets a warning.
    window : int
        Each point is averaged with this many on either side, or near the start with as many as
        there are. Take the smallest window that gives a smooth curve.
    ax : Axes, optional

    Examples
    --------
    >>> import numpy as np
    >>> import simlab as sl
    >>> runs = np.random.default_rng(1).normal(1 - 0.98 ** np.arange(500), size=(20, 500))
    >>> sl.welch_plot(runs, window=25).get_xlabel()
    'Observation'
    """
    average = _average(replications)
    smooth = _smooth(average, window)
    with style.axes(ax) as ax:
        for curve, colour, width, label in [
            (average, "0.8", 0.6, "average of the runs"),
            (smooth, style.BLUE, 1.8, f"smoothed, window {window:,}"),
        ]:
            shown = style.thinned(len(curve))
            ax.plot(shown + 1, curve[shown], color=colour, lw=width, label=label)
        ax.set(xlabel="Observation", ylabel="Mean output")
        style.legend_above(ax)
    return ax


def _average(replications: Any) -> Floats:
    replications = as_pandas(replications)
    if isinstance(replications, pd.DataFrame):
        replications = _runs_in_rows(replications)
    if isinstance(replications, pd.Series):
        order.out_of_order(replications, checks.sample("replications", replications))
    if isinstance(replications, pd.DataFrame | pd.Series):
        replications = replications.to_numpy()
    if not isinstance(replications, list | tuple | np.ndarray) or not len(replications):
        raise TypeError(checks.message("replications", "be a list of runs", replications))
    runs = replications if np.iterable(replications[0]) else [replications]
    total, means = np.zeros(len(runs[0])), np.empty(len(runs))
    for i, run in enumerate(runs):
        values = checks.sample(f"replications[{i}]", run)
        if len(values) != len(total):
            raise ValueError(
                f"replications must be equally long; got {len(total):,} values in run 0 and "
                f"{len(values):,} in run {i}"
            )
        total += values
        means[i] = values.mean()
    _check_direction(means, len(total))
    total /= len(runs)
    return total


def _runs_in_rows(table: pd.DataFrame) -> pd.DataFrame:
    """Without its bookkeeping, and turned if its labels say that time runs down."""
    clocks = [name for name in table.columns if names_time(str(name))]
    if clocks and (run := bookkeeping.run_column(table)) is not None and not table[run].is_unique:
        raise ValueError(
            "replications must have a row for each run; got a row for each observation. Turn it "
            f"with table.pivot(index={run!r}, columns={clocks[0]!r})"
        )
    if clocks:
        table = table.set_index(clocks[0]).sort_index()
    table = bookkeeping.measurements(table, "a point in time")
    if names_time(str(table.index.name)) or runs_lie_across(table) or table.shape[1] == 1:
        return table.T
    return table


def _check_direction(means: Floats, length: int) -> None:
    """Runs are independent, so rows whose means follow on from each other are points in time."""
    n = len(means)
    follow_on = order.is_correlated(means, 0.001) or (n >= order.FEWEST and order.is_sorted(means))
    if follow_on or n > 10 * length:
        cause = (
            f"The table was read as {n:,} runs of {length:,} observations, but it looks as if time "
            "runs down the rows. The curve would then hide any warm-up."
        )
        caution("transposed", cause, "Put one run in each row: pass table.T.", 5)


def _smooth(average: Floats, window: int) -> Floats:
    window = checks.count("window", window, at_least=0)
    width = 2 * window + 1
    if width > len(average):
        rule = f"be under half the length of a run ({len(average):,}, taking each row as a run)"
        raise ValueError(checks.message("window", rule, window))
    centre = average.mean()  # Running sums of small values lose fewer digits.
    sums = np.zeros(len(average) + 1)
    np.cumsum(average - centre, out=sums[1:])
    opening = sums[1 : width - 1 : 2] / np.arange(1, width - 1, 2)
    return centre + np.concatenate([opening, (sums[width:] - sums[:-width]) / width])
