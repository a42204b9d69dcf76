"""Least squares that names aliased columns instead of quietly sharing an effect between them."""

import numpy as np
from scipy.linalg import solve_triangular

from simlab._core import text
from simlab._core.types import Floats, Integers

DEPENDENT = 1e-11  # A column with less than this share of its length to itself is aliased.


class LeastSquares:
    def __init__(self, columns: Floats, names: list[str], weights: Floats) -> None:
        self.roots = np.sqrt(weights)  # Scaling each row by this gives all rows one variance.
        columns = columns * self.roots[:, None]
        self.lengths = np.linalg.norm(columns, axis=0)
        self.lengths[self.lengths == 0] = 1.0
        scaled = columns / self.lengths  # so that the units of a factor do not affect the accuracy
        self.q, r = np.linalg.qr(scaled)
        if len(columns) < len(names) or np.abs(r.diagonal()).min() < DEPENDENT:
            raise ValueError(
                f"terms must be ones that these points can tell apart; aliased: "
                f"{text.listing(_aliased(scaled, names), 'and')}. Drop terms, or add points"
            )
        self._unmix = solve_triangular(r, np.eye(len(r))) / self.lengths[:, None]

    def solve(self, y: Floats) -> Floats:
        centre = y.mean()  # Taken out first, and given to the first column, which is the ones.
        coefficients = self._unmix @ (self.q.T @ ((y - centre) * self.roots))
        coefficients[0] += centre
        return coefficients

    def residuals(self, y: Floats) -> Floats:
        centred = (y - y.mean()) * self.roots
        return (centred - self.q @ (self.q.T @ centred)) / self.roots

    def error_factors(self, sums: Floats | None = None) -> Floats:
        """The standard error of each coefficient, or of each row's sum of them, for noise of 1."""
        return np.linalg.norm(self._unmix if sums is None else sums @ self._unmix, axis=1)

    def errors_given(self, variances: Floats) -> Floats:
        """Each coefficient's standard error, if the weighted rows have these variances."""
        return np.sqrt((self._unmix @ self.q.T) ** 2 @ variances)

    def residuals_without(self, rows: Integers, residuals: Floats) -> Floats | None:
        """What these rows' errors would be had they been left out; None if the fit needs them."""
        q = self.q[rows]
        remaining = np.eye(q.shape[1]) - q.T @ q
        if np.linalg.eigvalsh(remaining)[0] < 1e-9:
            return None
        left = residuals[rows] * self.roots[rows]
        return (left + q @ np.linalg.solve(remaining, q.T @ left)) / self.roots[rows]


def _aliased(columns: Floats, names: list[str]) -> list[str]:
    """Each column that earlier ones add up to, as "A:B with C"."""
    kept: list[int] = []
    found = []
    for i, column in enumerate(columns.T):
        weights = np.linalg.lstsq(columns[:, kept], column)[0]
        if np.linalg.norm(column - columns[:, kept] @ weights) >= DEPENDENT:
            kept.append(i)
            continue
        partners = [names[kept[j]] for j in np.flatnonzero(np.abs(weights) > 1e-7)] or names[:1]
        found.append(f"{names[i]} with {' + '.join(partners[:4])}{' + ...' * (len(partners) > 4)}")
        if len(found) == 6:  # enough to see the trouble, and a large model has thousands
            break
    return found or names[-1:]
