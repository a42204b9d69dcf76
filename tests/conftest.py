import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

import simlab as sl


@pytest.fixture(scope="session")
def ar1():
    """A stationary AR(1) series. Its mean has a standard error of about 1 / ((1 − phi) √n)."""

    def series(rng, n, phi):
        errors = np.random.default_rng(rng).normal(size=n)
        errors[0] /= np.sqrt(1 - phi**2)
        return lfilter([1], [1, -phi], errors)

    return series


@pytest.fixture(scope="session")
def delays():
    """Delays in the M/M/1 queue at load 0.7, from steady state unless told. Their mean is 7/3."""
    queue = {"interarrival": stats.expon(scale=1 / 0.7), "service": stats.expon()}
    settled = sl.models.mm1_steady_state(0.7)

    def series(rng, n, start=settled):
        run = sl.models.queue_customers(rng, **queue, n_customers=n, initial_customers=start)
        return run["delay"].to_numpy()

    return series
