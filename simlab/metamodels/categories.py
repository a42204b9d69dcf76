"""Factors whose levels are names, and so have no order or distance: a column for each level."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import pandas as pd

from simlab._core import checks, text
from simlab._core.tables.bookkeeping import is_numeric
from simlab.designs.factors import Factors
from simlab.metamodels.terms import Term, read_terms


@dataclass(frozen=True)
class Categories:
    """Each level but the first gets a column of 0 and 1, such as "rule[triage]"."""

    levels: dict[str, tuple[Any, ...]] = field(default_factory=dict)

    @classmethod
    def of(cls, points: pd.DataFrame, factors: Factors | None) -> Self:
        if factors is not None:  # A design codes two names as −1 and +1, which needs nothing more.
            return cls({n: factors.many[n] for n in factors.many if not factors.is_numeric(n)})
        words = {
            str(name): c for name, c in points.items() if not is_numeric(c) and c.dtype.kind == "O"
        }
        for name, column in words.items():
            if not 1 < column.nunique() < len(column):
                rule = "hold numbers, or two or more names that each belong to several runs"
                raise ValueError(checks.message(f"X[{name!r}]", rule, column.unique().tolist()))
        return cls({name: tuple(column.dropna().unique()) for name, column in words.items()})

    def columns_of(self, name: str) -> list[str]:
        if name not in self.levels:
            return [name]
        return [
            f"{name}[{re.sub('[:^]', ' ', text.level(level))}]" for level in self.levels[name][1:]
        ]

    def centres(self) -> dict[str, float]:
        """Where each column stands when all its factor's levels count alike."""
        return {
            c: 1 / len(levels)
            for name, levels in self.levels.items()
            for c in self.columns_of(name)
        }

    def expand(self, points: pd.DataFrame) -> pd.DataFrame:
        if not self.levels:
            return points
        columns = {}
        for name, column in points.items():
            levels = self.levels.get(str(name))
            if levels is None:
                columns[name] = column
                continue
            if (unknown := column[~column.isin(levels)]).size:
                raise ValueError(checks.message(str(name), f"be one of {levels}", unknown.iloc[0]))
            for key, level in zip(self.columns_of(str(name)), levels[1:], strict=True):
                columns[key] = column.isin([level]).astype(float)
        return pd.DataFrame(columns)

    def coding(self, factors: Factors) -> Factors:
        """A step of 2 from 0 to 1, as from low to high, with coded 0 at the centre."""
        centres, levels = self.centres(), {}
        for name in factors.names:
            for key in self.columns_of(name):
                in_place = name not in self.levels
                levels[key] = (
                    factors.levels[name] if in_place else (centres[key] - 0.5, centres[key] + 0.5)
                )
        return Factors(levels, {k: v for k, v in factors.many.items() if k not in self.levels})

    def read_terms(self, terms: str | Sequence[str], factors: list[str]) -> list[Term]:
        """A term for each level, wherever a term has the factor. Such a factor has no square."""
        chosen = read_terms(terms, factors)
        if not self.levels:
            return chosen
        places = itertools.count()
        columns = [[next(places) for _ in self.columns_of(name)] for name in factors]
        named = [i for i, name in enumerate(factors) if name in self.levels]
        kept = [term for term in chosen if all(term.count(i) < 2 for i in named)]
        if len(kept) < len(chosen) and not isinstance(terms, str):
            raise ValueError(
                checks.message("terms", "not square a factor whose levels are names", terms)
            )
        return [
            product for term in kept for product in itertools.product(*(columns[i] for i in term))
        ]
