"""Build the site, drawing explorers on every core. Name chapters to rebuild only their pages."""

import argparse
import os
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "_build"
OUTPUTS = BUILD / ".jupyter_cache"  # where Jupyter Book looks for a chapter that has been run

# Kernels draw for a page that will have no kernel, and each keeps to its own core.
FOR_THE_BOOK = {
    "SIMLAB_BOOK": "1",
    "SIMLAB_PROGRESS": "off",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONSTARTUP": str(ROOT / "tools" / "kernel_startup.py"),
}

_rerun: list[str] = []  # the pages whose chapters this build has run


def setup(app: Any) -> dict[str, bool]:
    """This file is also a Sphinx extension, which _config.yml loads."""
    os.environ.update(FOR_THE_BOOK)  # Sphinx itself runs any other chapter whose code has changed.
    # It cannot know that a change to the library outdates a page.
    app.connect("env-get-outdated", lambda *_: _rerun)
    return {"parallel_read_safe": True}


def run_chapters(paths: list[Path], outputs: Path = OUTPUTS) -> list[str]:
    """Prepare their outputs side by side, keep those for Sphinx, and return what went wrong."""
    import joblib
    from jupyter_cache import get_cache
    from jupyter_cache.base import CacheBundleIn
    from nbclient.exceptions import CellExecutionError, CellTimeoutError

    from tools.chapter_page import Outdated

    cache, failures = get_cache(outputs), []
    pool = ThreadPoolExecutor(joblib.cpu_count())  # The work is in the kernels' own processes.
    try:
        running = {pool.submit(_run, path): path for path in paths}
        for future in as_completed(running):
            path = running[future]
            try:
                notebook, seconds = future.result()
            except (CellExecutionError, CellTimeoutError, Outdated) as error:
                failures.append(f"{path.name} failed: {error}")
                continue
            bundle = CacheBundleIn(notebook, str(path))
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            print(f"Drew {path.name} in {seconds:.0f} s", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    return failures


def _run(path: Path) -> tuple[Any, float]:
    import nbformat

    from tools.chapter_page import fill_in

    started, notebook = time.perf_counter(), nbformat.read(path, as_version=4)
    fill_in(notebook, FOR_THE_BOOK)
    return notebook, time.perf_counter() - started


def main(arguments: list[str]) -> None:
    from jupyter_book.cli.main import main as jupyter_book

    from simlab.course.copies import choose, lessons, place_of
    from tools.lite import site

    parser = argparse.ArgumentParser(prog="python run.py book", description=__doc__)
    parser.add_argument("chapters", metavar="NN", nargs="*", help="such as 8 21, 13-17 or lab-3")
    parser.add_argument("--lite", action="store_true", help="add JupyterLite, which downloads")
    options = parser.parse_args(arguments)
    requests, lite = options.chapters, BUILD / "html" / "lite"
    try:
        paths = choose(requests) if requests else lessons()
    except ValueError as error:
        parser.error(str(error))
    if not requests:
        shutil.rmtree(BUILD, ignore_errors=True)
    elif not (OUTPUTS.is_dir() and (BUILD / "html" / "index.html").exists()):
        parser.error("there is no previous build to update: run `python run.py book` first")
    if options.lite or lite.is_dir():  # An update keeps what the build before it had.
        site.build(lite)
        os.environ["SIMLAB_LITE"] = "1"
    if failures := run_chapters(paths):
        sys.exit("\n".join(failures))
    _rerun.extend(f"notebooks/{place_of(path)}".removesuffix(".ipynb") for path in paths)
    jupyter_book(["build", str(ROOT), "--warningiserror", "--keep-going"])


if __name__ == "__main__":
    from tools import book  # the copy that Sphinx will load, so that both see one `_rerun`

    book.main(sys.argv[1:])
