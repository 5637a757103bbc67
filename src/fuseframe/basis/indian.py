"""The design basis of IS 1893, with its combinations for plastic design. Members follow AISC."""

from typing import ClassVar, cast

from fuseframe.basis.american.basis import AmericanBasis
from fuseframe.basis.base import Clauses, DesignBasis, ElfForces, SystemKind
from fuseframe.codes import is1893
from fuseframe.codes.terms import Combination, SystemCoefficients
from fuseframe.problem.problem import Problem
from fuseframe.problem.site import IS_1893, IndianSite
from fuseframe.units import UnitSystem

_TRUSS = SystemCoefficients(5.0, 1.0, 0.085, 0.75, {})


class IndianBasis(DesignBasis):
    code = IS_1893
    clauses = Clauses(
        gravity="1.7(D + L)",
        seismic="IS 1893, plastic design",
        strength="IS 1893, plastic design",
        drift="IS 1893",
        stability="assumed, after ASCE 7-16 12.8.7",
        irregularity="IS 1893",
        rotation=None,
        capacity=AmericanBasis.clauses.capacity,
        members=AmericanBasis.clauses.members,
    )
    systems: ClassVar = {SystemKind.SPECIAL_TRUSS: _TRUSS, SystemKind.ALUMINIUM_LINK_TRUSS: _TRUSS}
    members = AmericanBasis.members
    segments = AmericanBasis.segments
    drift_limit = is1893.DRIFT_LIMIT
    drift_amplification = 1.0
    gravity_combinations = (Combination("1.7(D + L)", 1.7, 1.7),)
    # Those with 0.9D are assumed: they guard against uplift.
    seismic_combinations = (
        Combination("1.7(D + E)", 1.7, 0.0, 1.7),
        Combination("1.3(D + L + E)", 1.3, 1.3, 1.3),
        Combination("0.9D + 1.7E", 0.9, 0.0, 1.7),
    )
    capacity_combinations = (Combination("1.3(D + L)", 1.3, 1.3), Combination("0.9D", 0.9, 0.0))

    def __init__(self, problem: Problem, coefficients: SystemCoefficients) -> None:
        super().__init__(problem, coefficients)
        self._site = cast(IndianSite, problem.site)
        self.period_cap = is1893.approximate_period(
            coefficients.period_coefficient, coefficients.period_exponent, float(self._heights[-1])
        )

    def strength_forces(self, computed_period: float) -> ElfForces:
        site, period = self._site, min(computed_period, self.period_cap)
        coefficient = is1893.seismic_coefficient(
            site.zone_factor, site.soil, site.importance, self.coefficients.response_modification, period
        )
        return self._spread(period, coefficient, is1893.DISTRIBUTION_EXPONENT)

    def drift_forces(self, computed_period: float) -> ElfForces:
        return self.strength_forces(computed_period)

    def warnings(self, units: UnitSystem) -> list[str]:
        unused = "site.spectrum sets the records and PBPD. The code's forces still come from site.zone and site.soil."
        return [unused] * (self._site.spectrum is not None)

    @property
    def description(self) -> str:
        site = self._site
        return (
            f"{site.code}: zone {site.zone} (Z {site.zone_factor:g}), {site.soil} soil, importance {site.importance:g}"
            f"{', with a tabulated spectrum' if site.spectrum else ''}"
        )
