"""Solve each case for many seeds, and rewrite the table on the teacher's page."""

import argparse
import copy
import re
import warnings
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd

import simlab as sl
from simlab.course.cases.clients import CLIENTS
from tools.cases.analysts import ANALYSTS

PAGE = Path(__file__).parents[2] / "book" / "setting-cases.md"
TABLE = re.compile(r"(?m)^\| Case \| Analyst .*\n(\|.*\n)+")


def trial(name: str, seed: int) -> list[dict[str, Any]]:
    opened, rows = sl.Case(CLIENTS[name], np.random.default_rng(seed)), []
    for analyst in ANALYSTS:
        own = copy.deepcopy(opened)
        with warnings.catch_warnings(action="ignore", category=sl.SimlabWarning):
            option, interval, seen = analyst.advise(
                CLIENTS[name], own.options, own.logs, own.observe
            )
        verdict = opened.decide(option, interval)
        rows.append(
            {"case": name, "analyst": analyst.name, "trap": verdict.trap, "best": verdict.best}
            | {"covered": verdict.covered, "right": not verdict.regret, "saw": verdict.trap in seen}
            | {
                "regret": verdict.regret,
                "score": verdict.score,
                "width": verdict.high - verdict.low,
            }
            | {"error": verdict.table["error"][option]}
        )
    return rows


def table(trials: pd.DataFrame) -> str:
    heads = (
        "Case | Analyst | Saw the trap | Covered | Best option | Regret | Width | Interval score"
    )
    lines = [f"| {heads} |", "|---" * 8 + "|"]
    for (name, analyst), x in trials.groupby(["case", "analyst"], sort=False):
        shares = [f"{x[column].mean():.0%}" for column in ("saw", "covered", "right")]
        means = [f"€{x[column].mean():,.0f}" for column in ("regret", "width", "score")]
        lines.append(f"| {' | '.join([str(name), str(analyst), *shares, *means])} |")
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py cases", description=__doc__)
    parser.add_argument("--seeds", type=int, help="try this many, and leave the page as it is")
    seeds = parser.parse_args().seeds
    # A trial uses other seeds than the page does, so that no change is tuned to those.
    numbers = range(1000, 1000 + seeds) if seeds else range(200)
    jobs = (joblib.delayed(trial)(name, seed) for name in CLIENTS for seed in numbers)
    trials = pd.DataFrame([row for rows in joblib.Parallel(-1)(jobs) for row in rows])
    print(table(trials))
    print(
        trials.pivot_table("covered", ["case", "trap"], "analyst", sort=False).round(2).to_string()
    )
    careful = trials[trials["analyst"] == ANALYSTS[0].name]
    print(careful.groupby("case", sort=False)["best"].value_counts().to_string())
    print("The truth's standard error, as a share of a careful interval's width:")
    print((careful["error"] / careful["width"]).describe().round(4).to_string())
    if not seeds:
        text = TABLE.sub(table(trials), PAGE.read_text(encoding="utf-8"))
        PAGE.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
