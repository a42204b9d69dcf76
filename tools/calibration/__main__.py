"""Measure every promised error rate, and write book/calibration.md."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import joblib

from simlab._core.progress import no_progress
from tools import machine
from tools.calibration import page
from tools.calibration.cases import PARTS
from tools.calibration.promises import Case, Topic
from tools.calibration.runner import FAULTS, Measurement, measure


def calibrate(parts: Mapping[str, Sequence[Topic]], target: Path | None, workers: int) -> list[str]:
    """Measure every case, write the page if there is a target, and return the failures."""
    cases = [(topic, case) for topics in parts.values() for topic in topics for case in topic.cases]
    pool = joblib.Parallel(workers, return_as="generator", batch_size=1)
    tables = pool(joblib.delayed(_quietly)(topic, case) for topic, case in cases)
    results: dict[str, list[Measurement]] = defaultdict(list)
    failures = []
    for number, ((topic, _), table) in enumerate(zip(cases, tables, strict=True), 1):
        results[topic.title] += table
        for found in table:
            line = f"{topic.title}: {found.name}: {found.rate:.1%}"
            line += f", warned {found.warning_rate:.1%}, silent {found.silent_rate:.1%}"
            print(f"[{number}/{len(cases)}] {line}, {found.verdict.value.lower()}", flush=True)
            if found.verdict in FAULTS:
                failures.append(line)
    if target:
        text = page.write_up(parts, results, machine.describe("pandas"))
        target.write_text(text, encoding="utf-8", newline="\n")
    return failures


def _quietly(topic: Topic, case: Case) -> list[Measurement]:
    with no_progress():
        return measure(topic, case)


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="python run.py calibrate", description=__doc__)
    parser.add_argument("--only", default="", help="run tables with this in their title; no page")
    parser.add_argument("--workers", type=int, default=-1, help="processes; one a core by default")
    options = parser.parse_args(arguments)
    parts = {
        part: [topic for topic in topics if options.only.lower() in topic.title.lower()]
        for part, topics in PARTS.items()
    }
    if not any(parts.values()):
        parser.error(f"no table has {options.only!r} in its title")
    if options.workers == 0:
        parser.error("--workers must not be 0")
    if failures := calibrate(parts, None if options.only else page.PAGE, options.workers):
        sys.exit("\n".join(["Unexplained failures:", *failures]))


if __name__ == "__main__":
    main(sys.argv[1:])
