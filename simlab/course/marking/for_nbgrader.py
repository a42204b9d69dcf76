"""Turning each exercise's ``sl.check`` into a test cell that nbgrader can mark."""

import re
import textwrap
from typing import Any

_CHECK = re.compile(r'(?ms)^sl\.check\(\s*"(L?\d+)\.(\d+)".*')
# nbgrader gives the mark unless the cell fails or writes to stderr, as any warning does.
_TEST = """import contextlib
import sys

with contextlib.redirect_stderr(sys.stdout):
{}"""


def with_tests(cells: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [part for cell in cells for part in _split(cell)]


def _split(cell: dict[str, Any]) -> list[dict[str, Any]]:
    source = "".join(cell["source"])
    if cell["cell_type"] != "code" or not (check := _CHECK.search(source)):
        return [cell]
    name = f"exercise-{check[1]}-{check[2]}"
    about = {"grade": True, "grade_id": name, "locked": True, "points": 1}
    about |= {"schema_version": 3, "solution": False, "task": False}
    code = _TEST.format(textwrap.indent(f"assert {check[0]}", "    "))
    test = cell | {"id": name, "metadata": {"nbgrader": about}, "source": code}
    # The starter stays an ordinary cell: nbgrader would erase one that is marked as a solution.
    return [cell | {"source": source[: check.start()].rstrip()}, test]
