"""Settings for every kind of test: units, doctests and notebooks."""

import gc
import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("agg")  # not through MPLBACKEND, which the notebooks' kernels would inherit
os.environ.pop("SIMLAB_BOOK", None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or the test processes fight over the cores
os.environ["PYTHONSTARTUP"] = str(Path(__file__).parent / "tools" / "kernel_startup.py")

collect_ignore_glob = [
    "tests/release/*/handouts"
]  # They are marked, and have no outputs to compare.

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # or every search for garbage goes through all that the tests have imported


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
