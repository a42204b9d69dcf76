"""SciPy's newer distribution objects go wherever the older do."""

import pickle

import numpy as np
import pytest
from scipy import stats

import simlab as sl
from simlab._core.distributions import classic


def test_in_the_queue_and_its_theory():
    newer, older = stats.Uniform(a=0.5, b=1.5), stats.uniform(0.5, 1)
    assert sl.models.mg1(0.7, newer).delay == pytest.approx(sl.models.mg1(0.7, older).delay)
    limited = [sl.models.mg1k(0.7, service, capacity=4).delay for service in (newer, older)]
    assert limited[0] == pytest.approx(limited[1])
    gaps = stats.make_distribution(stats.expon)() / 0.7
    found = sl.models.queue(1, interarrival=gaps, service=newer, n_customers=200_000)
    assert found == pytest.approx(sl.models.mg1(0.7, older).time_in_system, rel=0.04)


@pytest.mark.parametrize("sampler", [sl.monte_carlo, sl.latin_hypercube])
def test_in_sampling(sampler):
    older = {"a": stats.norm(3, 2), "b": stats.binom(5, 0.3)}
    newer = older | {"a": stats.Normal(mu=3, sigma=2)}
    if hasattr(stats, "Binomial"):  # from SciPy 1.16
        newer["b"] = stats.Binomial(n=5, p=0.3)
    ours, theirs = (sampler(d, 50, correlation={("a", "b"): 0.5}, rng=0) for d in (newer, older))
    np.testing.assert_allclose(ours, theirs)
    assert list(ours.dtypes) == list(theirs.dtypes)


def test_in_reweighting():
    def mean(old, new):
        return sl.uncertainty_analysis(lambda rng, a: a, {"a": old}, 900, rng=0).reweight(
            {"a": new}
        )

    newer = mean(stats.Normal(), stats.Normal(mu=0.3, sigma=1))
    assert newer.mean.estimate == pytest.approx(mean(stats.norm(), stats.norm(0.3)).mean.estimate)


def test_it_can_go_to_a_worker():
    assert pickle.loads(pickle.dumps(classic(stats.Normal()))).ppf(0.5) == 0


def test_a_normal_keeps_its_mean_on_the_way_to_a_worker():
    times = stats.truncate(stats.Normal(mu=3, sigma=2), lb=0)
    alone, shared = (
        sl.replicate(lambda rng: times.sample(rng=rng), 8, rng=0, workers=n) for n in (1, 2)
    )
    np.testing.assert_array_equal(shared, alone)
