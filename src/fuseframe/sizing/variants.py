"""A system's variants: the same system with other values of its variables, other targets or other options.

Here and elsewhere in sizing, `singledispatch` lets the adapter of a released extension keep that class's overrides.
"""

import json
from collections.abc import Mapping, Sequence
from functools import singledispatch
from itertools import product
from typing import Any

import numpy as np

from fuseframe.errors import InputError, suggestion
from fuseframe.problem.schema import Level
from fuseframe.sizing.caching import per_system
from fuseframe.sizing.system import System


class _Origin:
    """Where a system came from."""

    def __init__(self, system: System) -> None:
        self.root = system  # the system as the problem file gives it
        self.choices: Mapping[str, Any] = {}
        self.known = {"{}": system}  # a root's variants, by their choices


@per_system
def _origin(system: System) -> _Origin:
    return _Origin(system)


def choices_of(system: System) -> Mapping[str, Any]:
    """The keys of [frame] in which a system differs from its problem file, with their values."""
    return _origin(system).choices


@singledispatch
def variant(system: System, choices: Mapping[str, Any]) -> System:
    """The problem file's system, with these values in place of its own keys of [frame]."""
    root, key = _origin(system).root, json.dumps(dict(choices), sort_keys=True, default=str) if choices else "{}"
    known = _origin(root).known
    if key not in known:
        for name in choices.keys() - set(system.variables):
            offer = suggestion(name, system.variables) if system.variables else "It has none."
            raise root.problem.error(f"frame.{name} is not one of this system's variables. {offer}")
        made = type(root)(root.problem.model_copy(update={"frame": {**root.problem.frame, **choices}}))
        _origin(made).root, _origin(made).choices = root, dict(choices)
        known[key] = made
    return known[key]


@singledispatch
def varied(system: System, targets: Mapping[str, Level] | None = None, **design_options: Any) -> System:
    """The same system, for other targets or other keys of [design]."""
    problem = _origin(system).root.problem
    changes = {"design": problem.design.model_copy(update=design_options), "targets": targets or problem.targets}
    return variant(type(system)(problem.model_copy(update=changes)), choices_of(system))


@singledispatch
def search_variants(system: System) -> dict[tuple[int, ...], System]:
    """Every combination of [search.vary], by the index of each variable's option. The system itself is among them."""
    try:
        options = [_options(system, name, values) for name, values in system.problem.search.vary.items()]
        return {
            indices: variant(
                system,
                {name: value for own, at in zip(options, indices, strict=True) for name, value in own[at].items()},
            )
            for indices in product(*(range(len(own)) for own in options))
        }
    except InputError as error:
        raise InputError(str(error).replace(": frame.", ": in search.vary, ")) from None


def _options(system: System, name: str, values: Sequence[Any]) -> list[dict[str, Any]]:
    """The choices for one variable, without repeats. Its value in the problem file is the empty choice."""

    def value_in(each: System) -> str:
        value = np.asarray(getattr(each.inputs, name))
        return str((value.round(9) if value.dtype.kind == "f" else value).tolist())  # 3 ft is 36 in

    by_value = {value_in(variant(system, {name: value})): {name: value} for value in values}
    return list((by_value | {value_in(system): {}}).values())
