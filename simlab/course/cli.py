"""The ``simlab`` command."""

import argparse
import importlib.util
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import simlab
from simlab.course.copies import chapters, choose, write_copies
from simlab.course.handouts import write_handouts


def lab(folder: Path, copy_only: bool, jupyter_options: Sequence[str]) -> None:
    try:
        copied, kept = write_copies(chapters(), folder)
    except OSError as error:
        sys.exit(f"simlab: cannot copy the chapters to {folder}: {error.strerror}")
    print(f"Copied {len(copied)} chapter(s) to {folder.resolve()}", flush=True)
    if kept:
        print(f"Left {len(kept)} as they were. For a fresh copy, rename yours first.", flush=True)
    if copy_only:
        return
    if not importlib.util.find_spec("jupyterlab"):
        sys.exit("simlab: JupyterLab is missing: install simlab with its [course] extra")
    from jupyterlab.labapp import main as start_jupyterlab

    start_jupyterlab([str(folder.resolve()), *jupyter_options])


def handout(folder_name: str, requests: Sequence[str]) -> None:
    folder = Path(folder_name)
    if re.fullmatch(r"\d\d?(-\d\d?)?|.*\.ipynb", folder_name) and not folder.is_dir():
        sys.exit(
            f"simlab: {folder_name} looks like a chapter, but the folder comes first, as in: "
            "simlab handout week-1 6\nIf you do mean a folder of that name, make it first."
        )
    try:
        written, kept = write_handouts(choose(requests), folder)
    except ValueError as error:
        sys.exit(f"simlab: {error}")
    except OSError as error:
        sys.exit(f"simlab: cannot write the handouts to {folder}: {error.strerror}")
    print(f"Wrote {len(written)} handout(s) to {folder.resolve()}")
    if kept:
        print(f"Left {len(kept)} as they were, with any solutions and outputs that they hold:")
        print(*(f"  {name}" for name in kept), sep="\n")


def report(options: argparse.Namespace) -> None:
    from simlab.course.results_file import for_the_command, read_results  # Loading takes a second.

    simlab.print_warnings()
    page = options.output or options.file.with_suffix(".html")
    reading = {key: value for key in ("sheet", "decimal") if (value := getattr(options, key))}
    try:
        if page.resolve() == options.file.resolve():
            raise ValueError("the page would replace the file of results; choose another with -o")
        simlab.report(
            read_results(options.file, options.outputs, options.system, options.baseline, reading),
            page,
            baseline=options.baseline,
            paired=not options.independent,
            title=options.title or options.file.name,
            confidence_level=options.confidence,
        )
    except (ValueError, TypeError, OSError) as error:
        sys.exit(f"simlab: {for_the_command(error)}")
    print(f"Wrote {page}")


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for_jupyter = arguments[:1] == ["lab"] and "--" in arguments
    split = arguments.index("--") if for_jupyter else len(arguments)
    options = _parser().parse_args(arguments[:split])
    if options.command == "lab":
        lab(options.folder, options.copy_only, arguments[split + 1 :])
    elif options.command == "report":
        report(options)
    else:
        handout(options.folder, options.chapters)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="simlab", description="The simlab course.")
    parser.add_argument("--version", action="version", version=simlab.__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    command = commands.add_parser(
        "lab",
        help="copy the chapters to a folder and open them in JupyterLab",
        description="Copy the chapters to DIR, overwriting nothing, and open them in JupyterLab.",
        epilog="Anything after -- goes to JupyterLab, as in: simlab lab -- --port 8899",
    )
    command.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        default=Path("simlab-course"),
        help="where to keep your copies (default: simlab-course)",
    )
    command.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")

    command = commands.add_parser(
        "handout",
        help="write student copies, with no solutions or outputs",
        description="Write chapters to DIR with no solutions or outputs, overwriting nothing.",
        epilog="For example: simlab handout week-1 1-2 6 screening",
    )
    command.add_argument("folder", metavar="DIR", help="where to write them")
    command.add_argument(
        "chapters",
        metavar="CHAPTER",
        nargs="*",
        default=[],
        help="a number, a range such as 8-12, or part of a file's name (default: all)",
    )
    _add_report(commands)
    return parser


def _add_report(commands: Any) -> None:
    command = commands.add_parser(
        "report",
        help="write a one-page report on a file of runs",
        description="Summarize FILE, which has a row for each run of each system and a column for "
        "each output, or else a column for each system.",
        epilog="For example: simlab report runs.csv --baseline today -o page.html",
    )
    command.add_argument("file", metavar="FILE", type=Path, help="CSV, text or a workbook")
    command.add_argument("--baseline", metavar="NAME", help="the system to compare the others with")
    command.add_argument("-o", "--output", metavar="PAGE", type=Path, help="default: FILE as .html")
    command.add_argument("--system", metavar="COLUMN", nargs="+", help="what names the systems")
    command.add_argument("--outputs", metavar="COLUMN", nargs="+", help="default: all the numbers")
    command.add_argument("--independent", action="store_true", help="the runs are not paired")
    command.add_argument("--confidence", type=float, default=0.95, help="default: 0.95")
    command.add_argument("--title", help="default: the file's name")
    command.add_argument("--sheet", help="of a workbook")
    command.add_argument("--decimal", choices=".,", help="the decimal mark, if it is in doubt")
