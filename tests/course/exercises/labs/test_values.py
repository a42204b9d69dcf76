"""The labs' numbers, worked out by theory or by another route than the notebooks take."""

import csv
import functools
import itertools
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import simlab as sl
from simlab.course.exercises.checking import find_key
from tests.course.exercises.labs.programs import advice, names_of
from tools import canteen_log

PLANS = {
    "".join(itertools.compress("stf", row)): (3 + row[0], 2 + row[1], row[2])
    for row in itertools.product([0, 1], repeat=3)
}


def well_inside(label, value, error, item=None):
    """The key allows this many either side of the truth."""
    match = find_key(label).right
    match = match if item is None else match.items[item]
    return match.low <= value - error and value + error <= match.high


def test_the_sandwiches_by_exact_sums():
    demand = np.arange(300)
    chances = 0.3 * stats.poisson.pmf(demand, 110) + 0.7 * stats.poisson.pmf(demand, 70)
    profits = np.array([chances @ (5 * np.minimum(made, demand) - made) for made in range(200)])
    assert well_inside("L1.3", profits[82], 4 * 0.14)
    assert "70 sandwiches" in advice("L1.3", profits[70])
    right = find_key("L1.6").right
    assert [right(made) for made in range(200)] == list(profits >= profits.max() - 0.5)


def test_the_ten_diners_by_the_labs_own_rule():
    arrive = [0, 10, 25, 30, 70, 85, 100, 150, 165, 190]
    serve, pay = [40, 20, 30, 20, 20, 30, 20, 35, 10, 20], [15, 35, 20, 15, 20, 10, 25, 15, 20, 10]
    server, till, leaves = 0, 0, {}
    for i in range(10):
        if sum(time > arrive[i] for time in leaves.values()) < 3:
            server = max(server, arrive[i]) + serve[i]
            till = leaves[i] = max(till, server) + pay[i]
    assert sl.check("L2.6", (10 - len(leaves), leaves[6], till))


def test_the_queues_by_theory():
    assert well_inside("L3.7", 0.8 / (1 - 0.8) * 24, 25)
    assert well_inside("L4.6", 1 - 3.6 / 5, 0.045)
    assert well_inside("L9.7", 0.9 / (1 - 0.9) * 27, 18, item=1)


def test_the_guesses_by_their_distribution_functions():
    assert sl.check("L6.4", (stats.triang.cdf(0.25, 0.5), stats.beta.cdf(0.25, 3, 3)))


def test_the_logs_faults_by_reading_its_text():
    with canteen_log.FILE.open(encoding="utf-8") as file:
        _, *lines = map(tuple, csv.reader(file))
    rows = set(lines)
    early, spellings = sum(row[2] < "11:30:00" for row in rows), {row[9] for row in rows} - {""}
    assert sl.check("L7.1", (len(lines) - len(rows), early, len(spellings)))

    def seconds(text):
        return int(text[:2]) * 3600 + int(text[3:5]) * 60 + int(text[6:])

    paying = np.array([seconds(row[8]) - seconds(row[7]) for row in rows if row[8]])
    assert sl.check("L7.3", paying[paying < 600].mean())
    assert "impossible" in advice("L7.3", paying.mean())
    assert "real payments" in advice("L7.3", paying[paying <= 60].mean())

    def peak(rows):
        return max(Counter(seconds(row[2]) // 900 for row in rows).values()) / 150

    assert sl.check("L7.7", peak(rows))
    assert "who got in" in advice("L7.7", peak(row for row in rows if row[3]))
    assert "twice" in advice("L7.7", peak(lines))


def test_the_randomization_test_by_scipy():
    saved = [[12, 20, -4, 8, 16]]
    p = stats.permutation_test(saved, np.sum, permutation_type="samples", alternative="greater")
    assert sl.check("L10.3", (32 * p.pvalue, p.pvalue))


@functools.cache
def fitted_costs():
    cost = names_of(11)["cost"]
    return {
        name: np.mean([cost(np.random.default_rng([0, i]), *plan) for i in range(1000)])
        for name, plan in PLANS.items()
    }


def test_the_canteen_teaches_what_the_labs_say():
    cost = fitted_costs()
    assert well_inside("L9.4", cost[""] / 4, 1.5, item=1)
    assert well_inside("L10.6", cost[""] - cost["f"], 2, item=1)
    assert min(cost["s"], cost["t"]) > cost[""] + 10  # Each loses alone,
    assert cost["st"] < cost[""] - 40  # and together they pay.
    assert sl.check("L11.5", sorted(cost, key=cost.get)[:2])
    both = sum(y if ("s" in name) == ("f" in name) else -y for name, y in cost.items()) / 4
    assert well_inside("L11.6", both, 2, item=1)


def test_the_truth_is_what_lab_12_tells():
    costs = []
    for seed in range(2500):
        diners = sl.models.canteen_truth(seed)[["arrive", "serve", "pay", "fridge"]]
        arrive, serve, pay, uses = diners.to_numpy(float).T
        days = [
            sl.models.canteen_trace(arrive, serve * (1 - fridge * uses), pay, servers, tills)
            for servers, tills, fridge in map(PLANS.get, ["", "tf", "st"])
        ]
        costs.append([4 * np.isnan(day.to_numpy()[:, -1]).sum() for day in days])
    today, fridge, server = np.mean(costs, axis=0) + np.array([0, 70, 100])
    assert (today - fridge, today - server) == pytest.approx((36, 42), abs=2)


def test_an_interval_for_run_noise_alone_is_refused():
    saving = fitted_costs()[""] - fitted_costs()["tf"]
    assert "promises too much" in advice(
        "L12.7", ("fridge and till", (saving - 2, saving + 2), (35, 70))
    )
