"""Every interval, test and selection rule, beside a value that is worked out without simlab.

A case returns what the method gave, and then what it should have given. Its samples are small, so
that one degree of freedom too many shows, and its level is never left to the default.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial


@dataclass(frozen=True)
class Case:
    method: str
    name: str
    compare: Callable
    within: float  # as a share of the value

    @property
    def has_level(self):
        return "level" in inspect.signature(self.compare).parameters


CASES = []


def case(method, /, *, within=1e-5, **variants):
    """Enter a case for a public function, once for each value of an option if one is given."""

    def enter(compare):
        choices = [{key: value} for key, values in variants.items() for value in values]
        for choice in choices or [{}]:
            name = " ".join(map(str, [f"{method}:", compare.__name__, *choice.values()]))
            CASES.append(Case(method, name, partial(compare, **choice), within))
        return compare

    return enter
