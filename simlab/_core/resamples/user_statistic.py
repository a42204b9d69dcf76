"""Applying a statistic that the user wrote to many resamples, and checking what it returns."""

import math
import reprlib
from collections.abc import Callable

import numpy as np

from simlab._core import checks
from simlab._core.types import Floats


def statistic_name(statistic: Callable[..., float]) -> str:
    name = getattr(statistic, "__name__", "<lambda>")
    return "statistic" if name == "<lambda>" else name.replace("_", " ").strip()


def row_by_row(statistic: Callable[..., float], *tables: Floats) -> Floats:
    """Call it once for each row, with that row of each table."""
    values = np.empty(len(tables[0]))
    for row, samples in enumerate(zip(*tables, strict=True)):
        value = statistic(*samples)
        if not checks.is_number(value[()] if isinstance(value, np.ndarray) else value):
            raise TypeError(checks.message("statistic", "return one number", value))
        if math.isnan(value):
            where = " and ".join(reprlib.repr(sample[:10].tolist()) for sample in samples)
            raise ValueError(f"statistic must be defined for every resample; got nan for {where}")
        values[row] = value
    return values
