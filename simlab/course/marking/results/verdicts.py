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
    """By team, for those with a decision. Any team that handed in is told its truth."""
    verdicts = {}
    for sheet in (x for x in sheets if x.is_listed and (x.columns or x.words)):
        case, record = packs.reopen(assignment, sheet.student)
        option, interval = (
            getattr(sheet.marks.get(x), "answer", None) for x in ("option", "interval")
        )
        try:
            verdict = verdicts[sheet.student.id] = case.decide(str(option), interval)
            opening = verdict._repr_html_()
        except (ValueError, TypeError) as error:
            sheet.notes.append(
                f"no verdict, since {error}. Correct it in their notebook, and run again"
            )
            verdict = case.decide(case.options.index[0], (0, 0))  # for the truth and the trap alone
            opening = f"<p>Your decision could not be read. {escape(verdict.explanation)}</p>"
        bought = [f"{log}={n}" for amounts in record["bought"] for log, n in amounts.items()]
        sheet.background = (
            f"Their trap: {verdict.trap}. They bought: {', '.join(bought) or 'nothing'}. "
            f"They chose {option}, with the interval {interval}."
        )
        costs = [[escape(str(name)), euros(cost)] for name, cost in verdict.table["cost"].items()]
        sheet.ending = (
            f"<h2>The truth</h2>{opening}"
            + _picture(as_figure("the trap", verdict.plot()), f"Your log, with {verdict.trap}.")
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
    summary += f"<p>{n_teams - n} team(s) gave no decision that could be read.</p>" * (n < n_teams)
    rows = [  # Sums of euros would let friends recognise each other.
        [
            *map(escape, [name, v.trap, "{:+.0f}% to {:+.0f}%".format(*_relative(v))]),
            *[
                "yes" if v.covered else "no",
                f"{v.score / v.truth:.0%}",
                f"{v.regret / v.truth:.1%}",
            ],
        ]
        for name, v in zip(names, found, strict=True)
    ]
    heads = [
        "Team" if with_names else "Row",
        "Trap",
        "Interval",
        "Covered",
        "Interval score",
        "Regret",
    ]
    notes = (
        "<p>Each figure is a share of that team's truth. "
        "The interval score is the width, plus 20 times any miss. Regret is the true cost of "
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
