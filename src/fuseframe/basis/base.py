"""What a design basis must say. docs/development/add-a-code.md is its manual."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import ClassVar, NamedTuple

from fuseframe.basis.devices import DeviceRules
from fuseframe.basis.links import LinkRules
from fuseframe.basis.members import MemberCode
from fuseframe.basis.n2 import Oscillator
from fuseframe.basis.segments import SegmentRules
from fuseframe.codes import aisc360, asce7
from fuseframe.codes.terms import Combination, SystemCoefficients
from fuseframe.engines.linear import LinearFrame
from fuseframe.problem.problem import Problem
from fuseframe.units import Array, UnitSystem


class SystemKind(Enum):
    """The kinds of system that a basis may have factors for."""

    ECCENTRICALLY_BRACED = auto()
    REPLACEABLE_LINK = auto()
    SPECIAL_TRUSS = auto()
    ALUMINIUM_LINK_TRUSS = auto()


@dataclass(frozen=True)
class ElfForces:
    """A code's equivalent lateral forces on one frame, with the torsion factor and without the redundancy factor."""

    period: float
    response_coefficient: float
    exponent: float
    storey_forces: Array
    is_modal: bool = False  # then the forces are those that give the combined storey shears, and there is no exponent

    @property
    def base_shear(self) -> float:
        return float(self.storey_forces.sum())

    @cached_property
    def storey_shears(self) -> Array:
        return self.storey_forces[::-1].cumsum()[::-1]


class Clauses(NamedTuple):
    """The citations for the checks of a frame."""

    gravity: str
    seismic: str
    strength: str
    drift: str
    stability: str
    irregularity: str
    rotation: str | None  # None where the code has no inelastic design drift
    capacity: str
    members: str
    regular_storeys: str = "ASCE 7-16 Table 12.3-2"  # the source of the limits on weak and soft storeys


def hinge_moment_share(axial_ratio: float) -> float:
    """The share of its plastic moment that a column's hinge keeps at P/Py. AISC 360 H1 serves under every code."""
    return aisc360.moment_share_left(axial_ratio)


class DesignBasis(ABC):
    """A family of codes, set up for one building and one system.

    Where a code has no rule of its own, the defaults here are those of ASCE 7-16 and AISC 360-16.
    """

    code: ClassVar[str]  # as site.code names it
    clauses: ClassVar[Clauses]
    systems: ClassVar[Mapping[SystemKind, SystemCoefficients]]

    # Loads

    period_cap: float  # the longest period at which the forces for strength are found
    redundancy: float = 1.0
    gravity_combinations: tuple[Combination, ...]
    seismic_combinations: tuple[Combination, ...]
    capacity_combinations: tuple[Combination, ...]  # beside the fuses' hardened forces
    capacity_factor: float | None = None  # on the least Omega times the code's forces, where the code designs so

    # Resistances. A basis has the rules of each family of systems that it has factors for.

    members: MemberCode
    resistance_factor: float = aisc360.PHI  # on a fuse's nominal strength
    hinge_resistance_factor: float = aisc360.PHI  # on the base hinges' work in PBPD
    moment_gradient_factor = staticmethod(aisc360.moment_gradient_factor)
    links: LinkRules
    segments: SegmentRules
    devices: DeviceRules

    # Limits

    drift_limit: float
    drift_amplification: float  # from the elastic drift to the design drift
    overstrength_spread: float = math.inf  # the greatest Omega over the least
    # True if only the extreme kind is forbidden, False if both kinds are, and None if neither is.
    forbids_weak_storeys: bool | None = None
    forbids_soft_storeys: bool | None = None
    weak_storey_share: float = asce7.WEAK_STOREY_SHARE
    weak_storey_strength = staticmethod(asce7.weak_storey_strength)
    soft_storey_stiffness = staticmethod(asce7.soft_storey_stiffness)
    # The roof's displacement at a multiple of the site spectrum, where the code has a pushover method.
    target_displacement: Callable[[Oscillator, float], float] | None = None

    def __init__(self, problem: Problem, coefficients: SystemCoefficients) -> None:
        building, self.coefficients = problem.building, coefficients
        self._weights = building.frame_weights * building.torsion_factor
        self._heights, self._weight = building.floor_heights, float(self._weights.sum())

    @abstractmethod
    def strength_forces(self, computed_period: float) -> ElfForces:
        """The lateral forces for the strength of a frame with that first period."""

    @abstractmethod
    def drift_forces(self, computed_period: float) -> ElfForces:
        """The lateral forces for its drift."""

    def analysed_forces(self, frame: LinearFrame, period: float, by_floor: bool) -> tuple[ElfForces, ElfForces]:
        """A frame's forces for strength and for drift. With `by_floor` its fuses carry floor forces, not shears."""
        return self.strength_forces(period), self.drift_forces(period)

    def stability(self, gravity: Array, elastic_drift: Array, shear: Array) -> Array:
        """Each storey's stability coefficient, theta."""
        return asce7.stability_coefficient(gravity, elastic_drift, shear)

    def stability_limit(self, shear_ratio: Array) -> Array:
        """The greatest theta of each storey, from its shear over its strength."""
        return asce7.stability_limit(self.coefficients, shear_ratio)

    def amplifier(self, stability: Array, frame: LinearFrame, forces: ElfForces) -> Array:
        """The factor for P-delta on each storey's shear and drift."""
        return asce7.p_delta_amplifier(stability)

    @property
    @abstractmethod
    def description(self) -> str:
        """The code and its parameters, for the report."""

    @abstractmethod
    def warnings(self, units: UnitSystem) -> list[str]:
        """What the user should know about how the code applies to this building."""

    def _spread(self, period: float, coefficient: float, exponent: float) -> ElfForces:
        shares = asce7.vertical_distribution(self._weights, self._heights, exponent)
        return ElfForces(period, coefficient, exponent, shares * coefficient * self._weight)
