import mesa
import numpy as np
import pytest
import salabim
from scipy import stats

import simlab as sl


@pytest.mark.parametrize("crn", [True, False])
def test_seeds_fit_32_bits_and_never_repeat(crn):
    systems = dict.fromkeys("abc", sl.seeded(lambda seed: seed))
    seeds = sl.run_systems(systems, 20_000, crn=crn, rng=0).to_numpy()
    assert 0 <= seeds.min() <= seeds.max() < 2**31
    assert len(np.unique(seeds)) == (20_000 if crn else 60_000)
    assert stats.kstest(seeds[:, 0] / 2**31, "uniform").pvalue > 1e-4


def test_a_failed_run_is_repeated_with_its_seed():
    def fails(random_seed):
        raise ValueError(random_seed)

    with pytest.raises(sl.ModelError) as caught:
        sl.replicate(sl.seeded(fails, "random_seed"), 1, first=7, rng=0)
    with pytest.raises(ValueError, match=str(caught.value.__cause__)):
        caught.value.rerun()
    with pytest.raises(TypeError, match="random_seed"):
        sl.seeded(fails)


def test_two_calls_in_one_run_get_different_seeds():
    model = sl.seeded(lambda seed: seed)
    assert sl.replicate(lambda rng: model(rng) != model(rng), 50, rng=0).all()


def test_scenarios_have_readable_names_and_keep_their_types():
    grid = {"n": np.arange(2, 4), "gap": [stats.expon(scale=2)], "rule": [min], "p": [0.1 + 0.2]}
    systems = sl.scenarios(lambda rng, **levels: levels, grid)
    assert next(iter(systems)) == "n=2, gap=expon(scale=2), rule=min, p=0.3"
    assert [type(model(None)["n"]) for model in systems.values()] == [int, int]
    with pytest.raises(ValueError, match="print differently"):
        sl.scenarios(lambda rng, n: n, {"n": [1, "1"]})
    with pytest.raises(TypeError, match="nurse"):
        sl.scenarios(lambda rng, nurses: 0, {"nurse": [1]})


class Trader(mesa.Agent):
    wealth = 1

    def step(self):
        if self.wealth:
            self.wealth -= 1
            self.random.choice(list(self.model.agents)).wealth += 1


class Market(mesa.Model):
    """Boltzmann's wealth model: each step, everyone who can gives a coin away."""

    def __init__(self, n, seed=None):
        super().__init__(seed=seed)
        Trader.create_agents(self, n)
        self.datacollector = mesa.DataCollector(
            {
                "coins": lambda m: sum(m.agents.get("wealth")),
                "poor": lambda m: m.agents.get("wealth").count(0),
            }
        )

    def step(self):
        self.agents.shuffle_do("step")
        self.datacollector.collect(self)


def market(seed, n):
    model = Market(n, seed=seed)
    for _ in range(20):
        model.step()
    return model.datacollector.get_model_vars_dataframe().tail(1)


def test_a_mesa_model():
    systems = sl.scenarios(sl.seeded(market), {"n": [10, 30]})
    runs = sl.run_systems(systems, 20, rng=0)
    assert runs.equals(sl.run_systems(systems, 20, rng=0))
    assert runs["coins"].mean().tolist() == [10, 30]
    assert sl.paired_interval(runs["poor"]["n=30"], runs["poor"]["n=10"]).low > 0


class Customer(salabim.Component):
    def process(self, clerks):
        yield self.request(clerks)
        yield self.hold(salabim.Exponential(1).sample())


def bank(seed, n_clerks):
    env = salabim.Environment(random_seed=seed, yieldless=False)
    clerks = salabim.Resource(capacity=n_clerks)
    salabim.ComponentGenerator(Customer, iat=salabim.Exponential(2), clerks=clerks)
    env.run(1500)
    return {"busy": clerks.claimed_quantity.mean(), "queue": clerks.requesters().length.mean()}


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
def test_a_salabim_model_against_queueing_theory():
    runs = sl.run_systems(sl.scenarios(sl.seeded(bank), {"n_clerks": [1, 2]}), 10, rng=0)
    table = sl.summarize(runs, confidence_level=0.999).table
    for key, truth in [
        (("busy", "n_clerks=1"), 0.5),
        (("queue", "n_clerks=1"), 0.5),
        (("queue", "n_clerks=2"), 1 / 30),
    ]:
        assert table.loc[key, "low"] < truth < table.loc[key, "high"]
