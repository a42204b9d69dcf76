"""Selecting the best of several Python models, by running them as often as it takes."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from simlab._core import checks
from simlab._core.caution import careful
from simlab._core.types import Checkpoint, Model, Seed
from simlab.experiments.checkpoints.resuming import resumable
from simlab.experiments.outputs import reader
from simlab.experiments.replications import check_systems
from simlab.experiments.stages import Stages
from simlab.experiments.workers import Workers
from simlab.intervals.stage_runs import first_stage, second_stage
from simlab.intervals.student import one_sided_level
from simlab.selection.best import METHODS, Contest
from simlab.selection.best_result import SUPERLATIVE, BestComparison
from simlab.selection.kim_nelson import SequentialSelection, calmest_rival, kim_nelson
from simlab.selection.two_stage import BestPlan


@careful
@resumable("half_width", "best", "method", "n_initial", "max_replications", "confidence_level")
def select_best(
    systems: Mapping[Any, Model],
    *,
    half_width: float,
    best: str,
    method: str = "bonferroni",
    n_initial: int = 10,
    max_replications: int = 100_000,
    confidence_level: float = 0.95,
    rng: Seed = None,
    workers: Workers = 1,
    response: Any = None,
    checkpoint: Checkpoint = None,
) -> BestComparison | SequentialSelection:
    """Run several systems, with common random numbers, until the best can be selected.

    Parameters
    ----------
    systems : dict
        A model for each of two or more names.
    half_width : float
        The smallest difference between means that matters to you.
    best : "max" or "min"
    method : "bonferroni", "sphericity" or "kn"
        The first two are `two_stage_best`. "kn" is Kim and Nelson's procedure, which after the
        first stage makes one run of each system at a time and drops those that fall behind. It
        usually takes far fewer runs, but gives no intervals. Its budget is checked against the
        most that it could need.
    n_initial, max_replications, confidence_level, rng, workers, response, checkpoint
        As for `estimate_mean`.

    Returns
    -------
    BestComparison, or SequentialSelection for "kn"
        Both have ``selected``, ``best``, ``candidates``, ``ruled_out`` and ``n_runs``.

    Warns
    -----
    SimlabWarning
        If a model never uses its ``rng``, or the first stage proves to have been too calm.

    Examples
    --------
    >>> from functools import partial
    >>> import simlab as sl
    >>> policies = {f"S = {S}": partial(sl.models.inventory, S=S) for S in (40, 60, 80)}
    >>> sl.select_best(policies, half_width=1, best="min", rng=1)
    Two-stage comparison with the best (Bonferroni): 3 systems, 20 runs of each
      system      mean minus the smallest of the others
      S = 40      5.796 in [0, 6.796]
      S = 60      -3.332 in [-4.332, 0]
      S = 80      3.332 in [0, 4.332]
      half-width  1
    With 95% confidence, S = 60 has the smallest mean.
    """
    check_systems(systems, at_least=2)
    checks.choice("method", method, [*METHODS, "kn"])
    checks.choice("best", best, SUPERLATIVE)
    level = one_sided_level(confidence_level)
    stages = Stages(systems, rng, workers, "systems", reader(response))
    watched = partial(calmest_rival, best) if method == "kn" else None
    first = first_stage(stages, half_width, n_initial, max_replications, watched)
    if method == "kn":
        return kim_nelson(stages, first, half_width, best, level, max_replications)
    contest = Contest(list(systems), best, method, level)
    plan = BestPlan(first, contest.half_width(first), half_width, contest)
    return plan._finish(second_stage(stages, plan, max_replications), own_runs=True)
