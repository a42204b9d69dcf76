"""A case, as a reader uses it."""

import hashlib
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import simlab as sl
from simlab.course.cases.clients import CLIENTS
from simlab.course.coursework import packs
from tools.cases.reading import cleaned

every_case = pytest.mark.parametrize("name", CLIENTS)
# Marking draws each team's case again, so these must never change.
FINGERPRINTS = {
    "car-park": "5aa2e4096d40",
    "clinic": "c48090769c91",
    "warehouse": "f723b9cafbb5",
    "production-line": "6fb61ea13dff",
}


def quick(name, seed, **changes):
    return sl.Case(replace(CLIENTS[name], n_runs=2000, **changes), np.random.default_rng(seed))


def fingerprint(name):
    content = ""
    for seed in range(12):
        case = quick(name, seed)
        case.observe(**dict.fromkeys(CLIENTS[name].logs, 3))
        content += packs.fingerprint(case)
    return hashlib.sha256(content.encode()).hexdigest()[:12]


@every_case
def test_a_seed_always_gives_the_same_client(name):
    assert fingerprint(name) == FINGERPRINTS[name]


@every_case
def test_the_letter_is_shown_and_names_every_option_and_log(name, capsys):
    case = sl.case(name.replace("-", " ").title(), rng=0)
    assert "synthetic" in capsys.readouterr().out
    for words in [*case.options.index, *(file.removesuffix(".csv") for file in case.logs)]:
        assert f"`{words}`" in case.letter


@every_case
def test_the_letter_does_not_depend_on_the_hidden_system(name):
    other = CLIENTS[name].traps[:1], lambda rng: CLIENTS[name].world(np.random.default_rng(9))
    first, second = quick(name, 1), quick(name, 1, traps=other[0], world=other[1])
    assert first.letter == second.letter
    assert first.logs != second.logs


@every_case
def test_the_logs_are_untidy_and_the_library_reads_them(name):
    for data in quick(name, 0).logs.values():
        with warnings.catch_warnings(action="ignore", category=sl.SimlabWarning):
            table = sl.read_table(data)
        assert len(table) == data.count(b"\n") - 3
        assert table["No"].duplicated().any()


@every_case
def test_the_best_option_and_the_trap_vary_and_each_trap_can_be_drawn(name):
    cases = [quick(name, seed) for seed in range(20)]
    verdicts = [case.decide(case.options.index[0], (0, 1)) for case in cases]
    assert len({verdict.best for verdict in verdicts}) >= 3
    by_trap = {verdict.trap: verdict for verdict in verdicts}
    assert set(by_trap) == {trap.name for trap, _ in CLIENTS[name].traps}
    assert all(verdict.plot().has_data() for verdict in by_trap.values())


@every_case
def test_data_bought_in_parts_are_the_data_bought_at_once(name):
    whole, parts, log = quick(name, 2), quick(name, 2), next(iter(CLIENTS[name].logs))
    whole.observe(**{log: 5})
    parts.observe(**{log: 2})
    parts.observe(**{log: 3})
    assert whole.budget == parts.budget < 40
    one, other = (cleaned(case.logs, log) for case in (whole, parts))
    assert len(one) > len(cleaned(quick(name, 2).logs, log))
    shared = one.index.intersection(other.index)  # Each file spoils other cells.
    assert len(shared) > 0.95 * len(one)
    pd.testing.assert_frame_equal(one.loc[shared], other.loc[shared])


def test_the_whole_budget_can_be_spent_and_no_more():
    case = quick("clinic", 0)
    with pytest.raises(ValueError, match="takes 42 hours, and the budget has 40 left"):
        case.observe(door=20, consultations=1)
    assert (case.budget, len(case.logs)) == (40, 2)
    case.observe(door=20)
    assert cleaned(case.logs, "door")["day"].nunique() == 14 + 20
    assert case.budget == 0


@pytest.mark.parametrize("request_", [{}, {"gate": 1}, {"door": 0}, {"door": -1}, {"door": 1.5}])
def test_a_bad_request_buys_nothing(request_):
    case = quick("clinic", 0)
    with pytest.raises((ValueError, TypeError), match="door"):
        case.observe(**request_)
    assert case.budget == 40


@pytest.fixture(scope="module")
def clinic():
    return quick("clinic", 3)


@given(st.floats(0, 9000), st.floats(0, 3000))
def test_the_verdict_by_its_definitions(clinic, low, width):
    verdict = clinic.decide(" 4 Doctors", (low, low + width))
    truth = verdict.table.loc["4 doctors", "cost"]
    assert verdict.covered == (low <= truth <= low + width)
    assert verdict.regret == truth - min(verdict.table["cost"])
    # The interval score is 20 times the sum of the two quantiles' pinball losses.
    ends = [(0.05, low), (0.95, low + width)]
    pinball = sum((truth - end) * (level - (truth < end)) for level, end in ends)
    assert verdict.score == pytest.approx(20 * pinball, abs=1e-6)


def test_a_result_serves_as_the_interval_and_the_options_cannot_be_edited(clinic):
    case = quick("clinic", 3)
    case.options["price"] = 0
    verdict = case.decide("5 doctors", sl.Interval(2, 1, 3))
    assert (verdict.low, verdict.high) == (1, 3)
    assert verdict.truth == clinic.decide("5 doctors", (1, 3)).truth


@pytest.mark.parametrize(
    ("option", "interval", "words"),
    [
        (5, (1, 2), "one of .'3 doctors'"),
        ("5 doctors", (2, 1), "low end first"),
        ("5 doctors", 7, "two numbers"),
        ("5 doctors", (1, np.nan), "each end"),
        ("5 doctors", (..., ...), "each end"),
    ],
)
def test_a_bad_decision_is_named(clinic, option, interval, words):
    with pytest.raises((ValueError, TypeError), match=words):
        clinic.decide(option, interval)


def test_an_unknown_case_lists_the_known():
    with pytest.raises(ValueError, match="car-park, clinic, warehouse or production-line"):
        sl.case("airport")
