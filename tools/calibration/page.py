"""Write the measurements up as a page of the book."""

import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from scipy import stats

from tools.calibration.promises import BOUND, BROKEN, Topic
from tools.calibration.runner import (
    FAULTS,
    N_EXPERIMENTS,
    SECOND_LOOK,
    TOLERANCE,
    WORST_LIMIT,
    Measurement,
    Verdict,
)
from tools.calibration.unseen import UNEXPLAINED, WHY_UNSEEN

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "book" / "calibration.md"

Results = Mapping[str, Sequence[Measurement]]  # by the title of each topic

MEANINGS = {
    Verdict.KEPT: "The assumptions hold, and the rate is within Monte Carlo error of the promise.",
    Verdict.CAUTIOUS: "The assumptions hold, and it errs less often than it may.",
    Verdict.LIMIT: "An approximate method falls short in fair use, and its docstring says so.",
    Verdict.FAILED: "The assumptions hold, and it falls short. That is a bug.",
    Verdict.NOISY: "The assumptions hold, and it warns in over 5% of experiments. That is a bug.",
    Verdict.SURVIVES: "An assumption is broken on purpose, and no shortfall shows in this case.",
    Verdict.BREAKS: "An assumption is broken on purpose, and the promise fails with it.",
    Verdict.UNPROMISED: "Nothing is promised, but the rate is worth knowing.",
}

OPENING = """\
# Calibration

Does a 95% interval hold the truth 95% of the time? Here every interval, test and selection \
procedure in simlab meets a known truth {n:,} times or more: where its assumptions hold, and where \
they are broken. `python run.py calibrate` measures it all again, and writes this page.

Of {rows} rates, {fair} test a promise whose assumptions hold, and {kept} of those keep it.

| Verdict | Rows | Meaning |
|:--|--:|:--|
{summary}

## Does it warn?

simlab [checks the data](cautions.md) for what would break a method. A mistake is *silent* if it \
comes with no warning. Of the {broken} rows that break, {noticed} warn in most experiments, or \
make silent mistakes no more often than their promise allows. Each of the others says, under its \
table, why the data cannot show the fault. Where the assumptions hold, the median row warns in \
{usual:.1%} of experiments, and the worst in {worst:.1%}.

## How to read it

Find your procedure, and then the row most like your data. Each row links to its chapter. Rates \
are percentages, with their standard errors in brackets. "Warned" is the share of all \
experiments in which simlab gave a warning, and "silent" the share that were wrong without one.

All data are synthetic. *Lognormal* data have a skewness of about 6, and *exponential* data of 2. \
*Correlated* values each have a correlation of 0.5 with the one before. *Delays* are those of \
successive customers in an M/M/1 queue that starts in its steady state.
"""

METHOD = """\
## Method

Every truth comes from a formula. Every procedure is called through the public interface, with its \
default settings unless its table says otherwise. A case's seed is a hash of its name. Rows that \
differ only after a colon come from the same experiments. The cases are in \
`tools/calibration/cases/`.

A row falls short if it is more than {tolerance} standard errors on the wrong side of its promise. \
With {n:,} experiments that is {gap:.1f} points for a promise of 95%, so a smaller shortfall can \
go unseen. Chance alone can also put a row there. If the {exposed} fair rows that are not bounds \
were independent and all exactly on their promise, at least one would fall short in about \
{chance:.0%} of such tables. So a case that would fail is continued to {longer:,} experiments, \
and judged on them all. No docstring excuses more than {worst} times the promised error rate. The \
command fails if any row is an unexplained failure, or warns too often.

Measured on: {machine}
"""


def write_up(parts: Mapping[str, Sequence[Topic]], results: Results, machine: str) -> str:
    everything = [found for table in results.values() for found in table]
    sections = [_opening(everything)]
    for part, topics in parts.items():
        sections += [f"## {part}\n", *(_table(topic, results[topic.title]) for topic in topics)]
    return "\n".join([*sections, _method(everything, machine)])


def chapter_link(chapter: int) -> str:
    (notebook,) = (ROOT / "notebooks").glob(f"{chapter:02}-*.ipynb")
    return f"../notebooks/{notebook.name}"


def _fair(everything: Sequence[Measurement]) -> list[Measurement]:
    return [found for found in everything if found.row.promise and found.row.basis is not BROKEN]


def _opening(everything: Sequence[Measurement]) -> str:
    counts = Counter(found.verdict for found in everything)
    broken = [found for found in everything if found.verdict is Verdict.BREAKS]
    false_alarms = [found.warning_rate for found in _fair(everything)]
    return OPENING.format(
        broken=len(broken),
        noticed=sum(found.is_noticed for found in broken),
        usual=statistics.median(false_alarms),
        worst=max(false_alarms),
        n=min(found.n_experiments for found in everything),
        rows=len(everything),
        fair=len(_fair(everything)),
        kept=counts[Verdict.KEPT] + counts[Verdict.CAUTIOUS],
        summary="\n".join(f"| {v.value} | {counts[v]} | {MEANINGS[v]} |" for v in Verdict),
    )


def _table(topic: Topic, table: Sequence[Measurement]) -> str:
    names = ", ".join(f"`{name}`" for name in topic.procedures if "." not in name)
    link = chapter_link(topic.chapter)
    lines = [f"### {topic.title}", "", f"{names}. {topic.about}" if names else topic.about, ""]
    lines += ["| Case | Promised | Measured |", "|:--|:--|:--|"]
    lines += [f"| [{m.name}]({link}) | {_promised(m)} | {_measured(m)} |" for m in table]
    unseen = [m.name for m in table if m.verdict is Verdict.BREAKS and not m.is_noticed]
    reasons = [f"- *{name}.* {WHY_UNSEEN.get((topic.title, name), UNEXPLAINED)}" for name in unseen]
    return "\n".join([*lines, "", *(["Seldom noticed:", "", *reasons, ""] if reasons else [])])


def _promised(found: Measurement) -> str:
    promise = found.row.promise
    return f"{'≥' if promise.at_least else '≤'} {100 * promise.rate:g}" if promise else "–"


def _measured(found: Measurement) -> str:
    """The rate and its verdict share a cell, so that the table fits a phone."""
    verdict = found.verdict.value
    if found.verdict in (Verdict.LIMIT, Verdict.BREAKS, *FAULTS):
        verdict = f"**{verdict}**"
    if found.n_experiments != N_EXPERIMENTS:
        verdict += f", {found.n_experiments:,} experiments"
    verdict += f"<br>warned&nbsp;{100 * found.warning_rate:.1f}"
    if found.verdict is Verdict.BREAKS:
        verdict += f", silent&nbsp;{100 * found.silent_rate:.1f}"
    return f"{100 * found.rate:.1f}&nbsp;({100 * found.standard_error:.1f})<br>{verdict}"


def _method(everything: Sequence[Measurement], machine: str) -> str:
    exposed = sum(found.row.basis is not BOUND for found in _fair(everything))
    gap = TOLERANCE * stats.binom.std(N_EXPERIMENTS, 0.05)
    by_chance = stats.binom.sf(0.05 * N_EXPERIMENTS + gap, N_EXPERIMENTS, 0.05)
    return METHOD.format(
        tolerance=TOLERANCE,
        n=N_EXPERIMENTS,
        gap=100 * gap / N_EXPERIMENTS,
        exposed=exposed,
        chance=1 - (1 - by_chance) ** exposed,
        longer=SECOND_LOOK * N_EXPERIMENTS,
        worst=WORST_LIMIT,
        machine=machine,
    )
