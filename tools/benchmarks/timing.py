"""Clocks and gauges."""

import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from typing import Any

from joblib import wrap_non_picklable_objects
from joblib.externals.loky import get_reusable_executor

from tools.benchmarks.jobs import Call

ROUNDS = 3  # at least
SECONDS_A_TURN, SECONDS_IN_ALL = 0.1, 10.0

FIRST_RESULT = """
import simlab as sl
sl.permutation_test([1, 2, 3, 5], [4, 6, 7, 8], method="monte-carlo", rng=0)
"""
FIRST_RUN = "import simlab as sl; sl.replicate(sl.models.inventory, 10, rng=0)"


_side: dict[str, Any] = {}  # In a process of its own: its call, and the latest answer.


def side_by_side(*calls: Call, cores: int = 1) -> list[tuple[float, Any]]:
    """The time and answer of each. They take turns, so that a slow spell slows them all.

    Each has a fresh process, as a user would. What ran before in a process can change a call's
    speed several times over: once a large array has been freed, the allocator keeps its memory.
    They share their cores, since on a virtual machine one core can be far slower than the next.
    """
    with ExitStack() as stack:
        sides = [
            stack.enter_context(ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
            for _ in calls
        ]
        for side, call in zip(sides, calls, strict=True):
            side.submit(_keep_to, cores).result()
            side.submit(_warm_up, wrap_non_picklable_objects(call, keep_wrapper=False)).result()
        rounds: list[list[float]] = []
        finish = time.perf_counter() + SECONDS_IN_ALL
        while len(rounds) < ROUNDS or time.perf_counter() < finish:
            rounds.append([side.submit(_turn).result() for side in sides])
        times = map(min, zip(*rounds, strict=True))  # Other work can only add to a time.
        return list(zip(times, [side.submit(_finish).result() for side in sides], strict=True))


def _keep_to(cores: int) -> None:
    if sys.platform == "linux":
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])


def _warm_up(call: Call) -> None:
    _side.update(call=call, answer=call())


def _turn() -> float:
    """Call for a turn, or once if that takes longer. Return the median time."""
    times: list[float] = []
    while sum(times) < SECONDS_A_TURN:
        started = time.perf_counter()
        _side["answer"] = _side["call"]()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def _finish() -> Any:
    if multiprocessing.active_children():  # or this process would wait for its idle workers
        get_reusable_executor(reuse=True).shutdown()
    return _side["answer"]


def peak_bytes(call: Call) -> int:
    """The most that the call holds at once in this process. NumPy and numba report theirs too."""
    call()  # Loading and compiling are not counted.
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def cold_and_warm(code: str) -> tuple[float, float]:
    """Seconds for a new Python to run the code, with an empty compile cache and with a full one."""
    cold, warm = [], []
    for _ in range(ROUNDS):
        with tempfile.TemporaryDirectory() as cache:
            cold.append(_in_new_python(code, cache))
            warm.append(_in_new_python(code, cache))
    return statistics.median(cold), statistics.median(warm)


def _in_new_python(code: str, cache: str) -> float:
    started = time.perf_counter()
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)
    return time.perf_counter() - started
