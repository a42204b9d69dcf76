"""A queue with several servers: how many doctors a walk-in clinic needs."""

import numpy as np
import pandas as pd

from simlab._core.types import Floats
from simlab.course.cases import traps
from simlab.course.cases.client import Client
from simlab.course.cases.clients.servers import delays, visitors
from simlab.course.cases.inputs import Amounts, Arrivals
from simlab.course.cases.logs import Log, World, by_day, clock, one_after_another

OPENS, HOURS, TODAY, A_MINUTE = 8, 8, 4, 0.5
LETTER = f"""\
I manage a walk-in clinic. We have {TODAY} doctors. Patients complain of waiting, and my board \
complains of the cost. How many doctors should we have? Each price below is for a day.

The door is open from 08:00 to 16:00, on working days, and nobody is waiting when it opens. There \
are no appointments. Patients join one queue, and see the first free doctor in the order in which \
they came. Nobody gives up. The doctors work at the same speed, take no breaks while anyone \
waits, and stay until the last patient has been seen, for no extra pay. The health authority \
charges us €{A_MINUTE:.2f} for each minute that a patient waits before the consultation begins."""


def _options(rng: np.random.Generator) -> pd.DataFrame:
    doctors, pay = np.arange(3, 9), 10 * rng.integers(38, 53)
    names = [f"{n} doctors" for n in doctors]
    return pd.DataFrame({"doctors": doctors, "price": pay * doctors}, names)


def _world(rng: np.random.Generator) -> World:
    minutes = rng.uniform(12, 18)
    per_hour = rng.uniform(2.4, 4.6) * 60 / minutes
    return {
        "door": Arrivals((per_hour,) * HOURS),
        "consultations": Amounts.typical(rng, minutes, (0.5, 0.7)),
    }


def _losses(world: World, options: pd.DataFrame, rng: np.random.Generator, n: int) -> Floats:
    patients = visitors(world["door"], world["consultations"], rng, n)
    waits = (delays(*patients, doctors, can_wait=True) for doctors in options["doctors"])
    return A_MINUTE * np.array([np.nansum(each, axis=1) for each in waits])


def _door(world: World, rng: np.random.Generator, days: int) -> pd.DataFrame:
    arrive, need = visitors(world["door"], world["consultations"], rng, days, is_past=True)
    return by_day(OPENS, arrive, delay=delays(arrive, need, TODAY, can_wait=True))


CLIENT = Client(
    "clinic",
    "a queue with several servers",
    LETTER,
    "the expected cost of a day: the doctors' pay, plus the charge for waiting",
    {
        "door": Log(
            "every patient, with the times of arriving and of being called by a doctor",
            "day",
            14,
            2,
            "Patients in the day",
            _door,
            lambda x: {
                "Date": clock(x, "%d/%m/%Y"),
                "Arrived": clock(x, "%H:%M:%S"),
                "Called": clock(x, "%H:%M:%S", x["delay"]),
            },
            impossible="00:00:00",
            separator=";",
        ),
        "consultations": Log(
            "16 consultations in a row on each day, timed by a nurse",
            "day",
            14,
            2,
            "Consultation (minutes)",
            one_after_another("consultations", OPENS, 16),
            lambda x: {
                "Date": clock(x, "%d/%m/%Y"),
                "Start": clock(x, "%H:%M:%S"),
                "End": clock(x, "%H:%M:%S", x["value"]),
            },
            impossible="00:00:00",
            separator=";",
        ),
    },
    [(traps.RUSH, "door"), (traps.DAYS, "door"), (traps.CHANGE, "consultations")],
    _options,
    _world,
    _losses,
    n_runs=60_000,
)
