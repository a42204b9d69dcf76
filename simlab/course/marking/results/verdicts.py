"""For a case: each team's verdict, and a page to show the class."""

from collections.abc import Mapping
from html import escape

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from simlab._core import style
from simlab.course.cases.verdict import Verdict, euros
from simlab.course.coursework import packs
from simlab.course.coursework.assignment import Assignment
from simlab.course.explorers.figures import SHARP_DPI, as_figure, take_picture
from simlab.course.marking.sheets import Sheet
from simlab.reports.markup import table


def give_verdicts(sheets: list[Sheet], assignment: Assignment) -> dict[str, Verdict]:
    """By team, for those who gave a decision. Each also goes at the end of its sheet."""
    verdicts = {}
    for sheet in (sheet for sheet in sheets if sheet.is_listed):
        option, interval = (sheet.marks.get(label) for label in ("option", "interval"))
        if not (option and option.correct and interval and interval.correct):
            continue
        case, _ = packs.reopen(assignment, sheet.student)
        try:
            verdicts[sheet.student.id] = verdict = case.decide(option.answer, interval.answer)
        except (ValueError, TypeError) as error:
            sheet.troubles.append(f"there is no verdict: {error}")
            continue
        costs = [[escape(str(name)), euros(cost)] for name, cost in verdict.table["cost"].items()]
        sheet.ending = (
            f"<h2>The truth</h2>{verdict._repr_html_()}"
            + _picture(
                as_figure("the trap", verdict.plot()), f"Your log, which shows {verdict.trap}."
            )
            + table(["Option", "True expected cost"], costs)
        )
    return verdicts


def _picture(figure: Figure, alt: str) -> str:
    with style.settings({}):
        return f"<p>{take_picture(figure, alt, dpi=SHARP_DPI).html('png')}</p>"


def for_the_class(verdicts: Mapping[str, Verdict], n_teams: int, with_names: bool) -> str:
    """Rows are in order of error. They are not called teams, since a real one may be "Team 3"."""
    if not verdicts:
        return "<p>No team gave both an option and an interval.</p>"
    ids = sorted(verdicts, key=lambda id: np.mean(_relative(verdicts[id])))
    found, n = [verdicts[id] for id in ids], len(ids)
    names = ids if with_names else [f"Row {i + 1}" for i in range(n)]
    fewest, most = (int(x) for x in stats.binom.ppf([0.025, 0.975], n, 0.9))
    covered, n_best = sum(v.covered for v in found), sum(not v.regret for v in found)
    summary = (
        f"<p><b>{covered} of {n} intervals contain the truth ({covered / n:.0%}).</b> Each "
        f"promised 90%. If all kept that, from {fewest} to {most} would in most classes.</p>"
        f"<p>{n_best} of {n} chose their best option. The mean regret is "
        f"{euros(float(np.mean([v.regret for v in found])))}.</p>"
    )
    summary += f"<p>{n_teams - n} team(s) gave no decision.</p>" * (n < n_teams)
    rows = [
        [
            *map(escape, [name, v.trap, f"{euros(v.low)} to {euros(v.high)}", euros(v.truth)]),
            *["yes" if v.covered else "no", euros(v.score), euros(v.regret)],
        ]
        for name, v in zip(names, found, strict=True)
    ]
    heads = [
        "Team" if with_names else "Row",
        "Trap",
        "Interval",
        "Truth",
        "Covered",
        "Interval score",
        "Regret",
    ]
    notes = (
        "<p>The interval score is the width, plus 20 times any miss. Regret is the true cost of "
        "the option chosen, minus that of the best. Lower is better for both. The teams had "
        "different systems and different luck, so these do not rank them. An end that is beyond "
        "the figure is drawn at its edge.</p>"
    )
    alt = f"Every team's interval against its own truth. {covered} of {n} contain it."
    return summary + _picture(_intervals(found, names), alt) + table(heads, rows) + notes


def _relative(verdict: Verdict) -> np.ndarray:
    return 100 * (np.array([verdict.low, verdict.high]) / verdict.truth - 1)


def _intervals(verdicts: list[Verdict], names: list[str]) -> Figure:
    with style.settings({}):
        ax = (figure := Figure(figsize=(7, 1.3 + 0.25 * len(names)))).subplots()
        ends = np.array([_relative(verdict) for verdict in verdicts])
        # One wild answer must not flatten the rest.
        reach = 1.1 * min(max(1, np.abs(ends).max()), max(5, 4 * np.median(np.abs(ends))), 100)
        for row, verdict in enumerate(verdicts):
            colour, line = (style.BLUE, "|-") if verdict.covered else (style.ORANGE, "x-")
            ax.plot(
                ends[row].clip(-reach, reach), [row, row], line, color=colour, lw=2, clip_on=False
            )
        ax.axvline(0, **style.TRUTH)
        ax.set_yticks(range(len(names)), [style.plain(name[:24]) for name in names])
        ax.set(xlim=(-reach, reach), ylim=(len(names) - 0.5, -0.5))
        ax.set_xlabel("Distance from the team's own truth (%). Crosses mark a miss.")
    return figure
