import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simlab as sl


@given(
    st.lists(st.tuples(st.integers(0, 30), st.integers(0, 9))), st.integers(0, 9), st.integers(1, 7)
)
def test_a_time_average_is_the_mean_over_every_tick(log, start, every):
    ticks = np.zeros(25)
    for time, value in sorted(log, key=lambda event: event[0]):
        ticks[time:] = value
    times, values = [event[0] for event in log], [event[1] for event in log]
    options = {"start": start, "end": 25, "initial": 0}
    assert sl.time_average(times, values, **options) == pytest.approx(ticks[start:].mean())
    expected = {t: ticks[t : t + every].mean() for t in range(start, 25, every)}
    assert sl.time_average(times, values, every=every, **options).to_dict() == pytest.approx(
        expected
    )


def test_a_log_that_starts_late_needs_its_first_value():
    with pytest.raises(ValueError, match="initial=0"):
        sl.time_average([2, 3], [1, 0], end=5)


def test_warm_up_in_the_models_units():
    minutes = pd.Index(np.arange(0, 6000, 15), name="minute")
    runs = sl.replicate(lambda rng: pd.Series(rng.normal(9 * (minutes >= 600)), minutes), 8, rng=0)
    found = sl.mser(runs)
    assert found.truncation == sl.mser(runs.mean().to_numpy()).truncation
    assert 600 <= found.warmup == 15 * found.truncation
    assert found.conclusion == f"Delete the warm-up before minute {found.warmup}."
    assert found.plot().lines[-1].get_xdata()[0] == found.warmup
    ax = sl.welch_plot(runs, window=3)
    assert (ax.get_xlabel(), ax.lines[0].get_xdata()[-1]) == ("minute", 5985)


def test_times_survive_a_csv_file(tmp_path):
    def settling(rng):
        return pd.Series(5 * (np.arange(200) >= 30) + rng.normal(size=200), np.arange(200) * 10.0)

    runs = sl.replicate(settling, 5, rng=0)
    runs.to_csv(tmp_path / "runs.csv")
    assert repr(sl.mser(pd.read_csv(tmp_path / "runs.csv"))) == repr(sl.mser(runs))
