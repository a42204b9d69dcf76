"""Each of Matejcik's procedures keeps its level on normal data, at its least favourable means."""

import math
from functools import partial

import numpy as np
import pytest

import simlab as sl

LEVEL, N = 0.9, 1500
ERROR = 3.5 * math.sqrt(LEVEL * (1 - LEVEL) / N)
SPREADS = {"equal": np.ones(4), "unequal": np.array([0.2, 1, 1, 3])}
MEANS = {
    "equal": np.zeros(4),
    "close": np.array([0.01, 0, 0, 0]),
    "apart": np.array([0, 1, 2, 9.0]),
}


def rate(experiment):
    return sl.success_rate(experiment, n_experiments=N, rng=0).estimate


def draw(rng, n, means, spreads):
    """Normal runs that share some luck, as they do under common random numbers."""
    return rng.normal(0, 2, (n, 1)) + rng.normal(means, spreads, (n, len(means)))


def test_steins_interval_is_exact_even_from_three_runs():
    def experiment(rng):
        plan = sl.two_stage_mean(rng.normal(5, 2, 3), half_width=0.3, confidence_level=LEVEL)
        return 5 in plan.finish(rng.normal(5, 2, plan.n_more))

    assert rate(experiment) == pytest.approx(LEVEL, abs=ERROR)


@pytest.mark.parametrize("stages", [1, 2])
@pytest.mark.parametrize("unbalanced", [False, True])
@pytest.mark.parametrize("gap", [0, 0.01, -20])
def test_paired(gap, unbalanced, stages):
    runs = partial(draw, means=[gap, 0], spreads=[3, 1])
    options = {"unbalanced": unbalanced, "confidence_level": LEVEL}

    def experiment(rng):
        if stages == 1:
            return gap in sl.paired_interval(*runs(rng, 5).T, **options)
        plan = sl.two_stage_paired(*runs(rng, 5).T, half_width=0.5, **options)
        return gap in plan.finish(*runs(rng, plan.n_more).T)

    always = unbalanced and gap == 0  # The interval always includes 0.
    assert rate(experiment) == (1 if always else pytest.approx(LEVEL, abs=ERROR))


def test_the_unbalanced_interval_names_a_winner_among_equals_twice_as_often():
    def experiment(rng):
        return sl.paired_interval(*rng.normal(size=(2, 8)), unbalanced=True).larger is not None

    assert rate(experiment) == pytest.approx(0.1, abs=ERROR)


@pytest.mark.parametrize(("stages", "best"), [(1, "max"), (2, "min")])
@pytest.mark.parametrize("means", MEANS)
@pytest.mark.parametrize(
    ("method", "spreads"),
    [("bonferroni", "equal"), ("bonferroni", "unequal"), ("sphericity", "equal")],
)
def test_comparisons_with_the_best(method, spreads, means, stages, best):
    truths = MEANS[means] * (1 if best == "max" else -1)
    runs = partial(draw, means=truths, spreads=SPREADS[spreads])
    options = {"best": best, "method": method, "confidence_level": LEVEL}

    def experiment(rng):
        if stages == 1:
            return sl.compare_with_best(runs(rng, 6), **options).covers(truths)
        plan = sl.two_stage_best(runs(rng, 6), half_width=0.4, **options)
        return plan.finish(runs(rng, plan.n_more)).covers(truths)

    measured = rate(experiment)
    assert measured > LEVEL - ERROR
    if (method, means) == ("sphericity", "close"):  # where it is exact
        assert measured < LEVEL + ERROR


def test_all_pairs():
    def experiment(rng):
        runs = draw(rng, 6, MEANS["apart"], SPREADS["unequal"])
        return sl.compare_all_pairs(runs, confidence_level=LEVEL).covers(MEANS["apart"])

    assert LEVEL - ERROR < rate(experiment) < 0.97


@pytest.mark.parametrize("best", ["max", "min"])
def test_kim_and_nelson_when_the_best_leads_by_just_the_gap(best):
    def system(rng, i):
        return (i == 2) * (1 if best == "max" else -1) + rng.normal(0, [0.5, 1, 2])[i]

    systems = {i: partial(system, i=i) for i in range(3)}

    def experiment(rng):
        options = {"half_width": 1, "best": best, "method": "kn", "confidence_level": LEVEL}
        return sl.select_best(systems, **options, rng=rng).selected == 2

    measured = sl.success_rate(experiment, n_experiments=500, rng=0)
    assert LEVEL - 3.5 * math.sqrt(0.09 / 500) < measured.estimate < 1
