"""Marking one student's work."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from simlab._core.text import listing
from simlab.course import words
from simlab.course.coursework.assignment import Assignment
from simlab.course.coursework.roster import file_name
from simlab.course.exercises.checking import is_exercise
from simlab.course.exercises.keys import Key, Named, Returned, Returns, WrongForm, in_words
from simlab.course.marking.collecting.archives import files_in
from simlab.course.marking.collecting.notebooks import Notebook
from simlab.course.marking.collecting.owners import Work
from simlab.course.marking.collecting.submissions import Submission
from simlab.course.marking.keyring import Keyring
from simlab.course.marking.running.rerunning import Events, Rerunner
from simlab.course.marking.sheets import Mark, Sheet, judge

Keys = Mapping[str, Key]


@dataclass(frozen=True)
class Marker:
    rerunner: Rerunner
    keyring: Keyring

    @property
    def assignment(self) -> Assignment | None:
        return self.keyring.assignment

    def blank_sheet(self, work: Work) -> Sheet:
        keys = self.keyring.own.get(work.student.id, self.keyring.shared)
        return Sheet(work.student, keys, work.is_listed, notes=list(work.notes))

    def mark(self, work: Work) -> Sheet:
        sheet = self.blank_sheet(work)
        if not work.notebooks and not work.may_be_elsewhere:
            sheet.troubles.append(_no_notebook(work.submissions))
        notebooks = self._the_paper(work, sheet) if self.assignment else work.notebooks
        for submission, notebook in notebooks:
            try:
                notes = self._mark_notebook(submission, notebook, sheet, len(notebooks) == 1)
            except OSError as error:
                notes = [f"it could not be run: {error}"]
            sheet.troubles += [f"{notebook.path.name}: {note}" for note in notes]
        if notebooks and not (sheet.columns or sheet.words or sheet.for_the_student):
            sheet.troubles.append("no question was answered")
        return sheet

    def _the_paper(self, work: Work, sheet: Sheet) -> list[tuple[Submission, Notebook]]:
        """Only one counts, or five notebooks could try five options."""
        assert self.assignment
        own, papers = file_name(work.student.id), []
        for submission, notebook in work.notebooks:
            name, about = notebook.path.name, notebook.about
            if about.get("assignment", self.assignment.public_name) != self.assignment.public_name:
                sheet.troubles.append(
                    f"{name} is a paper of another assignment, {about.get('title')!r}"
                )
            elif not about and "hand_in" not in notebook.code():
                sheet.troubles.append(f"{name} is not a paper, and was not marked")
            else:
                papers.append((submission, notebook))
        if not papers:
            return []
        chosen = max(papers, key=lambda p: (p[1].about.get("paper") == own, p[1].completeness()))
        if others := [paper.path.name for _, paper in papers if paper is not chosen[1]]:
            sheet.troubles.append(
                f"{chosen[1].path.name} was marked, and not {listing(others, 'or')}"
            )
        whose = chosen[1].about.get("paper", own)
        if not work.is_listed and (keys := self.keyring.of_paper(whose)):
            sheet.keys = keys
            sheet.notes.append(f"handed in the paper of {whose}, and was marked by its keys")
        elif not work.is_listed:
            sheet.notes.append("not marked, because no keys belong to this notebook")
            return []
        elif whose != own:
            sheet.notes.append(f"handed in the paper of {whose}")
            sheet.troubles.append("the paper was set for someone else, so it has other answers")
        return [chosen]

    def _mark_notebook(
        self, submission: Submission, notebook: Notebook, sheet: Sheet, is_alone: bool
    ) -> list[str]:
        keys = sheet.keys
        expected = [] if self.assignment else notebook.exercises()
        calls = {x: key.right.calls for x, key in keys.items() if isinstance(key.right, Returns)}
        is_case = self.assignment and self.assignment.case  # Its study may take an hour.
        to_run = notebook.up_to_its_answers() if is_case else notebook
        events = self.rerunner.events(to_run, submission.folder, calls)
        if not self.assignment:
            sheet.marks = dict.fromkeys(expected) | sheet.marks
        sheet.words |= words.written_in(notebook.cells)
        notes = []
        for event in (event for event in events if "label" in event):
            label = str(event["label"])
            if label in keys and "correct" not in event:
                notes += _enter_own(sheet, label, event)
            elif label not in keys and "correct" in event and is_exercise(label):
                said = str(event.get("message")).removeprefix("Right.").removeprefix("Not yet.")
                mark = Mark(
                    right := event["correct"] is True, right, said.strip(), event.get("answer")
                )
                notes += [] if self.assignment else _enter(sheet, label, mark)
        own = [x for x, key in keys.items() if key.right is not in_words] if is_alone else []
        blank = [label for label in dict.fromkeys([*expected, *own]) if not sheet.marks.get(label)]
        if any("peeked" in event for event in events):
            sheet.notes.append("its code tried to open the keys, and was refused")
        if notebook.reads_the_courses_keys() and not self.assignment:
            sheet.notes.append("its code reaches into simlab.course, where the chapters' keys are")
        reasons = notebook.why_blank(blank, keys, _failures(events))
        sheet.why_blank |= {label: f"{notebook.path.name}: {why}" for label, why in reasons.items()}
        return notes + self._troubles(events, keys)

    def _troubles(self, events: Events, keys: Keys) -> list[str]:
        notes = []
        if errors := {str(e.get("cell")): e["error"] for e in events if "error" in e}:
            cell, error = next(iter(errors.items()))
            notes.append(f"{len(errors)} cell(s) failed, first with {error} in cell {cell}")
        for cell in dict.fromkeys(str(event["slow"]) for event in events if "slow" in event):
            notes.append(f"cell {cell} was stopped after {self.rerunner.cell_limit:g} s")
        if any("installs" in event for event in events):
            notes.append("it tried to install a package, and nothing was installed")
        handed_in = {str(e["label"]) for e in events if "label" in e and "correct" not in e}
        if unknown := handed_in - set(keys):
            notes.append(f"no key in --keys for {listing(sorted(unknown), 'and')}")
        if {"finished": True} not in events:
            late = f"stopped after {self.rerunner.time_limit:g} s"
            notes.append(late if {"late": True} in events else "it crashed")
        return notes


def _failures(events: Events) -> dict[Any, str]:
    """By the cell's number."""
    found = {}
    for event in events:
        if isinstance(cell := event.get("slow", event.get("cell")), int):
            found[cell] = "was stopped" if "slow" in event else "failed"
            if re.search(r"NameError.*name '[A-Za-z]' is not", str(event.get("error"))):
                found[cell] += " on an unknown letter, and a choice needs quotes"
    return found


def _no_notebook(submissions: list[Submission]) -> str:
    if not submissions:
        return "nothing was handed in"
    names = [file.name for submission in submissions for file in files_in(submission.folder)]
    return f"no notebook to mark, among {listing(names, 'and')}" if names else "no notebook to mark"


def _enter_own(sheet: Sheet, label: str, event: dict[str, Any]) -> list[str]:
    key = sheet.keys[label]
    if key.right is in_words:
        sheet.words[label] = str(event.get("answer", ""))
        return []
    if "failed" in event:
        return _enter(sheet, label, Mark(0, message=str(event["failed"])))
    results = event.get("results")
    answer = Returned(results) if isinstance(results, list) else event.get("answer")
    try:
        mark = judge(key, answer)
    except WrongForm as error:
        note = f"{label} gets 0, because of how it was written. {error}"
        return [note, *_enter(sheet, label, Mark(0, message=f"{error}.", answer=answer))]
    # On a paper, the key of a choice knows every option.
    if key.part_of and isinstance(key.right, Named) and not (mark.correct or mark.is_usual):
        return [
            f"{label} gets 0, because {mark.shown} is no option's letter",
            *_enter(sheet, label, mark),
        ]
    return _enter(sheet, label, mark)


def _enter(sheet: Sheet, label: str, mark: Mark) -> list[str]:
    earlier = sheet.marks.get(label) or mark
    sheet.marks[label] = best = max(earlier, mark, key=lambda mark: mark.points)
    if earlier.points == mark.points:
        return []
    return [f"{label} is right in one notebook and wrong in another; it gets {best.points:g}"]
