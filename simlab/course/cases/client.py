"""What makes one kind of case."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from simlab._core.types import Floats
from simlab.course.cases.logs import Log, World
from simlab.course.cases.traps import Trap

BUDGET = 40  # hours of the client's staff, for more data


@dataclass(frozen=True)
class Client:
    name: str
    kind: str
    letter: str  # Markdown. It is the same whatever the hidden settings, and so reveals none.
    quantity: str
    logs: Mapping[str, Log]
    traps: Sequence[tuple[Trap, str]]  # each with the log that shows it
    # Each option's settings, and last its price. They do not depend on the world.
    options: Callable[[np.random.Generator], pd.DataFrame]
    world: Callable[[np.random.Generator], World]  # with no trap yet
    # What so many runs cost beside the price, with a row for each option, on the same luck.
    losses: Callable[[World, pd.DataFrame, np.random.Generator, int], Floats]
    n_runs: int  # for the truth
