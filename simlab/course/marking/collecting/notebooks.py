"""What can be learnt from a student's notebook without running it."""

import functools
import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from simlab.course.copies import lessons, number_of
from simlab.course.exercises.checking import LABEL, is_exercise, keys_of
from simlab.course.handouts import is_removed
from simlab.course.words import written_in

_CHECKED = re.compile(rf"""(?m)^[^#\n]*\bcheck\(\s*["']({LABEL})["']""")
_HANDED_IN = re.compile(r"""(?m)^[^#\n]*\bhand_in\(\s*["']([^"'\n]+)["']""")
_GAP = re.compile(r"(?m)(=|return) *\.\.\. *(#.*)?$")
_OUR_INSIDES = re.compile(r"simlab\.course|\bsl\.course|answers\W+(chapter|labs)")


@dataclass(frozen=True)
class Notebook:
    path: Path
    cells: list[dict[str, Any]]
    about: dict[str, str]  # of a paper: its title, its assignment, and whose it is

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            content = json.loads(path.read_bytes())
            cells = [cell | {"source": "".join(cell["source"])} for cell in content["cells"]]
            about = content.get("metadata", {}).get("simlab", {})
            found = cls(path, cells, {name: str(value) for name, value in about.items()})
            found.code(live=True)  # which fails if a cell lacks what every notebook's has
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise ValueError("it is not a notebook, or is damaged") from None
        return found

    def code(self, *, live: bool = False) -> str:
        """``live`` leaves out the solutions, which are not run."""
        cells = (cell for cell in self.cells if not (live and is_removed(cell)))
        return "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code")

    @property
    def title(self) -> str:
        return str(self.cells[0]["source"]).partition("\n")[0].strip() if self.cells else ""

    def exercises(self) -> list[str]:
        """The course's: those that it checks, and all of the lesson that it is a copy of."""
        number = _lessons().get(self.title, ("0", None))[0]
        return [*filter(is_exercise, _CHECKED.findall(self.code())), *keys_of(number)]

    def why_blank(
        self, blank: Collection[str], own: Collection[str], failures: Mapping[Any, str]
    ) -> dict[str, str]:
        """Why work that may be there gave no answer. ``failures`` are by the cell's number."""
        live = self.code(live=True)
        checked, handed_in = set(_CHECKED.findall(live)), set(_HANDED_IN.findall(live))
        edited = set(_CHECKED.findall("\n".join(self._edited_solutions())))
        failed = {
            label: failures[number]
            for number, cell in enumerate(self.cells, 1)
            for label in [*_CHECKED.findall(cell["source"]), *_HANDED_IN.findall(cell["source"])]
            if number in failures
        }
        reasons = {}
        for label in blank:
            if label in edited:
                reasons[label] = f"{label} was typed in a solution's cell, which is never run"
            elif label in failed:
                reasons[label] = f"{label} is blank, because its cell {failed[label]}"
            elif label in own and label not in handed_in and (self.about or handed_in):
                reasons[label] = f"{label} is blank, because its sl.hand_in line is missing"
            elif label not in own and label not in checked:
                reasons[label] = f"{label} is blank, because its sl.check line is missing"
        return reasons

    def up_to_its_answers(self) -> Self:
        """Without the cells that follow its last `hand_in`."""
        handing_in = (n for n, c in enumerate(self.cells, 1) if _HANDED_IN.search(c["source"]))
        return replace(self, cells=self.cells[: max(handing_in, default=0)])

    def completeness(self) -> tuple[int, int, int]:
        """The fewer gaps it has left the better, then the more answers in words, and more code."""
        return -len(_GAP.findall(self.code())), len(written_in(self.cells)), len(self.code())

    def _edited_solutions(self) -> list[str]:
        _, chapter = _lessons().get(self.title, ("0", None))
        original = chapter.code() if chapter else ""
        return [c["source"] for c in self.cells if is_removed(c) and c["source"] not in original]

    def reads_the_courses_keys(self) -> bool:
        return bool(_OUR_INSIDES.search(self.code(live=True)))


@functools.cache
def _lessons() -> dict[str, tuple[str, Notebook | None]]:
    found = [Notebook.read(path) for path in lessons()]
    return {lesson.title: (number_of(lesson.path), lesson) for lesson in found}
