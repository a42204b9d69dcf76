import math

import numpy as np
import pytest
from scipy import integrate, special, stats

import simlab as sl


@pytest.mark.parametrize(
    ("m", "df", "g"),
    [(1, 9, 1.83311), (2, 18, 2.04038), (4, 36, 2.23841), (9, 81, 2.46046), (49, 441, 2.88840)],
)
def test_values_computed_elsewhere(m, df, g):
    assert sl.dunnett_quantile(m, df) == pytest.approx(g, abs=6e-6)


def test_agrees_with_scipys_multivariate_t():
    g = sl.dunnett_quantile(3, 7, confidence_level=0.9)
    related = stats.multivariate_t(shape=(np.eye(3) + 1) / 2, df=7, seed=0)
    assert related.cdf([g] * 3, maxpts=100_000) == pytest.approx(0.9, abs=1e-4)


@pytest.mark.parametrize(
    ("m", "df", "level"),
    [(999, 1, 0.95), (999, 8991, 0.99), (2, 1, 0.999), (30, 2.5, 0.51), (5, 1e7, 0.95)],
)
def test_four_decimals_against_adaptive_quadrature_another_way_round(m, df, level):
    z, weights = np.polynomial.hermite_e.hermegauss(150)

    def chance_below(g):
        def given_s(u):
            s = math.sqrt(special.chdtri(df, 1 - u) / df)
            return weights @ special.ndtr(z + math.sqrt(2) * g * s) ** m / math.sqrt(2 * math.pi)

        return integrate.quad(
            given_s, 0, 1, points=[1e-3, 1e-2, 0.1], epsabs=1e-13, epsrel=1e-12, limit=500
        )[0]

    g = sl.dunnett_quantile(m, df, confidence_level=level)
    assert chance_below(g - 5e-5) < level < chance_below(g + 5e-5)


def test_a_known_variance_is_the_limit():
    assert sl.dunnett_quantile(4, math.inf) == pytest.approx(sl.dunnett_quantile(4, 1e8), abs=1e-6)
    assert sl.dunnett_quantile(1, math.inf) == pytest.approx(stats.norm.ppf(0.95))


@pytest.mark.parametrize(
    ("m", "df", "level", "name"),
    [
        (0, 5, 0.95, "n_comparisons"),
        (2, 0, 0.95, "df"),
        (2, math.nan, 0.95, "df"),
        (2, 5, 0.05, "confidence_level"),
    ],
)
def test_bad_arguments(m, df, level, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        sl.dunnett_quantile(m, df, confidence_level=level)
