"""A file of results, as the table that a report is made from."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

import simlab as sl
from simlab._core import checks
from simlab._core.caution import warn
from simlab._core.tables.outputs import as_outputs
from simlab.reports.page import NOTES


def read_results(
    file: Path, outputs: Sequence[str] | None, system: Any, baseline: Any, options: dict[str, Any]
) -> pd.DataFrame:
    with warnings.catch_warnings(record=True, action="always", category=sl.SimlabWarning) as heard:
        if _saved_by_pandas(file):
            table = pd.read_csv(file, header=[0, 1], index_col=0)
        else:
            table = sl.read_table(file, **options)
        runs = as_outputs(table, system, baseline)
    # Whoever receives the page must see these too.
    runs.attrs[NOTES] = [for_the_command(warning.message) for warning in heard]
    for note in runs.attrs[NOTES]:
        warn(note)
    for name in outputs or ():
        checks.choice("each of --outputs", name, list(runs.columns.unique(0)))
    return runs.loc[:, runs.columns.get_level_values(0).isin(outputs)] if outputs else runs


def for_the_command(message: object) -> str:
    """The library's advice names arguments, where the command has options."""
    words = re.sub(
        r"Give each system a column: .*?\)", "Name its column with system=", str(message)
    )
    words = re.sub(r"pass (decimal|sheet)=", r"use --\1 ", words)
    return re.sub(r"\bsystem=(?=\.|$)", "--system", words)


def _saved_by_pandas(file: Path) -> bool:
    """As ``run_systems(...).to_csv()`` leaves it, with a row of outputs over a row of systems."""
    with file.open(encoding="utf-8", errors="replace") as lines:
        opening = [lines.readline(10**6).replace("\0", "") for _ in range(2)]
    return [line.partition(",")[0] for line in opening] == ["output", "system"]
