"""Tables from polars. Whoever has one has imported polars, so we need not."""

import sys
from typing import Any

import pandas as pd


def as_pandas(given: Any) -> Any:
    """A polars table or column as a pandas one, and anything else as it is."""
    polars = sys.modules.get("polars")
    if polars is None:
        return given
    if isinstance(given, polars.LazyFrame):
        given = given.collect()
    if isinstance(given, polars.DataFrame):  # Its own to_pandas() would need pyarrow.
        return pd.DataFrame({column.name: column.to_numpy() for column in given.get_columns()})
    if isinstance(given, polars.Series):
        return pd.Series(given.to_numpy(), name=given.name or None)
    return given
