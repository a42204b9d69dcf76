"""What the text of one cell looks like: a number, a missing value or a name."""

import re


class Stored(str):
    """A number that a workbook stores as one, so that its point is beyond doubt."""

    __slots__ = ()


def _digits(decimal: str, thousands: str) -> str:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}'’ \xa0\u202f]\d{{3}})+(?:[{decimal}]\d*)?"
    return rf"(?:(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?|{grouped})"


DIGITS = {".": _digits(".．", ","), ",": _digits(",", ".")}
CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥￥₹₩₽]|USD|EUR|GBP|CHF|JPY)"
# A closed list, because "2 tellers" is the name of a system and not a number.
UNIT = (
    rf"(?:{CURRENCY}|[%％円元]|(?i:kr|zł|ms|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|days?"
    r"|weeks?|kg|mm|cm|km|kwh|pcs|units?)|[gm])"
)
DURATION = r"\d+:[0-5]\d(?::[0-5]\d)?(?:[.,]\d+)?"
_SIGN = "[-+−–－]?"
NUMBER = re.compile(
    rf"-?\d+(?:[.,]\d+)?|{DURATION}|"  # the commonest form first, for speed
    rf"{_SIGN}(?:{CURRENCY}\s?{_SIGN})?(?:{DIGITS['.']}|{DIGITS[',']})(?:\s?{UNIT})?"
)
MISSING = re.compile(
    r"[-–—−.?]*|n/?a|n\.a\.?|<na>|nan|null|none|missing|#[\w/]+[!?]|#n/?[av]"
    r"|\((?:insuf|insufficient|corr|correlated)\)",  # Arena prints these for a half-width
    re.IGNORECASE,
)
