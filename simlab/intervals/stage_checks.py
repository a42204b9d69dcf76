"""What can go wrong between the two stages: a pilot that misleads, or is passed twice."""

import math

import numpy as np
from scipy import special

from simlab._core import rounding
from simlab._core.caution import caution
from simlab._core.diagnostics import shape
from simlab._core.diagnostics.samples import check_independence, check_mean
from simlab._core.types import Floats

_LONGER = "Make the first stage longer."
CALM = 1.15  # Until the spread has grown by this, the pilot's larger t makes up for it.


def blind_pilot(values: Floats, name: str) -> bool:
    if not rounding.is_constant(values):
        return False
    cause = (
        f"The first stage shows no variation in {name}, so it cannot tell how many runs are "
        f"needed. What happens in one run of {max(2, len(values) // 2):,} could be missed."
    )
    remedy = "Unless it can never vary, make the first stage longer."
    return caution("no variation", cause, remedy, 8)


def calm_pilot(values: Floats, n_initial: int, name: str, n_tests: int = 1) -> bool:
    """Stein's rule allows for a pilot that is calm by luck, but only if the runs are normal."""
    first, second = values[:n_initial], values[n_initial:]
    if len(second) < 2:
        return False
    growth = values.std(ddof=1) / first.std(ddof=1)
    ratio = second.var(ddof=1) / first.var(ddof=1)
    beyond_luck = special.fdtrc(len(second) - 1, n_initial - 1, ratio) < 0.001 / n_tests
    # A pilot that was wilder than the rest has already paid for the skew.
    skew = abs(shape.skewness(values))
    lopsided = growth > 0.9 and skew > shape.MOST_SKEW * math.sqrt(n_initial)
    if lopsided and shape.is_not_normal(values, 0.005 / n_tests):
        seen = f"{name} has a skewness of {skew:.1f}, too strong for a first stage of {n_initial:,}"
    elif beyond_luck and growth > CALM:
        seen = f"{name} spreads {growth:.1f} times as widely as the first stage showed"
    else:
        return False
    cause = f"Over all the runs, {seen}, so the result is less certain than it says."
    remedy = "Plan again with a longer first stage, such as all of these runs."
    return caution("calm pilot", cause, remedy, 8)


def repeated_pilot(first: Floats, second: Floats) -> bool:
    """The same runs again: in order, or anywhere among runs that otherwise never agree."""
    if not len(second):
        return False
    # To ten digits, since a file may have been through a spreadsheet.
    unit = 1e-10 * float(np.abs(first).max() or 1.0)
    old, new = (
        [row.tobytes() for row in np.round(runs.reshape(len(runs), -1) / unit) + 0.0]
        for runs in (first, second[:100_000])
    )
    in_order = new[: len(old)] == old and len(set(old)) >= 5  # too many for coincidence
    all_differ = len(set(old)) == len(old) and len(set(new)) >= 0.99 * len(new)
    whole = bool((first % 1 == 0).all())  # Whole numbers can meet again by chance.
    found_again = len(set(old) & set(new)) >= max(8 if whole else 3, len(old) / 2)
    if not (in_order or (all_differ and found_again)):
        return False
    remedy = "Pass only new runs, made on new streams: with the same seed, use first=."
    return caution("repeated runs", "The second stage repeats the first.", remedy, 8)


def check_pilot(values: Floats, name: str, n_tests: int = 1) -> bool:
    """Its shape can wait for the second stage, which will show it far better."""
    return blind_pilot(values, name) or check_independence(values, name, n_tests=2 * n_tests)


def check_stages(
    values: Floats, n_initial: int, name: str, n_tests: int = 1, own_runs: bool = False
) -> bool:
    """All the runs, of which the first ``n_initial`` set the width."""
    return (
        blind_pilot(values[:n_initial], name)
        or calm_pilot(values, n_initial, name, n_tests)
        or check_mean(values, name, n_tests=2 * n_tests, remedy=_LONGER, own_runs=own_runs)
    )
