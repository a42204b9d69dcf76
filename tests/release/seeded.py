"""A seeded call for each family of methods. Add calls freely, but never change one."""

from functools import partial

import numpy as np
from scipy import stats

import simlab as sl

X, Y = np.random.default_rng(1).gamma(9, size=(2, 30))
SERIES = np.convolve(np.random.default_rng(2).normal(size=2003), np.ones(4), "valid")
WARMING = SERIES + 20 * np.exp(-np.arange(2000) / 50)
TABLE = np.random.default_rng(3).normal([5, 5.5, 7], size=(12, 3))
POLICIES = {S: partial(sl.models.inventory, S=S) for S in (40, 60, 80)}
TIMINGS = {"service": np.random.default_rng(4).exponential(size=100)}
QUEUE = partial(sl.models.queue, interarrival=stats.expon(scale=2), n_customers=1500, warmup=100)
RISKS = {"price": stats.norm(50, 4), "unit_cost": stats.uniform(25, 10)}
LINKED = {("price", "unit_cost"): 0.5}
LEVELS = {"s": (20, 40), "S": (60, 100)}


def ends(interval):
    return interval.estimate, interval.low, interval.high


def outcome(test):
    return test.statistic, test.pvalue


def two_sample(test, **options):
    return outcome(test(X, Y, n_resamples=999, rng=1, **options))


def bootstrap(x, **options):
    return ends(sl.bootstrap(x, n_resamples=499, rng=1, **options))


def inputs(method, n):
    return ends(sl.input_uncertainty(QUEUE, TIMINGS, method=method, n_replications=n, rng=1))


def parameters(method):
    data = {"first": X, "second": Y}

    def model(rng, first, second):
        return first * second + rng.normal()

    options = {"estimators": {"second": np.median}, "n_resamples": 39, "rng": 1}
    return ends(sl.parameter_uncertainty(model, data, method=method, **options))


def metamodel(crn):
    design = sl.central_composite(LEVELS)
    runs = sl.run_design(sl.models.inventory, design, n_replications=4, crn=crn, rng=1)
    return sl.fit_metamodel(design, runs, terms="quadratic")


def risk(**options):
    return sl.uncertainty_analysis(sl.models.investment, RISKS, 400, rng=1, **options)


def screening():
    def model(rng, **x):
        return 3 * x["C"] + 2 * x["K"] + x["A"] * rng.normal(0, 0.1)

    return sl.sequential_bifurcation(model, 12, threshold=1, n_replications=4, rng=1).effects


def t_interval(rng):
    return sl.mean_interval(rng.normal(size=5))


def noisy_mean(rng, service):
    return np.mean(service.rvs(20, random_state=rng))


def without_noise(method):
    options = {"method": method, "n_replications": 39, "n_repeats": 3, "rng": 1}
    return ends(sl.input_uncertainty(noisy_mean, TIMINGS, **options))


def surface(rng, a, b):
    return a + 2 * b**2 + rng.normal(0, 0.1)


def now_and_then_random(rng, a, b):
    return surface(rng, a, b) if a > 0.9 else a + b


def sobol(model):
    return sl.sobol_indices(model, dict.fromkeys("ab", stats.uniform()), 64, rng=1).table


def constrained():
    def model(rng, n):
        return {"cost": rng.normal(n), "wait": rng.normal(12 / n)}

    options = {"subject_to": {"wait": (None, 5)}, "tolerance": 0.5, "response": "cost", "rng": 1}
    found = sl.select_best(
        sl.scenarios(model, {"n": [2, 3, 4]}), half_width=1, best="min", **options
    )
    return [*found.table["cost"], found.n_runs]


def arrivals():
    days = np.random.default_rng(5).uniform(0, 8, size=(5, 40))
    return sl.fit_arrivals(list(days), edges=[0, 4, 8]).sample(rng=1)[:5]


SEEDED = {
    "queue": lambda: sl.replicate(partial(QUEUE, service=stats.expon()), 2, rng=1),
    "inventory": lambda: sl.replicate(sl.models.inventory, 3, first=2, rng=1),
    "job shop": lambda: sl.replicate(sl.models.job_shop, 2, rng=1),
    "production line": lambda: sl.replicate(sl.models.production_line, 2, rng=1),
    "common random numbers": lambda: sl.run_systems(POLICIES, 2, rng=1),
    "independent systems": lambda: sl.run_systems(POLICIES, 2, crn=False, rng=1),
    "coverage": lambda: sl.coverage(t_interval, 0, n_experiments=50, rng=1).mean_half_width,
    "rejection rate": lambda: (
        sl.rejection_rate(lambda r: r.random(), n_experiments=3, rng=1).pvalues
    ),
    "permutation test": lambda: two_sample(sl.permutation_test),
    "permutation test, Welch": lambda: two_sample(sl.permutation_test, statistic="welch"),
    "permutation test, pairs": lambda: two_sample(sl.permutation_test, paired=True),
    "permutation test, own statistic": lambda: two_sample(
        sl.permutation_test, statistic=lambda x, y: x.max() - y.max()
    ),
    "rank test": lambda: two_sample(sl.rank_test),
    "bootstrap test": lambda: two_sample(sl.bootstrap_test),
    "ordering test": lambda: outcome(
        sl.ordering_test(sl.linear_congruential(3000, multiplier=16807, modulus=2**31 - 1))
    ),
    **{
        f"bootstrap, {statistic}, {method}": partial(
            bootstrap, X, statistic=statistic, method=method
        )
        for statistic in ("mean", "median", "std")
        for method in ("percentile", "basic", "bca")
    },
    **{
        f"bootstrap, {scheme}": partial(bootstrap, SERIES, scheme=scheme)
        for scheme in ("moving-block", "stationary", "threshold", "residual")
    },
    "bootstrap, binary": lambda: bootstrap(SERIES > 0, scheme="binary"),
    "batch means": lambda: ends(sl.batch_means_interval(SERIES)),
    "initialization bias": lambda: sl.initialization_bias_test(
        SERIES, n_batches=44, rng=1
    ).pvalues.iloc[19:23],
    "mser": lambda: sl.mser(WARMING).mean,
    "welch": lambda: sl.welch_average(WARMING.reshape(4, -1), window=5)[:3],
    "paired interval": lambda: ends(sl.paired_interval(X, Y)),
    "two-stage mean": lambda: ends(sl.estimate_mean(sl.models.inventory, half_width=1, rng=1)),
    "two-stage difference": lambda: ends(
        sl.estimate_difference({S: POLICIES[S] for S in (40, 80)}, half_width=1, rng=1)
    ),
    "all pairs": lambda: sl.compare_all_pairs(TABLE).table,
    "with the best": lambda: sl.compare_with_best(TABLE, best="min", method="sphericity").table,
    **{
        f"selection, {method}": lambda method=method: (
            sl.select_best(POLICIES, half_width=1, best="min", method=method, rng=1).table
        )
        for method in ("bonferroni", "sphericity", "kn")
    },
    "empirical distribution": lambda: sl.EmpiricalDistribution(X).resample(1).rvs(3, 2),
    "input uncertainty, bootstrap": lambda: inputs("bootstrap", 39),
    "input uncertainty, randomized": lambda: inputs("randomized", 39),
    "input uncertainty, direct": lambda: inputs("direct", 5),
    "input uncertainty, none": lambda: inputs("none", 5),
    "input variance": lambda: outcome(
        sl.input_variance(QUEUE, TIMINGS, n_resamples=10, n_replications=2, rng=1)
    ),
    "input contributions": lambda: (
        sl.input_contributions(QUEUE, TIMINGS, n_resamples=10, rng=1).table
    ),
    "parameter uncertainty, bootstrap": lambda: parameters("bootstrap"),
    "parameter uncertainty, normal": lambda: parameters("normal"),
    "fraction": lambda: sl.fractional_factorial(6, n_runs=8).coded,
    "run sheet": lambda: sl.full_factorial(2).run_sheet(2, rng=1)["seed"],
    "metamodel": lambda: metamodel(crn=False).table,
    "metamodel, common random numbers": lambda: metamodel(crn=True).table,
    "canonical analysis": lambda: metamodel(crn=True).canonical().stationary_point,
    "screening": screening,
    "monte carlo": lambda: sl.monte_carlo(RISKS, 4, correlation=LINKED, rng=1),
    "latin hypercube": lambda: sl.latin_hypercube(RISKS, 6, correlation=LINKED, rng=1),
    "risk": lambda: ends(risk(correlation=LINKED).quantile(0.1)),
    "risk, hypercubes": lambda: ends(risk(sampler="latin-hypercube").mean),
    "reweighting": lambda: ends(risk().reweight({"price": stats.norm(49, 4)}).mean),
    "response surface": lambda: (
        sl.optimize_rsm(sl.models.inventory, {"s": 45, "S": 100}, step=8, best="min", rng=1).point
    ),
    "trace validation": lambda: outcome(sl.validate_trace(X, X + Y / 9)),
    # Long enough to take many chunks of random numbers, the last of them short.
    **{
        f"long {test.__name__}, {statistic}": partial(
            lambda test, statistic: test(
                SERIES[:700], SERIES[700:1601], statistic=statistic, n_resamples=999, rng=1
            ).null_distribution[::111],
            test,
            statistic,
        )
        for test in (sl.permutation_test, sl.bootstrap_test)
        for statistic in ("mean", "median")
    },
    **{
        f"long bootstrap, {name}": partial(bootstrap, SERIES[:1001], statistic=statistic)
        for name, statistic in [("mean", "mean"), ("p95", "p95"), ("std", "std"), ("own", np.var)]
    },
    "bootstrap, studentized": lambda: bootstrap(SERIES[:1001], method="studentized"),
    "bootstrap, pairs": lambda: bootstrap((X, Y), statistic=lambda x, y: x.sum() / y.sum()),
    "exact rank test": lambda: outcome(sl.rank_test(SERIES[:90], SERIES[90:200], method="exact")),
    "pooled quantile": lambda: ends(sl.quantile_interval(list(SERIES.reshape(40, -1)), 0.9, rng=1)),
    "relative precision": lambda: ends(
        sl.estimate_mean(sl.models.inventory, relative_half_width=0.005, rng=1)
    ),
    "selection, nsgs": lambda: (
        sl.select_best(POLICIES, half_width=2, best="min", method="nsgs", rng=1).table
    ),
    "selection with constraints": constrained,
    "budget allocation": lambda: sl.allocate_budget(POLICIES, budget=90, best="min", rng=1).table,
    "input uncertainty, shrinkage": lambda: without_noise("shrinkage"),
    "input uncertainty, subsampling": lambda: without_noise("subsampling"),
    "fitted distribution": lambda: sl.fit_distribution(X, families=["gamma"], rng=1).table,
    "fitted arrivals": arrivals,
    "antithetics": lambda: ends(
        sl.antithetic_mean(noisy_mean, {"service": stats.expon()}, 9, rng=1)
    ),
    "space filling": lambda: sl.space_filling(LEVELS, 6, rng=1).coded,
    "sobol": lambda: sobol(surface),
    "sobol, now and then random": lambda: sobol(now_and_then_random),
    "morris": lambda: sl.morris_screening(surface, {"a": (0, 1), "b": (0, 1)}, rng=1).table,
    "controlled screening": lambda: (
        sl.controlled_bifurcation(
            surface, {"a": (0, 1), "b": (0, 1)}, unimportant=0.5, critical=0.8, rng=1
        ).effects
    ),
}
