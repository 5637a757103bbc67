"""Quantities as people write them, in base units. A ValueError's message is written to follow the value."""

import math
import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from fuseframe.parsing.numerals import NUMERAL, parse_number
from fuseframe.units import FOOT, GRAVITY, INCH, KIP, KSI, POUND

if TYPE_CHECKING:
    import pint


class _Dimension(NamedTuple):
    base_unit: str
    examples: tuple[str, str]


_DIMENSIONS = {
    "length": _Dimension("m", ("48 in", "1.2 m")),
    "area": _Dimension("m^2", ("18000 ft^2", "1700 m^2")),
    "force": _Dimension("N", ("1500 kip", "7000 kN")),
    "line load": _Dimension("N/m", ("230 plf", "3.3 kN/m")),
    "pressure": _Dimension("Pa", ("78 psf", "3.7 kPa")),
    "stiffness": _Dimension("N/m", ("140 kip/in", "25 kN/mm")),
    "stress": _Dimension("Pa", ("50 ksi", "355 MPa")),
    "mass": _Dimension("kg", ("50 lb", "25 kg")),
    "acceleration": _Dimension("m/s^2", ("0.4 g", "3.9 m/s2")),
    "time": _Dimension("s", ("1.2 s", "10 ms")),
}
# Spelt just so, these need no pint, which takes half a second to load.
_COMMON_SIZES = {
    "length": {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": INCH, "ft": FOOT},
    "area": {"m^2": 1.0, "m2": 1.0, "mm^2": 1e-6, "ft^2": FOOT**2, "ft2": FOOT**2},
    "force": {"N": 1.0, "kN": 1e3, "MN": 1e6, "t": 1e3 * GRAVITY, "kip": KIP},
    "line load": {"kN/m": 1e3, "plf": POUND * GRAVITY / FOOT, "klf": KIP / FOOT},
    "pressure": {"kPa": 1e3, "kN/m^2": 1e3, "kN/m2": 1e3, "psf": POUND * GRAVITY / FOOT**2},
    "stiffness": {"kN/m": 1e3, "kN/mm": 1e6, "kip/in": KIP / INCH},
    "stress": {"MPa": 1e6, "ksi": KSI},
    "mass": {"kg": 1.0, "t": 1e3, "lb": POUND},
    "acceleration": {"g": GRAVITY, "m/s^2": 1.0, "m/s2": 1.0},
    "time": {"s": 1.0, "ms": 0.001},
}
_WEIGHTS = ("force", "line load", "pressure")  # a mass stands for its weight in these
_NAME = r"[A-Za-z_µμ]+"
_FACTOR = rf"{_NAME}(?:(?:\^|\*\*)?[234]|[²³⁴])?"
_UNIT = re.compile(rf"{_FACTOR}(?:\s*[*/·]\s*{_FACTOR}){{0,2}}")
_QUANTITY = re.compile(rf"({NUMERAL})\s*([^\d\s.,+-].*)?")
_RATIO = re.compile(rf"({NUMERAL})\s*(%|rad|mrad)?", re.IGNORECASE)
_FEET, _INCHES = "(?:['\u2032\u2019]|ft|feet|foot)", "(?:[\"\u2033\u201d]|''|in|inch|inches)"
_FEET_AND_INCHES = re.compile(
    rf"(?:(\d+(?:\.\d+)?)\s*{_FEET}\s*-?\s*)?(?:(?:(\d+(?:\.\d+)?)(?:[\s-]+|(?![\d/])))?(?:(\d+)/([1-9]\d*))?\s*({_INCHES}))?",
    re.IGNORECASE,
)
# By their lower case, for when the letters as typed mean nothing, or something else: "KN", "FT", "mpa".
_USUAL = {
    name.lower(): name
    for name in (
        *("mm", "cm", "m", "in", "ft", "N", "kN", "MN", "kip", "kips", "lb", "lbs", "lbf", "kg", "kgf", "t", "tf"),
        *("Pa", "kPa", "MPa", "GPa", "psi", "ksi", "psf", "ksf", "plf", "klf", "s", "sec", "ms"),
    )
}
_USUAL |= {
    "k": "kip",
    "sf": "ft^2",
    "sqft": "ft^2",
    "sqm": "m^2",
    "tonf": "tf",
    "tonne": "t",
    "tonnes": "t",
    "gal": "(cm/s^2)",
    "g": "gravity",
}
_TONS = re.compile(r"\btons?\b", re.IGNORECASE)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry(on_redefinition="ignore")
    for definition in ("psf = lbf / ft ** 2", "ksf = kip / ft ** 2", "plf = lbf / ft", "klf = kip / ft"):
        registry.define(definition)
    return registry


def _spellings(unit: str) -> list[str]:
    """The spellings of a unit to try in pint: as typed, then in the usual letter case. Empty if it is no unit."""
    unit = re.sub(r"(?i)\bsq(?:uare|\.)? ?([a-z]+)", r"\1^2", unit.strip().rstrip("."))
    if not _UNIT.fullmatch(unit):
        return []
    typed = re.sub(r"(?<=[A-Za-z])([234])", r"^\1", unit).replace("·", "*")
    return [typed, re.sub(_NAME, lambda name: _USUAL.get(name[0].lower(), name[0].lower()), typed)]


def is_unit(text: str) -> bool:
    """Whether a text is made of the units that engineers use."""
    return bool(spellings := _spellings(text)) and all(
        name.lower() in _USUAL for name in re.findall(_NAME, spellings[0])
    )


def unit_size(unit: str, dimension: str) -> float:
    """The size of a unit in base units. `dimension` is a name such as "force", or a unit such as "m^4"."""
    return _COMMON_SIZES.get(dimension, {}).get(unit) or _size_by_pint(unit, dimension)


@lru_cache(maxsize=1024)
def _size_by_pint(unit: str, dimension: str) -> float:
    import pint

    base, is_known = _DIMENSIONS[dimension].base_unit if dimension in _DIMENSIONS else dimension, False
    if _TONS.search(unit):
        raise ValueError('could be in short, long or metric tons. Use "t" or "tf" for metric ones, or "kip".')
    for spelling in _spellings(unit):
        for weight in ("", "*gravity") if dimension in _WEIGHTS and is_unit(unit) else ("",):
            try:
                return float(_registry().Quantity(1.0, spelling + weight).to(base).magnitude)
            except pint.DimensionalityError:
                is_known = True
            except (pint.PintError, ValueError, TypeError):
                break
    raise ValueError(f"is not in a unit of {dimension}." if is_known else f'has the unknown unit "{unit}".')


def parse_quantity(value: object, dimension: str, mark: str | None = None) -> float:
    """The value in base units of a text such as "48 in", "3,5 m" or 12'-6".

    `mark` is the decimal mark, if that of its table is known.
    """
    text, cure = str(value).strip(), 'Write it as "{}" or "{}".'.format(*_DIMENSIONS[dimension].examples)
    imperial = _FEET_AND_INCHES.fullmatch(text) if dimension == "length" else None
    if imperial and any(imperial.groups()[:3]) and not (imperial[1] and float(imperial[2] or 0) >= 12):
        feet, inches, over, under = (float(each or 0) for each in imperial.groups()[:4])
        return feet * FOOT + (inches + over / (under or 1)) * INCH
    match = _QUANTITY.fullmatch(text)
    if match is None or (match[2] and not _spellings(match[2])):
        raise ValueError(f"is not a number followed by a unit. {cure}")
    if match[2] is None:
        raise ValueError(f"has no unit. {cure}")
    try:
        magnitude = _number(match[1], mark) * unit_size(match[2], dimension)
    except ValueError as error:
        raise ValueError(f"{error} {cure}") from None
    if not math.isfinite(magnitude):
        raise ValueError(f"is too large. {cure}")
    return magnitude


def _number(text: str, mark: str | None) -> float:
    """The number in a text. A point is a decimal mark, as in TOML, unless `mark` says otherwise."""
    return parse_number(text, mark or (None if "," in text else "."))


def parse_ratio(value: object) -> float:
    """The value of a bare ratio, or of a text such as "2 %" or "0.08 rad"."""
    match = _RATIO.fullmatch(str(value).strip())
    if match is None:
        raise ValueError('is not a ratio. Write it as 0.02 or "2 %".')
    return _number(match[1], None) / {"%": 100, "mrad": 1000}.get((match[2] or "").lower(), 1)
