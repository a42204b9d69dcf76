"""The one check of a promise: quantile, degrees of freedom and multiplicity are the textbook's."""

import inspect

import numpy as np
import pytest

import simlab as sl
from tests.battery import methods
from tests.battery.levels import CASES, by_hand, factors, inputs, means, resampling, selection  # noqa: F401

pytestmark = pytest.mark.filterwarnings("ignore::simlab.SimlabWarning")  # The samples are tiny.

LEVELS = (0.8, 0.95)
PROMISE_NOTHING = {
    *("replicate", "run_systems", "run_design", "seeded", "scenarios", "load_runs"),
    *("full_factorial", "fractional_factorial", "plackett_burman", "one_at_a_time"),
    *("central_composite", "space_filling", "monte_carlo", "latin_hypercube"),
    *("linear_congruential", "time_average", "optimal_block_length", "input_contributions"),
    *("mser", "welch_average", "welch_plot"),
}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_level(case):
    tried = [case.compare(level) for level in LEVELS] if case.has_level else [case.compare()]
    found, expected = (np.array(side, dtype=float) for side in zip(*tried, strict=True))
    assert np.isfinite(expected).all()
    assert found == pytest.approx(expected, rel=case.within, abs=0)
    if case.has_level:  # Otherwise a method that ignored its level would pass.
        assert expected[0] != pytest.approx(expected[1], rel=2 * case.within)


def test_every_method_that_promises_has_a_case():
    assert {case.method for case in CASES} == methods.ENTERED - PROMISE_NOTHING
    for name in methods.ENTERED:
        if "confidence_level" in inspect.signature(getattr(sl, name)).parameters:
            assert any(case.has_level for case in CASES if case.method == name), name


def test_the_constants_worked_out_by_hand_are_the_published_ones():
    assert by_hand.dunnett(4, 20, 0.95) == pytest.approx(2.30, abs=0.005)
    assert by_hand.rinott(10, 50, 0.975) == pytest.approx(4.045, abs=0.0005)
