"""Writing the papers and keys that a folder lacks."""

import json
import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from simlab.course.cases.study import find_client
from simlab.course.copies import write_new
from simlab.course.coursework import papers
from simlab.course.coursework.assignment import OTHER_PAPERS, SETTINGS, Assignment
from simlab.course.coursework.fits import ranges
from simlab.course.coursework.packs import pack
from simlab.course.coursework.roster import Roster, Student, joined, read_roster
from simlab.course.exercises.key_files import read_keys
from simlab.course.problems.questions import Question, read_questions

N_OTHER_PAPERS = 1000  # which nobody gets. They show how often an answer fits a paper by chance.


def assign(
    folder: Path,
    roster_file: Path,
    requests: Sequence[str],
    id_column: str | None,
    title: str | None,
    case: str | None = None,
) -> tuple[Assignment, list[Student]]:
    """The assignment, and the students whose papers were written now."""
    is_new = not (folder / "keys" / SETTINGS).exists()
    case = find_client(case).name if case is not None else ""
    assignment = (
        _begin(folder, requests, title, case) if is_new else Assignment.open(folder / "keys")
    )
    earlier = assignment.roster
    roster = read_roster(roster_file, id_column or earlier.id_column or None)
    questions = read_questions(wanted) if (wanted := requests or assignment.requests) else []
    named = [q.topic.name + f"={q.points or 0:g}" * bool(q.points) for q in questions]
    if not is_new and (named != assignment.questions or case not in ("", assignment.case)):
        raise ValueError(
            f"{folder} has papers on {assignment.case or ' '.join(assignment.questions)}. To add "
            "students, leave out --topics and --case. For other work, use a new folder"
        )
    assignment = replace(assignment, questions=named, roster=joined(earlier, roster))

    # Make everything first, so that a fault in a teacher's topic leaves nothing half done.
    files = {}
    if is_new and questions:
        files[assignment.folder / OTHER_PAPERS] = _others(assignment, questions)
    written = [s for s in roster.students if not assignment.paper_file(s).exists()]
    for student in roster.students:
        if student in written or not assignment.keys_file(student).exists():
            files |= (
                _paper(assignment, questions, student) if questions else pack(assignment, student)
            )
    assignment.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    assignment.save()
    for file, content in files.items():
        if not file.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            write_new(file, content)
    return assignment, written


def _begin(folder: Path, requests: Sequence[str], title: str | None, case: str) -> Assignment:
    if not requests and not case:
        raise ValueError(
            "name the questions with --topics, or a case with --case. `simlab topics` lists topics"
        )
    if any(folder.glob("papers/**/*.ipynb")) or any(folder.glob("keys/*")):
        raise ValueError(
            f"{folder} has papers or keys, but no keys/{SETTINGS}. Restore it, or use a new folder"
        )
    # A teacher's file must be found again, from whichever folder a late student is added.
    requests = [str(Path.cwd() / words) if ".py" in words else words for words in requests]
    title = title or folder.resolve().name
    return Assignment(folder / "keys", title, secrets.token_hex(32), requests, [], Roster([]), case)


def _draw(assignment: Assignment, questions: list[Question], *whose: Any) -> list[papers.Asked]:
    return [
        papers.Asked(number, question, question.topic(assignment.stream(*whose, number)))
        for number, question in enumerate(questions, 1)
    ]


def _paper(
    assignment: Assignment, questions: list[Question], student: Student
) -> dict[Path, bytes]:
    asked = _draw(assignment, questions, "student", student.id)
    entries = papers.keys(asked)
    if (file := assignment.keys_file(student)).exists():
        stored = [key.solution for key in read_keys(file).values()]
        if stored != [entry.get("solution", "") for entry in entries.values()]:
            raise ValueError(
                f"the paper of {student.id} is missing, and a topic has changed since its keys "
                f"were written. Put the paper back, or delete {file} to give them a new one"
            )
    return {
        file: tomli_w.dumps(entries, multiline_strings=True).encode(),
        assignment.paper_file(student): papers.notebook(asked, assignment.about(student)),
    }


def _others(assignment: Assignment, questions: list[Question]) -> bytes:
    found: dict[str, list[Any]] = {}
    forms: dict[int, Any] = {}
    for paper in range(N_OTHER_PAPERS):
        for asked in _draw(assignment, questions, "other", paper):
            form = [(part.form, points) for _, part, points in asked.parts()]
            if forms.setdefault(asked.number, form) != form:
                raise ValueError(
                    f"the topic {asked.question.topic.name} must ask for the same parts, with the "
                    "same points, every time"
                )
            for label, part, _ in asked.parts():
                found.setdefault(label, []).append(ranges(part.key))
    return json.dumps(found).encode()
