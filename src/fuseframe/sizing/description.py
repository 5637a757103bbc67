"""The values with which a system describes its fuses, its mechanism, and how the code's rules apply to it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fuseframe.codes.check import role_of
from fuseframe.problem.measures import ROTATION, Measure
from fuseframe.problem.schema import Building
from fuseframe.units import Array

CLOSEST_STIFFENERS = 0.05  # that leave room to weld (assumed)


class FuseType(NamedTuple):
    """What a system's fuses are called, and how their demand is measured."""

    name: str  # in messages, as in "link"
    measure: Measure = ROTATION  # or STROKE, which then stands for "rotation" throughout
    counts_fatigue: bool = False  # their springs have a fatigue line

    @property
    def role(self) -> str:
        """The role of the fuses' checks, as in "links"."""
        return role_of(self.name)


class FuseStrength(NamedTuple):
    """The strengths of one fuse, as forces."""

    nominal: float  # what the mechanism counts on
    design: float  # what the code's forces are held against
    overstrength: float  # over the fuse's analysed force, this is Omega in a code that has one

    @classmethod
    def factored(cls, nominal: float, resistance_factor: float) -> "FuseStrength":
        """A fuse's strengths, where its design strength and overstrength are both a factor times the nominal one."""
        return cls(nominal, resistance_factor * nominal, resistance_factor * nominal)


class Mechanism(NamedTuple):
    """The plastic mechanism of a frame. Its arrays have an entry for each storey."""

    kinematic_ratios: Array  # fuse rotation per unit of plastic drift
    fuse_force_ratios: Array  # fuse force per unit of storey shear
    yield_drift: float  # PBPD's first estimate
    loop_area_ratio: float = 1.0  # eta: the area of the hysteresis loops over that of elastic-plastic ones
    racks: bool = True  # all storeys drift alike; if not, the floors move as one, and a fuse carries its floor's force

    def sways(self, building: Building) -> Array:
        """Each storey's sway, per unit of plastic drift."""
        return np.array(building.storey_height) * (self.racks | (np.arange(building.storeys) == 0))


class DesignRules(NamedTuple):
    """How the rules of the code, of PBPD and of the fuses' source apply to a system."""

    limit_source: str = "assumed"  # the citation for `System.fuse_limits`
    sway_limit: float = math.inf  # on any storey's mean sway, at every hazard level, where the fuses' tests set one
    resistance_factor: float | None = None  # on the fuses' nominal strength in PBPD, in place of the basis's
    fuses_take_all_shear: bool = True  # under the code's forces, whatever the analysis gives them
    tapers_fuses: bool = False  # no fuse may be weaker than the one above it
    remedy: str | None = None  # what to change if the strongest fuse is too weak; with None, a nearest miss is shown
    # The rest are for a code whose capacity design multiplies its forces by the least overstrength, Omega.
    uniform_overstrength: bool = True  # its limit on the spread of Omega is held, and not only advised
    always_designs_for_mechanism: bool = False  # members resist the fuses' hardened forces instead
    capacity_multiple: Callable[[float], float] | None = None  # from the least Omega, in place of the code's factor


@dataclass(frozen=True)
class Detail:
    """One cell of the fuse schedule.

    Attributes:
        name: The column's heading.
        value: Text, or a number in SI units.
        kind: "text", or what the number measures, such as "force" or "size".
    """

    name: str
    value: float | str
    kind: str = "text"
