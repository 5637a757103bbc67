"""A problem's [study]: its axes, and the cases that they span."""

import hashlib
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

from fuseframe.errors import suggestion
from fuseframe.limits import MOST_CASES
from fuseframe.problem.fields import as_written
from fuseframe.problem.problem import Problem
from fuseframe.problem.schema import ProblemTables
from fuseframe.problem.toml_text import folded

OPTIMIZED = "optimized"
METHODS = ("elf", "pbpd", "elf-strengthened", "pbpd-strengthened", OPTIMIZED)
METHOD = ("method",)
_SHORT_NAMES = {"seed": ("search", "seed"), "system": ("frame", "system")}
_TABLES = [name for name in ProblemTables.model_fields if name not in ("name", "units", "choices", "study")]
_LONGEST_NAME = 80

Key = tuple[str, ...]
Label = str | float


class Option(NamedTuple):
    """One value of an axis, and the keys of the problem that it sets."""

    label: Label
    changes: dict[Key, Any]


class Case(NamedTuple):
    """One combination of a study's axes."""

    name: str  # of its folder
    labels: dict[str, Label]  # by axis
    method: str
    changes: dict[Key, Any]  # to the problem


def cases_of(problem: Problem) -> list[Case]:
    """The study's cases: every combination of its axes, with the last axis changing fastest."""
    try:
        axes = _axes(problem.study)
    except ValueError as error:
        raise problem.error(f"study.{error}") from None
    if (count := math.prod(map(len, axes.values()))) > MOST_CASES:
        raise problem.error(f"study has {count:,} cases, and the limit is {MOST_CASES:,}. Split it into several files.")
    cases = []
    for options in product(*axes.values()):
        labels = {axis: option.label for axis, option in zip(axes, options, strict=True)}
        changes = {key: value for option in options for key, value in option.changes.items()}
        name = "_".join(f"{axis.rpartition('.')[2]}-{label}" for axis, label in labels.items()).replace("method-", "")
        name = re.sub(r"[^a-z0-9_.-]+", "", name.lower())[:_LONGEST_NAME].strip(".-")
        cases.append(Case(name, labels, changes.pop(METHOD, OPTIMIZED), changes))
    uses = Counter(case.name for case in cases)
    return [case if uses[case.name] == 1 else case._replace(name=f"{case.name}_{_tag(case)}") for case in cases]


def _tag(case: Case) -> str:
    return hashlib.sha256(repr(case.labels).encode()).hexdigest()[:6]


def _axes(study: Mapping[str, Any]) -> dict[str, list[Option]]:
    axes, owners = dict[str, list[Option]](), dict[Key, str]()
    for written, values in _leaves(study):
        key = folded_key(written)
        name = ".".join(key)
        if not isinstance(values, list) or not values:
            raise ValueError(f"{name} = {as_written(values)} must be a list of the values to try, in [ ].")
        is_group = len(key) == 1 and key[0] not in _TABLES and all(isinstance(value, dict) for value in values)
        if is_group:
            options = [_group(name, number, table) for number, table in enumerate(values, 1)]
        else:
            options = [Option(_label(value), _change(key, value, "")) for value in values]
        if repeated := [label for label, uses in Counter(option.label for option in options).items() if uses > 1]:
            raise ValueError(f"{name} has {as_written(repeated[0])} twice. Take one out.")
        for changed in dict.fromkeys(key for option in options for key in option.changes):
            if changed in owners:
                raise ValueError(f"{name} sets {'.'.join(changed)}, and so does study.{owners[changed]}. Keep one.")
            owners[changed] = name
        axes[name] = options
    if not axes:
        raise ValueError("method, or any other key to vary, is missing. `fuseframe new ebf-study` writes an example.")
    return axes


def _group(name: str, number: int, table: dict[str, Any]) -> Option:
    """An option in which several keys change together."""
    leaves = {folded_key(key): value for key, value in _leaves(table)}
    label = _label(leaves.pop(("label",), number))
    changes = [_change(key, value, f"{name}[{number}].") for key, value in leaves.items()]
    return Option(label, {key: value for change in changes for key, value in change.items()})


def _change(key: Key, value: Any, place: str) -> dict[Key, Any]:
    if key == METHOD:
        if (method := str(value).strip().lower()) not in METHODS:
            raise ValueError(
                f"{place}method has {as_written(value)}, which is not known. {suggestion(method, METHODS)}"
            )
        return {key: method}
    key = _SHORT_NAMES.get(".".join(key), key)
    if key[0] not in _TABLES:
        cure = suggestion(key[0], [*METHOD, *_SHORT_NAMES, *_TABLES])
        raise ValueError(f"{place}{'.'.join(key)} is not a key of the problem, such as building.storeys. {cure}")
    return {key: folded(value, key)}


def _leaves(table: Mapping[str, Any], place: Key = ()) -> Iterator[tuple[Key, Any]]:
    for written, value in table.items():
        key = (*place, *written.split("."))
        yield from _leaves(value, key) if isinstance(value, dict) else [(key, value)]


def folded_key(written: Key) -> Key:
    """A key as the problem's tables spell it: in lower case, but for names that are the user's."""
    key: Key = ()
    for place, part in enumerate(written, 1):
        key += tuple(folded({part: {} if place < len(written) else None}, key))
    return key


def _label(value: Any) -> Label:
    return value if type(value) in (str, int, float) else as_written(value)


def apply_changes(document: dict[str, Any], changes: Mapping[Key, Any]) -> None:
    """Set these keys in a problem's tables, adding any table that is missing."""
    for (*tables, last), value in changes.items():
        table = document
        for name in tables:
            if not isinstance(table.get(name), dict):
                table[name] = {}
            table = table[name]
        table[last] = value
