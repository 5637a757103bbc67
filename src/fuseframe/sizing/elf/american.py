"""The equivalent lateral forces of ASCE 7-16 12.8."""

from fuseframe.codes import asce7
from fuseframe.problem.schema import Building
from fuseframe.problem.site import Site
from fuseframe.sizing.elf.procedure import Clauses, ElfForces, ElfProcedure
from fuseframe.units import UnitSystem, show


class Asce7Procedure(ElfProcedure):
    clauses = Clauses(
        gravity="ASCE 7-16 2.3.1",
        seismic="ASCE 7-16 2.3.6",
        strength="ASCE 7-16 12.8",
        drift="ASCE 7-16 12.12.1",
        stability="ASCE 7-16 12.8.7",
        irregularity="ASCE 7-16 Table 12.3-2, 12.3.3.1",
        rotation="ASCE 7-16 12.8.6",
    )
    gravity_combinations = asce7.GRAVITY_COMBINATIONS

    def __init__(self, building: Building, site: Site, coefficients: asce7.SystemCoefficients) -> None:
        super().__init__(building, coefficients)
        self._table, self.site, category = site, site.parameters, site.design_category
        self.period_cap = asce7.period_cap(coefficients, float(self._heights[-1]), self.site.sd1)
        self.redundancy = site.redundancy_factor
        self.drift_limit = asce7.drift_limit(site.risk_category)
        if coefficients.is_moment_frame and category in "DEF":
            self.drift_limit /= self.redundancy  # 12.12.1.1
        self.drift_amplification = coefficients.deflection_amplification / asce7.importance_factor(site.risk_category)
        self.seismic_combinations = asce7.seismic_combinations(self.site.sds, building.seismic_live_factor)
        self.capacity_combinations = self.seismic_combinations
        self.forbids_weak_storeys = category == "D" if category in "DEF" else None
        self.forbids_soft_storeys = True if category in "EF" else None

    def strength_forces(self, computed_period: float) -> ElfForces:
        return self._forces(min(computed_period, self.period_cap), for_drift=False)

    def drift_forces(self, computed_period: float) -> ElfForces:
        """At the computed period, uncapped. 12.8.6.2."""
        return self._forces(computed_period, for_drift=True)

    def _forces(self, period: float, *, for_drift: bool) -> ElfForces:
        coefficient = asce7.response_coefficient(self.site, self.coefficients, period, for_drift=for_drift)
        return self._spread(period, coefficient, asce7.distribution_exponent(period))

    @property
    def description(self) -> str:
        site, table = self.site, self._table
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
                f"{show(limit, 'length', units)} in design category {category} (ASCE 7-16 Table 12.2-1)."
            )
        if self._table.s1 is None and self.site.sd1 >= asce7.LEAST_SD1_NEAR_FAULT:
            warnings.append(
                f"site.s1 is not given, and is taken as SD1 = {self.site.sd1:.2f}. On stiff soil or rock it is "
                "larger, and from 0.6 it raises the code's forces. Give the mapped value."
            )
        return warnings
