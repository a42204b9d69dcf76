"""Make each usual mistake, and see that the check recognises it."""

import simlab as sl

SWAPPED = [
    "mill_cycle",
    "oven_cycle",
    "mill_uptime",
    "mill_repair",
    "paint_scrap",
    "oven_repair",
    "oven_uptime",
]


def test_words_of_the_generators_alone(advice):
    design = sl.fractional_factorial(6, generators=["E=ABC", "F=ABCD"])
    assert "product" in advice("21.1", min(len("ABC" + "E"), len("ABCD" + "F")))
    assert "longest" in advice("21.1", max(len(w.split(":")) for w in design.defining_relation))


def test_cost_of_one_at_a_time(advice):
    ratio = 2 / (4 / 16)
    assert "number of replications" in advice("21.2", ratio)
    assert "standard deviations" in advice("21.2", 16 * ratio**0.5)
    assert "eight points" in advice("21.2", 16 * 2 / (4 / 8))
    assert "base point" in advice("21.2", 15 * ratio)


def test_unfolding(advice):
    first, mirror = -5.2, 1.4
    average = (first + mirror) / 2
    assert "twice" in advice("21.3", (average, first - mirror))
    assert "Check the sign" in advice("21.3", (average, (mirror - first) / 2))
    assert "exchanged" in advice("21.3", ((first - mirror) / 2, average))


def test_scrap_in_column_e(advice):
    def fit(names, n_replications):
        design = sl.fractional_factorial(sl.models.line_factors().loc[names], n_runs=8)
        runs = sl.run_design(
            sl.models.production_line, design, n_replications=n_replications, rng=0
        )
        return sl.fit_metamodel(design, runs)

    assert "coefficient" in advice("21.4", fit(SWAPPED, 50).coefficients["paint_scrap"])
    unswapped = [SWAPPED[i] for i in (0, 1, 4, 3, 2, 5, 6)]
    assert "fifth" in advice("21.4", fit(unswapped, 15).effects["paint_scrap"])
