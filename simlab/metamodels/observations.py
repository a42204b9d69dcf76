"""Reading the points and responses that a metamodel is fitted to, on the scales it uses."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from simlab._core import checks
from simlab._core.types import Floats, Integers
from simlab.designs.design import Design
from simlab.designs.factors import Factors, check_name

TRANSFORMS = ("log", "log-log", "rank")


@dataclass(frozen=True)
class Observations:
    natural: pd.DataFrame
    y: Floats
    factors: Factors | None  # if the points came from a design, and so are coded
    transform: str | None
    response_name: str

    @property
    def names(self) -> list[str]:
        return list(self.natural.columns)

    @property
    def is_coded(self) -> bool:
        return self.factors is not None and self.transform in (None, "log")

    def scale_points(self, natural: pd.DataFrame) -> Floats:
        if self.factors is not None and self.is_coded:
            return self.factors.encode(natural)
        columns = [checks.sample(f"X[{name!r}]", natural[name]) for name in self.names]
        if self.transform == "log-log":
            columns = [_log(name, column) for name, column in zip(self.names, columns, strict=True)]
        if self.transform == "rank":
            known = self.natural.to_numpy(float).T
            columns = [
                _interpolate(c, old, rankdata(old)) for c, old in zip(columns, known, strict=True)
            ]
        return np.column_stack(columns)

    def unscale_points(self, points: Floats) -> pd.DataFrame:
        if self.factors is not None and self.is_coded:
            return self.factors.decode(points)
        if self.transform == "rank":
            known = self.natural.to_numpy(float).T
            columns = [
                _interpolate(c, rankdata(old), old) for c, old in zip(points.T, known, strict=True)
            ]
            points = np.column_stack(columns)
        return pd.DataFrame(
            np.exp(points) if self.transform == "log-log" else points, columns=self.names
        )

    def scaled_response(self) -> Floats:
        if self.transform is None:
            return self.y
        return rankdata(self.y) if self.transform == "rank" else _log("y", self.y)

    def unscale_response(self, values: Floats) -> Floats:
        if self.transform == "rank":
            return _interpolate(values, rankdata(self.y), self.y)
        return values if self.transform is None else np.exp(values)


def read_observations(X: Any, y: Any, transform: str | None) -> tuple[Observations, Any]:
    """Also returns the runs' common streams, if ``y`` shows that they had any."""
    if transform is not None:
        checks.choice("transform", transform, TRANSFORMS)
    if not isinstance(X, Design | pd.DataFrame):
        raise TypeError(
            checks.message("X", "be a Design, or a DataFrame with a column a factor", X)
        )
    natural: Any = X.natural if isinstance(X, Design) else X
    names = [check_name(name) for name in natural.columns]
    if not names or len(set(names)) < len(names):
        raise ValueError(
            checks.message("X", "have one or more columns, with different names", names)
        )
    made_by = getattr(y, "attrs", {})  # run_design's note of how it made the runs
    streams = None
    if isinstance(y, pd.DataFrame):
        if missing := [name for name in [*names, "response"] if name not in y]:
            raise ValueError(
                checks.message("y", "hold the factors and 'response'; it lacks", missing)
            )
        natural, streams, y = y[names], _common_streams(y), y["response"]
    elif "n_points" in made_by and pd.api.types.is_integer_dtype(y.index):
        replication, point = np.divmod(y.index.to_numpy(), made_by["n_points"])
        streams = replication if made_by["crn"] else None
        natural = (
            natural.iloc[point]
            if isinstance(X, Design) and len(X) == made_by["n_points"]
            else natural
        )
    elif isinstance(X, pd.DataFrame) and isinstance(y, pd.Series) and len(X) == len(y):
        checks.pairs(pd.Series(0.0, X.index), y, names=("X", "y"))
    values = checks.sample("y", y, at_least=2).copy()
    if len(values) != len(natural):
        raise ValueError(
            f"y must hold a response for each of {len(natural):,} rows; got {len(values):,}"
        )
    factors = X._factors if isinstance(X, Design) else None
    natural = natural.reset_index(drop=True)
    return Observations(natural, values, factors, transform, checks.label(y, "response")), streams


def read_labels(name: str, labels: Any, n: int) -> tuple[Integers, list[Any]]:
    """A number for each run's label, and the labels in order of appearance."""
    if np.ndim(labels) != 1 or len(labels) != n:
        raise ValueError(checks.message(name, f"hold a label for each of the {n:,} runs", labels))
    numbers, distinct = pd.factorize(np.asarray(labels))
    if (numbers < 0).any():
        raise ValueError(
            f"{name} must have no missing labels; got one at position {numbers.argmin()}"
        )
    return numbers, list(distinct)


def _common_streams(runs: pd.DataFrame) -> Any:
    shared = runs.attrs.get("crn") or ("seed" in runs and runs["seed"].duplicated().any())
    return runs["replication"] if shared and "replication" in runs else None


def _log(name: str, values: Floats) -> Floats:
    if values.min() <= 0:
        raise ValueError(checks.message(name, "be above 0 to have a logarithm", values.min()))
    return np.log(values)


def _interpolate(at: Floats, known: Floats, values: Floats) -> Floats:
    order = np.argsort(known)
    return np.interp(at, known[order], values[order])
