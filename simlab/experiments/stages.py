"""Running systems in stages, where what to run next depends on the runs so far."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import streams
from simlab._core.types import Floats, Model, Seed
from simlab.experiments.replications import read_number
from simlab.experiments.study import Study
from simlab.experiments.workers import Workers


class Stages:
    """Each stage carries on to new replications, with common random numbers across systems.

    Together the stages make the very runs that one call of `run_systems` would.
    """

    def __init__(
        self, systems: Mapping[Any, Model], rng: Seed, workers: Workers, argument: str | None
    ) -> None:
        self.names, self.models = list(systems), list(systems.values())
        self.root, self.workers, self.argument = streams.root_seed(rng), workers, argument
        self.n_done = 0
        self.is_random = False  # whether any model has drawn from its stream
        self._blocks: list[Floats] = []

    def run(self, n: int, which: Sequence[int] | None = None) -> Floats:
        """``n`` more replications, as runs × systems. Systems not in ``which`` get NaN."""
        which = range(len(self.models)) if which is None else which
        study = Study(
            [self.models[i] for i in which],
            range(self.n_done, self.n_done + n),
            self.root,
            read_number,
            [self.names[i] for i in which] if len(self.names) > 1 else None,
            argument=self.argument,
        )
        outputs = study.outputs(self.workers, partial(self._finished, which))
        self._blocks.append(self._block(which, outputs))
        self.n_done += n
        self.is_random |= bool(study.watch.random)
        return self._blocks[-1]

    def table(self, *unfinished: Floats) -> pd.DataFrame:
        runs = np.vstack([*self._blocks, *unfinished])
        index = pd.RangeIndex(len(runs), name="replication")
        return pd.DataFrame(runs, index, pd.Index(self.names, tupleize_cols=False))

    def _block(self, which: Sequence[int], outputs: list[Any]) -> Floats:
        block = np.full((len(outputs) // len(which), len(self.models)), np.nan)
        block[:, which] = np.array(outputs, dtype=float).reshape(-1, len(which))
        return block

    def _finished(self, which: Sequence[int], outputs: list[Any]) -> Any:
        """After an early stop: the earlier stages too, not only this one."""
        table = self.table(self._block(which, outputs))
        return table if len(self.names) > 1 else table.iloc[:, 0]
