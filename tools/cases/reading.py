"""A case's files, cleaned as a student would clean them."""

import io
from collections.abc import Mapping

import pandas as pd

CLOSING = {"stays": 18}  # from the letter


def cleaned(files: Mapping[str, bytes], log: str) -> pd.DataFrame:
    """A row for each record: its ``day``, and its ``hour`` or else its ``value`` and ``is_cut``."""
    parts = [data for name, data in files.items() if name.startswith(log)]
    tables = (pd.read_csv(io.BytesIO(x), skiprows=2, sep=None, engine="python") for x in parts)
    rows = pd.concat(tables).drop_duplicates("No").set_index("No")
    first, last = rows.iloc[:, -2], rows.iloc[:, -1]
    if log in ("gate", "door"):
        return pd.DataFrame({"day": rows["Date"], "hour": first.str[:2].astype(int)})
    if log == "demand":
        found = pd.DataFrame({"day": "", "value": last, "is_cut": False})
    elif log == "deliveries":
        days = pd.to_datetime(last, dayfirst=True) - pd.to_datetime(first, dayfirst=True)
        found = pd.DataFrame({"day": "", "value": days.dt.days, "is_cut": False})
    else:
        found = _stays(rows.get("Date"), first, last, CLOSING.get(log))
    return found[found["value"] > 0]


def _stays(
    dates: pd.Series | None, first: pd.Series, last: pd.Series, closing: int | None
) -> pd.DataFrame:
    start, end = (pd.to_datetime(x, format="mixed") for x in (first, last))
    is_late = end >= start.dt.normalize() + pd.Timedelta(hours=closing or 99)
    return pd.DataFrame(
        {
            "day": start.dt.date if dates is None else dates,
            "value": (end - start).dt.total_seconds() / 60,
            "is_cut": is_late & (end[is_late].dt.time.nunique() == 1),  # all at the same minute
        }
    )
