import numpy as np
import pytest

import simlab as sl
from simlab.course.exercises import keys


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [("2.1", ...), ("2.1", None), ("6.3", (1, ...)), ("2.2", lambda t, s: ...)],
)
def test_a_starter_is_not_answered_yet(exercise, answer, capsys):
    assert not sl.check(exercise, answer)
    assert capsys.readouterr().out.startswith("Not answered yet")


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        ("2.1", "six", "one number"),
        ("2.1", np.arange(3), "one number"),
        ("2.1", np.nan, "How few"),
        ("2.2", 0.5, "the function itself"),
        ("2.2", lambda t, s: s, "return one number"),
        ("6.3", 2.4, "have 2 items"),
    ],
)
def test_an_answer_of_the_wrong_kind_gets_advice(exercise, answer, words):
    feedback = sl.check(exercise, answer)
    assert not feedback.correct
    assert words in feedback.message


def test_labels_may_have_a_leading_zero():
    assert sl.check("02.1", np.int64(6))


@pytest.mark.parametrize(
    ("exercise", "words"), [("two", "label like"), ("99.1", "chapter"), ("2.9", "2.1 to 2.4")]
)
def test_unknown_exercises(exercise, words):
    with pytest.raises(ValueError, match=words):
        sl.check(exercise, 1)


def test_names_match_in_any_case_and_spacing():
    assert keys.named("(20,60)", "SPT")(" (20, 60)")
    assert not keys.named("SPT")("FIFO")
