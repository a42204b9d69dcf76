"""What a checkpoint costs in time, and many outputs in memory."""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import simlab as sl
from tools.benchmarks import timing
from tools.benchmarks.report import Table

NAMES = [f"output {i}" for i in range(50)]


def large_study() -> Table:
    table = Table(["Cost", "Measured", "Limit"])
    plain = partial(sl.replicate, _ten_milliseconds, 200, rng=0)
    (without, _), (saving, _) = timing.side_by_side(plain, _with_a_checkpoint)
    extra, what = saving / without - 1, "Time added by a checkpoint, to 200 runs of 10 ms"
    table.add(what, table.judge(f"{extra:.1%}", extra < 0.05, what), "5%")
    peak = timing.peak_bytes(partial(sl.replicate, _fifty_outputs, 100_000, rng=0))
    times, what = peak / (100_000 * 50 * 8), "Peak memory of 100,000 runs × 50 outputs, in tables"
    table.add(what, table.judge(f"{times:.1f}", times < 5, what), "5")
    return table


def _with_a_checkpoint() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sl.replicate(_ten_milliseconds, 200, rng=0, checkpoint=Path(folder, "runs.db"))


def _ten_milliseconds(rng: np.random.Generator) -> float:
    end = time.perf_counter() + 0.01
    while time.perf_counter() < end:
        pass
    return rng.random()


def _fifty_outputs(rng: np.random.Generator) -> dict[str, float]:
    return dict(zip(NAMES, rng.random(50).tolist(), strict=True))
