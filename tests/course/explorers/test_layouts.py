import matplotlib.pyplot as plt
import numpy as np
import pytest

from simlab.course.explorers.figures import take_picture
from simlab.course.explorers.layouts import Layouts


def chart(top=1, note="", label="Height"):
    figure, (left, right) = plt.subplots(1, 2, figsize=(5, 2), layout="constrained")
    left.plot([0, top], label="line")
    left.set_ylabel(label)
    right.text(0.8, 0.5, note)
    figure.colorbar(right.imshow([[0, 1]], aspect="auto"))
    figure.legend(loc="outside lower left")
    figure.suptitle("Title")
    return figure


def pixels(figure, layouts=None):
    return np.asarray(take_picture(figure, "", layouts).pixels.convert("L"), dtype=int)


@pytest.mark.parametrize(
    "change", [{}, {"top": 100_000}, {"label": "Two\nlines"}, {"note": "a note that runs on " * 2}]
)
def test_a_frame_looks_as_it_would_with_a_layout_of_its_own(change):
    layouts = Layouts()
    pixels(chart(), layouts)
    differences = pixels(chart(**change), layouts) - pixels(chart(**change))
    assert (abs(differences) > 60).mean() < 0.002


def test_axes_hold_still_when_the_labels_need_the_same_room():
    def left_edges(layouts):
        figures = [chart(), chart()]
        for figure, words in zip(figures, ["iii", "WWW"], strict=True):
            figure.axes[0].set_yticks([0], [words])
        for figure in reversed(figures):
            take_picture(figure, "", layouts)
        return {figure.axes[0].get_position().x0 for figure in figures}

    assert len(left_edges(None)) == 2
    assert len(left_edges(Layouts())) == 1
