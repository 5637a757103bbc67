"""The design basis of ASCE 7-16, AISC 341-16 and AISC 360-16."""

from typing import ClassVar, cast

from fuseframe.basis.american.links import AiscLinkRules
from fuseframe.basis.american.members import AISC_MEMBERS
from fuseframe.basis.base import Clauses, DesignBasis, ElfForces, SystemKind
from fuseframe.basis.segments import SegmentRules
from fuseframe.codes import asce7
from fuseframe.codes.terms import SystemCoefficients
from fuseframe.problem.problem import Problem
from fuseframe.problem.site import ASCE_7, Site
from fuseframe.units import FOOT, UnitSystem, show

# Tables 12.2-1 and 12.8-2.
_BRACED = SystemCoefficients(8.0, 4.0, 0.03, 0.75, {"D": 160 * FOOT, "E": 160 * FOOT, "F": 100 * FOOT})
_TRUSS = SystemCoefficients(7.0, 5.5, 0.028, 0.8, {"D": 160 * FOOT, "E": 100 * FOOT, "F": 0.0}, is_moment_frame=True)


class AmericanBasis(DesignBasis):
    code = ASCE_7
    clauses = Clauses(
        gravity="ASCE 7-16 2.3.1",
        seismic="ASCE 7-16 2.3.6",
        strength="ASCE 7-16 12.8",
        drift="ASCE 7-16 12.12.1",
        stability="ASCE 7-16 12.8.7",
        irregularity="ASCE 7-16 Table 12.3-2, 12.3.3.1",
        rotation="ASCE 7-16 12.8.6",
        capacity="AISC 341-16 A3.2, B2",
        members="AISC 360-16 and AISC 341-16",
    )
    systems: ClassVar = {
        SystemKind.ECCENTRICALLY_BRACED: _BRACED,
        SystemKind.REPLACEABLE_LINK: _BRACED,
        SystemKind.SPECIAL_TRUSS: _TRUSS,
        SystemKind.ALUMINIUM_LINK_TRUSS: _TRUSS._replace(
            caveat="ASCE 7 does not list this system. The factors of a special truss moment frame are assumed."
        ),
    }
    members = AISC_MEMBERS
    links = AiscLinkRules()
    segments = SegmentRules()
    gravity_combinations = asce7.GRAVITY_COMBINATIONS

    def __init__(self, problem: Problem, coefficients: SystemCoefficients) -> None:
        super().__init__(problem, coefficients)
        building, site = problem.building, cast(Site, problem.site)
        self._table, self._parameters, category = site, site.parameters, site.design_category
        if coefficients.height_limits.get(category) == 0:
            raise problem.error(
                f"frame.system is not permitted in design category {category}, where site.s1 and "
                f"site.risk_category put this building ({self.code} Table 12.2-1). Use another system."
            )
        self.period_cap = asce7.period_cap(coefficients, float(self._heights[-1]), self._parameters.sd1)
        self.redundancy = site.redundancy_factor
        self.drift_limit = asce7.drift_limit(site.risk_category)
        if coefficients.is_moment_frame and category in "DEF":
            self.drift_limit /= self.redundancy  # 12.12.1.1
        self.drift_amplification = coefficients.deflection_amplification / asce7.importance_factor(site.risk_category)
        self.seismic_combinations = asce7.seismic_combinations(self._parameters.sds, building.seismic_live_factor)
        self.capacity_combinations = self.seismic_combinations
        self.forbids_weak_storeys = category == "D" if category in "DEF" else None
        self.forbids_soft_storeys = True if category in "EF" else None

    def strength_forces(self, computed_period: float) -> ElfForces:
        return self._forces(min(computed_period, self.period_cap), for_drift=False)

    def drift_forces(self, computed_period: float) -> ElfForces:
        """The forces at the computed period, which is not capped for drift. 12.8.6.2."""
        return self._forces(computed_period, for_drift=True)

    def _forces(self, period: float, *, for_drift: bool) -> ElfForces:
        coefficient = asce7.response_coefficient(self._parameters, self.coefficients, period, for_drift=for_drift)
        return self._spread(period, coefficient, asce7.distribution_exponent(period))

    @property
    def description(self) -> str:
        site, table = self._parameters, self._table
        return (
            f"{table.code}: SDS {site.sds:.2f}, SD1 {site.sd1:.2f}, S1 {site.s1:.2f}"
            f"{', with a tabulated spectrum' if table.spectrum else ''}; risk category {site.risk_category}, "
            f"design category {table.design_category}, redundancy {self.redundancy}"
        )

    def warnings(self, units: UnitSystem) -> list[str]:
        category, height, warnings = self._table.design_category, float(self._heights[-1]), []
        limit = self.coefficients.height_limits.get(category)
        if limit is not None and height > limit * (1 + 1e-9):
            warnings.append(
                f"The height, {show(height, 'length', units)}, is past the basic limit of "
                f"{show(limit, 'length', units)} in design category {category} ({self.code} Table 12.2-1)."
            )
        if self._table.s1 is None and self._parameters.sd1 >= asce7.LEAST_SD1_NEAR_FAULT:
            warnings.append(
                f"site.s1 is not given, and is taken as SD1 = {self._parameters.sd1:.2f}. On stiff soil or rock it is "
                "larger, and from 0.6 it raises the code's forces. Give the mapped value."
            )
        return warnings
