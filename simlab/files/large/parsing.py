"""Having pandas read the rows, with nothing left for it to guess."""

import re
from typing import Any

import numpy as np
import pandas as pd

from simlab.files.opening.comments import is_comment
from simlab.files.reading import cells, moments
from simlab.files.reading.grid import Grid
from simlab.files.reading.table import Table

_GAPS = ["", "-", "NA", "N/A", "n/a", "NaN", "nan", "NaT", "null", "NULL", "None", "#N/A"]
# Before 3.1, pandas could get a float's last bit wrong unless told not to.
_EXACT: Any = {"float_precision": "round_trip"} if pd.__version__.split(".") < ["3", "1"] else {}


def require(condition: Any) -> None:
    if not condition:
        raise ValueError("The file is not as plain as its ends.")


def parse(source: dict[str, Any], sample: Table, body: Grid, width: int) -> list[Any]:
    """The columns of ``sample``, in full. Each row of the file has ``width`` fields."""
    marks, places = sample.marks, (body.columns - 1).tolist()
    mark = marks.chosen or (marks.seen or ".")[0]
    seen = dict(zip(places, sample.columns, strict=True))
    bare = re.compile(rf"[-+]?(?:1+[{mark}]?1*|[{mark}]1+)(?:[eE][-+]?1+)?")
    numeric = [place for place in places if _all_like(seen[place], bare)]
    dated = [place for place in places if _all_like(seen[place], moments.ISO)]
    texts = [place for place in range(width) if place not in numeric + dated]
    require(mark != body.separator and (body.separator != " " or numeric == places))
    frame = pd.read_csv(
        **source,
        sep={"": "\x1f", " ": r"\s+"}.get(body.separator or "", body.separator),
        names=range(width),
        index_col=False,
        dtype={place: "category" if _repeats(seen.get(place, [])) else object for place in texts},
        parse_dates=dated or None,
        keep_default_na=False,
        na_values=dict.fromkeys(numeric + dated, _GAPS),
        decimal=mark,
        skip_blank_lines=False,
        skipinitialspace=True,
        compression=None,
        **_EXACT,
    )
    require(all((frame[place] == "").all() for place in range(width) if place not in places))
    require(all(str(frame[place].dtype).endswith("s]") for place in dated))  # and no zone
    # Where no cell has shown the decimal mark yet, a later 1.234 would be in doubt.
    settled = marks.chosen or marks.seen == (mark,) or (body.separator, mark) == (",", ".")
    for place in numeric:
        require(frame[place].dtype.kind in ("iuf" if settled else "iu"))
        require(not np.isinf(frame[place]).any())
    return [_trimmed(frame[p].array) if p in texts else _own(frame[p]) for p in places]


def _all_like(texts: Any, shape: re.Pattern[str]) -> bool:
    filled = np.array([cell for cell in texts if cell not in _GAPS], object)
    return bool(len(filled) and cells.by_shape(filled, shape.fullmatch).all())


def _repeats(texts: Any) -> bool:
    """Whether to read them as categories, where pandas 3.1 would convert True and False."""
    are_flags = {cell.lower() for cell in texts} <= {"true", "false"}
    return len(set(texts)) <= len(texts) / 2 and not are_flags


def _own(column: pd.Series) -> Any:
    """The frame is thrown away, so its arrays need no copying."""
    values = column.to_numpy()
    if values.dtype.kind == "M":  # pandas 2 counts nanoseconds.
        values = values.astype("datetime64[us]", copy=False)
    values.flags.writeable = True
    return values


def _trimmed(column: Any) -> Any:
    texts = column if isinstance(column, pd.Categorical) else np.asarray(column)
    require(not pd.isna(texts).any())  # a short row
    require(isinstance(texts[0], str))  # pandas made numbers of some categories, such as "inf"

    def is_odd(cell: str) -> bool:
        return cell != cell.strip() or not cell.isprintable() or cell.startswith("#")

    if not (odd := cells.by_shape(texts, is_odd)).any():
        return texts
    require(all(cell.isprintable() and not is_comment(cell) for cell in set(texts[odd])))
    return np.array([cell.strip() for cell in texts], object)
