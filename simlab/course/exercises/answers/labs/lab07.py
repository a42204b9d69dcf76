"""Checks of the reader's code in lab 7."""

from typing import Any

import numpy as np
import pandas as pd

from simlab.course.exercises.calling import call, shown
from simlab.course.exercises.programs import computes, fail, program
from simlab.datasets import canteen_log

_TIMES = np.array([31.0, 52, 44, 118, 27, 63, 39, 48, 75, 22, 56, 35] * 3)


def _raw() -> pd.DataFrame:
    """Three days, which have every fault, as the lab's first cell makes them."""
    log = canteen_log()
    log = log[log["date"].isin(["2026-10-05", "2026-10-09", "2026-10-12"])].copy()
    for name in ["door", "counter_start", "counter_end", "till_start", "till_end"]:
        log[name] = pd.to_timedelta(log[name]).dt.total_seconds() - 11.5 * 3600
    return log


def _cleans(function: Any) -> None:
    log = call(function, raw := _raw())
    if not isinstance(log, pd.DataFrame) or not {*raw.columns} <= {*log.columns}:
        fail(f"Return the whole table, with all its columns. Yours gives {shown(log)}.")
    if not log["id"].isin(raw["id"]).all():
        fail("Your table has rows that the check did not give it. Clean `log`, and not `raw`.")
    keep = "These tools return a new table, so keep it: `log = log.drop_duplicates()`."
    if n := log["id"].duplicated().sum():
        fail(f"Your table still has {n} repeated rows.", keep)
    if n := (log["door"] < 0).sum():
        fail(f"Your table still has {n} arrivals from before opening.")
    gone = raw[~raw["id"].isin(log["id"]) & (raw["door"] >= 0)].drop_duplicates()
    if gone["counter"].isna().any():
        fail(
            f"You removed {len(gone):,} good rows, such as the one with id {gone['id'].iloc[0]}.",
            "Rows with empty cells are people who went to the shop, and we need them.",
        )
    if len(gone):
        fail(
            f"You removed {len(gone):,} good row(s), such as the one with id {gone['id'].iloc[0]}.",
            "Keep one copy of each repeated row, and keep an arrival at exactly time 0.",
        )
    given = log.set_index("id")["payment"].astype(object).fillna("")
    wanted = raw.drop_duplicates().set_index("id")["payment"].fillna("").str.strip().str.lower()
    if len(wrong := given[given != wanted.reindex(given.index)]):
        id, payment = wrong.index[0], wrong.iloc[0]
        fail(
            f"In the row with id {id}, the payment should be {wanted[id] or 'empty'}, "
            f"and is {shown(payment)}.",
            "Remove both the spaces and the capitals, and put the result back in the table.",
        )


def _counts(arrivals: Any, edges: Any) -> Any:
    return np.histogram(arrivals, edges)[0]


KEYS = {
    "L7.2": program(_cleans, "The function records what you did, and can clean the next log too."),
    "L7.5": computes(
        lambda x: (np.log(x).mean(), np.log(x).std()),
        [(_TIMES,), (_TIMES**2 / 500,)],
        {
            "Those describe the times. Take logarithms first.": lambda x: (x.mean(), x.std()),
            "Take the logarithms first, and then their mean and standard deviation.": (
                lambda x: np.log([x.mean(), x.std()])
            ),
            "That is the variance. Return the standard deviation.": (
                lambda x: (np.log(x).mean(), np.log(x).var())
            ),
            "Use the natural logarithm, `np.log`.": (
                lambda x: (np.log10(x).mean(), np.log10(x).std())
            ),
        },
        "Return the mean of `np.log(x)`, and then its standard deviation.",
        "These two, and not the times' own mean and spread, are what `rng.lognormal` takes.",
        tolerance=0.02,  # so that either divisor of the variance will do
    ),
    "L7.6": computes(
        lambda arrivals, n_days, edges: 60 * _counts(arrivals, edges) / np.diff(edges) / n_days,
        [
            (np.array([10, 50, 110, 130, 70, 20]), 2, np.array([0, 120, 240])),
            (np.array([0, 700, 60, 400, 20, 310, 45]), 5, np.array([0, 60, 300, 360, 900])),
        ],
        {
            "That is for a second. Give it for a minute.": (
                lambda a, n, e: _counts(a, e) / np.diff(e) / n
            ),
            "Divide by the number of days too.": lambda a, n, e: 60 * _counts(a, e) / np.diff(e),
            "Divide by each period's length in minutes too.": lambda a, n, e: _counts(a, e) / n,
            "The periods may differ in length. Use each one's own.": (
                lambda a, n, e: 60 * _counts(a, e) / (e[1] - e[0]) / n
            ),
        },
        "Divide each period's count by its length in minutes, and by the number of days. "
        "An arrival on an edge belongs to the later period only.",
        "Each period was watched once on each day.",
    ),
}
