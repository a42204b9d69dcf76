"""The checks for a mean of independent runs, in the order in which one fault hides the next."""

from simlab._core.caution import caution
from simlab._core.diagnostics import order, shape, variation
from simlab._core.types import Floats

MORE_RUNS = 'Make more runs or longer ones, or bootstrap these with method="studentized".'


def check_mean(
    values: Floats, name: str, *, n_tests: int = 1, remedy: str = MORE_RUNS, own_runs: bool = False
) -> bool:
    """``n_tests`` samples share the false alarms allowed. Our ``own_runs`` are independent."""
    return (
        variation.no_variation(values, name)
        or variation.rare_events(values, name)
        or (not own_runs and check_independence(values, name, n_tests=n_tests))
        or shape.skewed(values, name, remedy, 8, alpha=shape.FALSE_ALARMS / n_tests)
    )


def check_independence(
    values: Floats, name: str, *, n_tests: int = 1, remedy: str = order.BATCH_THEM
) -> bool:
    return variation.repeats(values, name) or order.serial_correlation(
        values, name, remedy, alpha=order.FALSE_ALARMS / n_tests
    )


def look_paired(x: Floats, y: Floats, names: tuple[str, str], remedy: str) -> None:
    if (r := order.linked(x, y, 0.004) or 0) > 0:
        cause = (
            f"{names[0]} and {names[1]} rise and fall together (correlation {r:.2f}), as pairs do "
            "under common random numbers. An unpaired test then misses real differences."
        )
        caution("unused pairing", cause, remedy, 6)
