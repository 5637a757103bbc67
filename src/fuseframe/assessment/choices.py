"""A problem's choices of system: its own frame, and each table of [choices] laid over it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from fuseframe.engines.registry import get_engine
from fuseframe.errors import InputError, suggestion
from fuseframe.hazard.record import Motion
from fuseframe.problem.fields import as_written
from fuseframe.problem.measures import ROTATION, STROKE
from fuseframe.problem.problem import Problem
from fuseframe.problem.schema import Level
from fuseframe.sizing.designs import pbpd_design, require_range
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.space import Space
from fuseframe.sizing.system import System
from fuseframe.systems.registry import known_systems, load_system, system_for

_FOLDER_NAME = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,39}", re.IGNORECASE | re.ASCII)
_FUSE_TARGETS = (ROTATION.key, STROKE.key)
_ESTIMATES = ("period", "yield_drift")  # of [design]: they describe one system
_OWN_TABLES = ("targets", "search", "design")
_SAME_FOR_ALL = "is the same for every choice, so that they can be compared. Take it out."


def system_name(problem: Problem) -> str:
    return str(problem.frame["system"]).strip().casefold()


def choice_systems(system: System) -> dict[str, System]:
    """The system of each choice, by name. The first is the problem's own frame, named for its system."""
    problem = system.problem
    found = {re.sub(r"[^a-z0-9_-]", "-", system_name(problem)): system}
    for name, choice in problem.choices.items():
        _check_name(problem, name, found)
        with faults_of(problem, name):
            found[name] = system_for(problem.with_tables(_laid_over(problem, choice)))
    return found


def obstacle(system: System) -> Exception | None:
    """The error that keeps a choice from a first frame, if any. Such a choice has no say in the records."""
    try:
        Space(system)
        require_range(system)
        get_engine("fast").analyse(pbpd_design(Sizer(system)).frame.analysis.model, [Motion(0.01, np.zeros(2))])
    except Exception as error:  # of any kind, since the other choices must go on
        return error
    return None


@contextmanager
def faults_of(problem: Problem, name: str) -> Iterator[None]:
    """Turns a fault in a choice's own problem into one at its place in the user's file."""
    try:
        yield
    except InputError as error:
        if name not in problem.choices:
            raise
        faults = (line.removeprefix(f"{problem.path}: ") for line in str(error).splitlines())
        raise InputError("\n".join(f"{problem.path}: {_placed(problem, name, fault)}" for fault in faults)) from None


def _placed(problem: Problem, name: str, fault: str) -> str:
    if key := re.match(r"frame\.([\w-]*)", fault):
        is_carried = key[1] in FrameInputs.model_fields.keys() & problem.frame.keys() - problem.choices[name].keys()
        carried = " That value comes from [frame]: give this choice its own." * is_carried
        return f"choices.{name}{fault.removeprefix('frame')}{carried}"
    fault = re.sub(r"^in search\.vary, ", "search.vary.", fault)
    is_a_key = re.match(rf"({'|'.join(_OWN_TABLES)})[. ]", fault)
    return f"choices.{name}{'.' if is_a_key else ': '}{fault}"


def _check_name(problem: Problem, name: str, earlier: Mapping[str, System]) -> None:
    if not _FOLDER_NAME.fullmatch(name):
        raise problem.error(
            f"choices.{as_written(name)} cannot name a folder everywhere. Use up to 40 of A-Z, a-z, 0-9, - and _, "
            "from a letter or a digit, and no device's name such as con or nul."
        )
    for place, other in enumerate(earlier):
        if other.casefold() == name.casefold():
            owner = f"choices.{other}" if place else "[frame], which takes its system's name"
            raise problem.error(f"choices.{name} would share a folder with {owner}. Give it another name.")


def _laid_over(problem: Problem, choice: Mapping[str, Any]) -> dict[str, Any]:
    """The problem's tables, with a choice's laid over them. A fault names its place within the choice."""
    document = problem.tables()
    del document["choices"]
    document.pop("study", None)
    frame = {key: value for key, value in choice.items() if key not in _OWN_TABLES}
    targets, search, design = (_table(choice.get(key, {}), key) for key in _OWN_TABLES)
    _refuse_common_keys(problem, frame, targets, search, design)
    free_to_change(document, frame)
    for key, table in (("frame", frame), ("search", search), ("design", design)):
        document[key] = document.get(key, {}) | table
    for name, level in targets.items():
        document["targets"][name] |= level
    return {key: value for key, value in document.items() if value != {}}


def free_to_change(document: dict[str, Any], frame: Mapping[str, Any]) -> None:
    """Take out of a problem's tables what these new keys of [frame] would leave without meaning."""
    own = document["frame"]
    if (system := str(frame.get("system", own["system"])).strip().casefold()) != own["system"].strip().casefold():
        document["frame"] = {key: value for key, value in own.items() if key in FrameInputs.model_fields}
        document["design"] = _without(document.get("design", {}), *_ESTIMATES)
        document["search"] = _without(document.get("search", {}), "vary")
        # A fuse target is dropped only where it has no meaning, or else a choice would pass by being spared it.
        point = known_systems().get(system)
        foreign = set(_FUSE_TARGETS) - {load_system(point).fuse_type.measure.key} if point else ()
        document["targets"] = {name: _without(level, *foreign) for name, level in document["targets"].items()}
    elif "vary" in document.get("search", {}):  # a key that the choice sets is no longer the search's to change
        document["search"]["vary"] = _without(document["search"]["vary"], *frame)


def _refuse_common_keys(problem: Problem, *tables: Mapping[str, Any]) -> None:
    frame, targets, search, design = tables
    for key in frame:
        if key in ("building", "site", "analysis", "records", "units", *Level.model_fields.keys() - set(_FUSE_TARGETS)):
            raise InputError(f"frame.{key} {_SAME_FOR_ALL}")
        homes = {"vary": "search.vary", **dict.fromkeys(_FUSE_TARGETS, f"targets.{next(iter(problem.targets))}.{key}")}
        if key in homes:
            raise InputError(f"frame.{key} is out of place. Write it as {homes[key]} = ...")
        if key == "frame":
            raise InputError("frame.frame is out of place. Put the keys of [frame] straight under the choice.")
    for name, level in targets.items():
        if name not in problem.targets:
            raise InputError(f"targets.{name} is not a hazard level here. {suggestion(name, problem.targets)}")
        for key in _table(level, f"targets.{name}").keys() & Level.model_fields.keys() - set(_FUSE_TARGETS):
            raise InputError(f"targets.{name}.{key} {_SAME_FOR_ALL} A choice may set rotation or stroke.")
    for key in search.keys() & type(problem.search).model_fields.keys() - {"vary"}:
        raise InputError(f"search.{key} {_SAME_FOR_ALL} A choice may set search.vary.")
    if "minimum_strength" in design:
        raise InputError(f"design.minimum_strength {_SAME_FOR_ALL}")


def _table(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{place} = {as_written(value)} must be a table.")
    return value


def _without(table: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key not in keys}
