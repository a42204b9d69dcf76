"""Programs to try on the labs' checks: a lab's own solution, as it stands or with one slip."""

import ast
import functools
import json
import linecache
import re

import pytest

import simlab as sl
from simlab.course.copies import labs


def cells(lab):
    found = json.loads(labs()[lab - 1].read_bytes())["cells"]
    code = (cell for cell in found if cell["cell_type"] == "code")
    return [("".join(cell["source"]), cell["metadata"].get("tags", [])) for cell in code]


def _functions(source):
    return [
        ast.unparse(node) for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)
    ]


@functools.cache
def names_of(lab):
    """What its first cell makes, and every function that a reader can see."""
    names = {"__name__": "__main__"}
    exec(cells(lab)[0][0].replace("sl.use_style()", ""), names)
    for source, tags in cells(lab)[1:]:
        if "plumbing" not in tags:
            exec("\n".join(_functions(source)), names)
    return names


def _lab(label):
    return int(re.match(r"L(\d+)", label)[1])


def solution(label):
    """The source of the function that its solution checks, as `ast.unparse` writes it."""
    solved = "\n".join(source for source, tags in cells(_lab(label)) if "solution" in tags)
    name = re.search(rf'sl\.check\("{re.escape(label)}", (\w+)\)', solved)[1]
    return next(code for code in _functions(solved) if code.startswith(f"def {name}("))


def written(label, source):
    """The last function in this source, as if typed into a cell of that lab."""
    source = f"f = {source}" if source.startswith("lambda") else source
    file, names = f"<cell {hash(source)}>", dict(names_of(_lab(label)))
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    exec(compile(source, file, "exec"), names)
    return names[re.findall(r"(?m)^(?:def )?(\w+)(?:\(| = )", source)[-1]]


def slipped(label, old, new):
    source = solution(label)
    assert old in source, source
    return written(label, source.replace(old, new))


def cases(table):
    rows = [(label, *row) for label, rows in table.items() for row in rows]
    return [pytest.param(*row, id=f"{row[0]}-{i}") for i, row in enumerate(rows)]


def advice(label, answer):
    feedback = sl.check(label, answer)
    assert feedback.message.startswith("Not yet."), feedback.message
    return feedback.message
