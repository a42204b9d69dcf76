"""The log of the labs' canteen, which ``tools/canteen_log.py`` made."""

from pathlib import Path

import pandas as pd


def canteen_log() -> pd.DataFrame:
    """Ten lunches at the labs' canteen, as its manager sent them. It is synthetic, and untidy.

    Returns
    -------
    DataFrame
        A row for each person at the ``door``, with the ``counter`` and ``till`` that they used,
        when each service started and ended, and their ``payment``. Times are text. Lab 7 cleans it.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.datasets.canteen_log()["date"].nunique()
    10
    """
    return pd.read_csv(Path(__file__).with_name("canteen.csv"))
