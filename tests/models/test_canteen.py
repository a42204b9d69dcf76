"""The labs' canteen, against SimPy and queueing theory, and its log."""

import math

import numpy as np
import pytest
import simpy
from hypothesis import given
from hypothesis import strategies as st

import simlab as sl
from tools import canteen_log


def by_simpy(arrive, serve, pay, servers, tills, room):
    env, times = simpy.Environment(), np.full((len(arrive), 5), np.nan)
    desks, hall = [simpy.Resource(env, servers), simpy.Resource(env, tills)], set()

    def diner(i):
        yield env.timeout(arrive[i])
        times[i, 0] = env.now
        if len(hall) < room:
            hall.add(i)
            for station, need in enumerate([serve[i], pay[i]]):
                if need:
                    with desks[station].request() as turn:
                        yield turn
                        times[i, 1 + 2 * station] = env.now
                        yield env.timeout(need)
                    times[i, 2 + 2 * station] = env.now
            hall.remove(i)

    for i in range(len(arrive)):
        env.process(diner(i))
    env.run()
    return times


@given(st.integers(0, 999), st.integers(0, 40), *[st.integers(1, 4)] * 2, st.integers(1, 9))
def test_it_agrees_with_simpy(seed, n, servers, tills, room):
    rng = np.random.default_rng(seed)
    gaps, serve, pay = rng.exponential([12, 40, 25], (n, 3)).T
    given = gaps.cumsum(), serve * (rng.random(n) < 0.7), pay, servers, tills, room
    np.testing.assert_allclose(sl.models.canteen_trace(*given), by_simpy(*given))


def test_a_lone_till_loses_what_theory_says():
    gaps, pay = np.random.default_rng(0).exponential([1, 0.8], (100_000, 2)).T
    day = sl.models.canteen_trace(gaps.cumsum(), 0 * pay, pay, tills=1, room=3)
    assert day["leave"].isna().mean() == pytest.approx(0.8**3 * 0.2 / (1 - 0.8**4), abs=0.01)


def test_in_a_tie_a_diner_leaves_before_the_next_arrives():
    day = sl.models.canteen_trace([0, 30, 30], [20] * 3, [10] * 3, room=1)
    assert day["leave"].fillna(-1).tolist() == [30, 60, -1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"arrive": [5, 2]}, "in order"),
        ({"serve": [1]}, "serve must have one time for each of the 2"),
        ({"pay": [1, math.nan]}, "pay must hold times of 0 or more"),
        ({"pay": [1, -1]}, "pay must hold times of 0 or more"),
        ({"tills": 0}, "tills"),
        ({"room": 0}, "room"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(ValueError, match=words):
        sl.models.canteen_trace(**{"arrive": [1, 2], "serve": [3, 4], "pay": [5, 6]} | change)


def test_the_saved_log_comes_from_the_hidden_truth():
    assert canteen_log.make() == canteen_log.FILE.read_text(encoding="utf-8")
