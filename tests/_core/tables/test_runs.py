import pandas as pd
import pytest

import simlab as sl


def test_the_papers_table_with_its_run_numbers():
    assert (
        sl.compare_with_best(sl.datasets.priority_rules().reset_index(), best="min").best == "SPT"
    )


def test_a_system_may_be_called_run():
    times = {"run": [3.1, 3.4, 2.9], "walk": [9.5, 9.1, 9.9]}
    assert sl.compare_with_best(times, best="min").best == "run"


@pytest.mark.parametrize(
    ("levels", "best"),
    [({"S": (60, 100)}, 60), ({"s": (20, 40), "S": (60, 100)}, "s=20, S=60")],
)
def test_a_designs_points_are_its_systems(levels, best):
    design = sl.full_factorial(levels)
    runs = sl.run_design(sl.models.inventory, design, n_replications=10, crn=True, rng=0)
    result = sl.compare_with_best(runs, best="min")
    assert (result.best, result.n_replications) == (best, 10)
    assert result.means.min() == pytest.approx(runs.groupby(list(levels))["response"].mean().min())


def test_a_long_table_with_two_results_is_refused():
    table = pd.DataFrame({"rule": ["a", "b"] * 2, "wait": [1.5, 2, 3, 4], "cost": [5.5, 6, 7, 8]})
    with pytest.raises(ValueError, match=r"2 columns of results.*pivot"):
        sl.compare_with_best(table, best="min")
