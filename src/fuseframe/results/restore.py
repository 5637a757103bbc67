"""Rebuild a run's result from the JSON that it stored, with no analysis."""

import math
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from fuseframe.assessment.verdict import Verdict
from fuseframe.codes.check import Check
from fuseframe.codes.labelled_check import LabelledCheck
from fuseframe.results.base import FrozenMapping
from fuseframe.results.optimize import OptimizeResult
from fuseframe.sizing.description import Detail


def restored_result(data: dict[str, Any], verdict: Verdict) -> OptimizeResult:
    """The result whose `to_dict()` gave `data`, in this version or an earlier one."""
    return _restored(OptimizeResult, data | {"recommended": data["recommended"] | dict(verdict.result_fields())})


def _restored(kind: Any, data: Any) -> Any:
    """The inverse of `plain`. A list or a table that an earlier version did not store is empty."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        options = [each for each in arguments if each is not NoneType]
        return data if data is None or len(options) > 1 else _restored(options[0], data)
    if origin is tuple:
        return tuple(_restored(arguments[0], each) for each in data or ())
    if origin is Mapping:
        return FrozenMapping({key: _restored(arguments[1], each) for key, each in (data or {}).items()})
    if kind is Check:
        return _restored_check(data)
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind, localns={"Detail": Detail})
        required = {each.name for each in fields(kind) if each.default is MISSING is each.default_factory}
        return kind(**{name: _restored(hints[name], data.get(name)) for name in hints.keys() & {*required, *data}})
    if kind is float and data is None:
        return math.nan
    return kind(data) if isinstance(kind, type) and issubclass(kind, Path | Enum) else data


def _restored_check(data: dict[str, Any]) -> Check:
    """The first release stored a check's label alone, and an extension may have chosen any label."""
    terms = (
        data["rule"],
        data["clause"],
        _restored(float, data["demand"]),
        _restored(float, data["capacity"]),
        data["kind"],
    )
    if "role" in data and (check := Check(data["role"], data["storey"], *terms)).member == data["member"]:
        return check
    return LabelledCheck(data["member"], *terms)
