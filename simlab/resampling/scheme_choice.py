"""From the bootstrap's arguments to a scheme, with its setting checked or chosen from the data."""

from typing import Any

import numpy as np

from simlab._core import checks, rounding
from simlab._core.types import Floats
from simlab.resampling import schemes
from simlab.resampling.autoregression import Residuals
from simlab.resampling.block_length import FEWEST_OBSERVATIONS, optimal_block_length

# The schemes, and the one option that each takes.
_OPTION_OF = {
    "iid": None,
    "moving-block": "block_length",
    "stationary": "block_length",
    "threshold": "threshold",
    "binary": None,
    "residual": "order",
}


def make_scheme(
    values: Floats, scheme: str, block_length: Any, threshold: Any, order: Any
) -> tuple[schemes.Scheme, dict[str, Any]]:
    """The scheme, and the setting that it ended up with."""
    _refuse_unused(scheme, block_length=block_length, threshold=threshold, order=order)
    if scheme == "moving-block":
        length = round(_block_length(values, scheme, block_length))
        return schemes.MovingBlocks(values, length), {"block_length": length}
    if scheme == "stationary":
        mean_length = _block_length(values, scheme, block_length)
        return schemes.StationaryBlocks(values, mean_length), {"block_length": mean_length}
    if scheme == "binary" and not ((values == 0) | (values == 1)).all():
        stray = values[(values != 0) & (values != 1)][0]
        raise ValueError(checks.message("x", "hold only 0 and 1 for scheme='binary'", stray))
    cut = _threshold(values, threshold) if scheme == "threshold" else 0.5
    order = None if order is None else checks.count("order", order, at_least=0)
    if scheme == "iid" or rounding.is_constant(values):  # A constant has no runs, and no model.
        return schemes.Independent(values), {}
    if scheme == "residual":
        model = Residuals(values, order)
        return model, {"order": len(model.weights)}
    return schemes.AlternatingRuns(values, cut), {"threshold": cut} if scheme == "threshold" else {}


def _refuse_unused(scheme: str, **options: Any) -> None:
    checks.choice("scheme", scheme, _OPTION_OF)
    for name, value in options.items():
        if value is not None and name != _OPTION_OF[scheme]:
            rule = f"be left out with scheme={scheme!r}, which does not use it"
            raise ValueError(checks.message(name, rule, value))


def _block_length(values: Floats, scheme: str, given: float | None) -> float:
    if given is None:
        if len(values) < FEWEST_OBSERVATIONS:
            rule = f"be given for under {FEWEST_OBSERVATIONS} observations, too few to choose it"
            raise ValueError(checks.message("block_length", rule, given))
        return optimal_block_length(values, scheme=scheme)
    check = checks.count if scheme == "moving-block" else checks.number
    if not 1 <= check("block_length", given) <= len(values) / 2:
        rule = f"lie between 1 and half the length of x ({len(values) // 2:,})"
        raise ValueError(checks.message("block_length", rule, given))
    return float(given)


def _threshold(values: Floats, given: float | str | None) -> float:
    if given is None or isinstance(given, str):
        name = checks.choice("threshold", "mean" if given is None else given, ("mean", "median"))
        return float(values.mean() if name == "mean" else np.median(values))
    return checks.number("threshold", given)
