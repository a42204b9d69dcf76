"""While no run has drawn a number, runs get a generator that is made on first use."""

import copy
import pickle

import numba
import numpy as np
import pytest
from scipy import stats

import simlab as sl

pytestmark = pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
Generator = np.random.Generator


@numba.njit
def compiled(rng):
    return rng.random()


WAYS_TO_DRAW = {
    "method": lambda rng: rng.normal(),
    "unbound": Generator.normal,
    "unbound integers": lambda rng: Generator.integers(rng, 10**6),
    "unbound choice": lambda rng: Generator.choice(rng, 10**6),
    "unbound spawn": lambda rng: Generator.spawn(rng, 1)[0].random(),
    "spawn": lambda rng: rng.spawn(2)[1].random(),
    "default_rng": lambda rng: np.random.default_rng(rng).random(),
    "bit generator": lambda rng: Generator(rng.bit_generator).random(),
    "scipy": lambda rng: stats.gamma(2).rvs(random_state=rng),
    "pickle": lambda rng: pickle.loads(pickle.dumps(rng)).random(),
    "deepcopy": lambda rng: copy.deepcopy(rng).random(),
    "numba": compiled,
    "simlab": lambda rng: sl.replicate(Generator.random, 2, rng=rng).sum(),
}


@pytest.mark.parametrize("draw", WAYS_TO_DRAW.values(), ids=WAYS_TO_DRAW)
def test_a_model_gets_the_same_numbers_after_one_that_draws_none(draw):
    after_idle = sl.run_systems({"first": lambda rng: 3.0, "second": draw}, 3, rng=1)
    after_busy = sl.run_systems({"first": lambda rng: rng.random(), "second": draw}, 3, rng=1)
    assert list(after_idle["second"]) == list(after_busy["second"])
    assert after_idle["second"].nunique() == 3


def test_a_models_own_error_is_raised_without_a_second_one_attached():
    with pytest.raises(RuntimeError, match="unsupported operand") as caught:
        sl.run_systems({"first": lambda rng: 3.0, "second": lambda rng: 1 + None}, 3, rng=1)
    assert caught.value.__cause__.__context__ is None
