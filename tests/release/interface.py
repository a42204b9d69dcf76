"""What a release promises: its names, arguments, result fields, commands and seeded results.

`python -m tests.release.interface FILE` records them for the simlab that Python imports.
"""

import dataclasses
import inspect
import json
import re
import sys
import warnings
from pathlib import Path

import numpy as np

import run
import simlab as sl
from simlab.course import cli
from simlab.course.copies import lessons, place_of
from tests.release.seeded import SEEDED

# Users make these themselves. Every other class only comes back from a function.
CONSTRUCTED = {"Choice", "EmpiricalDistribution", "Feedback", "Interval", "Slider", "TestResult"}


def public_names():
    return {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in (sl, sl.models, sl.datasets)
        for name in module.__all__
        if not inspect.ismodule(getattr(module, name))
    }


def arguments(function):
    """As in the source, without annotations: ["x", "*", "rng=None"]."""
    bare = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
    words = [str(parameter) for parameter in bare]
    kinds = [parameter.kind for parameter in bare]
    if inspect.Parameter.KEYWORD_ONLY in kinds:
        words.insert(kinds.index(inspect.Parameter.KEYWORD_ONLY), "*")
    return words


def members(kind):
    """Fields, properties, methods and operators, and the public classes that it is one of."""
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    ours = [base for base in kind.__mro__ if base.__module__.startswith("simlab")]
    names = {*fields, *(name for base in ours for name in vars(base))}
    operators = {"__bool__", "__contains__", "__len__"}
    bases = [b for b in kind.__mro__[1:-1] if b in public_names().values() or b not in ours]
    return sorted(
        [name for name in names if not name.startswith("_") or name in operators]
        + [f"is a {base.__name__}" for base in bases if base.__name__ != "ABC"]
    )


def signatures():
    found = {}
    for name, public in public_names().items():
        if not inspect.isclass(public) or public.__name__ in CONSTRUCTED:
            found[name] = arguments(public)
        for member in members(public) if inspect.isclass(public) else []:
            if inspect.isfunction(method := getattr(public, member, None)):
                found[f"{name}.{member}"] = arguments(method)
    return found


def fields():
    found = {name: members(kind) for name, kind in public_names().items() if inspect.isclass(kind)}
    made = vars(sl.EmpiricalDistribution([1, 2]))  # the one class that is not a dataclass
    found["simlab.EmpiricalDistribution"] += [name for name in made if not name.startswith("_")]
    return found


def commands():
    (choices,) = [action.choices for action in cli.make_parser()._actions if action.choices]
    options = [
        f"simlab {name} {word}"
        for name, parser in choices.items()
        for action in parser._actions
        for word in action.option_strings or [action.metavar]
    ]
    return sorted([*options, *(f"run.py {name}" for name in run.COMMANDS)])


def exercises():
    """The labels that each chapter's file checks."""
    labels = r'sl\.check\((?:\\n",\s*"\s*)?\\"(L?\d+\.\d+)'
    return {
        place_of(path): sorted(set(re.findall(labels, path.read_text(encoding="utf-8"))))
        for path in lessons()
    }


def seeded(name):
    with warnings.catch_warnings(action="ignore", category=sl.SimlabWarning):
        return np.asarray(SEEDED[name](), dtype=float).ravel().tolist()


def record():
    parts = {
        "signatures": signatures(),
        "fields": fields(),
        "commands": {"all": commands()},
        "exercises": exercises(),
        "seeded": {name: seeded(name) for name in SEEDED},
    }
    # An entry a line, so that a change to the record is easy to read.
    blocks = [
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n }"
        for part, entries in parts.items()
    ]
    return "{\n" + ",\n".join(blocks) + "\n}\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(record(), encoding="utf-8", newline="\n")
