"""Reading a checkpoint without its model."""

from contextlib import closing
from typing import Any

import pandas as pd

from simlab.experiments.checkpoints import encoding
from simlab.experiments.checkpoints.journal import Journal
from simlab.experiments.checkpoints.storage import Storage
from simlab.experiments.design_runs import design_table, mark_as_run
from simlab.experiments.outputs import tabulate
from simlab.experiments.promises.interval_coverage import interval_table


def load_runs(checkpoint: Any) -> pd.DataFrame | pd.Series:
    """The finished runs in a checkpoint, even while its study is still running.

    They come in the table that `replicate`, `run_systems` or `run_design` returns, whichever is
    most like the study. One output of one model is a Series, whose index shows any gaps.

    Examples
    --------
    >>> import tempfile
    >>> import simlab as sl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     runs = sl.replicate(sl.models.inventory, 3, rng=1, checkpoint=f"{folder}/runs.db")
    ...     sl.load_runs(f"{folder}/runs.db").round(1).tolist()
    [125.4, 122.1, 122.4]
    """
    with closing(Storage(checkpoint, writing=False)) as storage:
        journal = Journal(storage)
        runs = [run[:4] for run in journal.runs()]
    if not runs:
        raise storage.error("holds no finished run")
    names = [
        encoding.loads(name) for name in sorted(journal.systems, key=journal.systems.__getitem__)
    ]
    if journal.fact("layout") == "point":
        return _of_points(runs, names, journal)
    numbers = sorted({replication for _, _, replication, _ in runs})
    outputs = {(replication, system): output for _, system, replication, output in runs}
    flat = [outputs.get((number, i)) for number in numbers for i in range(len(names))]
    index = pd.Index(numbers, name=journal.fact("unit"))
    if journal.fact("function") == "coverage":
        return interval_table(flat).set_axis(index)
    return tabulate(flat, index, None if names == [None] else names)


def _of_points(runs: list[Any], names: list[Any], journal: Journal) -> pd.DataFrame:
    batches = {root: i for i, root in enumerate(dict.fromkeys(run[0] for run in runs))}
    runs.sort(key=lambda run: (batches[run[0]], run[2], run[1]))
    table = design_table([(names[i][1], replication, y) for _, i, replication, y in runs])
    if journal.fact("function") != "run_design":
        return table
    numbers = [replication * len(names) + i for _, i, replication, _ in runs]
    return mark_as_run(table, numbers, len(names), journal.fact("crn="))
