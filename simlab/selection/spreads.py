"""How much the differences between systems vary, without forming all k² columns of them."""

import numpy as np

from simlab._core import rounding
from simlab._core.types import Floats


def column_means(runs: Floats) -> Floats:
    """Summed along contiguous memory, where NumPy's rounding error does not grow with n."""
    return np.asfortranarray(runs).mean(axis=0)


def difference_variances(runs: Floats) -> Floats:
    """The k × k sample variances of one system minus another."""
    left = residuals(runs)
    covariances = left.T @ left / (len(runs) - 1)
    own = covariances.diagonal()
    sums = np.add.outer(own, own)
    variances = sums - 2 * covariances
    variances[variances <= 8 * rounding.RELATIVE_NOISE * sums] = 0.0  # all that is left is rounding
    return variances


def pooled_difference_variance(runs: Floats) -> float:
    """Matejcik's S², which is also the average of those variances over all pairs."""
    n, k = runs.shape
    return 2 * float((residuals(runs) ** 2).sum()) / ((k - 1) * (n - 1))


def residuals(runs: Floats) -> Floats:
    """What is left after each run's luck and each system's mean. Differences keep their spread."""
    left = runs - runs.mean(axis=1, keepdims=True)
    left -= column_means(left)
    return left if np.abs(left).max() > rounding.noise(runs) else np.zeros_like(runs)
