"""Figures as small pictures with alt text, for notebooks and for the book."""

import base64
import io
import os
from dataclasses import dataclass
from html import escape
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageChops

from simlab._core import checks
from simlab._core.text import printable
from simlab.course.explorers.layouts import Layouts

SCREEN_DPI = 100  # the size on the page
SHARP_DPI = 200  # for a high-density screen
QUICK_DPI = 130  # while a reader waits for a redraw


def building_book() -> bool:
    """Whether output is bound for the static site, where there will be no kernel."""
    return os.environ.get("SIMLAB_BOOK") == "1"


@dataclass(frozen=True)
class Picture:
    pixels: Image.Image
    alt: str
    dpi: int

    @property
    def size(self) -> dict[str, int]:
        width, height = (round(side * SCREEN_DPI / self.dpi) for side in self.pixels.size)
        return {"width": width, "height": height}

    def encode(self, kind: str) -> str:
        """The picture as a "png" or lossless "webp" file, in base 64."""
        file = io.BytesIO()
        # WebP's default effort takes twice as long, and saves nothing on a chart.
        self.pixels.save(file, kind, lossless=True, method=2, quality=25)
        return base64.b64encode(file.getvalue()).decode()

    def url(self, kind: str) -> str:
        return f"data:image/{kind};base64,{self.encode(kind)}"

    def html(self, kind: str) -> str:
        return (
            f'<img class="simlab-picture" src="{self.url(kind)}" alt="{escape(self.alt)}" '
            f'width="{self.size["width"]}" height="{self.size["height"]}" '
            'style="max-width: 100%; height: auto">'
        )

    def output(self, text: str) -> tuple[dict[str, Any], dict[str, Any]]:
        """A notebook output and its metadata. The tests compare ``text``, though not the pixels."""
        # No height: JupyterLab would keep it while it narrows the picture to fit.
        metadata = {"image/png": {"width": self.size["width"], "alt": self.alt}}
        return {"image/png": self.encode("png"), "text/plain": text}, metadata

    def display(self, text: str) -> None:
        from IPython.display import display

        data, metadata = self.output(text)
        display(Output(data), metadata=metadata, raw=True)


class Output(dict[str, Any]):
    """A notebook output, with its forms by MIME type."""

    def __str__(self) -> str:
        """Outside a notebook an output is printed, and nobody wants a page of base 64."""
        return printable(self["text/plain"])


def as_figure(name: str, drawn: Any) -> Figure:
    figure = drawn.figure.figure if isinstance(drawn, Axes) else drawn
    if not isinstance(figure, Figure):
        raise TypeError(checks.message(name, "be a Matplotlib figure or axes", drawn))
    return figure


def take_picture(
    figure: Figure, alt: str, layouts: Layouts | None = None, dpi: int = SHARP_DPI
) -> Picture:
    """Render a figure and close it, so that the notebook does not show it a second time."""
    plt.close(figure)
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    if layouts:
        layouts.draw(canvas)
    else:
        canvas.draw()
    pixels = Image.new("RGBA", canvas.get_width_height(), "white")
    pixels.alpha_composite(Image.frombuffer("RGBA", pixels.size, bytes(canvas.buffer_rgba())))
    return Picture(_with_palette(pixels.convert("RGB")), alt, dpi)


def _with_palette(pixels: Image.Image) -> Image.Image:
    """A chart needs no more than 256 colours, and then takes a third of the bytes."""
    reduced = pixels.quantize(256, Image.Quantize.FASTOCTREE)
    errors = ImageChops.difference(pixels, reduced.convert("RGB")).convert("L").histogram()
    if sum(errors[4:]) > sum(errors) / 25:  # The quick method has merged the shades of a heat map.
        return pixels.quantize(256, Image.Quantize.MEDIANCUT)
    # The background has been averaged with the near-whites at the edges of lines: restore it.
    palette = reduced.getpalette() or []
    colours = [palette[i : i + 3] for i in range(0, len(palette), 3)]
    reduced.putpalette([255 if min(rgb) >= 250 else value for rgb in colours for value in rgb])
    return reduced


def show(figure: Figure | Axes, alt: str) -> None:
    """Show a figure in a notebook, with alt text for readers who cannot see it.

    Parameters
    ----------
    figure : Figure or Axes
        What to show, such as the result of any ``.plot()``.
    alt : str
        A sentence or two that says what the figure shows.

    Examples
    --------
    >>> import simlab as sl
    >>> interval = sl.mean_interval([5.1, 6.3, 5.6, 4.8])
    >>> sl.show(interval.plot(), alt="The mean of four runs, with its interval.")
    Figure: The mean of four runs, with its interval.
    """
    from IPython.display import display

    if not isinstance(alt, str) or not alt.strip():
        raise ValueError(checks.message("alt", "say what the figure shows", alt))
    picture = take_picture(as_figure("figure", figure), " ".join(alt.split()))
    if building_book():  # Sphinx would give an image output its file name as alt text.
        display({"text/html": picture.html("webp")}, raw=True)
    else:
        picture.display(f"Figure: {picture.alt}")
