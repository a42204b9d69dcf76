"""A client's letter: their own words, and then the parts that every letter has."""

import pandas as pd

from simlab.course.cases.client import BUDGET, Client


def _table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def letter(client: Client, options: pd.DataFrame) -> str:
    prices = [[f"`{name}`", f"€{price:,.0f}"] for name, price in options["price"].items()]
    logs = [
        [f"`{name}`", log.about, f"{log.n_first} {log.unit}s", f"{log.price:g} for each {log.unit}"]
        for name, log in client.logs.items()
    ]
    return "\n\n".join(
        [
            client.letter,
            _table(["Option", "Price"], prices),
            f"**Please choose one option, and give me a 90% interval for {client.quantity}.** I "
            "want that cost to be as low as possible. Assume that things go on as they are now.",
            "I enclose our logs, as they came out of the computer. My staff can spend up to "
            f"{BUDGET} hours on extending them before you decide, if you tell me which.",
            _table(["Log", "What it holds", "Enclosed", "Hours for more"], logs),
            "*The client, the letter and the logs are synthetic.*",
        ]
    )
