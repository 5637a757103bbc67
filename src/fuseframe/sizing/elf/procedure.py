"""What a seismic code must say about one frame."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

from fuseframe.codes import asce7
from fuseframe.codes.asce7 import Combination, SystemCoefficients
from fuseframe.engines.linear import LinearFrame
from fuseframe.problem.schema import Building
from fuseframe.units import Array, UnitSystem


@dataclass(frozen=True)
class ElfForces:
    """With the torsion factor, and without the redundancy factor."""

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
    gravity: str
    seismic: str
    strength: str
    drift: str
    stability: str
    irregularity: str
    rotation: str | None  # None where the code has no inelastic design drift
    capacity: str = "AISC 341-16 A3.2, B2"
    members: str = "AISC 360-16 and AISC 341-16"


class ElfProcedure(ABC):
    clauses: ClassVar[Clauses]

    period_cap: float
    drift_limit: float
    drift_amplification: float  # from the elastic drift to the design drift
    redundancy: float = 1.0
    gravity_combinations: tuple[Combination, ...]
    seismic_combinations: tuple[Combination, ...]
    capacity_combinations: tuple[Combination, ...]  # beside the fuses' hardened forces
    # Whether only the extreme kind is forbidden, or None if neither kind is.
    forbids_weak_storeys: bool | None = None
    forbids_soft_storeys: bool | None = None
    overstrength_spread: float = math.inf  # the greatest Omega over the least
    capacity_factor: float | None = None  # on the least Omega times the code's forces, where the code designs so

    def __init__(self, building: Building, coefficients: SystemCoefficients) -> None:
        self.coefficients = coefficients
        self._weights = building.frame_weights * building.torsion_factor
        self._heights, self._weight = building.floor_heights, float(self._weights.sum())

    @abstractmethod
    def strength_forces(self, computed_period: float) -> ElfForces: ...

    @abstractmethod
    def drift_forces(self, computed_period: float) -> ElfForces: ...

    def analysed_forces(self, frame: LinearFrame, period: float, by_floor: bool) -> tuple[ElfForces, ElfForces]:
        """For strength and for drift. `by_floor` is for a frame whose fuses carry floor forces, not storey shears."""
        return self.strength_forces(period), self.drift_forces(period)

    def stability(self, gravity: Array, elastic_drift: Array, shear: Array) -> Array:
        return asce7.stability_coefficient(gravity, elastic_drift, shear)

    def stability_limit(self, shear_ratio: Array) -> Array:
        return asce7.stability_limit(self.coefficients, shear_ratio)

    def amplifier(self, stability: Array, frame: LinearFrame, forces: ElfForces) -> Array:
        """On each storey's shear and drift, for P-delta."""
        return asce7.p_delta_amplifier(stability)

    @property
    @abstractmethod
    def description(self) -> str:
        """The code and its parameters, for the report."""

    def warnings(self, units: UnitSystem) -> list[str]:
        return []

    def _spread(self, period: float, coefficient: float, exponent: float) -> ElfForces:
        shares = asce7.vertical_distribution(self._weights, self._heights, exponent)
        return ElfForces(period, coefficient, exponent, shares * coefficient * self._weight)
