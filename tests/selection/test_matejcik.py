"""The tables of Matejcik (1995), and the figures that follow from his Table 1."""

import math

import numpy as np
import pytest

import simlab as sl

RUNS = sl.datasets.priority_rules()

# Table 4: degrees of freedom, then t for k = 2, ..., 7 systems at 95%. The last row is his ∞.
TABLE_4 = """
1 6.31 12.7 19.1 25.5 31.8 38.2
2 2.92 4.30 5.34 6.21 6.96 7.65
3 2.35 3.18 3.74 4.18 4.54 4.86
4 2.13 2.78 3.19 3.50 3.75 3.96
5 2.02 2.57 2.91 3.16 3.36 3.53
6 1.94 2.45 2.75 2.97 3.14 3.29
7 1.89 2.36 2.64 2.84 3.00 3.13
8 1.86 2.31 2.57 2.75 2.90 3.02
9 1.83 2.26 2.51 2.69 2.82 2.93
10 1.81 2.23 2.47 2.63 2.76 2.87
11 1.80 2.20 2.43 2.59 2.72 2.82
12 1.78 2.18 2.40 2.56 2.68 2.78
13 1.77 2.16 2.38 2.53 2.65 2.75
14 1.76 2.14 2.36 2.51 2.62 2.72
15 1.75 2.13 2.34 2.49 2.60 2.69
16 1.75 2.12 2.33 2.47 2.58 2.67
17 1.74 2.11 2.32 2.46 2.57 2.65
18 1.73 2.10 2.30 2.45 2.55 2.64
19 1.73 2.09 2.29 2.43 2.54 2.63
20 1.72 2.09 2.29 2.42 2.53 2.61
25 1.71 2.06 2.25 2.38 2.49 2.57
30 1.70 2.04 2.23 2.36 2.46 2.54
60 1.67 2.00 2.18 2.30 2.39 2.46
120 1.66 1.98 2.15 2.27 2.36 2.43
100000 1.64 1.96 2.13 2.24 2.33 2.39
"""


def test_the_paired_interval():
    result = sl.paired_interval(RUNS["FIFO"], RUNS["SPT"], unbalanced=True)
    assert (result.low, result.high) == pytest.approx((0, 9.62646), abs=5e-6)
    assert result.high == pytest.approx(9.620, abs=0.01)  # as printed, with t rounded to 1.83
    assert result.larger == "FIFO"
    mirrored = sl.paired_interval(RUNS["SPT"], RUNS["FIFO"], unbalanced=True)
    assert (mirrored.low, mirrored.high, mirrored.larger) == (-result.high, 0, "FIFO")


@pytest.mark.parametrize(
    ("best", "printed", "exact", "candidates"),
    [
        (
            "max",
            [[-0.2503, -5.22, 4.71], [-5.8423, -10.81, 0], [0.2503, -4.71, 5.22]],
            [[-5.229, 4.728], [-10.821, 0], [-4.728, 5.229]],
            ["FIFO", "EDD"],
        ),
        (
            "min",
            [[5.592, 0, 10.56], [-5.592, -10.56, 0], [5.8423, 0, 10.81]],
            [[0, 10.571], [-10.571, 0], [0, 10.821]],
            ["SPT"],
        ),
    ],
)
def test_tables_2_and_3(best, printed, exact, candidates):
    result = sl.compare_with_best(RUNS, best=best)
    assert result.half_width == pytest.approx(4.97873, abs=5e-6)
    assert result.table.to_numpy() == pytest.approx(np.array(printed), abs=0.02)
    assert result.table[["low", "high"]].to_numpy() == pytest.approx(np.array(exact), abs=5e-4)
    assert result.candidates == candidates
    assert result.max_loss == pytest.approx(4.728 if best == "max" else 0, abs=5e-4)
    assert result.best == ("SPT" if best == "min" else None)


@pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")
@pytest.mark.parametrize("row", TABLE_4.strip().splitlines())
def test_table_4(row):
    df, *printed = map(float, row.split())
    n = int(df) + 1
    spread = np.random.default_rng(0).normal(size=n)
    for k, t in enumerate(printed, start=2):
        table = np.column_stack([spread / spread.std(ddof=1), np.zeros((n, k - 1))])
        ours = sl.compare_with_best(table, best="max").half_width * math.sqrt(n)
        assert ours == pytest.approx(t, abs=0.051 if t > 10 else 0.0051)


@pytest.mark.filterwarnings("ignore:.*sphericity takes all pairs")
def test_second_stage_sizes():
    mean = sl.two_stage_mean(RUNS["FIFO"], half_width=2)
    paired = sl.two_stage_paired(RUNS["FIFO"], RUNS["SPT"], half_width=2)
    assert (mean.first_half_width, paired.first_half_width) == pytest.approx(
        (6.525, 4.03446), abs=5e-6
    )
    assert (mean.n_total, mean.n_more, paired.n_total) == (107, 97, 41)
    for best in ("max", "min"):
        assert sl.two_stage_best(RUNS, half_width=2, best=best).n_total == 62
        plan = sl.two_stage_best(RUNS, half_width=2, best=best, method="sphericity")
        assert plan.n_total == 29
        assert plan.first_half_width == pytest.approx(2.04038 * math.sqrt(27.56245 / 10), abs=1e-5)
