"""Plans from data, and the same procedures run from models."""

import pickle
from functools import partial

import numpy as np
import pandas as pd
import pytest

import simlab as sl

RUNS = sl.datasets.priority_rules()
MORE = pd.DataFrame(np.random.default_rng(0).normal(20, 99, (120, 3)), columns=RUNS.columns)


def system(rng, mean, spread=1.0, own=0):
    shared, *others = rng.normal(size=4)
    return mean + 3 * shared + spread * others[own]


SYSTEMS = {name: partial(system, mean=i / 2, own=i) for i, name in enumerate("abc")}


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_the_result_has_the_target_width_and_the_mean_of_both_stages():
    plan = pickle.loads(pickle.dumps(sl.two_stage_mean(RUNS["FIFO"], half_width=2)))
    for n in (97, 120):  # Extra runs are used, and the noisy second stage changes no width.
        result = plan.finish(MORE["FIFO"][:n])
        mean = np.mean([*RUNS["FIFO"], *MORE["FIFO"][:n]])
        assert (result.low, result.high) == pytest.approx((mean - 2, mean + 2))
        assert (result.half_width, result.n_runs) == (2, 10 + n)
    assert plan.plot().lines[-1].get_xydata().tolist() == [[107, 2]]


def test_too_few_runs():
    for finish, needed in [
        (lambda: sl.two_stage_mean(RUNS["FIFO"], half_width=2).finish(MORE["FIFO"][:96]), 97),
        (lambda: sl.two_stage_paired(RUNS["FIFO"], RUNS["SPT"], half_width=2).finish(), 31),
        (lambda: sl.two_stage_best(RUNS, half_width=2, best="min").finish(MORE[:51]), 52),
    ]:
        with pytest.raises(ValueError, match=f"at least {needed} new runs"):
            finish()


@pytest.mark.parametrize("nothing", [(), ([],), (None,)])
def test_no_second_stage_gives_the_one_stage_answer(nothing):
    mean = sl.two_stage_mean(RUNS["FIFO"], half_width=50)
    assert mean.n_more == 0
    assert mean.finish(*nothing).high == sl.mean_interval(RUNS["FIFO"]).high
    paired = sl.two_stage_paired(RUNS["FIFO"], RUNS["SPT"], half_width=50).finish(*nothing * 2)
    assert paired.high == sl.paired_interval(RUNS["FIFO"], RUNS["SPT"], unbalanced=True).high
    best = sl.two_stage_best(RUNS, half_width=50, best="max").finish(*nothing)
    assert best.table.equals(sl.compare_with_best(RUNS, best="max").table)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_second_stage_columns_are_matched_by_name():
    plan = sl.two_stage_best(RUNS, half_width=2, best="min")
    expected = pd.concat([RUNS, MORE]).mean().to_dict()
    for more in (MORE, MORE.iloc[:, ::-1], MORE.to_numpy()):
        assert plan.finish(more).means.to_dict() == pytest.approx(expected)
    with pytest.raises(ValueError, match="must hold the systems"):
        plan.finish(MORE.rename(columns={"SPT": "spt"}))
    with pytest.raises(ValueError, match="come in the order"):
        sl.two_stage_paired(RUNS["FIFO"], RUNS["SPT"], half_width=2).finish(
            MORE["SPT"], MORE["FIFO"]
        )


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_passing_the_first_stage_again_is_noticed():
    with pytest.warns(sl.SimlabWarning, match="repeats the first"):
        sl.two_stage_best(RUNS, half_width=2, best="min").finish(pd.concat([RUNS, MORE]))


def test_a_plan_keeps_its_own_copy():
    first = np.array([1.0, 2, 3])
    plan = sl.two_stage_mean(first, half_width=99)
    first[:] = 0
    assert plan.finish().estimate == 2


@pytest.mark.parametrize("method", ["bonferroni", "sphericity"])
def test_running_a_model_is_the_plan_on_common_then_new_streams(method):
    result = sl.select_best(SYSTEMS, half_width=0.3, best="min", method=method, rng=0)
    runs = sl.run_systems(SYSTEMS, result.n_replications, rng=0)
    plan = sl.two_stage_best(runs[:10], half_width=0.3, best="min", method=method)
    assert plan.n_total == len(runs) > 10
    assert plan.finish(runs[10:]).table.equals(result.table)


def test_one_and_two_models_match_their_plans():
    pair = {name: SYSTEMS[name] for name in "ac"}
    runs = sl.run_systems(pair, 2000, rng=0)
    plan = sl.two_stage_mean(runs["a"][:10], half_width=0.5)
    result = sl.estimate_mean(pair["a"], half_width=0.5, rng=0)
    assert result.low == plan.finish(runs["a"][10 : plan.n_total]).low
    plan = sl.two_stage_paired(runs["a"][:10], runs["c"][:10], half_width=0.3)
    result = sl.estimate_difference(pair, half_width=0.3, rng=0)
    assert result.low == plan.finish(*runs[10 : plan.n_total].T.to_numpy()).low


@pytest.mark.parametrize("method", ["bonferroni", "kn"])
def test_workers_change_nothing(method):
    one, two = (
        sl.select_best(SYSTEMS, half_width=0.5, best="max", method=method, rng=0, workers=w)
        for w in (1, 2)
    )
    assert one.table.equals(two.table)


@pytest.mark.parametrize("method", ["bonferroni", "sphericity", "kn"])
def test_a_budget_is_refused_up_front_and_its_offer_holds(method):
    calls = []
    counted = {name: lambda rng, m=m: calls.append(1) or m(rng) for name, m in SYSTEMS.items()}
    select = partial(
        sl.select_best, counted, best="max", method=method, max_replications=500, rng=0
    )
    with pytest.raises(sl.OverBudget, match="would buy half_width=") as caught:
        select(half_width=0.001)
    assert len(calls) == caught.value.finished.size == 30
    assert select(half_width=caught.value.half_width).n_runs <= 1500
    with pytest.raises(sl.OverBudget):
        select(half_width=caught.value.half_width * 0.98 if method != "kn" else 0.01)


def test_an_error_in_the_second_stage_keeps_the_first():
    outputs = iter(range(25))
    with pytest.raises(
        sl.ModelError, match="replication 25, the model raised StopIteration"
    ) as caught:
        sl.estimate_mean(lambda rng: next(outputs), half_width=0.5)
    assert caught.value.finished.tolist() == list(range(25))


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("method", ["bonferroni", "sphericity", "kn"])
def test_identical_systems_and_constant_differences_stop_at_once(method):
    select = partial(sl.select_best, half_width=0.01, best="max", method=method, rng=0)
    twins = select({"a": SYSTEMS["a"], "b": SYSTEMS["a"]})
    assert (twins.best, twins.candidates, twins.n_runs) == (None, ["a", "b"], 20)
    assert "tie" in twins.conclusion
    shifted = select({"a": SYSTEMS["a"], "b": lambda rng: SYSTEMS["a"](rng) + 0.001})
    assert (shifted.best, shifted.n_runs) == ("b", 20)


@pytest.mark.parametrize("seed", range(5))
def test_kim_and_nelson_follows_its_published_steps(seed):
    delta, n0, k = 0.25, 10, 3
    runs = sl.run_systems(SYSTEMS, 1000, rng=seed).to_numpy()
    h2 = 2 * (n0 - 1) * 0.5 * ((2 * 0.05 / (k - 1)) ** (-2 / (n0 - 1)) - 1)
    alive, r, used = set(range(k)), n0 - 1, [0] * k
    while len(alive) > 1:
        r += 1
        means = runs[:r].mean(axis=0)
        for i, rival in [(i, rival) for i in alive for rival in alive]:
            used[i] = r
            s2 = np.var(runs[:n0, i] - runs[:n0, rival], ddof=1)
            if means[i] < means[rival] - max(0, delta / (2 * r) * (h2 * s2 / delta**2 - r)):
                alive = alive - {i}
    result = sl.select_best(SYSTEMS, half_width=delta, best="max", method="kn", rng=seed)
    assert result.selected == "abc"[alive.pop()]
    assert (
        result.table["runs"].tolist() == used == [bar.get_width() for bar in result.plot().patches]
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"half_width": 0}, "half_width must be greater than 0"),
        ({"n_initial": 1}, "n_initial must be at least 2"),
        ({"max_replications": 5}, "max_replications must be at least 10"),
        ({"method": "rinott"}, "method must be one of"),
        ({"best": None}, "best must be one of"),
        ({"confidence_level": 95}, "between 0 and 1"),
    ],
)
def test_bad_arguments_are_found_before_any_run(options, words):
    def never(rng):
        pytest.fail("a run was made")

    with pytest.raises(ValueError, match=words):
        sl.select_best({"a": never, "b": never}, **{"half_width": 1, "best": "max", **options})
