import pytest

import simlab as sl


@pytest.fixture
def advice():
    """What `check` says to a wrong answer. The notebooks' own solutions test the right ones."""

    def ask(exercise, answer):
        feedback = sl.check(exercise, answer)
        assert not feedback.correct
        return feedback.message

    return ask
