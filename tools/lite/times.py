"""What the speed and timings pages say of the chapters that have been run in JupyterLite."""

import re
from pathlib import Path
from typing import Any

from simlab.course.copies import kind_of
from tools.lite import links

HEADING = "## In the browser\n"
SECTION = re.compile(rf"^{HEADING}.*?(?=^\n## |\Z)", re.MULTILINE | re.DOTALL)


def write_into(folder: Path) -> None:
    """Rewrite that section of both pages, and nothing else."""
    record = links.record()
    for name, words in [("speed.md", _for_users(record)), ("timings.md", _each_chapter(record))]:
        before, after = SECTION.split((folder / name).read_text(encoding="utf-8"))
        page = f"{before}{HEADING}\n{words}\n{after}"
        (folder / name).write_text(page, encoding="utf-8", newline="\n")


def _for_users(record: dict[str, Any]) -> str:
    linked = [name for name in sorted(record["chapters"]) if not links.why_not(name)]
    return (
        f"These {len(linked)} notebooks run in JupyterLite with nothing installed, and "
        f"[took at most {links.MOST_SECONDS} s each](timings.md#in-the-browser): "
        f"{', '.join(map(_chapter, linked))}. "
        f"A first visit downloads up to {record['megabytes']:.0f} MB, before compression."
    )


def _each_chapter(record: dict[str, Any]) -> str:
    about = (
        "`python run.py lite` opens each chapter in JupyterLite, in Chromium with an empty cache. "
        "Each row is from the machine that last ran it, so compare rows with care. The "
        "time runs from the link to the last cell, on a local server. A chapter is linked only if "
        f"it ends within {links.MOST_SECONDS} s, with its saved text. A chapter with no row has "
        "not been run there."
    )
    rows = [
        f"| {_chapter(name)} | "
        + (f"No link: {found['why_not']}. |" if "why_not" in found else f"{found['seconds']} s |")
        for name, found in sorted(record["chapters"].items())
    ]
    return "\n".join([about, "", "| Chapter | Time |", "|---|---|", *rows])


def _chapter(name: str) -> str:
    words = f"{kind_of(Path(name))} {int(Path(name).name[:2])}".removeprefix("chapter ")
    return f"[{words}](../notebooks/{name}.ipynb)"
