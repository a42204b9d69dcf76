"""One team's case: the hidden system, what the client has sent, and the decision."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np
import pandas as pd

from simlab._core import checks, streams, text
from simlab._core.types import Seed
from simlab.course.cases.client import BUDGET, Client
from simlab.course.cases.clients import CLIENTS
from simlab.course.cases.letters import letter
from simlab.course.cases.verdict import Verdict
from simlab.course.exercises.keys import named
from simlab.course.problems.problem import Markdown, show_markdown

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_AT_ONCE = 2000  # runs, so that a browser has the memory
_OPTIONS, _WORLD, _RECORDS, _FAULTS, _TRUTH = range(5)  # each has a stream of its own


class Files(dict[str, bytes]):
    """At the end of a cell, a plain dict would show every byte."""

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name!r}: <{len(x):,} bytes>" for name, x in self.items()) + "}"


class Case:
    """A client's problem, from `case`. Its system and its data are synthetic.

    Attributes
    ----------
    letter : str
        Markdown, with all that you need in order to model the system.
    options : DataFrame
        A row for each option, with its settings and its ``price``.
    logs : dict
        The bytes of each file that you have, under its name. `read_table` reads them.
    budget : float
        The hours that are left for `observe`.

    Examples
    --------
    >>> import simlab as sl
    >>> case = sl.case("clinic", rng=3)  # doctest: +ELLIPSIS
    I manage a walk-in clinic. ...
    >>> list(case.observe(door=5)), case.budget
    (['door-2.csv'], 30.0)
    >>> list(case.logs)
    ['door.csv', 'consultations.csv', 'door-2.csv']
    """

    def __init__(self, client: Client, rng: np.random.Generator) -> None:
        # So many bits that nobody can search for a team's seed.
        self._client, self._seed = client, int.from_bytes(rng.bytes(24))
        self._options = client.options(self._stream(_OPTIONS)).rename_axis("option")
        self._world = client.world(hidden := self._stream(_WORLD))
        self._trap, self._where = client.traps[int(hidden.integers(len(client.traps)))]
        self._world[self._where] = self._trap.set_in(
            self._world[self._where], hidden, client.logs[self._where]
        )
        self._sent = {name: [0] for name in client.logs}  # where each file ends, in units
        self.letter, self.options = Markdown(letter(client, self._options)), self._options.copy()
        self.budget = float(BUDGET)
        self.logs = Files(self._export(name, log.n_first) for name, log in client.logs.items())

    def __repr__(self) -> str:
        return "Case: use .letter, .options, .logs, .observe(...) and .decide(option, (low, high))"

    def observe(self, **amounts: int) -> dict[str, bytes]:
        """Buy more data, as in ``observe(door=5)``. Return the new files, and add them to ``logs``.

        The letter gives each log's name, unit and price. Each call spends more of the budget.
        """
        logs = self._client.logs
        if not amounts or not set(amounts) <= set(logs):
            rule = f"name logs from {list(logs)}, as in {next(iter(logs))}=5"
            raise ValueError(checks.message("the request", rule, list(amounts)))
        amounts = {name: checks.count(name, n) for name, n in amounts.items()}
        if (cost := sum(n * logs[name].price for name, n in amounts.items())) > self.budget:
            raise ValueError(
                f"that takes {cost:g} hours, and the budget has {self.budget:g} left. "
                "Nothing was bought"
            )
        self.budget -= cost
        self.logs.update(new := Files(self._export(name, n) for name, n in amounts.items()))
        return new

    def decide(self, option: str, interval: Any) -> Verdict:
        """Choose an option, give your 90% interval for its expected cost, and learn the truth."""
        names = list(self._options.index)
        if not (chosen := [x for x in names if isinstance(option, str) and named(x)(option)]):
            raise ValueError(checks.message("option", f"be one of {names}", option))
        low, high = _ends(interval)
        trap, where = self._trap, self._where
        explanation = (
            f"The trap was {trap.name}, in {where}.csv. {trap.lesson} See chapter {trap.chapter}."
        )
        records = self._records(where).query(f"unit < {self._sent[where][-1]}")

        def show_trap(ax: Axes) -> None:
            trap.draw(ax, records, self._world[where], self._client.logs[where])

        return Verdict(chosen[0], low, high, self._truth.copy(), trap.name, explanation, show_trap)

    @cached_property
    def _truth(self) -> pd.DataFrame:
        client, options, rng = self._client, self._options, self._stream(_TRUTH)
        batches = range(client.n_runs // _AT_ONCE)
        runs = np.hstack([client.losses(self._world, options, rng, _AT_ONCE) for _ in batches])
        error = runs.std(axis=1, ddof=1) / np.sqrt(runs.shape[1])
        return pd.DataFrame({"cost": options["price"] + runs.mean(axis=1), "error": error})

    def _stream(self, *place: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=place))

    def _records(self, name: str) -> pd.DataFrame:
        """All that could ever be bought, so that the order of buying changes nothing."""
        log, number = self._client.logs[name], list(self._client.logs).index(name)
        most = log.n_first + int(BUDGET / log.price)
        return log.record(self._world, self._stream(_RECORDS, number), most)

    def _export(self, name: str, n: int) -> tuple[str, bytes]:
        sent, number = self._sent[name], list(self._client.logs).index(name)
        sent.append(sent[-1] + n)
        records = self._records(name).query(f"{sent[-2]} <= unit < {sent[-1]}")
        faults = self._stream(_FAULTS, number, sent[-2])
        file = name + f"-{len(sent) - 1}" * (len(sent) > 2) + ".csv"
        return file, self._client.logs[name].export(records, faults, f"Export of {name}")


def _ends(interval: Any) -> tuple[float, float]:
    ends = (interval.low, interval.high) if hasattr(interval, "high") else interval
    if not np.iterable(ends) or len(ends := list(ends)) != 2:
        raise TypeError(checks.message("interval", "be two numbers, (low, high)", interval))
    low, high = (checks.number("each end of the interval", end) for end in ends)
    if low > high:
        raise ValueError(checks.message("interval", "have its low end first", interval))
    return low, high


def find_client(name: Any) -> Client:
    plain = "-".join(str(name).lower().replace("_", " ").split())
    if plain not in CLIENTS:
        raise ValueError(checks.message("the case", f"be {text.listing([*CLIENTS], 'or')}", name))
    return CLIENTS[plain]


@overload
def case(name: None = None, *, rng: Seed = None) -> pd.DataFrame: ...
@overload
def case(name: str, *, rng: Seed = None) -> Case: ...
def case(name: str | None = None, *, rng: Seed = None) -> Case | pd.DataFrame:
    """Show a client's letter, and return their case. With no name, list the cases.

    Parameters
    ----------
    name : str, optional
    rng : int or Generator, optional
        It sets the hidden system, its trap and its logs. Give one, to open the same case again.

    Returns
    -------
    Case
        Or a DataFrame with a row for each case, from the easiest to the hardest.

    Examples
    --------
    >>> import simlab as sl
    >>> list(sl.case().index)
    ['car-park', 'clinic', 'warehouse', 'production-line']
    """
    if name is None:
        rows = [(x.name, x.kind, i, ", ".join(x.logs)) for i, x in enumerate(CLIENTS.values(), 1)]
        return pd.DataFrame(rows, columns=["case", "kind", "difficulty", "logs"]).set_index("case")
    opened = Case(find_client(name), streams.generator(rng))
    show_markdown(opened.letter)
    return opened
