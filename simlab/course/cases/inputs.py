"""The hidden inputs of a case. Each draws many days at once, with a row for each day."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from scipy import special

from simlab._core.types import Floats

_SCORES = np.linspace(-6, 6, 2401)


@dataclass(frozen=True)
class Input:
    _: KW_ONLY
    day_cv: float = 0  # of a factor that multiplies a whole day
    earlier: float = 1  # the factor by which the log differs from today,
    until: int = 0  # before this day of the log

    def of_each_day(self, rng: np.random.Generator, days: int) -> Floats:
        variance = self.day_cv**2
        return rng.gamma(1 / variance, variance, days) if variance else np.ones(days)

    def history(self, days: int) -> Floats:
        return np.where(np.arange(days) < self.until, self.earlier, 1.0)


@dataclass(frozen=True)
class Arrivals(Input):
    per_hour: tuple[float, ...]

    def draw(self, rng: np.random.Generator, days: int, scale: Floats | float = 1) -> Floats:
        """Minutes from opening, in order. A day with fewer arrivals is filled up with NaN."""
        so_far = np.cumsum([0, *self.per_hour])
        counts = rng.poisson(so_far[-1] * scale * self.of_each_day(rng, days))
        shares = rng.uniform(0, so_far[-1], (days, counts.max()))
        shares[np.arange(counts.max()) >= counts[:, None]] = np.nan
        return np.interp(np.sort(shares), so_far, 60.0 * np.arange(len(so_far)))


@dataclass(frozen=True)
class Amounts(Input):
    """Times or quantities."""

    mean: float
    cv: float
    family: str
    memory: float = 0  # the correlation of neighbours' normal scores
    is_cut_off: bool = False  # in the log, at closing time

    @classmethod
    def typical(cls, rng: np.random.Generator, mean: float, cvs: tuple[float, float]) -> "Amounts":
        return cls(mean, rng.uniform(*cvs), str(rng.choice(["gamma", "lognormal"])))

    def draw(self, rng: np.random.Generator, days: int, n: int) -> Floats:
        scores = rng.standard_normal((n, days))
        for i in range(1, n) if self.memory else ():
            scores[i] = self.memory * scores[i - 1] + np.sqrt(1 - self.memory**2) * scores[i]
        return (self.mean * self._at(scores) * self.of_each_day(rng, days)).T

    def _at(self, scores: Floats) -> Floats:
        """The quantiles, for a mean of 1."""
        if self.family == "lognormal":
            variance = np.log1p(self.cv**2)
            return np.exp(np.sqrt(variance) * scores - variance / 2)
        table = special.gammaincinv(self.cv**-2, special.ndtr(_SCORES)) * self.cv**2
        return np.interp(scores, _SCORES, table)  # The function itself is ten times slower.
