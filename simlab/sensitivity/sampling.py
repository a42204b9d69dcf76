"""Sampling uncertain inputs, independently or with rank correlations (Kleijnen 1996, section 5)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import special
from scipy.stats import qmc

from simlab._core import checks, streams
from simlab._core.types import Floats, Seed

_EDGE = 2.0**-53  # Exactly 0 or 1 would be an infinite input.


def monte_carlo(
    distributions: Mapping[str, Any], n: int, *, correlation: Any = None, rng: Seed = None
) -> pd.DataFrame:
    """``n`` independent draws of the inputs. The arguments are those of `latin_hypercube`.

    Correlated inputs are made from correlated normal scores (a Gaussian copula).

    Examples
    --------
    >>> from scipy import stats
    >>> import simlab as sl
    >>> sl.monte_carlo({"price": stats.uniform(40, 20), "cost": stats.norm(30, 2)}, 5).shape
    (5, 2)
    """
    names, n = _check(distributions), checks.count("n", n)
    scores = streams.generator(rng).normal(size=(n, len(names)))
    if correlation is not None:
        scores = scores @ _mixing(read_correlation(correlation, names))
    return _inputs(distributions, special.ndtr(scores))


def latin_hypercube(
    distributions: Mapping[str, Any], n: int, *, correlation: Any = None, rng: Seed = None
) -> pd.DataFrame:
    """``n`` draws in which every input has one value from each n-th of its distribution.

    The rows are not independent, so the usual standard errors do not apply to them.

    Parameters
    ----------
    distributions : dict
        For each input, anything with ``.ppf``.
    n : int
    correlation : dict, DataFrame or 2-D array, optional
        Rank correlations, as ``{("price", "volume"): -0.6}`` or as a whole matrix. They are imposed
        approximately, by Iman and Conover's reordering, which leaves each input's values as they
        are. A matrix that no inputs could have is refused.
    rng : int, Generator or None

    Examples
    --------
    >>> from scipy import stats
    >>> import simlab as sl
    >>> sample = sl.latin_hypercube({"share": stats.uniform(0, 5)}, 5)
    >>> sorted(sample["share"].astype(int))
    [0, 1, 2, 3, 4]
    """
    names, n = _check(distributions), checks.count("n", n)
    generator = streams.generator(rng)
    u = qmc.LatinHypercube(len(names), rng=generator.integers(2**63)).random(n)
    if correlation is not None:
        target = read_correlation(correlation, names)
        if n <= len(names) + 1:
            rule = f"be above {len(names) + 1} to set the correlations of {len(names)} inputs"
            raise ValueError(checks.message("n", rule, n))
        scores = special.ndtri(u.clip(_EDGE, 1 - _EDGE))
        # Undo the correlation that the scores have by chance, then give them the one wanted.
        chance = np.linalg.cholesky(np.atleast_2d(np.cov(scores.T)))
        scores = np.linalg.solve(chance, scores.T).T @ _mixing(target)
        u = np.take_along_axis(np.sort(u, axis=0), scores.argsort(axis=0).argsort(axis=0), axis=0)
    return _inputs(distributions, u)


def read_correlation(correlation: Any, names: list[str]) -> Floats:
    k = len(names)
    if isinstance(correlation, Mapping):
        matrix = np.eye(k)
        for pair, value in correlation.items():
            if not isinstance(pair, tuple) or len(set(pair)) != 2 or len(pair) != 2:
                raise ValueError(checks.message("each key of correlation", "be two names", pair))
            i, j = (names.index(checks.choice("each name in correlation", n, names)) for n in pair)
            matrix[i, j] = checks.number(f"correlation[{pair}]", value)
            matrix[j, i] = correlation.get(pair[::-1], value)
    elif isinstance(correlation, pd.DataFrame):
        matrix = correlation.reindex(index=names, columns=names).to_numpy(float)
    else:
        matrix = np.asarray(correlation, dtype=float)
    if matrix.shape != (k, k) or not (
        np.allclose(matrix, matrix.T) and np.allclose(matrix.diagonal(), 1)
    ):
        rule = f"be a symmetric matrix for the inputs {names}, with ones on its diagonal"
        raise ValueError(checks.message("correlation", rule, correlation))
    if (lowest := np.linalg.eigvalsh(matrix)[0]) < -1e-10:
        raise ValueError(
            "correlation must be possible (positive semidefinite); got correlations that no inputs "
            f"could have at once, with an eigenvalue of {lowest:.3g}"
        )
    return matrix


def _check(distributions: Mapping[str, Any]) -> list[str]:
    if not isinstance(distributions, Mapping) or not distributions:
        rule = 'be a dict like {"price": scipy.stats.norm(50, 5)}'
        raise TypeError(checks.message("distributions", rule, distributions))
    for name, distribution in distributions.items():
        checks.distribution(f"distributions[{name!r}]", distribution, ("ppf",))
    return list(distributions)


def _mixing(rank_correlation: Floats) -> Floats:
    """A matrix that gives independent normal scores these rank correlations."""
    values, vectors = np.linalg.eigh(2 * np.sin(np.pi * rank_correlation / 6))
    # At the very edge of the possible, the conversion can overstep it slightly.
    root = vectors * np.sqrt(np.where(values > 1e-12, values, 0)) @ vectors.T
    return root / np.linalg.norm(root, axis=0)


def _inputs(distributions: Mapping[str, Any], u: Floats) -> pd.DataFrame:
    columns = zip(distributions.items(), u.clip(_EDGE, 1 - _EDGE).T, strict=True)
    return pd.DataFrame(
        {name: checks.sample(f"the values of {name!r}", d.ppf(q)) for (name, d), q in columns}
    )
