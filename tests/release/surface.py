"""The public surface of the importable fuseframe, as plain data.

surface.json is this module's output under release ced265c: `python surface.py > surface.json`. Record a later release
beside it, and never write it again.
"""

import dataclasses
import inspect
import json
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import typer

import fuseframe
from fuseframe import extension
from fuseframe.cli.commands import app

PROBLEM = Path(__file__).parent / "format-1" / "problem.toml"
CHOICE = '[choices.bolted]\nsystem = "ebf-replaceable-link"\nlink_length = "42 in"\n'
STUDY = '[study]\nmethod = ["pbpd"]\n"frame.link_length" = ["42 in"]\n'
SHORT_SEARCH = {"evaluations": 3, "jobs": 1, "verify": False}


def arguments(function):
    """Each as [name, kind, default]. The default of a required argument is null."""

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "optional"

    parameters = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, default(each.default)] for each in parameters]


def public_names(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def commands():
    def spelling(parameter):
        return parameter.opts if parameter.param_type_name == "option" else [parameter.name]

    found = typer.main.get_command(app)
    named = {"fuseframe": found, **found.commands}
    return {name: [word for each in command.params for word in spelling(each)] for name, command in named.items()}


def extension_classes():
    """The attributes of each class, but those that it has from Python or a library."""
    found = {}
    for name in extension.__all__:
        if inspect.isclass(thing := getattr(extension, name)):
            ours = [base for base in thing.__mro__ if base.__module__.startswith("fuseframe")]
            names = {each for base in ours for each in (*vars(base), *vars(base).get("__annotations__", ()))}
            names |= set(getattr(thing, "model_fields", ()))
            found[name] = sorted(each for each in names if not each.startswith(("_", "model_config")))
    return found


def results(folder):
    """What every function returns, for a one-storey EBF, and for a braced frame with devices under the Eurocodes."""
    text, found = PROBLEM.read_text(), {"new, with no name": fuseframe.new(), "doctor": fuseframe.doctor()}
    found["new"] = fuseframe.new("trsh", folder)
    problems = {"": folder / "ebf.toml", ", with devices": found["new"].problem}
    problems[""].write_text(text)
    devices = problems[", with devices"]
    devices.write_text(re.sub(r"(?m)^(search|check) = \d+", r"\1 = 3", devices.read_text()))
    for kind, problem in problems.items():
        found[f"design, elf{kind}"] = fuseframe.design(problem, "elf")
        found[f"design{kind}"] = design = fuseframe.design(problem)
        for name in ("assess", "modal", "pushover", "energy"):
            found[name + kind] = getattr(fuseframe, name)(problem, design)
        found[f"cyclic{kind}"] = fuseframe.cyclic(problem, design, drifts=[0.005], cycles=1)
    problem, design = problems[""], found["design"]
    found["ida"] = fuseframe.ida(problem, design, records="search", jobs=1)
    found["export"] = fuseframe.export(problem, design, out=folder / "export")
    motion = np.sin(np.arange(600) / 7) * np.hanning(600)
    (folder / "motion.txt").write_text("\n".join(f"{0.3 * value:.5f}" for value in motion))
    found["records"] = fuseframe.records(folder / "motion.txt", units="g", dt=0.01)
    found["optimize"] = fuseframe.optimize(problem, out=folder / "run", evaluations=8, jobs=1)
    found["status"], found["report"] = fuseframe.status(folder / "run"), fuseframe.report(folder / "run")
    found["compare"] = fuseframe.compare(problem, run=folder / "run")
    for name, tables in (("choose", CHOICE), ("study", STUDY)):
        (folder / f"{name}.toml").write_text(text + tables)
        found[name] = getattr(fuseframe, name)(folder / f"{name}.toml", out=folder / name, **SHORT_SEARCH)
    return found


def attributes(value, place=""):
    """The dotted name of every public attribute that can be reached, and of each table's columns."""
    if hasattr(value, "columns"):
        return {f"{place}[{column}]" for column in value.columns}
    if isinstance(value, Mapping):
        return {found for entry in value.values() for found in attributes(entry, place)}
    if type(value) in (tuple, list):
        return {found for entry in value[:3] for found in attributes(entry, place)}
    if not (dataclasses.is_dataclass(value) or hasattr(value, "_fields")):
        return set()
    names = [name for name in public_names(value) if name not in dir(tuple)]
    return {
        found for name in names for found in (f"{place}.{name}", *attributes(getattr(value, name), f"{place}.{name}"))
    }


def json_keys(value, place=""):
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in (place + key, *json_keys(inner, f"{place}{key}."))}
    return {found for inner in value for found in json_keys(inner, place)} if isinstance(value, list) else set()


def nested(names):
    """Dotted names, grouped by all but their last part, which is much shorter."""
    groups = {}
    for name in sorted(names):
        place, _, last = name.rpartition(".")
        groups.setdefault(place, []).append(last)
    return {place: " ".join(each.replace(" ", "_") for each in lasts) for place, lasts in groups.items()}


def result_surface(folder):
    found = results(folder)
    documents = {
        name: [each.to_dict() for each in result] if isinstance(result, tuple) else result.to_dict()
        for name, result in found.items()
    }
    return {
        "attributes": {name: nested(attributes(result)) for name, result in found.items()},
        "json_keys": {name: nested(json_keys(document)) for name, document in documents.items()},
    }


def callables():
    things = {name: getattr(fuseframe, name) for name in fuseframe.__all__ if not name.endswith("Error")}
    things |= {f"extension.{name}": getattr(extension, name) for name in extension.__all__}
    no_arguments = ("extension.Direction", "extension.Ductility", "extension.FrameInputs")  # enums, and a table
    return {name: arguments(thing) for name, thing in things.items() if name not in no_arguments}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        surface = {
            "names": fuseframe.__all__,
            "arguments": {
                name: [" ".join(filter(None, each)) for each in found] for name, found in callables().items()
            },
            "extension": {name: " ".join(names) for name, names in extension_classes().items()},
            "commands": {name: " ".join(words) for name, words in commands().items()},
            **result_surface(Path(scratch)),
        }
    print(json.dumps(surface, indent=1))
