"""The shared checks against SciPy and statsmodels, and how often they speak by chance."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.stattools import durbin_watson

import simlab as sl
from simlab._core.diagnostics import order, shape


@given(st.integers(0, 1000), st.integers(5, 200), st.sampled_from([1e-100, 1, 1e120]))
def test_the_measures_are_the_usual_ones_on_any_scale(seed, n, scale):
    x = np.random.default_rng(seed).exponential(size=n)
    assert shape.skewness(x * scale) == pytest.approx(stats.skew(x))
    likeness = 1 - durbin_watson(x - x.mean()) / 2
    assert order.von_neumann_z(x * scale) == pytest.approx(likeness / ((n - 2) / (n**2 - 1)) ** 0.5)


@pytest.mark.parametrize("n", [5, 12, 30, 300])
def test_normal_data_seldom_get_a_caution(n):
    study = sl.coverage(
        lambda rng: sl.mean_interval(rng.normal(size=n)), 0, n_experiments=2000, rng=0
    )
    assert study.n_warned < 0.025 * 2000


def test_shuffling_does_not_hide_a_correlation(ar1):
    with pytest.warns(sl.SimlabWarning, match="resembles the one before"):
        sl.mean_interval(pd.Series(ar1(0, 300, 0.9)).sample(frac=1, random_state=0))


def test_a_slow_drift_under_heavy_noise(ar1):
    noisy = ar1(0, 20_000, 0.995) + np.random.default_rng(1).normal(0, 40, 20_000)
    with pytest.warns(sl.SimlabWarning, match="drifts"):
        sl.mean_interval(noisy)
