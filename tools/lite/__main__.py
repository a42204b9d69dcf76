"""Run chapters in the built JupyterLite, and record which of them earn a link."""

import argparse
import json
import sys
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import TimeoutError as TooSlow
from playwright.sync_api import sync_playwright

from simlab.course.copies import choose, lessons, place_of
from tools import browser
from tools.lite import links, reader, times
from tools.lite.runtime import ROOT

SITE = ROOT / "_build" / "html"
# These are not tried.
IMPOSSIBLE = {"28-your-own-model": "it starts other programs, which a browser cannot do"}


def try_chapter(chromium: Any, path: Path) -> tuple[dict[str, Any], float]:
    """Its record, and the megabytes that a first visit downloads."""
    if path.stem in IMPOSSIBLE:
        return {"why_not": IMPOSSIBLE[path.stem]}, 0
    page, asked = browser.new_page(chromium), list[str]()
    try:
        with browser.serving(SITE, asked) as address:
            started = time.perf_counter()
            page.goto(f"{address}/lite/lab/index.html?path={place_of(path)}")
            reader.wait_for_kernel(page, place_of(path))
            notebook = reader.run_all(page, links.MOST_SECONDS - (time.perf_counter() - started))
            seconds = round(time.perf_counter() - started)
    except TooSlow:
        return {"why_not": "it takes over three minutes there"}, 0
    finally:
        page.context.close()
    files = [SITE / name.lstrip("/") for name in set(asked)]
    megabytes = sum(file.stat().st_size for file in files if file.is_file()) / 1e6
    if wrong := [*page.outside, *reader.differences(notebook, path)]:
        print(*wrong[:40], sep="\n")
        return {"why_not": "some of its results come out differently there"}, megabytes
    return {"seconds": seconds}, megabytes


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python run.py lite", description=__doc__)
    parser.add_argument("chapters", metavar="NN", nargs="*", help="by default, all")
    requests = parser.parse_args(arguments).chapters
    paths = choose(requests) if requests else lessons()
    if not (SITE / "lite").is_dir():
        parser.error("build the site first, with `python run.py book --lite`")
    with sync_playwright() as playwright:
        chromium = browser.launch(playwright) or sys.exit(browser.NO_CHROMIUM)
        for path in paths:
            found, megabytes = try_chapter(chromium, path)
            print(f"{path.name}: {found}, {megabytes:.0f} MB", flush=True)
            record = links.record()
            record["chapters"][place_of(path).removesuffix(".ipynb")] = found
            record["megabytes"] = round(max(megabytes, record["megabytes"]))
            text = json.dumps(record, indent=1, sort_keys=True) + "\n"
            links.RECORD.write_text(text, encoding="utf-8", newline="\n")
    times.write_into(ROOT / "book")


if __name__ == "__main__":
    main(sys.argv[1:])
