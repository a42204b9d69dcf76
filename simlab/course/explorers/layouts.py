"""Laying out an explorer's frames alike, so that the axes hold still and a redraw is quick.

Finding room for the labels takes Matplotlib half of a redraw. So the places that it finds for one
frame are used again for any frame whose labels need the same room.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

EDGE_PIXELS = 3  # A fresh layout leaves about five blank.


class Layouts:
    def __init__(self) -> None:
        self._known: dict[Hashable, tuple[list[Any], list[Any]]] = {}

    def draw(self, canvas: FigureCanvasAgg) -> None:
        figure = canvas.figure
        if figure.subfigs or not figure.get_constrained_layout():
            canvas.draw()
            return
        needs = _needs(figure)
        if needs not in self._known or not _fits(canvas, *self._known[needs]):
            canvas.draw()
            boxes = [ax.get_position(original=True) for ax in figure.axes]
            self._known[needs] = boxes, [text.get_position() for text in figure.texts]


def _fits(canvas: FigureCanvasAgg, boxes: list[Any], places: list[Any]) -> bool:
    """Draw with the given layout, and say whether all the ink stayed on the page."""
    figure = canvas.figure
    engine = figure.get_layout_engine()
    figure.set_layout_engine("none")
    for ax, box in zip(figure.axes, boxes, strict=True):
        counted = ax.get_in_layout()
        ax.set_position(box)
        ax.set_in_layout(counted)  # set_position would keep it out of a fresh layout
    for text, place in zip(figure.texts, places, strict=True):
        text.set_position(place)
    canvas.draw()
    figure.set_layout_engine(engine)
    pixels, n = np.asarray(canvas.buffer_rgba()), EDGE_PIXELS
    edges = pixels[:n], pixels[-n:], pixels[:, :n], pixels[:, -n:]
    return all((edge == pixels[0, 0]).all() for edge in edges)


def _needs(figure: Figure) -> Hashable:
    """All that decides how much room the labels take."""
    legends = [*figure.legends, *filter(None, (ax.get_legend() for ax in figure.axes))]
    return (
        tuple(figure.get_size_inches()),
        tuple(_axes_needs(ax) for ax in figure.axes),
        tuple(_lines(text.get_text()) for text in figure.texts),
        tuple(tuple(len(text.get_text()) for text in legend.get_texts()) for legend in legends),
    )


def _axes_needs(ax: Axes) -> Hashable:
    titles = ax.get_title("left"), ax.get_title("center"), ax.get_title("right")
    return (
        ax.get_position(original=True).bounds,
        ax.axison,
        tuple(_lines(label) for label in (*titles, ax.get_xlabel(), ax.get_ylabel())),
        max((len(label.get_text()) for label in ax.get_yticklabels()), default=0),
        max((_lines(label.get_text()) for label in ax.get_xticklabels()), default=0),
        max((len(note.get_text()) // 10 for note in ax.texts), default=0),  # They can stick out.
    )


def _lines(text: str) -> int:
    return len(text.splitlines())
