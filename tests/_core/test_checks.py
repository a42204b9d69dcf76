from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from simlab._core import checks


@pytest.mark.parametrize(
    "values",
    [
        [1, 2],
        (1.0, 2.0),
        range(1, 3),
        np.array([1, 2], dtype=np.uint8),
        pd.Series([1, 2], dtype="Int64"),
        pd.Series([1, 2], dtype=object, index=["b", "a"]),
        [Decimal(1), Decimal(2)],
    ],
)
def test_samples_come_in_many_containers(values):
    assert checks.sample("x", values).tolist() == [1.0, 2.0]


@pytest.mark.parametrize(
    ("values", "error", "words"),
    [
        ([1, np.nan], ValueError, "nan at position 1"),
        ([np.inf, 1], ValueError, "inf at position 0"),
        ([1, None], ValueError, "missing.*position 1"),
        (pd.Series([1, pd.NA], dtype="Int64"), ValueError, "missing.*position 1"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
        ([1, "2"], TypeError, "'2' at position 1"),
        ([1j, 2], TypeError, "numbers"),
        (pd.Series(pd.to_timedelta([1, 2], "ns")), TypeError, "numbers"),
        (np.array([1, 2], dtype="timedelta64[ns]"), TypeError, "numbers"),
        ([[1, 2], [3, 4]], ValueError, r"shape \(2, 2\)"),
        ([[1, 2], [3]], ValueError, "flat"),
        ([], ValueError, "at least 1"),
        (3.0, TypeError, "list"),
        ("12", TypeError, "list"),
        ({1, 2}, TypeError, "list"),
    ],
)
def test_bad_samples_are_named(values, error, words):
    with pytest.raises(error, match=f"^waits must.*{words}"):
        checks.sample("waits", values)


def test_a_percentage_is_recognised():
    with pytest.raises(ValueError, match=r"write 95% as 0\.95"):
        checks.level("confidence_level", 95)


@pytest.mark.parametrize("value", [2.5, True, "3", None, np.nan, np.inf, 0])
def test_bad_counts(value):
    with pytest.raises((TypeError, ValueError), match=r"^n must"):
        checks.count("n", value)


def test_a_whole_float_is_a_count():
    assert checks.count("n", 1e4) == 10_000
