"""Sequential bifurcation: finding the few factors that matter (Kleijnen 1996, section 2)."""

import heapq
import math
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from simlab._core import checks, rounding, streams
from simlab._core.caution import careful, caution
from simlab._core.types import Checkpoint, Floats, Seed
from simlab.designs.factors import Factors, FactorsLike, read_factors, read_sign
from simlab.experiments.checkpoints.resuming import resumable
from simlab.experiments.design_runs import Logbook
from simlab.experiments.outputs import reader
from simlab.experiments.workers import Workers
from simlab.intervals.student import mean_and_deviation, one_sided_level, t_half_width
from simlab.sensitivity.screening_result import Screening

SURE = 0.999  # Many groups are tested, so a wrong sign takes strong evidence.


@careful
@resumable("threshold", "n_replications", "confidence_level")
def sequential_bifurcation(
    model: Callable[..., float],
    factors: FactorsLike,
    *,
    threshold: float,
    foldover: bool = False,
    signs: Mapping[str, Any] | None = None,
    n_replications: int = 1,
    confidence_level: float = 0.95,
    rng: Seed = None,
    workers: Workers = 1,
    response: Any = None,
    checkpoint: Checkpoint = None,
) -> Screening:
    """Find the factors whose effect exceeds a threshold, in far fewer runs than there are factors.

    It measures the summed effect of a group of factors, drops the group if that is small, and
    otherwise splits it in two. That works only if effects cannot cancel, so every factor's
    direction must be known. One wrong sign can hide two important factors and give no warning.

    Parameters
    ----------
    model : function
        It is called as ``model(rng, **factors)``. All settings share common random numbers.
    factors : int, dict or DataFrame
        As for `full_factorial`. List the likely ones together, and it takes fewer runs.
    threshold : float
        The smallest low-to-high change in the response that matters.
    foldover : bool
        Add a mirror run for each setting, so that two-factor interactions cancel.
    signs : dict, optional
        −1 for each factor whose high level lowers the response; others are taken as +1. By
        default, the ``sign`` column of ``factors`` if it has one.
    n_replications : int
        For a random model, 2 or more. A group is then dropped only if a one-sided t test shows its
        effect to be below the threshold.
    confidence_level : float
        Of each such test, not of the whole search.
    rng, workers, response, checkpoint
        As for `replicate`.

    Returns
    -------
    Screening

    Warns
    -----
    SimlabWarning
        If a group's effect is negative, which means a wrong sign or a strong interaction. If it is
        also larger than the threshold, the group is split to find the cause. With one replication
        the model is taken as deterministic, so it warns of one that draws random numbers.

    Examples
    --------
    >>> import simlab as sl
    >>> def model(rng, **x):
    ...     return 3 * x["x68"] + 5 * x["x113"] + 2 * x["x120"]
    >>> sl.sequential_bifurcation(model, 128, threshold=1)
    Sequential bifurcation: 128 factors in 16 runs
      factor  low-to-high effect (threshold 1)
      x113    10
      x68     6
      x120    4
    Above the threshold: x113, x68 and x120.
    """
    named = read_factors(factors)
    if checks.number("threshold", threshold) < 0:
        raise ValueError(checks.message("threshold", "be 0 or more", threshold))
    if signs is None and isinstance(factors, pd.DataFrame) and "sign" in factors:
        signs = dict(factors["sign"])
    level, n = one_sided_level(confidence_level), checks.count("n_replications", n_replications)
    log, directions = (
        Logbook(model, named.names, workers, reader(response)),
        _directions(named, signs),
    )
    ladder = _Ladder(log, named, directions, checks.flag("foldover", foldover), n, rng)
    groups = _search(ladder, threshold, level)
    for side, position in [("first", groups["start"]), ("last", groups["stop"] - 1)]:
        groups[side] = [named.names[i] for i in position]
    backwards = groups[groups.pop("backwards")]
    if len(backwards):
        smallest = backwards.iloc[(backwards["stop"] - backwards["start"]).argmin()]
        where = " to ".join(dict.fromkeys([smallest["first"], smallest["last"]]))
        cause = f"The effect of {where} is negative: check the signs, which can hide other factors."
        caution("wrong sign", cause, "Give each factor's direction in signs=.", 19)
    log.check_replicated(n, 19)
    if n > 1 and log.is_lumpy and (groups["margin"] == 0).any():
        cause = (
            f"The output takes few values, and a group's effect did not vary in {n} replications."
        )
        remedy = "Have the model return the average of many runs, or a rare change may be missed."
        caution("no variation", cause, remedy, 19)
    return Screening(groups, threshold, len(log), len(backwards) > 0, named.names, directions)


def _directions(factors: Factors, signs: Mapping[str, Any] | None) -> list[int]:
    given = {} if signs is None else dict(signs)
    for name in given:
        if name not in factors.levels:
            raise ValueError(checks.message("signs", "name only factors", name))
    return [read_sign(name, given.get(name, 1)) for name in factors.names]


class _Ladder:
    """y(j): the response with the first j factors raising it, and the rest lowering it."""

    def __init__(
        self, log: Logbook, factors: Factors, signs: list[int], foldover: bool, n: int, rng: Seed
    ) -> None:
        self.log, self.foldover, self.n, self.root = log, foldover, n, streams.root_seed(rng)
        self.levels = {
            name: factors.levels[name][::sign]
            for name, sign in zip(factors.names, signs, strict=True)
        }
        self.noise = 0.0
        self._heights: dict[int, Floats] = {}

    def effect(self, start: int, stop: int) -> Floats:
        """The summed effect of factors start to stop − 1, in each replication."""
        return self._height(stop) - self._height(start)

    def _height(self, j: int) -> Floats:
        if j not in self._heights:
            k = len(self.levels)
            mirrored = self.foldover and 0 < j < k  # The two ends are each other's mirror.
            settings = [self._setting(j, flip) for flip in ([False, True] if mirrored else [False])]
            runs = self.log.run(settings, self.n, self.root)
            self.noise = max(self.noise, math.sqrt(k) * rounding.noise(runs))
            self._heights[j] = runs[:, 0]
            if mirrored:  # Half the gap to the mirror run, put back on the scale of the two ends.
                middle = (self._height(0) + self._height(k)) / 2
                self._heights[j] = middle + (runs[:, 0] - runs[:, 1]) / 2
        return self._heights[j]

    def _setting(self, j: int, flip: bool) -> dict[str, Any]:
        return {name: pair[(i < j) != flip] for i, (name, pair) in enumerate(self.levels.items())}


def _search(ladder: _Ladder, threshold: float, level: float) -> pd.DataFrame:
    """A row for each group, in the order examined. The largest effect is always split next."""
    rows: list[dict[str, Any]] = []
    waiting: list[tuple[float, int, int]] = []

    def examine(*ranges: tuple[int, int]) -> None:
        for start, stop in ranges:
            row = _judge(ladder.effect(start, stop), stop - start, threshold, level, ladder.noise)
            rows.append({"start": start, "stop": stop, **row, "runs": len(ladder.log)})
            if row["verdict"] == "split":
                heapq.heappush(waiting, (-abs(row["effect"]), start, stop))

    examine((0, len(ladder.levels)))
    while waiting:
        _, start, stop = heapq.heappop(waiting)
        middle = start + 2 ** ((stop - start - 1).bit_length() - 1)  # a power of 2 halves evenly
        examine((start, middle), (middle, stop))
    return pd.DataFrame(rows)


def _judge(
    effects: Floats, size: int, threshold: float, level: float, noise: float
) -> dict[str, Any]:
    effect = mean_and_deviation(effects)[0]
    margin, wide = (t_half_width(effects, p) if len(effects) > 1 else 0.0 for p in (level, SURE))
    # With few replications, little is ever sure. A fall clearly past the threshold is enough.
    backwards = effect + wide < -noise or effect + margin < -2 * threshold - noise
    may_hide = effect + margin < -noise and -effect > threshold
    if effect + margin <= threshold + noise and not may_hide:
        verdict = "dropped"
    elif size > 1:
        verdict = "split"
    else:
        verdict = "important" if (abs(effect) if backwards else effect) > threshold else "undecided"
    return {"effect": effect, "margin": margin, "verdict": verdict, "backwards": backwards}
