"""The equivalent lateral forces of ASCE 7-16 12.8 on one frame."""

from dataclasses import dataclass

import numpy as np

from fuseframe.codes import asce7
from fuseframe.problem.problem import Problem
from fuseframe.units import Array


@dataclass(frozen=True)
class ElfForces:
    """With the torsion factor, and without the redundancy factor."""

    period: float
    response_coefficient: float
    exponent: float
    storey_forces: Array

    @property
    def base_shear(self) -> float:
        return float(self.storey_forces.sum())

    @property
    def storey_shears(self) -> Array:
        return np.cumsum(self.storey_forces[::-1])[::-1]


class ElfProcedure:
    def __init__(self, problem: Problem, coefficients: asce7.SystemCoefficients) -> None:
        self.coefficients = coefficients
        self.site = problem.site.parameters
        self._weights = problem.building.frame_weights * problem.building.torsion_factor
        self._heights = problem.building.floor_heights
        self.period_cap = asce7.period_cap(coefficients, float(self._heights[-1]), self.site.sd1)

    def strength_forces(self, computed_period: float) -> ElfForces:
        return self._forces(min(computed_period, self.period_cap), for_drift=False)

    def drift_forces(self, computed_period: float) -> ElfForces:
        """At the computed period, uncapped. 12.8.6.2."""
        return self._forces(computed_period, for_drift=True)

    def _forces(self, period: float, *, for_drift: bool) -> ElfForces:
        coefficient = asce7.response_coefficient(self.site, self.coefficients, period, for_drift=for_drift)
        exponent = asce7.distribution_exponent(period)
        shares = asce7.vertical_distribution(self._weights, self._heights, exponent)
        return ElfForces(period, coefficient, exponent, shares * coefficient * self._weights.sum())
