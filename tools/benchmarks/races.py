"""Which jobs are raced against which peers, and how much faster simlab should be."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from tools.benchmarks import jobs, peer_queues
from tools.benchmarks.jobs import Calls


@dataclass(frozen=True)
class Race:
    work: str
    peer: str
    calls: Callable[[float], Calls]  # for a size
    tolerance: float  # how far apart the answers may be, as a share of the peer's
    floor: float | None = None
    goal: float | None = None
    larger: str | None = None  # about ten times the job, in words
    larger_size: float = 10
    larger_work: float = 10
    cores: int = 1

    def agrees(self, ours: Any, theirs: Any) -> bool:
        return bool(np.allclose(ours, theirs, rtol=self.tolerance, atol=0))


# Tolerances for Monte Carlo answers are about four standard errors of the difference.
MEANS = [
    Race(
        "200 replications of a queue with room for 10: 5,000 customers, empirical inputs",
        "SimPy",
        partial(jobs.queue, peer_queues.simpy_queue),
        1e-9,
        floor=300,
        larger="Queue, 2,000 replications",
    ),
    Race("The same", "Ciw", partial(jobs.queue, peer_queues.ciw_queue), 1e-9),
    Race(
        "Permutation test of means, 1,000 + 1,000, 9,999 shuffles",
        "SciPy",
        partial(jobs.permutation, 1000, False),
        0.06,
        floor=20,
        goal=50,
        larger="Permutation test, 10,000 + 10,000",
    ),
    Race(
        "Exact test of means, 11 + 11",
        "SciPy",
        partial(jobs.permutation, 11, True),
        1e-12,
        floor=500,
        goal=5000,
        larger="Exact test, 13 + 13",
        larger_size=13 / 11,
        larger_work=math.comb(26, 13) / math.comb(22, 11),
    ),
    Race(
        "Bootstrap of a mean, n = 1,000, 9,999 resamples",
        "SciPy",
        jobs.bootstrap,
        0.04,
        floor=6,
        goal=12,
        larger="Bootstrap, n = 10,000",
    ),
    Race(
        "Moving-block bootstrap of a mean, n = 10,000, block 50, 999 resamples",
        "arch",
        partial(jobs.blocks, "moving-block"),
        0.13,
        floor=25,
        goal=50,
        larger="Moving-block bootstrap, n = 100,000",
    ),
    Race(
        "Stationary bootstrap, the same sizes",
        "arch",
        partial(jobs.blocks, "stationary"),
        0.13,
        floor=25,
        goal=50,
        larger="Stationary bootstrap, n = 100,000",
    ),
    Race(
        "100 runs of a 50 ms model on two workers",
        "one worker",
        jobs.two_workers,
        0,
        floor=1.75,
        goal=1.95,
        larger="Two workers, 1,000 runs",
        cores=2,
    ),
]

OTHER_STATISTICS = [
    *(
        Race(
            f"Bootstrap of {what}",
            "SciPy",
            partial(jobs.bootstrap_of, ours, theirs),
            0.08,
            floor=3 if isinstance(ours, str) else 1,
            goal=15 if isinstance(ours, str) else 1.5,
            larger=f"Bootstrap of {what}, n = 2,000" if ours == "p95" else None,
        )
        for what, ours, theirs in [
            ("your own 95% quantile", jobs.tail, jobs.tail),
            ("`np.std`", np.std, np.std),
            ('`"median"`', "median", np.median),
            ('`"p95"`', "p95", jobs.tail),
        ]
    ),
    Race(
        "Permutation test of your own difference of quantiles",
        "SciPy",
        jobs.permutation_of_tails,
        0.07,
        floor=1,
        goal=2,
    ),
    Race(
        "Exact rank test, 100 + 100, no ties",
        "SciPy",
        partial(jobs.exact_ranks, False),
        1e-9,
        floor=1,
    ),
    Race("The same, for ten sizes not met before", "SciPy", jobs.exact_ranks_of_new_sizes, 1e-9),
    Race(
        "Exact rank test, 100 + 100, with ties",
        "SciPy",
        partial(jobs.exact_ranks, True),
        0.03,
        floor=0.01,
    ),
]
ANALYSES = [
    Race(work.format(round(n * size)), peer, partial(jobs.scaled, job, size), tolerance)
    for work, n, larger, peer, job, tolerance in [
        ("`summarize`: 10 systems, 100 runs, {} outputs", 12, 10, "pandas", jobs.summary, 1e-9),
        ("`compare_with_baseline`, {} outputs", 12, 10, "pandas", jobs.comparison, 1e-9),
        ("`fit_distribution`: gamma, {:,} values, 199 refits", 1000, 10, "SciPy", jobs.fit, 1e-4),
    ]
    for size in (1, larger)
]
ANALYSES += [
    Race(
        f"`sobol_indices`: 3 inputs, n = {1024 * size:,}{', with noise' * bool(noise)}",
        "SALib",
        partial(jobs.scaled, partial(jobs.sensitivity, noise), size),
        0.2,
        floor=None if noise else 0.5,
    )
    for noise in (0, 0.1)
    for size in (1, 16)
]
RACES = [*MEANS, *OTHER_STATISTICS, *ANALYSES]
