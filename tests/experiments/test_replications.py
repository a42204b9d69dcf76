import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import simlab as sl


def uniform(rng):
    return rng.random()


def spawning(rng):
    return rng.spawn(2)[1].random()


@pytest.mark.parametrize(
    "make_seed",
    [
        lambda: 0,
        lambda: [1, 2],
        lambda: np.random.SeedSequence(3),
        lambda: np.random.MT19937(4),
        lambda: np.random.default_rng(5),
    ],
)
def test_every_kind_of_seed_repeats(make_seed):
    first, second = (sl.replicate(spawning, 4, rng=make_seed()) for _ in range(2))
    assert first.tolist() == second.tolist()


def test_a_seed_sequence_is_not_used_up_but_a_generator_moves_on():
    sequence, generator = np.random.SeedSequence(1), np.random.default_rng(1)
    assert sl.replicate(uniform, 1, rng=sequence) == sl.replicate(uniform, 1, rng=sequence)
    assert sl.replicate(uniform, 1, rng=generator) != sl.replicate(uniform, 1, rng=generator)
    assert sl.replicate(uniform, 1) != sl.replicate(uniform, 1)


@given(st.integers(0, 2**70), st.integers(1, 6), st.integers(1, 6))
def test_a_replication_depends_only_on_the_seed_and_its_number(seed, n, more):
    start, rest = sl.replicate(uniform, n, rng=seed), sl.replicate(uniform, more, first=n, rng=seed)
    assert [*start, *rest] == sl.replicate(uniform, n + more, rng=seed).tolist()


def test_streams_are_uniform_and_unrelated():
    table = sl.run_systems({"a": uniform, "b": uniform}, 4000, crn=False, rng=0)
    assert stats.kstest(table.to_numpy().ravel(), "uniform").pvalue > 0.001
    assert abs(table["a"].corr(table["b"])) < 4 / np.sqrt(4000)
    assert abs(table["a"].autocorr()) < 4 / np.sqrt(4000)
    assert not set(table["a"]) & set(sl.replicate(uniform, 4000, rng=1))


def test_common_random_numbers_survive_a_model_that_spawns():
    table = sl.run_systems({"a": spawning, (20, 40): spawning}, 5, rng=0)
    assert list(table.columns) == ["a", (20, 40)]
    assert table["a"].tolist() == table[(20, 40)].tolist()
    assert table["a"].tolist() == sl.replicate(spawning, 5, rng=0).tolist()


@pytest.mark.parametrize("workers", [2, 4, -1])
def test_workers_change_nothing(workers):
    runs = sl.replicate(lambda rng: rng.normal(), 301, rng=0, workers=workers)
    assert runs.tolist() == sl.replicate(lambda rng: rng.normal(), 301, rng=0).tolist()
    assert len(set(runs)) == 301


@pytest.mark.parametrize(
    "make_executor",
    [
        lambda: ThreadPoolExecutor(3),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ],
)
def test_executors_change_nothing_and_take_lambdas(make_executor):
    systems = {"a": lambda rng: rng.random(), "b": lambda rng: rng.normal()}
    with make_executor() as executor:
        table = sl.run_systems(systems, 20, crn=False, rng=0, workers=executor)
        assert executor.submit(abs, -1).result() == 1  # it is still the caller's to use
    pd.testing.assert_frame_equal(table, sl.run_systems(systems, 20, crn=False, rng=0))


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("output", [3, np.float32(3), np.array(3.0), np.int8(3)])
def test_any_kind_of_number_is_an_output(output):
    assert sl.replicate(lambda rng: output, 2).tolist() == [3.0, 3.0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sl.replicate(3.2, 5), "model must be a function"),
        (lambda: sl.replicate(uniform, 0), "n must be at least 1"),
        (lambda: sl.replicate(uniform, 5, rng=-1), "rng must be a seed"),
        (lambda: sl.replicate(uniform, 5, rng="one"), "rng must be a seed"),
        (lambda: sl.replicate(uniform, 5, workers=0), "workers must"),
        (lambda: sl.run_systems([uniform], 5), "systems must be a dict"),
        (lambda: sl.run_systems({}, 5), "systems must hold"),
        (lambda: sl.run_systems({"a": 1}, 5), r"systems\['a'\] must be a function"),
        (lambda: sl.run_systems({"a": uniform}, 5, crn="no"), "crn must be True or False"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
