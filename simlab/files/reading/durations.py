"""Durations such as 1:05 and 0:01:05, as seconds."""

from collections.abc import Sequence

import numpy as np

from simlab._core.caution import warn
from simlab._core.types import Floats, Integers

FORMS = ["m:ss", "h:mm"]


def to_seconds(texts: Sequence[str], rows: Integers, name: str, form: str | None) -> Floats:
    parts = [cell.replace(",", ".").split(":") for cell in texts]
    sizes = np.array([len(part) for part in parts])
    if (sizes == 1).any():
        plain, timed = int(sizes.argmin()), int(sizes.argmax())
        raise ValueError(
            f"Column {name!r} has a duration in row {rows[timed]} ({texts[timed]!r}) and a plain "
            f"number in row {rows[plain]} ({texts[plain]!r}). Write them alike, or pass "
            f"skip_rows=[{rows[plain]}]."
        )
    hours, minutes, seconds = np.array([["0", *part][-3:] for part in parts], dtype=float).T
    values = 3600 * hours + 60 * minutes + seconds
    short = sizes == 2
    if form == "h:mm":
        values[short] *= 60
    # Type 1:05 into a spreadsheet, and it stores an hour and five minutes: 1:05:00.
    whole_minutes = not short.any() and not seconds.any()
    if form == "m:ss" and whole_minutes:
        values /= 60
    shown = int(short.argmax())
    example = f"{texts[shown]} in row {rows[shown]} is {values[shown]:g} seconds"
    if form is None and short.any():
        warn(f'Read {name!r} as m:ss, so {example}. For hours and minutes, pass durations="h:mm".')
    elif form is None:
        doubt = ' If minutes and seconds were meant, pass durations="m:ss".' * whole_minutes
        warn(f"Read {name!r} as h:mm:ss, so {example}.{doubt}")
    elif form == "m:ss" and whole_minutes:
        warn(f"Read {name!r} as m:ss with :00 added by a spreadsheet, so {example}.")
    return values
