"""Resampling a few rows at a time, so that memory does not grow with the number of resamples."""

from collections.abc import Callable
from functools import cache

import numpy as np

from simlab._core.progress import progress
from simlab._core.types import Floats

VALUES_PER_CHUNK = 2**16  # small enough to stay in the processor's cache


def in_chunks(compute: Callable[[int], Floats], n_rows: int, row_length: int) -> Floats:
    """Collect ``n_rows`` results from ``compute(rows)``, which gives one result a row."""
    _keep_freed_memory()
    results = np.empty(n_rows)
    step = max(1, VALUES_PER_CHUNK // row_length)
    with progress(n_rows, "resamples") as advance:
        for start in range(0, n_rows, step):
            rows = min(step, n_rows - start)
            results[start : start + rows] = compute(rows)
            advance(rows)
    return results


@cache
def _keep_freed_memory() -> None:
    """Let each chunk reuse the memory of the one before, inside a user's statistic too.

    Linux's allocator gives spare memory back to the system, beyond twice the largest block that it
    has freed. Fetching it again for every chunk takes three times as long as the arithmetic.
    This block is too large to fit a gap in memory that is already held, which would not count.
    """
    np.empty(32 * VALUES_PER_CHUNK)  # freed at once, and never touched
