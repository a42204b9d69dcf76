"""One variant of a topic: its wording, its data, and the marking of an answer."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from simlab._core import checks, style, text
from simlab._core.notebook import in_kernel
from simlab.course.exercises.checking import Feedback, mark, say
from simlab.course.problems.parts import Part, is_variable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from simlab.course.explorers.figures import Picture


class Markdown(str):
    """Text that a notebook shows formatted."""

    def _repr_markdown_(self) -> str:
        return str(self)


def show_markdown(words: str) -> None:
    if not in_kernel():
        print(text.printable(_wrapped(words)))
        return
    from IPython.display import display

    display(Markdown(words))


class Data(dict[str, Any]):
    """``data["pilot"]``, or ``data.pilot``."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"this problem's data are {list(self)}, and have no {name!r}")
        return self[name]


@dataclass(frozen=True, eq=False)
class Problem:
    """One problem, as `practice` gives it and a `topic` makes it.

    Attributes
    ----------
    wording : str
        Markdown. Write formulas in plain characters: quizzes and feedback do not typeset TeX.
    parts : list of Part
    solution : str
        The working, with this problem's numbers. The answers are added at its end.
    data : dict
        Numbers, text and arrays, by name. The student gets exactly these, so round them first.
    figure : function, optional
        It draws on the Matplotlib figure that it is given.
    alt : str
        What the figure shows, for those who cannot see it.
    answer
        The right answer, or a tuple if there are several parts. Words are left out.

    Examples
    --------
    >>> import simlab as sl
    >>> part = sl.Part.number("runs", "How many runs halve the width?", 40)
    >>> problem = sl.Problem("You made 10 runs.", parts=[part], solution="10 × 2² = 40.")
    >>> problem.check(40).correct
    Right.
    True
    """

    wording: str
    _: KW_ONLY
    parts: Sequence[Part]
    solution: str
    data: Mapping[str, Any] = field(default_factory=dict)
    figure: "Callable[[Figure], Any] | None" = None
    alt: str = ""

    def __post_init__(self) -> None:
        if not self.parts or not all(isinstance(part, Part) for part in self.parts):
            raise TypeError(checks.message("parts", "be a list of sl.Part", self.parts))
        names = [*self.data, *(part.name for part in self.parts)]
        if len(set(names)) < len(names) or not all(map(is_variable, names)):
            rule = "be different Python variables, and not np, sl or stats"
            raise ValueError(checks.message("the names of the data and the parts", rule, names))
        if self.figure and not self.alt.strip():
            raise ValueError(checks.message("alt", "say what the figure shows", self.alt))
        stated = [(p.name, p.stated) for p in self.parts if p.form in ("number", "choice")]
        answers = "".join(f"\n\n**Answer, `{name}`:** {answer}" for name, answer in stated)
        vars(self).update(  # It is frozen.
            wording=Markdown(self.wording),
            solution=Markdown(self.solution + answers),
            data=Data({name: _as_given(name, value) for name, value in self.data.items()}),
        )

    def __repr__(self) -> str:
        return "Problem: use .data, .check(answer), .answer, .solution and .show()"

    @property
    def answer(self) -> Any:
        answers = tuple(part.answer for part in self._checkable)
        return answers[0] if len(answers) == 1 else answers

    def check(self, answer: Any, *more: Any) -> Feedback:
        """Mark an answer. For several parts, give one for each in order, or ``...`` to skip it."""
        parts, given = self._checkable, [answer, *more]
        if more and len(given) == len(self.parts):  # with the words too, which are not marked
            given = [x for x, part in zip(given, self.parts, strict=True) if part.form != "words"]
        if len(parts) == len(given) == 1:
            return say(_mark(parts[0], given[0]))
        if not more and np.iterable(answer) and not isinstance(answer, str):
            given = list(answer)
            if isinstance(answer, Mapping):
                given = [answer.get(part.name) for part in parts]
        if not parts or len(given) != len(parts):
            return say(Feedback(False, f"Not yet. {self._how_to_answer}"))
        marked = {part.name: _mark(part, x) for part, x in zip(parts, given, strict=True)}
        lines = [f"{name}: {feedback.message}" for name, feedback in marked.items()]
        return say(Feedback(all(marked.values()), "\n".join(lines)))

    def show(self) -> None:
        """Show the wording, the data and the questions."""
        asked = [self.data_block, *map(question, self.parts), self._how_to_answer]
        below = "\n\n".join(filter(None, asked))
        if not in_kernel():
            figure = f"\n\nFigure, which .plot() draws: {self.alt}" * bool(self.figure)
            return show_markdown(f"{self.wording}{figure}\n\n{below}")
        show_markdown(self.wording)
        if self.picture:
            self.picture.display(f"Figure: {self.alt}")
        show_markdown(below)

    def plot(self) -> "Figure":
        """The problem's figure."""
        import matplotlib.pyplot as plt

        if self.figure is None:
            raise ValueError("this problem has no figure")
        plt.get_backend()  # Load the backend first, or leaving the context would undo its set-up.
        with style.settings({}):
            self.figure(figure := plt.figure())
        return figure

    @cached_property
    def picture(self) -> "Picture | None":
        if self.figure is None:
            return None
        from simlab.course.explorers.figures import QUICK_DPI, take_picture

        figure = self.plot()
        with style.settings({}):  # A colour such as "C0" is looked up only when it is drawn.
            return take_picture(figure, self.alt, dpi=QUICK_DPI)

    @property
    def data_block(self) -> str:
        return f"```python\n{self.data_as_code()}\n```" if self.data else ""

    def data_as_code(self, array: str = "{}") -> str:
        """Assignments that can be pasted. ``array`` wraps each list, as "np.array({})" does."""
        return "\n".join(
            f"{name} = {array.format(_listed(x)) if isinstance(x, np.ndarray) else repr(x)}"
            for name, x in self.data.items()
        )

    @property
    def _checkable(self) -> list[Part]:
        return [part for part in self.parts if part.form != "words"]

    @property
    def _how_to_answer(self) -> str:
        in_words = " Compare your words with `.solution`." * (
            len(self._checkable) < len(self.parts)
        )
        if not self._checkable:
            return in_words.strip()
        names = ", ".join(part.name for part in self._checkable)
        letters = " Give a choice as its letter, in quotes." * any(p.options for p in self.parts)
        return f"Answer with `.check({names})`.{letters}{in_words}"


def question(part: Part, aside: str = "") -> str:
    options = "".join(f"\n- **{letter}.** {option}" for letter, option in part.lettered.items())
    name = "In words" if part.form == "words" else f"`{part.name}`"
    name = f"**{name}** ({aside}):" if aside else f"**{name}:**"
    return f"{name} {part.ask}" + f"\n{options}" * bool(options)


def _mark(part: Part, answer: Any) -> Feedback:
    feedback = mark(part.key, answer)
    is_blank = feedback.message.startswith("Not answered")  # Its advice is for a starter cell.
    return Feedback(feedback.correct, "Not answered yet." if is_blank else feedback.message.strip())


def _as_given(name: str, value: Any) -> Any:
    array = np.array(value)
    if array.dtype.kind not in "biufU" or (array.dtype.kind == "f" and np.isinf(array).any()):
        rule = "be a finite number, text, or an array of those"
        raise TypeError(checks.message(f"data[{name!r}]", rule, value))
    return array if array.ndim else array.item()


def _listed(array: Any) -> str:
    if array.ndim > 1:
        return "[\n" + "".join(textwrap.indent(f"{_listed(row)},\n", "    ") for row in array) + "]"
    items = ["float('nan')" if x != x else repr(x) for x in array.tolist()]
    if len(line := ", ".join(items)) <= 64:
        return f"[{line}]"
    n = max(1, 76 // (2 + max(map(len, items))))
    rows = [", ".join(items[i : i + n]) for i in range(0, len(items), n)]
    return "[\n" + "".join(f"    {row},\n" for row in rows) + "]"


def _wrapped(words: str) -> str:
    lines = words.splitlines()
    return "\n".join(x if x.startswith(("|", " ")) else textwrap.fill(x, 88) for x in lines)
