"""Each client's model against a plain one from its letter, and the inputs against theory."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import simpy
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl
from simlab.course.cases.clients import CLIENTS
from simlab.course.cases.inputs import Amounts, Arrivals


class Fixed:
    """An input that gives these rows."""

    def __init__(self, rows):
        self.rows = np.array(rows, dtype=float)

    def draw(self, *_):
        return self.rows


def losses(name, world, **option):
    fixed = {log: Fixed(rows) for log, rows in world.items()}
    return CLIENTS[name].losses(fixed, pd.DataFrame([option]), None, 2)[0]


def two_days(seed):
    """The second day has fewer visitors."""
    rng = np.random.default_rng(seed)
    arrive = np.sort(rng.uniform(0, 200, (2, 30)))
    arrive[1, 22:] = np.nan
    return arrive, rng.exponential(25, (2, 30))


def by_canteen(arrive, need, servers, room):
    come = ~np.isnan(arrive)
    return sl.models.canteen_trace(arrive[come], 0 * need[come], need[come], 1, servers, room)


@given(st.integers(0, 999), st.integers(1, 6))
def test_the_car_park_and_the_clinic_agree_with_the_labs_event_loop(seed, n):
    arrive, need = two_days(seed)
    parks = [by_canteen(*day, n, n) for day in zip(arrive, need, strict=True)]
    found = losses("car-park", {"gate": arrive, "stays": need}, spaces=n)
    assert found.tolist() == [9 * day["leave"].isna().sum() for day in parks]
    clinics = [by_canteen(*day, n, 99) for day in zip(arrive, need, strict=True)]
    found = losses("clinic", {"door": arrive, "consultations": need}, doctors=n)
    assert found == pytest.approx([0.5 * (day["pay"] - day["arrive"]).sum() for day in clinics])


def quarter(level, demand, takes):
    stock, coming, cost, takes = level, [], 0, iter(takes)
    for day, wanted in enumerate(demand):
        stock += sum(crates for due, crates in coming if due == day)
        coming = [(due, crates) for due, crates in coming if due > day]
        cost += 4 * max(0, wanted - stock)
        stock = max(0, stock - wanted)
        cost += 0.02 * stock
        if day % 7 == 6:
            coming.append((day + next(takes), level - stock - sum(x for _, x in coming)))
    return cost


@given(st.integers(0, 999), st.sampled_from([100, 500, 1500]))
def test_the_warehouse_follows_its_letter(seed, level):
    rng = np.random.default_rng(seed)
    demand, takes = rng.integers(0, 120, (2, 91)), rng.integers(1, 20, (2, 13))
    found = losses("warehouse", {"demand": demand, "deliveries": takes}, level=level)
    assert found == pytest.approx([quarter(level, demand[i], takes[i]) for i in (0, 1)])


def workshop(times, racks):
    env = simpy.Environment()
    stores = [None, *(simpy.Store(env, size) for size in racks), None]

    def machine(j):
        for minutes in times[j]:
            if stores[j]:
                yield stores[j].get()
            yield env.timeout(minutes)
            if stores[j + 1]:
                yield stores[j + 1].put("top")

    env.run([env.process(machine(j)) for j in range(3)][-1])
    return 5 * env.now


@pytest.mark.parametrize("racks", [(1, 1), (8, 2), (2, 8), (16, 16)])
def test_the_production_line_agrees_with_simpy(racks):
    times = np.random.default_rng(racks).exponential(2, (3, 2, 150))
    world = dict(zip(["saw", "drill", "polisher"], times, strict=True))
    found = losses("production-line", world, before_drill=racks[0], before_polisher=racks[1])
    assert found == pytest.approx([workshop(times[:, day], racks) for day in (0, 1)])


@pytest.mark.parametrize(
    ("family", "exact"),
    [("gamma", stats.gamma(4, scale=2.5)), ("lognormal", stats.lognorm(0.4724, scale=8.944))],
)
def test_amounts_have_their_distribution_with_or_without_memory(family, exact):
    plain, rng = Amounts(10, 0.5, family), np.random.default_rng(0)
    for memory in (0, 0.8):
        values = replace(plain, memory=memory).draw(rng, 20_000, 6)
        assert stats.kstest(values[:, 5], exact.cdf).statistic < 0.015
        scores = stats.norm.ppf(exact.cdf(values))
        assert np.corrcoef(scores[:, 4], scores[:, 5])[0, 1] == pytest.approx(memory, abs=0.03)


def test_arrivals_have_their_rates_and_their_spread():
    rng = np.random.default_rng(0)
    days = Arrivals((10, 30, 10), day_cv=0.3).draw(rng, 20_000)
    hourly = np.histogram(days[~np.isnan(days)], [0, 60, 120, 180])[0] / len(days)
    assert hourly == pytest.approx([10, 30, 10], rel=0.015)
    assert np.isfinite(days).sum(axis=1).var() == pytest.approx(50 + (0.3 * 50) ** 2, rel=0.05)
