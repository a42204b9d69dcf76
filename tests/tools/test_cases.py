"""The programs that measure the cases, and the page that reports them."""

from dataclasses import replace

import numpy as np
import pytest

import simlab as sl
from simlab.course.cases.client import BUDGET
from simlab.course.cases.clients import CLIENTS
from simlab.course.coursework.packs import RUBRIC
from tools.cases import __main__ as measuring
from tools.cases import analysts, fitting
from tools.cases.reading import cleaned

PAGE = measuring.PAGE.read_text(encoding="utf-8")
TRAPS = [(name, i) for name, client in CLIENTS.items() for i in range(len(client.traps))]


@pytest.mark.parametrize(("name", "number"), TRAPS)
def test_a_trap_shows_in_its_own_log_and_in_no_other(name, number):
    trap, where = CLIENTS[name].traps[number]
    hits, false_alarms = 0, 0
    for seed in range(6):
        case = sl.Case(replace(CLIENTS[name], traps=[(trap, where)]), np.random.default_rng(seed))
        case.observe(**{where: int(BUDGET / 2 / CLIENTS[name].logs[where].price)})
        for log in CLIENTS[name].logs:
            rows = cleaned(case.logs, log)
            fit = (fitting.ArrivalsFit if "hour" in rows else fitting.AmountsFit).of(rows, True)
            hits += log == where and trap.name in fit.seen
            false_alarms += log != where and bool(fit.seen)
    assert hits >= 4
    assert false_alarms <= 2


def test_a_trial_runs_every_analyst(monkeypatch):
    monkeypatch.setattr(analysts, "N_RESAMPLES", 19)
    monkeypatch.setitem(CLIENTS, "warehouse", replace(CLIENTS["warehouse"], n_runs=2000))
    careful, *_, hasty = measuring.trial("warehouse", 0)
    assert careful["width"] > 5 * hasty["width"]


def test_the_page_has_the_rubric_that_the_packs_use():
    page = measuring.PAGE.with_name("cases.md").read_text(encoding="utf-8")
    assert all(f"| `{label}` | {points} |" in page for label, (points, _) in RUBRIC.items())


def test_the_page_shows_that_care_is_rewarded():
    rows = [line.split(" | ") for line in measuring.TABLE.search(PAGE)[0].splitlines()[2:]]
    covered = {(row[0][2:], row[1]): int(row[3].rstrip("%")) for row in rows}
    for name in CLIENTS:
        assert covered[name, "careful"] >= 80
        assert covered[name, "misses the trap"] < 50
        assert covered[name, "hasty"] < 20
