"""Pictures of a metamodel."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

import pandas as pd

from simlab._core import checks, style, text
from simlab._core.types import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def effects(ax: Axes, sizes: pd.Series, margins: pd.Series) -> None:
    errors = None if margins.isna().all() else margins[sizes.index]
    ax.barh(range(len(sizes)), sizes, xerr=errors, color=style.BLUE)
    ax.axvline(0, color="black", lw=0.8)
    ax.set_xlabel("Effect on the response, from low to high")
    style.name_rows(ax, list(sizes.index))


def residuals(ax: Axes, fitted: Floats, misses: Floats) -> None:
    ax.plot(fitted, misses, "o", color=style.BLUE, markersize=4, alpha=0.7)
    ax.axhline(0, color="black", lw=0.8)
    ax.set(xlabel="Fitted value", ylabel="Residual")


def interaction(
    ax: Axes, across: pd.Series, lines: pd.Series, heights: Floats, response: str
) -> None:
    x = across if checks.is_number(across.iloc[0]) else across.map(style.plain)
    looks = zip(itertools.cycle(style.PALETTE), itertools.cycle(["--", "-", ":", "-."]))
    for value, row, (colour, dashes) in zip(lines, heights, looks, strict=False):
        level = text.number(value) if isinstance(value, float) else value
        # The space keeps a name that starts with "_" in the legend.
        ax.plot(x, row, dashes, color=colour, label=style.plain(f" {lines.name} = {level}"))
    ax.set(xlabel=style.plain(across.name), ylabel=style.plain(f"Predicted {response}"))
    style.legend_above(ax)


def contour(ax: Axes, x: pd.Series, y: pd.Series, heights: Floats, runs: pd.DataFrame) -> None:
    for values in (x, y):
        checks.sample(f"the levels of {values.name}", values)
    ax.clabel(ax.contour(x, y, heights, 10, colors=style.BLUE, linewidths=1), fontsize=8)
    ax.plot(runs[x.name], runs[y.name], "o", color="black", markersize=4, clip_on=False)
    ax.set(xlabel=style.plain(x.name), ylabel=style.plain(y.name))
