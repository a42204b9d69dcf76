"""A reader's function may crash, print or never end, and the check must still answer."""

import sys

import pytest

import simlab as sl
from simlab.course.exercises import calling
from tests.course.exercises.labs.programs import advice, written

ENDLESS = {
    "on one line": "def f(*given):\n    while True: pass",
    "that prints": "def f(*given):\n    while True:\n        print('again')",
    "that catches errors": (
        "def f(*given):\n    while True:\n        try:\n            x = 1\n"
        "        except Exception:\n            pass"
    ),
    "in a helper": "def g():\n    while True:\n        x = 1\ndef f(*given):\n    return g()",
    "in a generator": "def f(*given):\n    while True:\n        yield 1",
    "in SimPy": (
        "def g(env):\n    while True:\n        yield env.timeout(1)\n"
        "def f(*given):\n    env = simpy.Environment()\n    env.process(g(env))\n    env.run()"
    ),
}


@pytest.mark.parametrize("kind", ENDLESS)
def test_an_endless_loop_is_stopped(kind, monkeypatch, capsys):
    monkeypatch.setattr(calling, "MOST_LINES", 20_000)
    tracer = sys.gettrace()
    assert "was stopped" in advice("L4.2", written("L4.2", ENDLESS[kind]))
    assert sys.gettrace() is tracer
    assert "again" not in capsys.readouterr().out


def test_a_loop_of_slow_lines_is_stopped_by_the_clock(monkeypatch):
    monkeypatch.setattr(calling, "MOST_SECONDS", -1)
    monkeypatch.setattr(calling, "MOST_LINES", float("inf"))
    assert "was stopped" in advice("L4.2", written("L4.2", ENDLESS["in a helper"]))
    assert sl.check("L2.5", lambda s, a, t, b: 60 * min(s / a, t / b))  # A few lines are let be.


def test_a_crash_names_the_input_and_the_line():
    source = "def cost(lost, servers, tills, fridge):\n    x = 1\n    return x / (tills - 2)"
    message = advice("L2.2", written("L2.2", source))
    assert "`cost(10, 3, 2, False)` failed at line 3, `return x / (tills - 2)`," in message
    assert "ZeroDivisionError" in message


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (40, "function itself"),
        (lambda: 1, "TypeError"),
        (lambda *given: "<b>", "gives '<b>'"),
        (lambda *given: {"a": 1}, "should give 40"),
        (lambda *given: [[1], [2, 3]], "should give 40"),
        (lambda *given: sys.exit(), "SystemExit"),
    ],
)
def test_an_answer_of_the_wrong_form_gets_advice(answer, words):
    assert words in advice("L2.2", answer)


@pytest.mark.parametrize("body", ["return ...", "...", "x = ...\n    return x + 1"])
def test_a_gap_is_no_answer(body):
    feedback = sl.check("L2.2", written("L2.2", f"def f(*given):\n    {body}"))
    assert feedback.message.startswith("Not answered")


def test_a_right_program_may_keep_the_starters_gap():
    assert sl.check(
        "L2.5", written("L2.5", "def f(s, a, t, b):\n    ...\n    return 60 * min(s / a, t / b)")
    )


def test_a_function_cannot_spoil_the_checks_inputs():
    def destructive(made, demand):
        demand[demand > made] = made
        return 5 * demand - made

    assert sl.check("L1.1", destructive)
    assert "100" in advice("L1.1", lambda made, demand: demand)
