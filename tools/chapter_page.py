"""A chapter's outputs, as its page shows them.

They are the saved ones, which the tests hold to the code. Only the explorers are run, since a
notebook saves one picture of each and the page needs them all.
"""

import base64
import io
from html import escape
from typing import Any

import nbformat
from nbclient.exceptions import CellExecutionError
from PIL import Image

from simlab.course.explorers.figures import SHARP_DPI, Picture
from tools.chapters import run_cells
from tools.prerequisites import for_explorers


class Outdated(Exception):
    """The chapter has changed since `python run.py refresh` saved it."""


def fill_in(notebook: Any, settings: dict[str, str]) -> None:
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    saved = [output for cell in cells for output in cell.outputs]
    explorers = [output for output in saved if _words(output).startswith("Explorer (")]
    sources = [cell.source for cell in cells]
    try:
        drawn = _draw(for_explorers(sources), settings)
    except (CellExecutionError, SyntaxError):  # IPython's own syntax is not Python's.
        drawn = []
    if len(drawn) != len(explorers) or not all(map(_opens_alike, explorers, drawn)):
        print("An explorer differs from the saved one. Running the whole chapter.", flush=True)
        drawn = _draw(sources, settings)
    if len(drawn) != len(explorers):
        raise Outdated("its explorers are not those that were saved: use `python run.py refresh`")
    for output, html in zip(explorers, drawn, strict=True):
        output.update(data={"text/html": html}, metadata={})
    for output in saved:
        if _words(output).startswith("Figure: "):  # Sphinx would give it its file name as alt text.
            pixels = Image.open(io.BytesIO(base64.b64decode(output.data["image/png"])))
            html = Picture(pixels, _alt(output), SHARP_DPI).html("webp")
            output.update(data={"text/html": html}, metadata={})


def _draw(sources: list[str], settings: dict[str, str]) -> list[str]:
    """Run this code, and return each explorer's HTML."""
    cells = [nbformat.v4.new_code_cell(source) for source in sources if source]
    if cells:
        run_cells(notebook := nbformat.v4.new_notebook(cells=cells), settings)
        cells = notebook.cells
    shown = (output.get("data", {}).get("text/html", "") for c in cells for output in c.outputs)
    return [html for html in shown if html.startswith('<div class="simlab-explorer')]


def _opens_alike(saved: Any, html: str) -> bool:
    return f'alt="{escape(_alt(saved))}"' in html


def _words(output: Any) -> str:
    return str(output.get("data", {}).get("text/plain", ""))


def _alt(output: Any) -> str:
    return str(output.metadata["image/png"]["alt"])
