"""A long series is analysed in a small multiple of its own size."""

import tracemalloc
from functools import partial

import pytest

import simlab as sl
from simlab._core.compiled import HAS_NUMBA

few = partial(sl.bootstrap, n_resamples=3, confidence_level=0.5)
ANALYSES = {
    "mser": sl.mser,
    "mser-1": partial(sl.mser, batch_size=1),
    "bias test": sl.initialization_bias_test,
    "batch means": sl.batch_means_interval,
    "welch": partial(sl.welch_average, window=100),
    "ordering": sl.ordering_test,
    "bca": partial(few, method="bca"),
    "binary": lambda x: few(x > 0, scheme="binary"),
    "threshold median": partial(few, scheme="threshold", statistic="median"),
    **{
        s: partial(few, scheme=s)
        for s in ["iid", "moving-block", "stationary", "threshold", "residual"]
    },
}


@pytest.fixture(scope="module")
def series(ar1):
    return ar1(0, 10_000_000, 0.5)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("name", ANALYSES)
def test_ten_million_values(series, name):
    ANALYSES[name](series[:5000])  # Compiling takes memory too.
    tracemalloc.start()
    ANALYSES[name](series)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (4.5 if HAS_NUMBA else 6.5) * series.nbytes  # NumPy needs arrays in between.
