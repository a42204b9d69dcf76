"""The arithmetic of a metamodel: coefficients, their errors, and lack of fit."""

import math
from functools import cached_property

import numpy as np
from scipy import special

from simlab._core import rounding
from simlab._core.results import TestResult
from simlab._core.types import Floats, Integers
from simlab.metamodels.least_squares import LeastSquares

_MISFIT = "the polynomial misses the shape of the response"


class Regression:
    """``stream`` numbers the runs that shared random numbers, and is None for independent runs."""

    def __init__(
        self,
        columns: Floats,
        names: list[str],
        y: Floats,
        points: Floats,
        block: Integers,
        stream: Integers | None,
    ) -> None:
        self.columns, self.names, self.y = columns, names, y
        self.points, self.block, self.stream = points, block, stream
        self.solver = LeastSquares(columns, names)
        self.noise = 4 * rounding.noise(y)
        self.residuals = self._tidy(self.solver.residuals(y))
        coefficients = self.solver.solve(y)
        reach = np.abs(columns).max(axis=0)
        self.coefficients = np.where(np.abs(coefficients) * reach > self.noise, coefficients, 0.0)
        self.df, self.errors = (
            self._independent_errors() if stream is None else self._paired_errors()
        )

    @cached_property
    def point_numbers(self) -> Integers:
        """The same number for runs at the same point, in order of first appearance."""
        _, first, numbers = np.unique(
            self.points + 0.0, axis=0, return_index=True, return_inverse=True
        )
        return np.argsort(np.argsort(first))[numbers.ravel()]

    @cached_property
    def lack_of_fit(self) -> TestResult | None:
        cell = np.unique(
            self.point_numbers * (self.block.max() + 1) + self.block, return_inverse=True
        )[1]
        n_cells = cell.max() + 1
        if n_cells == len(self.names):
            return None
        if self.stream is not None:
            return self._paired_lack_of_fit(n_cells) if self.df else None
        if n_cells == len(self.y):
            return None
        misses = (np.bincount(cell, self.residuals) / np.bincount(cell))[cell]
        df = n_cells - len(self.names), len(self.y) - n_cells
        systematic, pure = (
            np.sum(self._tidy(part) ** 2) for part in (misses, self.residuals - misses)
        )
        f = ratio(systematic / df[0], pure / df[1])
        method = f"Lack-of-fit F test on {df[0]} and {df[1]} degrees of freedom"
        return TestResult(f, float(special.fdtrc(*df, f)), claim=_MISFIT, method=method)

    def _tidy(self, values: Floats) -> Floats:
        return values if np.abs(values).max() > self.noise else np.zeros_like(values)

    def _independent_errors(self) -> tuple[int, Floats]:
        df = len(self.y) - len(self.names)
        deviation = math.sqrt(self.residuals @ self.residuals / df) if df else math.nan
        return df, deviation * self.solver.error_factors()

    @cached_property
    def _by_replication(self) -> Integers:
        """The row numbers of each replication, with its points in a common order."""
        order = np.lexsort([self.block, self.point_numbers, self.stream])  # type: ignore[arg-type]
        sizes = np.bincount(self.stream)  # type: ignore[arg-type]
        rows = order.reshape(len(sizes), -1) if np.ptp(sizes) == 0 else None
        if rows is None or (self.columns[rows] != self.columns[rows[0]]).any():
            raise ValueError(
                "replications must each cover the same points and blocks, to be fitted alone; "
                f"got replications of {sizes.min()} to {sizes.max()} runs that differ"
            )
        return rows

    def _paired_errors(self) -> tuple[int, Floats]:
        """Replications are independent of each other, however their own runs are correlated."""
        rows = self._by_replication
        if len(rows) == 1:
            return 0, np.full(len(self.names), math.nan)
        solver = LeastSquares(self.columns[rows[0]], self.names)
        fits = np.array([solver.solve(self.y[replication]) for replication in rows])
        errors = fits.std(axis=0, ddof=1) / math.sqrt(len(rows))
        return len(rows) - 1, np.where(
            errors * np.abs(self.columns).max(axis=0) > self.noise, errors, 0.0
        )

    def _paired_lack_of_fit(self, n_cells: int) -> TestResult:
        """A t test of each point's residual across replications, with Bonferroni's allowance."""
        rows = self._by_replication
        solver = LeastSquares(self.columns[rows[0]], self.names)
        misses = np.array([solver.residuals(self.y[replication]) for replication in rows])
        means, errors = (
            np.abs(misses.mean(axis=0)),
            misses.std(axis=0, ddof=1) / math.sqrt(len(rows)),
        )
        t = max(
            ratio(m if m > self.noise else 0, e if e > self.noise else 0)
            for m, e in zip(means, errors, strict=True)
        )
        n_tests = 1 if n_cells - len(self.names) == 1 else n_cells  # One spare point is one test.
        pvalue = min(1.0, 2 * n_tests * float(special.stdtr(self.df, -t)))
        return TestResult(
            t, pvalue, claim=_MISFIT, method="Lack-of-fit test: the largest t of a residual"
        )


def ratio(signal: float, noise: float) -> float:
    """With the limits 0 for no signal, and infinity for a signal with no noise."""
    return float(signal / noise) if noise else math.inf if signal else 0.0
