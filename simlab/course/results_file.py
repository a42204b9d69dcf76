"""A file of results, as the table that a report is made from."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

import simlab as sl
from simlab._core import checks
from simlab._core.tables.outputs import as_outputs


def read_results(
    file: Path, outputs: Sequence[str] | None, system: Any, baseline: Any, options: dict[str, Any]
) -> pd.DataFrame:
    if _saved_by_pandas(file):
        table = pd.read_csv(file, header=[0, 1], index_col=0, float_precision="round_trip")
    else:
        table = sl.read_table(file, **options)
    runs = as_outputs(table, system, baseline)
    for name in outputs or ():
        checks.choice("each of --outputs", name, list(runs.columns.unique(0)))
    return runs.loc[:, runs.columns.get_level_values(0).isin(outputs)] if outputs else runs


def _saved_by_pandas(file: Path) -> bool:
    """As ``run_systems(...).to_csv()`` leaves it, with a row of outputs over a row of systems."""
    with file.open(encoding="utf-8", errors="replace") as lines:
        opening = [lines.readline(10**6).replace("\0", "") for _ in range(2)]
    return [line.partition(",")[0] for line in opening] == ["output", "system"]
