"""From a cleaned log to an input, by someone who looks for traps or by someone who does not."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, stats

from simlab._core.types import Floats
from simlab.course.cases.inputs import Amounts, Arrivals

BLOCK = 28  # values, in a series whose neighbours are correlated


def _lag_one(x: Floats) -> float:
    return float(np.corrcoef(x[:-1], x[1:])[0, 1])


def change_point(x: Floats) -> int:
    """Where the level clearly shifts, allowing for correlation, or else 0."""

    def split(k: int) -> tuple[float, Floats]:
        rest = np.r_[x[:k] - x[:k].mean(), x[k:] - x[k:].mean()]
        error = rest.std(ddof=2) * np.sqrt(1 / k + 1 / (len(x) - k))
        return abs(x[:k].mean() - x[k:].mean()) / error, rest

    k = max(range(3, len(x) - 2), key=lambda k: split(k)[0])
    t, rest = split(k)
    memory = max(0, _lag_one(rest))
    return k if t * np.sqrt((1 - memory) / (1 + memory)) > 4 else 0


def _days(rng: np.random.Generator, n: int) -> Any:
    return rng.integers(0, n, n - 1)  # One fewer makes the variance of their mean right.


@dataclass
class ArrivalsFit:
    counts: Floats  # days by hours
    seen: set[str]

    @classmethod
    def of(cls, log: pd.DataFrame, looks: bool) -> "ArrivalsFit":
        counts = pd.crosstab(pd.factorize(log["day"])[0], log["hour"].to_numpy()).to_numpy(float)
        if not looks:
            return cls(counts, set())
        counts = counts[(start := change_point(np.sqrt(counts.sum(axis=1)))) :]
        found = {
            "a change half-way": start > 0,
            "a rush": stats.chisquare(counts.sum(axis=0)).pvalue < 0.002,
            "days that differ": stats.chisquare(counts.sum(axis=1)).pvalue < 0.002,
        }
        return cls(counts, {name for name in found if found[name]})

    def input(self, rng: np.random.Generator | None = None) -> Arrivals:
        """With a generator, it is fitted to a resample."""
        counts, differ = self.counts, "days that differ" in self.seen
        if rng:
            drawn = counts[_days(rng, len(counts))] if differ else rng.poisson(counts)
            counts = drawn.astype(float)
        rates, totals = counts.mean(axis=0), counts.sum(axis=1)
        rates = rates if "a rush" in self.seen else np.full(len(rates), rates.mean())
        extra = max(0, totals.var(ddof=1) - totals.mean()) if differ else 0
        return Arrivals(tuple(rates), day_cv=np.sqrt(extra) / totals.mean())


def _frozen(family: str, mean: float, cv: float) -> tuple[Any, tuple[float, float, float]]:
    if family == "gamma":
        return stats.gamma, (cv**-2, 0, mean * cv**2)
    return stats.lognorm, (np.sqrt(np.log1p(cv**2)), 0, mean / np.sqrt(1 + cv**2))


def _fit(family: str, x: Floats, is_cut: Any) -> tuple[float, float, float]:
    """The mean, the cv and the misfit: by moments, or by likelihood if some are censored."""

    def misfit(logs: Floats) -> float:
        kind, shape = _frozen(family, *np.exp(logs))
        return -float(kind.logpdf(x[~is_cut], *shape).sum() + kind.logsf(x[is_cut], *shape).sum())

    logs = np.log([x.mean(), max(1e-6, x.std() / x.mean())])  # A resample may be all alike.
    if is_cut.any():
        logs = optimize.minimize(misfit, logs, method="Nelder-Mead", tol=0.01).x
    return np.exp(logs[0]), np.exp(logs[1]), misfit(logs)


@dataclass
class AmountsFit:
    days: list[Floats]  # of (value, is_cut). A series with no days is one long day.
    seen: set[str]
    family: str = "gamma"

    @classmethod
    def of(cls, log: pd.DataFrame, looks: bool) -> "AmountsFit":
        log = log.assign(is_cut=log["is_cut"] & looks)
        days = [x[["value", "is_cut"]].to_numpy(float) for _, x in log.groupby("day", sort=False)]
        fit = cls(days, set())
        if looks:
            fit._look()
        x, is_cut, _ = fit._pooled(fit.days)
        fit.family = min(["gamma", "lognormal"], key=lambda name: _fit(name, x, is_cut > 0)[2])
        return fit

    def _look(self) -> None:
        logs = [np.log(day[:, 0]) for day in self.days]
        if len(logs) == 1:
            self.days = [self.days[0][(start := change_point(logs[0])) :]]
        else:
            self.days = self.days[(start := change_point(np.array([*map(np.mean, logs)]))) :]
        logs = [np.log(day[:, 0]) for day in self.days]
        is_cut = any(day[:, 1].any() for day in self.days)
        rest = np.concatenate([x - x.mean() for x in logs])
        memory = not is_cut and _lag_one(rest) > 4 / np.sqrt(len(rest))
        differ = len(logs) > 1 and not memory and stats.f_oneway(*logs).pvalue < 0.002
        found = {
            "a change half-way": start > 0,
            "stays cut off at closing": is_cut,
            "values that depend on each other": memory,
            "days that differ": differ,
        }
        self.seen = {name for name in found if found[name]}

    def _pooled(self, days: list[Floats]) -> tuple[Floats, Floats, float]:
        """The values without their day's factor, which are censored, and that factor's cv."""
        x, is_cut = np.vstack(days).T
        if "days that differ" not in self.seen:
            return x, is_cut, 0
        means = np.array([day[:, 0].mean() for day in days])
        x = x / np.repeat(means, [*map(len, days)])
        by_chance = x.var() * len(days) / len(x)
        spread = np.sqrt(max(0, means.var(ddof=1) / means.mean() ** 2 - by_chance))
        return x * means.mean(), is_cut, spread

    def _resampled(self, rng: np.random.Generator) -> list[Floats]:
        rows = np.vstack(self.days)
        if not self.seen & {"days that differ", "values that depend on each other"}:
            return [rng.choice(rows, len(rows))]
        if len(self.days) > 1:
            return [self.days[i] for i in _days(rng, len(self.days))]
        starts = rng.integers(0, len(rows), round(len(rows) / BLOCK) - 1)
        return [rows.take(range(start, start + BLOCK), axis=0, mode="wrap") for start in starts]

    def input(self, rng: np.random.Generator | None = None) -> Amounts:
        """With a generator, it is fitted to a resample."""
        days = self._resampled(rng) if rng else self.days
        x, is_cut, day_cv = self._pooled(days)
        mean, cv, _ = _fit(self.family, x, is_cut > 0)
        memory = 0.0
        if "values that depend on each other" in self.seen:
            scores = stats.norm.ppf(stats.rankdata(x) / (len(x) + 1))
            same_day = np.diff(np.repeat(range(len(days)), [*map(len, days)])) == 0
            memory = np.corrcoef(scores[:-1][same_day], scores[1:][same_day])[0, 1]
        return Amounts(mean, cv, self.family, memory, day_cv=day_cv)
