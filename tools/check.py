"""Lint, the library's tests, and the chapters that a change touches. Other options go to pytest."""

import argparse
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

import grimp

import run
import simlab
from simlab.course.copies import lessons, number_of, place_of
from simlab.course.exercises.checking import key_file

TOUCH_EVERYTHING = {"conftest.py", "constraints.txt", "pyproject.toml"}
KEYS = ("simlab/course/exercises/answers/chapter", "simlab/course/exercises/answers/labs/lab")
_PUBLIC_NAME = re.compile(r"\bsl\.((?:models\.|datasets\.)?\w+)")


def changed_files(since: str | None, folder: Path = run.ROOT) -> set[str]:
    """Edited, new or committed since that commit: by default, since the last push."""

    def git(*arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["git", *arguments], cwd=folder, capture_output=True, text=True)

    starts = (git("merge-base", "HEAD", other).stdout for other in ("@{upstream}", "origin/HEAD"))
    start = since or next(filter(None, starts), "HEAD").strip()
    edited = git("diff", "-z", "--name-only", "--no-renames", start, "--")
    if edited.returncode:
        sys.exit(f"git cannot list what has changed since {start}: {edited.stderr.splitlines()[0]}")
    new = git("ls-files", "-z", "--others", "--exclude-standard")
    return set((edited.stdout + new.stdout).split("\0")) - {""}


def touched_chapters(changed: set[str]) -> list[Path]:
    """Those that changed, or whose keys did, or that use a name which rests on a changed module."""
    if changed & TOUCH_EVERYTHING:
        return lessons()
    library = (path for path in changed if path.startswith("simlab/"))
    affected = _with_their_importers(path for path in library if not path.startswith(KEYS))

    def is_touched(chapter: Path) -> bool:
        keys = key_file(number_of(chapter)).with_suffix("").relative_to(run.ROOT).as_posix()
        own = [f"notebooks/{place_of(chapter)}", f"{keys}.toml", f"{keys}.py"]
        files = filter(Path.exists, (run.ROOT / path for path in own))
        code = "".join(file.read_text(encoding="utf-8") for file in files)
        used = {_module_of(name) for name in _PUBLIC_NAME.findall(code)}
        used.add(keys.replace("/", "."))
        return bool(changed & set(own) or used & affected)

    return list(filter(is_touched, lessons()))


def _with_their_importers(paths: Iterable[str]) -> set[str]:
    graph = grimp.build_graph("simlab", cache_dir=None)
    found = set()
    for path in map(Path, paths):
        package, module = ".".join(path.parent.parts), ".".join(path.with_suffix("").parts)
        # A style sheet, an __init__ or a deleted file stands for its whole folder.
        inside = {name for name in graph.modules if name.startswith(f"{package}.")}
        found |= {module} if module in graph.modules and path.suffix == ".py" else inside
    return found.union(*map(graph.find_downstream_modules, found))


def _module_of(name: str) -> str | None:
    public: object = simlab
    for part in name.split("."):
        public = getattr(public, part, None)
    return getattr(public, "__module__", None)


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python run.py check", description=__doc__)
    parser.add_argument("--since", metavar="COMMIT", help="by default, the last push")
    options, for_pytest = parser.parse_known_args(arguments)
    touched = touched_chapters(changed_files(options.since))
    print("Touched:", ", ".join(path.stem for path in touched) or "no chapter", flush=True)
    for step in run.LINT:
        run.call(sys.executable, "-m", *step.split())
    # The library comes first: its failures name the fault, where a chapter's show only a number.
    tests = [*run.LIBRARY_TESTS, *map(str, touched)]
    run.call(sys.executable, "-m", *run.PYTEST.split(), "-q", *for_pytest, *tests)


if __name__ == "__main__":
    main(sys.argv[1:])
