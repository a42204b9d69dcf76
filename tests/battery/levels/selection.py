"""Several systems at once, where the error allowed must be shared among the comparisons."""

import itertools

import numpy as np
import pandas as pd
from scipy import optimize, stats

import simlab as sl
from tests.battery.levels import by_hand, case
from tests.battery.levels.by_hand import ends, playing, recorded, t_ends, t_margin, turning_point

N, K = 6, 4
RUNS = pd.DataFrame(np.random.default_rng(0).normal(9, [1, 2, 1, 3], (N, K)), columns=list("ABCD"))
PAIRS = [RUNS[i] - RUNS[j] for i, j in itertools.combinations(RUNS, 2)]
NOISE = RUNS - RUNS.mean()


def systems(runs):
    return {name: playing(runs[name]) for name in runs}


def behind(gap):
    """B trails A by this much, and the others are far behind."""
    return NOISE - [0, gap, 999, 999]


@case("dunnett_quantile")
def dunnett(level):
    return sl.dunnett_quantile(3, 7, confidence_level=level), by_hand.dunnett(3, 7, level)


@case("rinott_constant")
def rinott(level):
    return sl.rinott_constant(4, 7, confidence_level=level), by_hand.rinott(4, 7, level)


@case("compare_all_pairs")
def six_pairs(level):
    found = sl.compare_all_pairs(RUNS, confidence_level=level).table[["low", "high"]]
    return found, [t_ends(gaps, 1 - (1 - level) / 6) for gaps in PAIRS]


def against_the_baseline(level, paired):
    """Two outputs of three systems make four comparisons."""
    outputs = {"cost": RUNS[["A", "B", "C"]], "wait": RUNS[["A", "B", "C"]] ** 0.5}
    runs = pd.concat(outputs, axis=1, names=["output", "system"])
    table = sl.compare_with_baseline(
        runs, baseline="A", paired=paired, confidence_level=level
    ).table
    found = table[["low", "high", "relative_low", "relative_high"]]
    return found, [(runs[key], runs[key[0], "A"]) for key in table.index], 1 - (1 - level) / 4


@case("compare_with_baseline")
def paired_runs(level):
    found, samples, each = against_the_baseline(level, paired=True)
    ratios = by_hand.ratios_not_rejected
    return found, [[*t_ends(x - y, each), *ratios(x - y, y, each)] for x, y in samples]


@case("compare_with_baseline")
def independent_runs(level):
    found, samples, each = against_the_baseline(level, paired=False)

    def row(x, y):
        test = stats.ttest_ind(x, y, equal_var=False)
        t, ratio = stats.t.interval(each, test.df)[1], x.mean() / y.mean()

        def excess(r):
            return abs(stats.ttest_ind(x, r * y, equal_var=False).statistic) - t

        shares = [optimize.brentq(excess, ratio, ratio + far) - 1 for far in (-99, 99)]
        return [*test.confidence_interval(each), *shares]

    return found, [row(x, y) for x, y in samples]


def margin_against_the_best(level, method):
    if method == "bonferroni":
        return max(t_margin(gaps, (1 - level) / (K - 1)) for gaps in PAIRS)
    error = np.mean([stats.sem(gaps) ** 2 for gaps in PAIRS]) ** 0.5
    return by_hand.dunnett(K - 1, (K - 1) * (N - 1), level) * error


@case("compare_with_best", method=["bonferroni", "sphericity"])
def one_stage(level, method):
    found = sl.compare_with_best(RUNS, best="max", method=method, confidence_level=level)
    h, means = margin_against_the_best(level, method), RUNS.mean()
    leads = [means[name] - means.drop(name).max() for name in RUNS]
    return found.table[["low", "high"]], [(min(0, d - h), max(0, d + h)) for d in leads]


@case("two_stage_best", method=["bonferroni", "sphericity"])
def two_stages(level, method):
    plan = sl.two_stage_best(
        RUNS, half_width=0.2, best="max", method=method, confidence_level=level
    )
    return plan.n_total, by_hand.stein_total(N, margin_against_the_best(level, method), 0.2)


def select(runs, level, method, half_width):
    options = {"method": method, "n_initial": N, "confidence_level": level}
    return sl.select_best(systems(runs), half_width=half_width, best="max", **options)


@case("select_best", method=["bonferroni", "sphericity"])
def two_stages_on_models(level, method):
    total = by_hand.stein_total(N, margin_against_the_best(level, method), 0.4)
    return select(RUNS, level, method, 0.4).n_replications, total


@case("select_best")
def kim_and_nelson_drop(level):
    eta = ((2 * (1 - level) / (K - 1)) ** (-2 / (N - 1)) - 1) / 2
    h_squared, delta = 2 * eta * (N - 1), 1.0
    room = delta / (2 * N) * (h_squared * PAIRS[0].var() / delta**2 - N)
    return turning_point(
        lambda gap: select(behind(gap), level, "kn", delta).n_runs == N * K, 40
    ), room


@case("select_best")
def kim_and_nelson_rule_out(level):
    """Any ordered pair might be tested, and stopping on a large gap counts as three tests."""
    found = turning_point(lambda gap: "B" in select(behind(gap), level, "kn", 99).ruled_out, 40)
    return found, t_margin(PAIRS[0], (1 - level) / (3 * K * (K - 1)))


@case("select_best")
def nsgs_screening(level):
    t = stats.t.ppf((1 - (1 - level) / 2) ** (1 / (K - 1)), N - 1)
    width = t * np.sqrt((RUNS["A"].var() + RUNS["B"].var()) / N)
    found = [
        turning_point(lambda gap: "B" in select(behind(gap), level, "nsgs", 1).dropped, 40),
        turning_point(lambda gap: "B" in select(behind(gap), level, "nsgs", 1).ruled_out, 40),
    ]
    return found, [width - 1, width]


@case("select_best")
def nsgs_second_stage(level):
    """Rinott's constant is for all the systems, and not only the two that are left."""
    h = by_hand.rinott(K, N - 1, 1 - (1 - level) / 2)
    found = select(behind(0), level, "nsgs", 0.3).table["runs"]
    return found, [*np.ceil((h * RUNS[["A", "B"]].std() / 0.3) ** 2), N, N]


def constrained(waits, level, **options):
    """Three systems and two bounds make six checks."""
    models = {
        name: playing(
            [
                {"cost": c, "wait": w, "late": -99 + c}
                for c, w in zip(RUNS[name], waits[name], strict=True)
            ]
        )
        for name in "ABC"
    }
    bounds = {"wait": (None, 0), "late": (None, 0)}
    options |= {"subject_to": bounds, "tolerance": dict.fromkeys(bounds, 0.2), "n_initial": N}
    options |= {"response": "cost", "best": "min", "confidence_level": level}
    return sl.select_best(models, half_width=99, **options)


@case("select_best")
def feasibility(level):
    def is_feasible(gap):
        return "A" in constrained(NOISE - [gap, -999, -999, 0], level, max_replications=N).feasible

    eta = ((2 * (1 - level) / 2 / 6) ** (-2 / (N - 1)) - 1) / 2
    room = (N - 1) * eta * RUNS["A"].var() / 0.2 - 0.2 * N / 2
    return turning_point(is_feasible, 20), room / N


@case("select_best")
def selection_among_the_feasible(level):
    """It gets the half of the error that the feasibility check has left."""
    found = constrained(NOISE - [999, 999, -999, 0], level).selection
    return found.half_width, t_margin(PAIRS[0], (1 - level) / 2)


@case("select_subset")
def each_rival_alone(level):
    def limit(name):
        rivals = RUNS.drop(columns=name).items()
        return max(y.mean() - t_margin(y - RUNS[name], (1 - level) / (K - 1)) for _, y in rivals)

    found = sl.select_subset(RUNS, best="max", confidence_level=level)
    return found.table["limit"], [limit(name) for name in RUNS]


@case("allocate_budget")
def only_the_fresh_runs(level):
    model, outputs = recorded(lambda rng, mean: rng.normal(mean))
    options = {"budget": 50, "n_confirmation": 5, "confidence_level": level, "rng": 0}
    found = sl.allocate_budget(sl.scenarios(model, {"mean": [1, 2]}), best="max", **options)
    return ends(found.response), t_ends(outputs[-5:], level)
