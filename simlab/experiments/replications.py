"""Independent replications of one model, or of several systems side by side."""

import math
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks, streams
from simlab._core.caution import careful
from simlab._core.types import Floats, Model, Seed
from simlab.experiments.study import Relay, Study, UnusableOutput
from simlab.experiments.workers import Workers


@careful
def replicate(
    model: Model, n: int, *, first: int = 0, rng: Seed = None, workers: Workers = 1
) -> Floats:
    """Run a model ``n`` times, each time on its own random stream.

    Parameters
    ----------
    model : function
        ``model(rng)`` makes one run and returns one number. It must take all its randomness from
        ``rng``, a NumPy Generator. Bind any other arguments with ``functools.partial``.
    n : int
        The number of replications.
    first : int
        The number of the first replication. Replication i depends only on the seed and on i, so
        ``first=10`` with the same seed carries on where ten replications left off.
    rng : int, Generator or None
        The seed, or anything else that ``np.random.default_rng`` takes.
    workers : int, Executor or Client
        A number of processes (-1 for one a core), any ``concurrent.futures.Executor``, or a Dask
        ``Client``. It changes the speed, never the result.

    Returns
    -------
    ndarray
        One output for each replication.

    Raises
    ------
    ModelError
        If a run raises, or returns anything but a finite number. It holds the finished runs.

    Warns
    -----
    SimlabWarning
        If the model never uses ``rng``, or its runs repeat. If it calls simlab's methods, their
        cautions are counted, and reported once.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.replicate(sl.models.inventory, 3, rng=1).round(1)
    array([125.4, 122.1, 122.4])
    """
    checks.function("model", model, "model(rng)")
    return run_array(
        Study([model], _numbered(n, first), streams.root_seed(rng), read_number), workers
    )


@careful
def run_systems(
    systems: Mapping[Any, Model],
    n: int,
    *,
    crn: bool = True,
    first: int = 0,
    rng: Seed = None,
    workers: Workers = 1,
) -> pd.DataFrame:
    """Run several systems ``n`` times each.

    Parameters
    ----------
    systems : dict
        A model for each system's name.
    n : int
        The number of replications of each system.
    crn : bool
        Use common random numbers: within a replication, every system gets the same stream. The
        rows are then pairs, and need a paired analysis. With False, all runs are independent.
    first, rng, workers
        As for `replicate`.

    Returns
    -------
    DataFrame
        A row for each replication and a column for each system.

    Examples
    --------
    >>> from functools import partial
    >>> import simlab as sl
    >>> policies = {f"S = {S}": partial(sl.models.inventory, S=S) for S in (40, 80)}
    >>> sl.run_systems(policies, 2, rng=1).round(1)
                 S = 40  S = 80
    replication
    0             125.4   123.5
    1             122.1   118.5
    """
    check_systems(systems)
    replications, crn = _numbered(n, first), checks.flag("crn", crn)
    root = streams.root_seed(rng)
    study = Study(list(systems.values()), replications, root, read_number, list(systems), crn)
    return run_table(study, workers)


def run_array(study: Study, workers: Workers) -> Floats:
    """The outputs of a study of one model."""
    index = pd.RangeIndex.from_range(study.replications, name=study.unit)
    return np.array(study.run(workers, lambda runs: pd.Series(runs, index, dtype=float)))


def run_each(models: Sequence[Model], root: int, workers: Workers) -> Floats:
    """One independent run of each model, reported as replications 0, 1, 2, ..."""
    relay = Relay(models, range(len(models)), root, read_number, argument=None, may_be_exact=True)
    return run_array(relay, workers)


def run_table(study: Study, workers: Workers) -> pd.DataFrame:
    """The outputs of a study of several models, as runs × systems."""
    index = pd.RangeIndex.from_range(study.replications, name=study.unit)
    columns = pd.Index(study.names, tupleize_cols=False)

    def tabulate(runs: list[float | None]) -> pd.DataFrame:
        return pd.DataFrame(np.array(runs, dtype=float).reshape(len(index), -1), index, columns)

    return study.run(workers, tabulate)


def check_systems(systems: Mapping[Any, Model], *, at_least: int = 1) -> None:
    if not isinstance(systems, Mapping):
        raise TypeError(checks.message("systems", 'be a dict like {"name": model}', systems))
    if len(systems) < at_least:
        raise ValueError(f"systems must hold at least {at_least} model(s); got {len(systems)}")
    for name, model in systems.items():
        checks.function(f"systems[{name!r}]", model, "model(rng)")


def read_number(output: Any) -> float:
    """A model's return value as a finite float."""
    if isinstance(output, np.ndarray) and output.ndim == 0:
        output = output.item()
    if not checks.is_number(output):
        hint = " Is a return statement missing?" if output is None else ""
        raise UnusableOutput(f"returned {reprlib.repr(output)}, which is not one number.{hint}")
    if not math.isfinite(output):
        raise UnusableOutput(f"returned {float(output)}, which is not a finite number.")
    return float(output)


def _numbered(n: int, first: int) -> range:
    first = checks.count("first", first, at_least=0)
    return range(first, first + checks.count("n", n))
