"""Running the two stages of a procedure on Python models."""

import math
from collections.abc import Callable

import numpy as np

from simlab._core import checks
from simlab._core.diagnostics import variation
from simlab._core.types import Floats
from simlab.experiments.stages import Stages
from simlab.intervals.budget import over_budget
from simlab.intervals.paired import differences_of
from simlab.intervals.plans import Plan

ENOUGH_EVENTS = 15  # to know a chance, and so the variance, to about a quarter
LONGEST_PILOT = 300  # What has not happened by then has a chance below 1%.


def first_stage(
    stages: Stages,
    half_width: float,
    n_initial: int,
    budget: int,
    watched: Callable[[Floats], list[Floats]] | None = None,
) -> Floats:
    checks.positive("half_width", half_width)
    return lengthened(stages, pilot(stages, n_initial, budget), half_width, budget, watched)


def pilot(stages: Stages, n_initial: int, budget: int) -> Floats:
    n_initial = checks.count("n_initial", n_initial, at_least=2)
    checks.count("max_replications", budget, at_least=n_initial)
    return stages.run(n_initial)


def lengthened(
    stages: Stages,
    runs: Floats,
    half_width: float,
    budget: int,
    watched: Callable[[Floats], list[Floats]] | None = None,
) -> Floats:
    """A pilot that would plan for a variance of 0 goes on until rare events have shown.

    ``watched`` gives the columns whose spread the plan rests on.
    """
    columns = watched or _against_the_first
    blind = stages.is_random and not any(np.ptp(column) for column in columns(runs))
    if not (blind and variation.is_lumpy(runs)):
        return runs
    while max(map(variation.n_events, columns(runs))) < ENOUGH_EVENTS:
        if (room := min(budget, _longest(runs, half_width)) - len(runs)) <= 0:
            break
        runs = np.vstack([runs, stages.run(min(room, math.ceil(len(runs) / 4)))])
    return runs


def second_stage(stages: Stages, plan: Plan, budget: int) -> Floats:
    if plan.n_total > budget:
        raise over_budget(
            plan.target, plan.n_total, budget, plan.half_width_for(budget), stages.table()
        )
    return stages.run(plan.n_more)


def _against_the_first(runs: Floats) -> list[Floats]:
    if runs.shape[1] == 1:
        return [runs[:, 0]]
    return [differences_of(runs[:, [0, other]]) for other in range(1, runs.shape[1])]


def _longest(runs: Floats, half_width: float) -> int:
    """So few events in 20 / h runs put a share below h, so no more are needed."""
    return math.ceil(20 / half_width) if np.isin(runs, (0, 1)).all() else LONGEST_PILOT
