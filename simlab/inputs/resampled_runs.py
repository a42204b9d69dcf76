"""Several runs on each of many resamples of the inputs, and their analysis of variance."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from simlab._core import checks, rounding, streams
from simlab._core.diagnostics import variation
from simlab._core.types import Floats, Seed
from simlab.experiments.outputs import reader
from simlab.experiments.replications import run_table
from simlab.experiments.study import Study
from simlab.experiments.workers import Workers
from simlab.inputs import diagnostics
from simlab.inputs.observed import Inputs, observations


def run_resamples(
    model: Callable[..., float],
    inputs: Inputs,
    resampled: Mapping[Any, list[str]],
    n_replications: int,
    rng: Seed,
    workers: Workers,
    response: Any,
) -> pd.DataFrame:
    """A column of runs for each entry of ``resampled``, which names the inputs to bootstrap."""
    replications = range(checks.count("n_replications", n_replications, at_least=2))
    generator = streams.generator(rng)
    data_root, run_root = streams.root_seed(generator), streams.root_seed(generator)
    models = [
        partial(_run, model, inputs, names, [data_root, column])
        for column, names in enumerate(resampled.values())
    ]
    words: dict[str, Any] = {"group": "resample", "argument": None, "may_be_exact": True}
    study = Study(
        models, replications, run_root, reader(response), list(resampled), crn=False, **words
    )
    runs = run_table(study, workers)
    diagnostics.check_observations(observations(inputs), None, "")
    diagnostics.check_unrelated(observations(inputs))
    outputs = runs.to_numpy().ravel()
    if not variation.no_variation(outputs, "the output"):
        variation.rare_events(outputs, "the output")
    return runs


def _run(
    model: Callable[..., float],
    inputs: Inputs,
    names: list[str],
    data_seed: list[int],
    rng: np.random.Generator,
) -> float:
    # Made again from its seed for each run, since holding every resample could fill the memory.
    data_stream = np.random.default_rng(data_seed)
    return model(rng, **inputs | {name: inputs[name].resample(data_stream) for name in names})


def anova(runs: Floats) -> pd.DataFrame:
    """The one-way table, for runs × resamples."""
    n, n_groups = runs.shape
    means = runs.mean(axis=0)
    squares = np.array([n * n_groups * means.var(), ((runs - means) ** 2).sum()])
    squares[squares <= runs.size * rounding.noise(runs) ** 2] = 0.0
    df = np.array([n_groups - 1, n_groups * (n - 1)])
    columns = {"df": df, "sum of squares": squares, "mean square": squares / df}
    return pd.DataFrame(columns, index=["between resamples", "within resamples"])
