"""`simlab grade`, from the submissions to the table and the pages."""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from simlab._core.text import listing
from simlab.course.coursework.assignment import Assignment
from simlab.course.coursework.fits import Papers
from simlab.course.coursework.roster import Roster, joined, read_roster
from simlab.course.marking.collecting.owners import Work, by_owner, candidates
from simlab.course.marking.collecting.submissions import Collection, Submission, collect
from simlab.course.marking.keyring import Keyring
from simlab.course.marking.marker import Marker
from simlab.course.marking.results import tables
from simlab.course.marking.results.copying import point_out_fits
from simlab.course.marking.results.details import claim, name_of
from simlab.course.marking.results.gradebooks import write_gradebook
from simlab.course.marking.results.pages import write_page, write_pages
from simlab.course.marking.running.rerunning import Rerunner
from simlab.course.marking.sheets import Sheet
from simlab.course.marking.whole_class import as_ctrl_c, mark_all


def grade(options: argparse.Namespace) -> None:
    _check(options)
    details = options.output.with_name(f"{options.output.stem}-details")
    keys, by_hand = Keyring.open(options.keys), details / "by-hand.csv"
    assignment = keys.assignment
    roster = _roster(options, assignment)
    with as_ctrl_c("SIGHUP", "SIGTERM"), tempfile.TemporaryDirectory() as scratch:
        found = _collect(options, roster, details, Path(scratch))
        works = by_owner(found.submissions, roster.students)
        if not assignment:
            _refuse_papers(works)
        homework = assignment.public_name if assignment else name_of(works, options.folder)
        moved = claim(details, homework)
        limits = options.time_limit, options.cell_limit or max(5, options.time_limit / 5)
        marker = Marker(Rerunner(found.data, keys.path, *limits, details / "runs"), keys)
        typed = tables.read_by_hand(by_hand, [work.student.id for work in works])
        # A slip in typing is found now, and not after the notebooks have run.
        known = [marker.blank_sheet(work) for work in works if work.is_listed or not assignment]
        tables.apply_by_hand(known, typed, by_hand)
        sheets = mark_all(works, marker, options.workers, options.output)
    marker.rerunner.forget_troubles()
    fits = point_out_fits(sheets, Papers(keys.own, keys.unused)) if keys.unused else {}
    if assignment and assignment.case:
        moved.append(_reveal(sheets, assignment, details / "verdicts.html", options.names))
    tables.apply_by_hand(sheets, typed, by_hand)
    tables.write_marks(sheets, options.output)
    tables.write_by_hand(sheets, typed, by_hand)
    title = assignment.title if assignment else options.folder.resolve().stem
    write_pages(sheets, fits, title, details)
    platforms = [options.gradebook, roster.platform, *(s.platform for s in found.submissions)]
    if platform := next(filter(None, platforms), None):
        _write_gradebook(sheets, platform, title, details / f"for-{platform}.csv")
    print(*moved, *_next_steps(sheets, details), sep="\n")


def _reveal(sheets: list[Sheet], assignment: Assignment, file: Path, with_names: bool) -> str:
    from simlab.course.marking.results import verdicts  # Only a case needs Matplotlib.

    found = verdicts.give_verdicts(sheets, assignment)
    page = verdicts.for_the_class(found, len(assignment.roster.students), with_names)
    write_page(file, f"{assignment.title}: the truth", page)
    return (
        f"{file} is for the class, and {'names the teams' if with_names else 'names nobody'}. It "
        "and the feedback reveal the traps, so hold them back until every team has handed in"
    )


def _next_steps(sheets: list[Sheet], details: Path) -> Iterator[str]:
    yield f"Open {details / 'class.html'} for the class, and each student's feedback"
    if n := sum(len(sheet.waiting) for sheet in sheets):
        yield f"{n} answer(s) in {details / 'words.html'} have no mark yet."
        yield f"Type the marks in {details / 'by-hand.csv'}, and run this again"


def _refuse_papers(works: list[Work]) -> None:
    titles = [notebook.about.get("title") for work in works for _, notebook in work.notebooks]
    if len(papers := list(filter(None, titles))) > len(titles) / 2:
        raise ValueError(
            f"these are papers of {papers[0]!r}: give their folder of keys with --keys"
        )


def _check(options: argparse.Namespace) -> None:
    limits = [options.time_limit, options.workers, options.cell_limit]
    if not all(limit is None or limit > 0 for limit in limits):
        raise ValueError("--time-limit, --cell-limit and --workers must be above 0")
    if options.output.suffix.lower() != ".csv" or not options.output.parent.is_dir():
        raise ValueError(f"-o must name a .csv file in an existing folder: {options.output}")
    if options.roster and options.roster.resolve() == options.output.resolve():
        raise ValueError("the marks would replace the roster; choose another name with -o")
    if options.output.exists():
        options.output.open("a").close()  # Learn now, and not in an hour, that it is locked.


def _roster(options: argparse.Namespace, assignment: Assignment | None) -> Roster:
    stored = assignment.roster if assignment else Roster([])
    if not options.roster:
        return stored
    roster = joined(stored, read_roster(options.roster, options.id or stored.id_column or None))
    if assignment and (new := roster.students[len(stored.students) :]):
        names = listing([student.id for student in new], "and")
        raise ValueError(f"no paper was written for {names}. Run `simlab assign` with this roster")
    return roster


def _collect(
    options: argparse.Namespace, roster: Roster, details: Path, scratch: Path
) -> Collection:
    ours = [
        path.resolve() for path in (options.keys, options.roster, options.output, details) if path
    ]

    def is_ours(path: Path) -> bool:
        return path.resolve() in ours or path.name.startswith(
            (f"{options.output.stem}-old-", details.name)
        )

    def is_student(name: str) -> bool:
        return bool(candidates(Submission(name, name, scratch), roster.students))

    found = collect(options.folder, scratch, is_student if roster.students else None, is_ours)
    if not found.submissions:
        raise ValueError("\n".join([f"there are no notebooks in {options.folder}", *found.notes]))
    for note in found.notes:
        print(note)
    return found


def _write_gradebook(sheets: list[Sheet], platform: str, title: str, file: Path) -> None:
    left_out = write_gradebook(sheets, platform, title, file)
    if len(left_out) == len(sheets):
        print(f"For a file that {platform.title()} can import, give its class list with --roster")
        return
    print(f"Wrote {file}, to import into the gradebook")
    if left_out:
        print(f"  It leaves out {listing(left_out, 'and')}, whom {platform.title()} may not know")
