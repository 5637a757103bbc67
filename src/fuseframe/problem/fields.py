"""Field types for input tables. A validator's message completes a sentence that begins `key = value`."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationInfo

from fuseframe.errors import suggestion
from fuseframe.parsing.quantities import parse_quantity, parse_ratio

Parser = Callable[[Any], float]


class Table(BaseModel):
    """A TOML table. Validation takes the number of storeys from its context."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def quantity(dimension: str, *, allow_zero: bool = False, within: tuple[str, str] | None = None) -> Parser:
    """A parser of text such as "12 ft". `within`, far wider than real use, catches a slip of the unit."""

    def parse(value: Any) -> float:
        number = parse_quantity(value, dimension)
        if number < 0 or (number == 0 and not allow_zero):
            raise ValueError("must not be negative." if allow_zero else "must be greater than zero.")
        if within and not parse_quantity(within[0], dimension) <= number <= parse_quantity(within[1], dimension):
            raise ValueError(f"is outside {within[0]} to {within[1]}. Check the number and its unit.")
        return number

    return parse


def ratio_up_to(highest: float, *, allow_zero: bool = False) -> Parser:
    def parse(value: Any) -> float:
        number = parse_ratio(value)
        if number > highest:
            percent = f' For a percentage, write "{number:g} %".' if number / 100 <= highest else ""
            raise ValueError(f"is over {highest:g}, the most that it can be.{'' if '%' in str(value) else percent}")
        if number < 0 or (number == 0 and not allow_zero):
            raise ValueError("must not be negative." if allow_zero else "must be greater than zero.")
        return number

    return parse


def spread_over_storeys(value: Any, storeys: int | None) -> list[Any]:
    """A list with an entry for each storey, from one value, a list from the bottom up, or { typical, roof }."""
    if isinstance(value, list):
        if storeys is not None and len(value) != storeys:
            raise ValueError(
                f"has {len(value)} entries, but the building has {storeys} storeys. Give one value, "
                "a list with one for each storey, or { typical = ..., roof = ... }."
            )
        return value
    if isinstance(value, dict):
        for key in value.keys() - {"typical", "roof"}:
            raise ValueError(f'has the unknown key "{key}". {suggestion(key, ("typical", "roof"))}')
        if len(value) != 2:
            raise ValueError("needs both keys: { typical = ..., roof = ... }.")
        return [value["typical"]] * ((storeys or 2) - 1) + [value["roof"]]
    return [value] * (storeys or 1)


@dataclass(frozen=True)
class PerStorey:
    """A validator for a key that has a value in each storey."""

    parse: Callable[[Any], Any]

    def __call__(self, value: Any, info: ValidationInfo) -> tuple[Any, ...]:
        parsed = []
        for entry in spread_over_storeys(value, (info.context or {}).get("storeys")):
            try:
                parsed.append(self.parse(entry))
            except ValueError as error:
                raise ValueError(
                    str(error) if entry is value else f"holds {as_written(entry)}, which {error}"
                ) from None
        return tuple(parsed)


def per_storey(parse: Callable[[Any], Any]) -> PlainValidator:
    return PlainValidator(PerStorey(parse))


def folded(text: str) -> str:
    return "".join(text.casefold().replace("-", " ").split())


class Choice:
    """A validator for a key that is one of some words, whatever its letter case, spaces and hyphens."""

    def __init__(self, choices: Iterable[str]) -> None:
        self.known = {folded(choice): choice for choice in choices}

    def __call__(self, value: Any) -> str:
        if not isinstance(value, str) or folded(value) not in self.known:
            raise ValueError(f"is not known here. {suggestion(str(value), self.known.values())}")
        return self.known[folded(value)]


def one_of(choices: Iterable[str]) -> PlainValidator:
    return PlainValidator(Choice(choices))


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def as_written(value: Any) -> str:
    """A value roughly as TOML spells it, cut short if long."""
    if isinstance(value, list):
        text = f"[{', '.join(map(as_written, value))}]"
    elif isinstance(value, dict):
        text = f"{{ {', '.join(f'{key} = {as_written(entry)}' for key, entry in value.items())} }}"
    elif isinstance(value, bool) or (isinstance(value, float) and not math.isfinite(value)):
        text = str(value).lower()
    else:
        text = f'"{value}"' if isinstance(value, str) else str(value)
    return text if len(text) <= 70 else text[:66] + " ..."


Number = Annotated[float, Field(strict=True, gt=0)]
Count = Annotated[int, Field(strict=True, ge=1)]
NonNegative = Annotated[int, Field(strict=True, ge=0)]
Flag = Annotated[bool, Field(strict=True)]
Length = Annotated[float, PlainValidator(quantity("length", within=("0.1 m", "100 m")))]
Period = Annotated[float, PlainValidator(quantity("time", within=("0.02 s", "30 s")))]
Drift = Annotated[float, PlainValidator(ratio_up_to(0.1))]
Rotation = Annotated[float, PlainValidator(ratio_up_to(0.3))]
Stroke = Annotated[float, PlainValidator(quantity("length", within=("0.5 mm", "1 m")))]
StoreyLengths = Annotated[tuple[float, ...], per_storey(quantity("length", within=("0.1 m", "100 m")))]
