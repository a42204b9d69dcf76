"""Checks of the reader's code in lab 2."""

from simlab.course.exercises.programs import computes


def _cost(lost: int, servers: int, tills: int, fridge: bool) -> float:
    return 4 * lost + 75 * (servers - 3) + 25 * (tills - 2) + 45 * fridge


def _stop(inside: int, room: int, uses_fridge: bool) -> str:
    return "shop" if inside >= room else "tills" if uses_fridge else "servery"


KEYS = {
    "L2.2": computes(
        _cost,
        [(10, 3, 2, False), (10, 4, 2, False), (5, 3, 3, False), (0, 3, 2, True), (7, 4, 3, True)],
        {
            "Count only the servers beyond three, and the tills beyond two.": (
                lambda *plan: _cost(*plan) + 3 * 75 + 2 * 25
            ),
            "Each person who goes to the shop costs €4.": lambda n, *plan: n + _cost(0, *plan),
            "Add the cost of the changes.": lambda lost, *plan: 4 * lost,
            "The fridge costs €45 if it is there, and nothing if not.": (
                lambda n, s, t, fridge: _cost(n, s, t, True)
            ),
            "Add the fridge, if there is one.": lambda n, s, t, fridge: _cost(n, s, t, False),
            "Lost profit is a cost too, so add it.": lambda lost, *plan: _cost(-lost, *plan),
        },
        "Add €4 for each person lost, €75 for a fourth server, €25 for a third till and €45 for a "
        "fridge. A plan may have several changes.",
        "The best plan is the one with the lowest expected cost.",
    ),
    "L2.4": computes(
        _stop,
        [
            (n, room, fridge)
            for n, room in [(5, 20), (19, 20), (20, 20), (3, 3)]
            for fridge in (False, True)
        ],
        {
            "A hall with `room` diners in it is already full.": lambda n, r, f: _stop(n - 1, r, f),
            "There is still a place for the last diner.": lambda n, r, f: _stop(n + 1, r, f),
            "Ask first whether the hall is full. A fridge user needs a place in it too.": (
                lambda n, r, fridge: "tills" if fridge else _stop(n, r, fridge)
            ),
            'Write "tills", with an s.': lambda *given: _stop(*given).removesuffix("s"),
            "Use the argument `room`, and not the number 20.": lambda n, r, f: _stop(n, 20, f),
        },
        "Follow the diagram: first whether the hall is full, and then whether they use the fridge.",
        "Code forces you to settle what a letter leaves open.",
    ),
    "L2.5": computes(
        lambda servers, serve, tills, pay: 60 * min(servers / serve, tills / pay),
        [(3, 50, 2, 20), (4, 30, 1, 24)],
        {
            "That is for a second. Give it for a minute.": lambda s, a, t, b: min(s / a, t / b),
            "The slower station sets the limit.": lambda s, a, t, b: 60 * max(s / a, t / b),
            "Every diner needs both stations, so their capacities do not add.": (
                lambda s, a, t, b: 60 * (s / a + t / b)
            ),
            "The tills can be the bottleneck too.": lambda s, a, t, b: 60 * s / a,
            "The stations work at the same time, on different diners. Take the slower one.": (
                lambda s, a, t, b: 60 / (a / s + b / t)
            ),
        },
        "Find how many diners a minute each station can handle, and return the smaller.",
        "Today that is 3.6 a minute, and only 2.8 arrive on average. The average hides something.",
    ),
}
