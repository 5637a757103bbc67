"""Units, and how results show them. Inside, everything is N, m, kg and s."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
UnitSystem: TypeAlias = Literal["us", "si"]

GRAVITY = 9.80665
INCH = 0.0254
FOOT = 12 * INCH
POUND = 0.45359237
KIP = 1000 * POUND * GRAVITY
KSI = KIP / INCH**2


class DisplayUnit(NamedTuple):
    """A unit in which results are shown: its label, its size in base units, and the decimals to print."""

    label: str
    size: float
    decimals: int


# For each kind of result: its US unit, then its SI unit.
_DISPLAY = {
    "force": (DisplayUnit("kip", KIP, 1), DisplayUnit("kN", 1e3, 0)),
    "moment": (DisplayUnit("kip-ft", KIP * FOOT, 1), DisplayUnit("kN-m", 1e3, 0)),
    "length": (DisplayUnit("ft", FOOT, 1), DisplayUnit("m", 1, 2)),
    "size": (DisplayUnit("in", INCH, 2), DisplayUnit("mm", 1e-3, 0)),
    "stroke": (DisplayUnit("in", INCH, 2), DisplayUnit("mm", 1e-3, 1)),
    "stiffness": (DisplayUnit("kip/in", KIP / INCH, 0), DisplayUnit("kN/mm", 1e6, 1)),
    "area": (DisplayUnit("in2", INCH**2, 2), DisplayUnit("mm2", 1e-6, 0)),
    "stress": (DisplayUnit("ksi", KSI, 1), DisplayUnit("MPa", 1e6, 1)),
    "inertia": (DisplayUnit("in4", INCH**4, 3), DisplayUnit("cm4", 1e-8, 2)),
    "mass": (DisplayUnit("lb", POUND, 1), DisplayUnit("kg", 1, 1)),
    "weight": (DisplayUnit("kip", 1000 * POUND, 2), DisplayUnit("t", 1e3, 2)),
    "drift": (DisplayUnit("%", 0.01, 2),) * 2,
    "share": (DisplayUnit("%", 0.01, 3),) * 2,
    "acceleration": (DisplayUnit("g", GRAVITY, 2),) * 2,
    "energy": (DisplayUnit("kip-ft", KIP * FOOT, 1), DisplayUnit("kJ", 1e3, 1)),
    "rotation": (DisplayUnit("rad", 1, 3),) * 2,
    "ratio": (DisplayUnit("", 1, 3),) * 2,
    "proportion": (DisplayUnit("", 1, 2),) * 2,  # of a section, whatever its forces
    "count": (DisplayUnit("", 1, 0),) * 2,
}


def display_unit(kind: str, system: UnitSystem) -> DisplayUnit:
    """The unit in which a system of units shows a kind of result, such as "force"."""
    return _DISPLAY[kind][system == "si"]


def show(value: float, kind: str, system: UnitSystem, *, label: bool = True) -> str:
    """A value in base units, as text in the problem's units."""
    unit = display_unit(kind, system)
    number = f"{value / unit.size:,.{unit.decimals}f}"
    return f"{number} {unit.label}".strip() if label else number
