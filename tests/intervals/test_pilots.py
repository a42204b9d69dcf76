"""First stages that mislead."""

import numpy as np
import pytest

import simlab as sl

pytestmark = pytest.mark.filterwarnings("ignore:.*had a caution")


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_a_pilot_that_saw_no_event_goes_on():
    def late(rng):
        return rng.random() < 0.05

    found = [sl.estimate_mean(late, half_width=0.02, rng=seed) for seed in range(60)]
    lengthened = [f.n_runs for f in found if not f.method.startswith("Two-stage interval from 10 ")]
    assert np.median(lengthened) == pytest.approx(1.96**2 * 0.05 * 0.95 / 0.02**2, rel=0.2)
    assert sum(0.05 in interval for interval in found) >= 53


@pytest.mark.parametrize(("value", "budget", "n"), [(0, 10**5, 200), (7, 10**5, 300), (7, 50, 50)])
def test_a_pilot_that_never_varies_stops_and_says_so(value, budget, n):
    with pytest.warns(sl.SimlabWarning, match="no variation"):
        found = sl.estimate_mean(
            lambda rng: value + (rng.random() > 1), half_width=0.1, max_replications=budget, rng=0
        )
    assert found.n_runs == n


@pytest.mark.parametrize("method", ["bonferroni", "kn"])
def test_selecting_between_two_shares(method):
    systems = {p: lambda rng, p=p: rng.random() < p for p in (0.90, 0.95)}

    def experiment(rng):
        chosen = sl.select_best(systems, half_width=0.04, best="max", method=method, rng=rng)
        return chosen.selected == 0.95

    assert sl.success_rate(experiment, n_experiments=60, rng=0).estimate >= 0.95


def test_a_pilot_hidden_in_the_second_stage():
    runs = np.random.default_rng(0).normal(size=300)
    plan = sl.two_stage_mean(runs[:10], half_width=0.2)
    with pytest.warns(sl.SimlabWarning, match="repeats the first"):
        plan.finish(np.random.default_rng(1).permutation(runs))


def test_a_second_stage_far_wilder_than_the_first():
    rng = np.random.default_rng(0)
    plan = sl.two_stage_mean(rng.normal(size=20), half_width=0.2)
    with pytest.warns(sl.SimlabWarning, match="times as widely"):
        plan.finish(rng.normal(0, 4, plan.n_more))


def test_kim_and_nelson_seldom_shows_a_best_among_equals():
    def selection(rng, lead):
        systems = {i: lambda r, i=i: r.normal([lead, 0, 0])[i] for i in range(3)}
        return sl.select_best(systems, half_width=1, best="max", method="kn", rng=rng)

    among_equals = sl.replicate(lambda rng: len(selection(rng, 0).ruled_out) > 0, 200, rng=0)
    assert among_equals.mean() <= 0.05
    assert sl.replicate(lambda rng: selection(rng, 4).best == 0, 50, rng=0).all()
