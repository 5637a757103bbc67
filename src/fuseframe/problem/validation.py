"""Read TOML into tables, and turn every fault into a line that names the file, the key and the cure."""

import copy
import tomllib
from contextlib import suppress
from difflib import get_close_matches
from functools import reduce
from itertools import takewhile
from operator import getitem
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from fuseframe.errors import InputError, suggestion
from fuseframe.parsing.text import read_text
from fuseframe.problem.fields import as_written
from fuseframe.problem.toml_text import parsed

FORMAT = 1
TableT = TypeVar("TableT", bound=BaseModel)

_WRONG_TYPE = {
    "int_type": "a whole number, without quotes",
    "float_type": "a number, without quotes or a unit",
    "finite_number": "a finite number",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list in [ ]",
    "dict_type": "a table",
    "model_type": "a table",
}


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """The tables of a problem or design file's text, without `format`, which is checked."""
    try:
        document = parsed(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path}: is not valid TOML: {error}. Text and quantities go in straight quotes, as in "12 ft", and a bare '
            "number takes a decimal point."
        ) from None
    except RecursionError:
        raise InputError(f"{path}: has lists or tables nested far too deeply. Check its brackets.") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if "format" not in document:
        raise InputError(f"{path}: format is missing. Put format = {FORMAT} on the first line.")
    version = document.pop("format")
    if str(version) != str(FORMAT):
        raise InputError(
            f"{path}: format = {as_written(version)} is not one that this version reads. "
            f"Write format = {FORMAT}, or upgrade fuseframe if the file comes from a later one."
        )
    return document


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(read_text(path), path)


def validate(table: type[TableT], data: Any, path: Path, storeys: int | None, place: tuple[str, ...] = ()) -> TableT:
    """A validated table, or an InputError with a line for each fault. `place` is where it sits in the file."""
    try:
        return table.model_validate(data, context={"storeys": storeys})
    except ValidationError as error:
        faults = error.errors()
        faults += _faults_between_keys(table, data, storeys, faults)
        # pydantic also calls a list too short when its entries are what is wrong.
        parents = {fault["loc"][:-1] for fault in faults}
        faults = [fault for fault in faults if fault["type"] != "too_short" or fault["loc"] not in parents]
        raise InputError("\n".join(f"{path}: {_describe(fault, table, place)}" for fault in faults)) from None


def _faults_between_keys(
    table: type[BaseModel], data: Any, storeys: int | None, faults: list[ErrorDetails]
) -> list[ErrorDetails]:
    """The faults of a table's own rules, which pydantic tries only once each of its keys is sound."""
    rest, dropped = copy.deepcopy(data), set[str]()
    for fault in faults:
        keys = list(takewhile(lambda part: isinstance(part, str), fault["loc"]))
        with suppress(LookupError, TypeError):
            if fault["type"] != "missing":
                del reduce(getitem, keys[:-1], rest)[keys[-1]]
                dropped |= {
                    str(keys[-1]),
                    *get_close_matches(str(keys[-1]), _table_at(table, fault["loc"][:-1]).model_fields, 1),
                }
    try:
        table.model_validate(rest, context={"storeys": storeys})
    except ValidationError as error:
        known = {fault["loc"] for fault in faults}
        return [
            fault
            for fault in error.errors()
            if fault["type"] == "value_error" and fault["loc"] not in known
            if not any(key.replace("_", " ") in fault["msg"].replace("_", " ") for key in dropped)
        ]
    return []


def _describe(fault: ErrorDetails, table: type[BaseModel], place: tuple[str, ...]) -> str:
    location, kind = fault["loc"], fault["type"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in (*place, *location)).lstrip(".")
    if kind == "extra_forbidden":
        known = _table_at(table, location[:-1]).model_fields
        return f"{key} is not a known key. {suggestion(str(location[-1]), known)}"
    if kind == "missing":
        field = _table_at(table, location[:-1]).model_fields.get(str(location[-1]))
        example = f", as in {location[-1]} = {field.examples[0]}" if field and field.examples else ""
        return f"{key} is missing. Add it{example}."
    stated = f"{key} = {as_written(fault['input'])}"
    if kind == "value_error":
        cause = str(fault["ctx"]["error"])
        # A rule over a whole table starts its message with the key at fault.
        return f"{key}{cause}".lstrip(".") if cause.startswith(".") else f"{stated} {cause}"
    if kind in _WRONG_TYPE:
        return f"{stated} must be {_WRONG_TYPE[kind]}."
    return f"{stated} {fault['msg'].removeprefix('Input ').removeprefix('Tuple ').replace(' after validation', '')}."


def _table_at(table: type[BaseModel], location: tuple[int | str, ...]) -> type[BaseModel]:
    for part in location:
        if field := table.model_fields.get(str(part)):
            options = (field.annotation, *get_args(field.annotation))
            table = next((t for t in options if isinstance(t, type) and issubclass(t, BaseModel)), table)
    return table
