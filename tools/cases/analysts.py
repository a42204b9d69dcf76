"""Four ways to do a case. Each sees only the letter, the options and the files.

They share the case's code for the system that the letter describes, and none of its settings.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import simlab as sl
from simlab.course.cases.client import BUDGET, Client
from tools.cases.fitting import AmountsFit, ArrivalsFit
from tools.cases.reading import cleaned

N_RUNS, N_RESAMPLES, RUNS_EACH = 2000, 99, 500


@dataclass(frozen=True)
class Analyst:
    name: str
    looks: bool  # for traps
    buys: bool  # more data, with equal hours for each log
    resamples: bool

    def advise(
        self, client: Client, options: Any, files: dict[str, bytes], observe: Callable[..., Any]
    ) -> tuple[str, tuple[float, float], set[str]]:
        """An option, an interval, and the traps that were seen."""
        if self.buys:
            hours = BUDGET / len(client.logs)
            files = files | observe(**{x: int(hours / log.price) for x, log in client.logs.items()})
        logs = {name: cleaned(files, name) for name in client.logs}
        fits: dict[str, Any] = {
            name: (ArrivalsFit if "hour" in log else AmountsFit).of(log, self.looks)
            for name, log in logs.items()
        }
        rng, seen = np.random.default_rng(0), set().union(*(fit.seen for fit in fits.values()))

        def costs(among: Any, n: int, resampler: Any = None) -> Any:
            world = {name: fit.input(resampler) for name, fit in fits.items()}
            return client.losses(world, among, rng, n) + among[["price"]].to_numpy()

        runs = costs(options, N_RUNS)
        leaders = runs.mean(axis=1).argsort()[:2]
        if not self.resamples:
            interval = sl.mean_interval(runs[leaders[0]], confidence_level=0.9)
            return options.index[leaders[0]], (interval.low, interval.high), seen
        two = options.iloc[leaders]
        means = np.array([costs(two, RUNS_EACH, rng).mean(axis=1) for _ in range(N_RESAMPLES)])
        best = means.mean(axis=0).argmin()  # over all the worlds that the data allow
        low, high = np.quantile(means[:, best], [0.05, 0.95], method="weibull")
        return two.index[best], (low, high), seen


ANALYSTS = [
    Analyst("careful", looks=True, buys=True, resamples=True),
    Analyst("careful, but buys no data", looks=True, buys=False, resamples=True),
    Analyst("misses the trap", looks=False, buys=True, resamples=True),
    Analyst("hasty", looks=False, buys=False, resamples=False),
]
