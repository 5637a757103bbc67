"""`fuseframe schema`: the JSON Schema of a problem file, with which an editor completes its keys."""

import json
from pathlib import Path
from types import NoneType
from typing import Any, get_args, get_origin

from pydantic import BaseModel, PlainValidator
from pydantic.fields import FieldInfo

from fuseframe.parsing.text import write_text
from fuseframe.problem.fields import Choice, PerStorey
from fuseframe.problem.records import RecordGroup
from fuseframe.problem.schema import ProblemTables
from fuseframe.problem.site import EuropeanSite, IndianSite, Site
from fuseframe.problem.validation import FORMAT
from fuseframe.systems.registry import known_systems, load_system
from fuseframe.workflows.common.arguments import PathLike

Schema = dict[str, Any]
_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string"}
_FILE: Schema = {"description": 'A CSV or xlsx file, as in "a.csv" or { file = "a.xlsx", sheet = "A" }.'}


def schema(out: PathLike | None = None) -> Schema:
    """Give the JSON Schema of a problem file, with the keys of every installed system.

    Units and ranges are left to fuseframe's own checks.

    Args:
        out: A JSON file to write it to.

    Returns:
        The schema.
    """
    systems = {name: _table(load_system(point).table) for name, point in known_systems().items()}
    whole = _table(ProblemTables)
    building = whole["properties"]["building"]
    building["properties"]["table"] = _FILE
    building["anyOf"] = [{"required": building.pop("required")}, {"required": ["table", "frames"]}]
    whole["properties"]["catalogue"]["properties"]["sections"] = {
        "anyOf": [whole["properties"]["catalogue"]["properties"]["sections"], _FILE | {"type": ["string", "object"]}]
    }
    whole["properties"]["targets"]["additionalProperties"]["required"].remove("scale")  # DBE and MCE have a default
    group = _table(RecordGroup) | {"type": ["string", "object"]}
    whole["properties"]["records"]["properties"]["files"] = {"anyOf": [group, {"type": "array", "items": group}]}
    for frame in systems.values():
        frame["required"].remove("tributary_width")  # a table of storeys may give it
    whole["properties"] |= {
        "format": {"const": FORMAT},
        "site": {"anyOf": [_table(each) for each in (Site, EuropeanSite, IndianSite)]},
        "frame": {
            "type": "object",
            "required": ["system"],
            "properties": {"system": {"enum": list(systems)}},
            "allOf": [
                {"if": {"properties": {"system": {"const": name}}, "required": ["system"]}, "then": frame}
                for name, frame in systems.items()
            ],
        },
    }
    whole["required"].insert(0, "format")
    document = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "A fuseframe problem", **whole}
    if out is not None:
        write_text(Path(out), json.dumps(document, indent=1) + "\n")
    return document


def _table(model: type[BaseModel]) -> Schema:
    return {
        "type": "object",
        "properties": {key: _field(field) for key, field in model.model_fields.items()},
        "required": [key for key, field in model.model_fields.items() if field.is_required()],
        "additionalProperties": False,
    }


def _field(field: FieldInfo) -> Schema:
    found = _value(field.annotation, field.metadata)
    if field.examples:
        found["description"] = f"As in {field.examples[0]}"
    # A quantity's default is in base units, and not as it would be written.
    if type(field.default) in _TYPES and found.keys() & {"type", "enum"}:
        found["default"] = field.default
    return found


def _value(annotation: Any, metadata: list[Any]) -> Schema:
    arguments = [each for each in get_args(annotation) if each is not NoneType]
    if hasattr(annotation, "__metadata__"):
        return _value(arguments[0], arguments[1:])
    for validator in (each.func for each in metadata if hasattr(each, "func")):
        if isinstance(validator, Choice):
            return {"enum": list(validator.known.values())}
        if isinstance(validator, PerStorey):
            return _by_storey(_value(Any, [PlainValidator(validator.parse)]))
        if get_origin(annotation) is not dict:
            return {}
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return _table(annotation)
    if get_origin(annotation) is dict:
        return {"type": "object", "additionalProperties": _value(arguments[1], [])}
    if get_origin(annotation) is tuple:
        return {"type": "array", "items": _value(arguments[0], [])}
    if len(arguments) == 1:
        return _value(arguments[0], [])
    return {"type": _TYPES[annotation]} if annotation in _TYPES else {}


def _by_storey(one: Schema) -> Schema:
    one = one or {"type": ["string", "number"]}
    pair = {"type": "object", "properties": {"typical": one, "roof": one}, "additionalProperties": False}
    return {"anyOf": [one, {"type": "array", "items": one}, pair]}
