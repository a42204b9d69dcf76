"""The same work for simlab and for a peer. A size of 1 is the job as the page describes it.

A large peer is imported inside its own call, so that simlab's process never loads it.
"""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import signal, stats

import simlab as sl
from tools.benchmarks import peer_queues

Call = Callable[[], Any]
Calls = tuple[Call, Call]  # ours, and the peer's

BLOCK_PEERS = {"moving-block": "MovingBlockBootstrap", "stationary": "StationaryBootstrap"}
QUEUE_DRAWS = 5350  # from each stream, in one run


def scaled(job: Callable[[float], Calls], factor: float, size: float) -> Calls:
    return job(factor * size)


def queue(peer: Callable[..., float], size: float) -> Calls:
    rng, n = np.random.default_rng(0), round(200 * size)
    inputs: dict[str, Any] = {
        "interarrival": sl.EmpiricalDistribution(rng.exponential(1 / 0.7, 500)),
        "service": sl.EmpiricalDistribution(rng.exponential(1, 500)),
    }
    ours = partial(sl.models.queue, capacity=peer_queues.CAPACITY, **inputs)
    return (
        lambda: sl.replicate(ours, n, rng=0),
        lambda: sl.replicate(partial(peer, **inputs), n, rng=0),
    )


def queue_streams() -> None:
    """What NumPy needs to make the streams and the uniform numbers of the queue's 200 runs."""
    for replication in range(200):
        for stream in np.random.default_rng([2**40, 0, replication]).spawn(2):
            stream.random(QUEUE_DRAWS)


def permutation(n: int, exact: bool, size: float) -> Calls:
    x, y = np.random.default_rng(0).normal(size=(2, round(n * size)))
    x, y = x - x.mean(), y - y.mean()  # so that p is near a half, where a 5% gap is a large one
    x += 0.1 / math.sqrt(len(x))
    shared: dict[str, Any] = {"alternative": "greater", "rng": 1}

    def difference(x: Any, y: Any, axis: int) -> Any:
        return x.mean(axis) - y.mean(axis)

    def theirs() -> float:
        options = {"n_resamples": np.inf, "batch": 5000} if exact else {"batch": 100}
        return stats.permutation_test((x, y), difference, **options, **shared).pvalue

    method = "exact" if exact else "monte-carlo"
    return lambda: sl.permutation_test(x, y, method=method, **shared).pvalue, theirs


def bootstrap(size: float) -> Calls:
    x = np.random.default_rng(0).exponential(size=round(1000 * size))
    return (
        lambda: sl.bootstrap(x, rng=1).standard_error,
        lambda: stats.bootstrap([x], np.mean, method="percentile", batch=100, rng=2).standard_error,
    )


def tail(values: Any, axis: int | None = None) -> Any:
    return np.quantile(values, 0.95, axis=axis)


def bootstrap_of(ours: Any, theirs: Any, size: float) -> Calls:
    x = np.random.default_rng(0).exponential(size=round(200 * size))
    options: dict[str, Any] = {"method": "percentile", "batch": 2**16 // len(x), "rng": 2}
    return (
        lambda: sl.bootstrap(x, statistic=ours, rng=1).standard_error,
        lambda: stats.bootstrap([x], theirs, **options).standard_error,
    )


def permutation_of_tails(size: float) -> Calls:
    x, y = np.random.default_rng(0).exponential(size=(2, round(200 * size)))
    x *= 1.02 * tail(y) / tail(x)  # so that p is near a half
    shared: dict[str, Any] = {"alternative": "greater", "rng": 1}

    def gap(x: Any, y: Any, axis: int | None = None) -> Any:
        return tail(x, axis) - tail(y, axis)

    return (
        lambda: sl.permutation_test(x, y, statistic=gap, **shared).pvalue,
        lambda: stats.permutation_test((x, y), gap, batch=2**15 // len(x), **shared).pvalue,
    )


def exact_ranks(tied: bool, size: float) -> Calls:
    """SciPy's exact test ignores ties, so with them its answer is only near the right one."""
    x, y = np.random.default_rng(0).normal(size=(2, round(100 * size))).round(1 if tied else 12)
    return (
        lambda: sl.rank_test(x, y, method="exact").pvalue,
        lambda: stats.mannwhitneyu(x, y, method="exact").pvalue,
    )


def exact_ranks_of_new_sizes(size: float) -> Calls:
    """Both sides remember the counts for the latest sizes, so these go through ten in turn."""
    x, y = np.random.default_rng(0).normal(size=(2, round(100 * size) + 5))

    def each(test: Callable[..., Any]) -> list[float]:
        return [test(x[:-n], y[:-n], method="exact").pvalue for n in range(1, 11)]

    return lambda: np.array(each(sl.rank_test)), partial(each, stats.mannwhitneyu)


def blocks(scheme: str, size: float) -> Calls:
    noise = np.random.default_rng(0).normal(size=round(10_000 * size))
    x = signal.lfilter([1], [1, -0.8], noise)
    options: dict[str, Any] = {"scheme": scheme, "block_length": 50, "n_resamples": 999}

    def theirs() -> Any:
        import arch.bootstrap

        peer = getattr(arch.bootstrap, BLOCK_PEERS[scheme])
        return peer(50, x, seed=2).apply(np.mean, 999).std(ddof=1)

    return lambda: sl.bootstrap(x, **options, rng=1).standard_error, theirs


def busy_model(rng: np.random.Generator) -> float:
    """Keep a core busy for 50 ms of its own time. Sleeping would make two workers look too good."""
    finish = time.thread_time() + 0.05
    while time.thread_time() < finish:
        sum(range(1000))
    return rng.random()


def two_workers(size: float) -> Calls:
    study = partial(sl.replicate, busy_model, round(100 * size), rng=0)
    return partial(study, workers=2), partial(study, workers=1)


def _study(size: float) -> pd.DataFrame:
    """A long table: 100 runs of 10 systems, with a column for each output."""
    values = np.random.default_rng(0).normal(50, 5, size=(1000, round(12 * size)))
    table = pd.DataFrame(values).add_prefix("output ")
    return table.assign(system=np.repeat(list("ABCDEFGHIJ"), 100), run=np.tile(range(100), 10))


def summary(size: float) -> Calls:
    table = _study(size)

    def by_hand() -> list[float]:
        highs = []
        for output in table.filter(like="output"):
            for _, runs in table.groupby("system")[str(output)]:
                highs.append(stats.t.interval(0.95, len(runs) - 1, runs.mean(), runs.sem())[1])
        return highs

    return lambda: sl.summarize(table, system="system").table["high"].to_numpy(), by_hand


def comparison(size: float) -> Calls:
    table = _study(size)
    outputs = list(table.filter(like="output"))
    level = 1 - 0.05 / (9 * len(outputs))

    def ours() -> Any:
        found = sl.compare_with_baseline(table, baseline="A", system="system")
        return found.table["high"].to_numpy()

    def by_hand() -> list[float]:
        highs = []
        for output in outputs:
            wide = table.pivot(index="run", columns="system", values=output)
            for system in wide.columns[1:]:
                gaps = wide[system] - wide["A"]
                highs.append(stats.t.interval(level, len(gaps) - 1, gaps.mean(), gaps.sem())[1])
        return highs

    return ours, by_hand


def fit(size: float) -> Calls:
    x = np.random.default_rng(0).gamma(2, size=round(1000 * size))
    options: dict[str, Any] = {"known_params": {"loc": 0}, "n_mc_samples": 199, "rng": 2}

    def theirs() -> Any:
        return stats.gamma.mean(*stats.goodness_of_fit(stats.gamma, x, **options).fit_result.params)

    return lambda: sl.fit_distribution(x, families=["gamma"], rng=1).best.mean(), theirs


def sensitivity(noise: float, size: float) -> Calls:
    """The first input's total index in Ishigami's function. Both call it one point at a time."""
    n = 2 ** round(math.log2(1024 * size))

    def model(rng: Any, a: float, b: float, c: float) -> float:
        y = math.sin(a) + 7 * math.sin(b) ** 2 + 0.1 * c**4 * math.sin(a)
        return y + noise * rng.normal() if noise else y

    def ours() -> Any:
        inputs = dict.fromkeys("abc", stats.uniform(-math.pi, 2 * math.pi))
        return sl.sobol_indices(model, inputs, n, rng=1).table.loc["a", "total"]

    def theirs() -> Any:
        from SALib.analyze import sobol
        from SALib.sample.sobol import sample

        rng = np.random.default_rng(1)
        problem = {"num_vars": 3, "names": list("abc"), "bounds": [[-math.pi, math.pi]] * 3}
        points = sample(problem, n, calc_second_order=False, seed=1).tolist()
        outputs = np.array([model(rng, *point) for point in points])
        return sobol.analyze(problem, outputs, calc_second_order=False, seed=1)["ST"][0]

    return ours, theirs
