"""The design that changes one factor at a time (Kleijnen 1996, section 3.2)."""

import numpy as np

from simlab._core import checks
from simlab.designs.design import Design
from simlab.designs.factors import FactorsLike, read_factors

MAX_ONE_AT_A_TIME = 500


def one_at_a_time(factors: FactorsLike) -> Design:
    """All factors low, then each in turn raised alone: k + 1 runs, for up to 500 factors.

    It is the customary way, and is here for comparison. An orthogonal design of much the same size
    uses every run for every effect, and so estimates them far more precisely.

    Examples
    --------
    >>> import simlab as sl
    >>> sl.one_at_a_time({"s": (20, 30), "S": (60, 80)}).natural.values.tolist()
    [[20, 60], [30, 60], [20, 80]]
    """
    named = read_factors(factors)
    if len(named) > MAX_ONE_AT_A_TIME:
        rule = f"be at most {MAX_ONE_AT_A_TIME}; use sequential_bifurcation"
        raise ValueError(checks.message("factors", rule, len(named)))
    return Design(2 * np.eye(len(named) + 1, len(named), k=-1) - 1, named, "One at a time")
