"""Make the labs' synthetic log: ``python -m tools.canteen_log``.

The labs' keys and readers' answers rest on the saved file, so it is a record of how that was made.
"""

from pathlib import Path

import numpy as np
import pandas as pd

import simlab as sl

FILE = Path(__file__).parents[1] / "simlab" / "datasets" / "canteen.csv"
DATES = pd.bdate_range("2026-10-05", periods=10)
OPENING = pd.Timedelta("11:30:00")
TIMES = ["door", "counter_start", "counter_end", "till_start", "till_end"]


def desks(starts: pd.Series, ends: pd.Series, n: int) -> pd.Series:
    """The number of the counter or till that each diner used: the one that was free longest."""
    free_at, used = np.zeros(n), {}
    for diner in starts.dropna().sort_values().index:
        desk = free_at.argmin()
        free_at[desk], used[diner] = ends[diner], desk + 1
    return pd.Series(used, dtype="Int64")


def lunch(rng: np.random.Generator) -> pd.DataFrame:
    """What the sensors see, in seconds from opening."""
    diners = sl.models.canteen_truth(rng)
    day = sl.models.canteen_trace(diners["arrive"], diners["serve"], diners["pay"])
    payment = pd.Series(np.where(diners["cash"], "cash", "card"))
    return pd.DataFrame(
        {
            "door": day["arrive"],
            "counter": desks(day["order"], day["served"], 3),
            "counter_start": day["order"],
            "counter_end": day["served"],
            "till": desks(day["pay"], day["leave"], 2),
            "till_start": day["pay"] + diners["unlogged"],  # the first key press
            "till_end": day["leave"],
            "payment": payment.where(day["leave"].notna()),
        }
    )


def spoil(log: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """The faults that lab 7 cleans."""
    paid = rng.permutation(log.index[log["till_end"].notna()])
    log.loc[paid[:30], "till_end"] = np.nan
    log.loc[paid[30:50], "till_end"] += rng.uniform(600, 1800, 20)  # a sale that was left open
    second_week = log["date"] >= DATES[5]
    log.loc[second_week & (log["till"] == 1), "payment"] = log["payment"].str.title()
    log.loc[second_week & (log["till"] == 2), "payment"] = log["payment"].str.upper() + " "
    tests = pd.DataFrame({"date": DATES[0], "door": -8000 + 40.0 * np.arange(6)})  # of the sensor
    log = pd.concat([tests, log], ignore_index=True)
    log.insert(0, "id", log.index + 1)
    return pd.concat([log, log[log["date"] == DATES[4]]])  # One day was exported twice.


def make(seed: int = 0) -> str:
    rng = np.random.default_rng(seed)
    days = pd.concat({date: lunch(rng) for date in DATES}, names=["date"])
    columns = ["id", "date", *days.columns]
    log = spoil(days.reset_index("date").reset_index(drop=True), rng)[columns]
    for name in TIMES:
        moments = log["date"] + OPENING + pd.to_timedelta(np.floor(log[name]), unit="s")
        log[name] = moments.dt.strftime("%H:%M:%S")
    return log.to_csv(index=False, lineterminator="\n")


if __name__ == "__main__":
    FILE.write_text(make(), encoding="utf-8", newline="\n")
