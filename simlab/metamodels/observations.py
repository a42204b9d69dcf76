"""The points and responses that a metamodel is fitted to, on the scales it uses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from simlab._core import checks
from simlab._core.types import Floats
from simlab.designs.factors import Factors
from simlab.metamodels.categories import Categories

TRANSFORMS = ("log", "log-log", "rank")


@dataclass(frozen=True)
class Observations:
    natural: pd.DataFrame
    y: Floats
    factors: Factors | None  # if the points came from a design, and so are coded
    transform: str | None
    response_name: str
    categories: Categories
    factor_names: list[str]  # as the user knows them; `natural` has a column for each category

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


def _log(name: str, values: Floats) -> Floats:
    if values.min() <= 0:
        raise ValueError(checks.message(name, "be above 0 to have a logarithm", values.min()))
    return np.log(values)


def _interpolate(at: Floats, known: Floats, values: Floats) -> Floats:
    order = np.argsort(known)
    return np.interp(at, known[order], values[order])
