"""What a study raises. The errors that stop one early carry the runs that did finish."""

from typing import Any

import numpy as np


class ModelError(RuntimeError):
    """A model raised an exception, or returned something other than its usual outputs.

    The message names the system and the replication, and gives the code that repeats that run.

    Attributes
    ----------
    finished : pandas.Series or pandas.DataFrame
        The runs that were complete, indexed by their number. With workers, the numbers can have
        gaps, and the message then says so.
    system : hashable or None
        The system's name, if several were being run.
    replication : int or None
        The number of the run, counted from 0. None if a worker itself failed.
    seed : list of int or None
        ``np.random.default_rng(seed)`` is the generator that the run was given.

    Examples
    --------
    >>> import simlab as sl
    >>> def fragile(rng):
    ...     return 1 / int(rng.integers(10))
    >>> try:
    ...     sl.replicate(fragile, 1000, rng=1)
    ... except sl.ModelError as error:
    ...     print(len(error.finished) == error.replication)
    True
    """

    finished: Any = None
    system: Any = None
    replication: int | None = None
    seed: list[int] | None = None
    model: Any = None

    def rerun(self) -> Any:
        """Repeat the failed run in this process, on the same stream, for a debugger to follow."""
        if self.model is None:
            raise ValueError("there is no one run to repeat: the workers themselves failed")
        return self.model(np.random.default_rng(self.seed))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a study. In a notebook, ``sys.last_value.finished`` recovers the runs.

    Attributes
    ----------
    finished : pandas.Series or pandas.DataFrame
        The runs that were complete, indexed by their number. With workers, the numbers can have
        gaps, and the message then says so.

    Examples
    --------
    >>> import simlab as sl
    >>> runs_left = iter(range(3))
    >>> def model(rng):
    ...     if next(runs_left, None) is None:
    ...         raise KeyboardInterrupt  # as Ctrl-C would
    ...     return rng.random()
    >>> try:
    ...     sl.replicate(model, 1000, rng=1)
    ... except sl.Interrupted as stop:
    ...     print(len(stop.finished))
    3
    """

    finished: Any = None


class CheckpointError(ValueError):
    """A checkpoint is another study's, is damaged, or is in use. The file is left as it is.

    Examples
    --------
    >>> import tempfile
    >>> import simlab as sl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     runs = sl.replicate(sl.models.inventory, 3, rng=1, checkpoint=f"{folder}/runs.db")
    ...     try:
    ...         sl.replicate(sl.models.inventory, 3, rng=2, checkpoint=f"{folder}/runs.db")
    ...     except sl.CheckpointError as error:
    ...         print("another seed" in str(error))
    True
    """
