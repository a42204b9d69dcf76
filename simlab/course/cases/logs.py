"""A client's logs, from tidy records to the untidy file that they export."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from simlab._core.types import Floats

World = dict[str, Any]  # each hidden input, under the name of its log
FIRST_DAY = pd.Timestamp("2026-03-02")


@dataclass(frozen=True)
class Log:
    about: str
    unit: str  # what the budget buys
    n_first: int  # how many of those come with the letter
    price: float
    measure: str  # an axis label, for a trap's figure
    # For so many units: a row for each record, with its unit, its moment and perhaps a value.
    record: Callable[[World, np.random.Generator, int], pd.DataFrame]
    # The client's columns. The last is the one that is sometimes empty or impossible.
    columns: Callable[[pd.DataFrame], dict[str, Any]]
    impossible: str = ""
    separator: str = ","

    def export(self, records: pd.DataFrame, rng: np.random.Generator, title: str) -> bytes:
        """It has a line of title, some rows twice, and a few spoilt cells."""
        table = pd.DataFrame({"No": records.index + 1001} | self.columns(records)).astype(str)
        chance = rng.random(len(table))
        table.loc[chance < 0.025, table.columns[-1]] = ""
        table.loc[chance < 0.01, table.columns[-1]] = self.impossible
        start = rng.integers(len(table))
        table = pd.concat([table, table.iloc[start : start + 2 + len(table) // 20]])
        rows = table.to_csv(index=False, sep=self.separator, lineterminator="\r\n")
        return f"{title} (synthetic data)\r\n\r\n{rows}".encode()


def by_day(opens: int, minutes: Floats, **more: Floats) -> pd.DataFrame:
    """Records, from arrays with a row for each working day. NaN minutes are left out."""
    day, place = np.nonzero(~np.isnan(minutes))
    dates = pd.bdate_range(FIRST_DAY, periods=len(minutes))[day]
    moments = dates + pd.to_timedelta(60 * opens + minutes[day, place], unit="min")
    return pd.DataFrame(
        {"unit": day, "moment": moments} | {name: x[day, place] for name, x in more.items()}
    )


def clock(records: pd.DataFrame, form: str, minutes_later: Any = 0) -> pd.Series:
    """Each record's moment, or one so much later, as the client writes it."""
    return (records["moment"] + pd.to_timedelta(minutes_later, unit="min")).dt.strftime(form)


def one_after_another(
    name: str, opens: int, n: int
) -> Callable[[World, np.random.Generator, int], pd.DataFrame]:
    """Someone times ``n`` services in a row on each day, with some idle time between them."""

    def record(world: World, rng: np.random.Generator, days: int) -> pd.DataFrame:
        hidden = world[name]
        times = hidden.draw(rng, days, n) * hidden.history(days)[:, None]
        idle = rng.exponential(hidden.mean / 4, times.shape) * (rng.random(times.shape) < 0.4)
        return by_day(opens, np.cumsum(idle + times, axis=1) - times, value=times)

    return record
