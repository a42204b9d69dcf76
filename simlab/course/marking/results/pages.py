"""A page of feedback for each student, and two for the teacher. What students wrote stays text."""

from collections import Counter
from collections.abc import Mapping
from html import escape
from pathlib import Path
from urllib.parse import quote

import simlab.reports
from simlab.course.coursework.roster import file_name
from simlab.course.exercises.keys import Key
from simlab.course.marking.results.tables import shown
from simlab.course.marking.sheets import Mark, Sheet, column_of, out_of
from simlab.reports.markup import bullets, fold, table

_STYLE = """body { max-width: 52rem; } img { max-width: 100%; width: 44rem; }
pre { background: #f6f6f6; padding: 0.5em; overflow-x: auto; } summary { cursor: pointer; }
.mark { border-left: 4px solid #999; background: #f6f6f6; padding: 0.3em 0.8em; margin: 1em 0; }
.full { border-color: #009E73; } .some { border-color: #E69F00; }
.words { white-space: pre-wrap; } td ul { margin: 0; padding-left: 1em; }
td:first-child, .plain :is(th, td) { text-align: left; vertical-align: top; }"""


def write_pages(sheets: list[Sheet], fits: Mapping[str, str], title: str, folder: Path) -> None:
    """``fits`` has a sentence for each student whose answers fit another paper."""
    (folder / "feedback").mkdir(exist_ok=True)
    most = shown(sum(out_of(sheets).values()))
    for sheet in sheets:
        name = sheet.student.name or sheet.student.id
        write_page(
            folder / _page_of(sheet), f"{title}: feedback for {name}", _feedback(sheet, most)
        )
    write_page(folder / "class.html", f"{title}: the class", _overview(sheets, fits, most))
    if any(sheet.words for sheet in sheets):
        write_page(folder / "words.html", f"{title}: answers in words", _words(sheets))


def _page_of(sheet: Sheet) -> str:
    return f"feedback/{file_name(sheet.student.id)}.html"


def write_page(file: Path, title: str, body: str) -> None:
    style = Path(simlab.reports.__file__).with_name("report.css").read_text(encoding="utf-8")
    html = (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}{_STYLE}</style></head>"
        f"<body><main><h1>{escape(title)}</h1>{body}</main></body></html>"
    )
    file.write_text(html, encoding="utf-8", errors="replace")


def _markdown(words: str) -> str:
    if not words:
        return ""
    from simlab.course.problems import markup  # Keys without wording need no Markdown parser.

    return markup.block(words)


def _feedback(sheet: Sheet, most: str) -> str:
    waiting = " Your words have no mark yet, and may add to it." * bool(sheet.waiting)
    html = f"<p><b>Total: {shown(sheet.total)} of {most}.</b>{waiting}</p>"
    html += f'<p class="words">{escape(sheet.comment)}</p>' * bool(sheet.comment)
    html += bullets(map(escape, sheet.for_the_student), "cautions")
    if not sheet.columns and not sheet.words:
        return html  # and no solutions, since they may yet hand in
    column = None
    for label in dict.fromkeys([*(x for x in sheet.marks if x not in sheet.keys), *sheet.keys]):
        key = sheet.keys.get(label, Key(bool))
        if column != (column := column_of(label, sheet.keys)):
            html += f"<h2>{escape(column)}</h2>"
        html += _markdown(key.question) + _verdict(sheet, label, key)
        html += f"<h3>Solution</h3>{_markdown(key.solution)}" * bool(key.solution)
    return html + sheet.ending


def _verdict(sheet: Sheet, label: str, key: Key) -> str:
    mark, worth = sheet.marks.get(label), shown(key.points)
    written = f'<p class="words">{escape(sheet.words.get(label, ""))}</p>' * (label in sheet.words)
    if mark is None:
        state = "No mark yet" if written else f"Not answered: 0 of {worth}"
        return f'<div class="mark"><p><b>{state}.</b></p>{written}</div>'
    kind = "full" if mark.points == key.points else "some" if mark.points else ""
    given = f" You gave <code>{escape(mark.shown)}</code>." * bool(mark.shown)
    advice = "Your teacher gave this mark." if mark.by_hand else escape(mark.message)
    opening = (
        f"<b>{'Right: ' * (mark.correct and not mark.by_hand)}{shown(mark.points)} of {worth}.</b>"
    )
    return f'<div class="mark {kind}"><p>{opening}{given} {advice}</p>{written}</div>'


def _overview(sheets: list[Sheet], fits: Mapping[str, str], most: str) -> str:
    rows = [
        [
            f'<a href="{quote(_page_of(s), errors="replace")}">{escape(s.student.id)}</a>',
            *map(escape, [s.student.name, shown(s.total)]),
            bullets(map(escape, s.remarks)),
        ]
        for s in sheets
    ]
    html = "<p>This page is for you alone. Each ID leads to the page for that student.</p>"
    html += f"<h2>Students</h2>{table(['ID', 'Name', f'Total of {most}', 'Notes'], rows, 'plain')}"
    labels = dict.fromkeys(label for s in sheets for label in [*s.keys, *s.marks])
    rows = [_label_row(x, [mark for s in sheets if (mark := s.marks.get(x))]) for x in labels]
    heads = ["Label", "Marked", "Right", "Mean points", "Commonest mistake"]
    html += f"<h2>Questions</h2>{table(heads, rows, 'plain')}"
    if fits:
        html += (
            "<h2>Answers that fit another paper</h2><p>The least likely come first. If 100 honest "
            "students give wrong answers, expect about one fit of 1 time in 100. A fit is a reason "
            "to ask, and does not say who copied, or whether the other student knew.</p>"
        )
        html += bullets(escape(f"{id}: {sentence}.") for id, sentence in fits.items())
    return html


def _label_row(label: str, marks: list[Mark]) -> list[str]:
    mean = sum(mark.points for mark in marks) / len(marks) if marks else None
    usual = Counter(mark.message for mark in marks if mark.is_usual).most_common(1)
    said = "".join(f"{n} × {message}" for message, n in usual)
    n_right = sum(mark.correct for mark in marks)
    return [escape(label), str(len(marks)), str(n_right), shown(mean), escape(said)]


def _words(sheets: list[Sheet]) -> str:
    html = "<p>Type the marks in by-hand.csv, and run the same <code>simlab grade</code> again.</p>"
    html *= any(label in sheet.keys for sheet in sheets for label in sheet.words)
    for label in dict.fromkeys(label for sheet in sheets for label in sheet.words):
        key = next((sheet.keys[label] for sheet in sheets if label in sheet.keys), None)
        worth = f"out of {shown(key.points)}" if key else "not for points"
        html += f"<h2>{escape(label)}, {worth}</h2>"
        for sheet in (sheet for sheet in sheets if label in sheet.words):
            column = column_of(label, sheet.keys)
            own = [key for x, key in sheet.keys.items() if column_of(x, sheet.keys) == column]
            asked = "".join(_markdown(key.question) + _markdown(key.solution) for key in own)
            html += f"<h3>{escape(sheet.student.id)}</h3>"
            html += f"<p>{escape(sheet.background)}</p>" * bool(sheet.background)
            html += f'<p class="mark words">{escape(sheet.words[label])}</p>'
            summary = "Their question" + ", and its solution" * any(key.solution for key in own)
            html += fold(summary, asked) * bool(asked)
    return html
