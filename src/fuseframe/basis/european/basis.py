"""The design basis of EN 1998-1 and EN 1993-1-1, with the lateral force and modal response spectrum methods."""

from typing import ClassVar, cast

import numpy as np

from fuseframe.basis import n2
from fuseframe.basis.base import Clauses, DesignBasis, ElfForces, SystemKind
from fuseframe.basis.european.devices import EurocodeDeviceRules
from fuseframe.basis.european.links import EurocodeLinkRules
from fuseframe.basis.european.members import eurocode_members
from fuseframe.codes import en1998
from fuseframe.codes.terms import Combination, SystemCoefficients
from fuseframe.engines.linear import LinearFrame
from fuseframe.problem.problem import Problem
from fuseframe.problem.site import EN_1998, LATERAL_FORCE, MODAL, EuropeanSite
from fuseframe.units import GRAVITY, Array, UnitSystem

_ABRUPT_MASS = 1.5  # between neighbouring floors, a light roof aside (assumed: 4.2.3.3 gives no figure)


class EuropeanBasis(DesignBasis):
    code = EN_1998
    clauses = Clauses(
        gravity="EN 1990 6.10",
        seismic="EN 1998-1 3.2.4",
        strength="EN 1998-1 4.3.3",
        drift="EN 1998-1 4.4.3.2, over nu",
        stability="EN 1998-1 4.4.2.2",
        irregularity="EN 1998-1 4.2.3.3",
        rotation="EN 1998-1 4.3.4",
        capacity="EN 1998-1 6.7.4, 6.8.3",
        members="EN 1993-1-1",
    )
    systems: ClassVar = {  # Table 6.2, recalled
        SystemKind.ECCENTRICALLY_BRACED: SystemCoefficients(6.0, 6.0, 0.075, 0.75, {}, medium_ductility=4.0)
    }
    resistance_factor = 1.0
    gravity_combinations = (Combination("1.35G + 1.5Q", 1.35, 1.5),)
    overstrength_spread = en1998.OVERSTRENGTH_SPREAD

    def __init__(self, problem: Problem, coefficients: SystemCoefficients) -> None:
        super().__init__(problem, coefficients)
        building, site = problem.building, cast(EuropeanSite, problem.site)
        self._site, self._ground, self._torsion = site, site.ground_parameters, building.torsion_factor
        steps = self._weights[1:] / self._weights[:-1]
        self.is_regular = site.regular and not ((steps > _ABRUPT_MASS).any() or (steps[:-1] < 1 / _ABRUPT_MASS).any())
        highest = coefficients.response_modification
        if site.ductility_class == "DCM":
            highest = coefficients.medium_ductility or highest
        highest = max(1.0, highest * (1.0 if self.is_regular else en1998.IRREGULAR_SHARE))
        if site.behaviour_factor and site.behaviour_factor > highest:
            raise problem.error(
                f"site.behaviour_factor = {site.behaviour_factor:g} is over {highest:g}, the most for this system and "
                f"building in {site.ductility_class}. Lower it, or take it out."
            )
        self.behaviour_factor = self.drift_amplification = site.behaviour_factor or highest
        self.period_cap = en1998.approximate_period(coefficients.period_coefficient, float(self._heights[-1]))
        self.drift_limit = en1998.DAMAGE_LIMITS[site.partitions] / site.nu
        self.capacity_factor = en1998.CAPACITY_FACTOR * site.gamma_ov
        self.seismic_combinations = self.capacity_combinations = (Combination("G + psi2*Q", 1.0, building.live_share),)
        self.members = eurocode_members(site.gamma_m0, site.gamma_m1)
        self.links = EurocodeLinkRules(self.capacity_factor, site.gamma_m0)
        self.devices = EurocodeDeviceRules(
            gamma_ov=site.gamma_ov,
            gamma_m0=site.gamma_m0,
            gamma_m1=site.gamma_m1,
            ductility_class=site.ductility_class,
            damage_limitation_factor=site.nu,
            least_acceleration=site.lower_bound * site.ground_acceleration,
        )
        self.target_displacement = self._n2_displacement

    def _n2_displacement(self, oscillator: n2.Oscillator, scale: float) -> float:
        return n2.target_displacement(oscillator, self._site.design_spectrum, scale, self._ground.plateau_end)

    def _design_spectrum(self, periods: Array) -> Array:
        site = self._site
        return en1998.design_spectrum(
            periods, site.ground_acceleration, self._ground, self.behaviour_factor, site.lower_bound
        )

    def strength_forces(self, computed_period: float) -> ElfForces:
        """The forces at the capped period, unless that is on the spectrum's rising branch and gives less."""
        options = (self.drift_forces(period) for period in (min(computed_period, self.period_cap), computed_period))
        return max(options, key=lambda forces: forces.base_shear)

    def drift_forces(self, computed_period: float) -> ElfForces:
        correction = en1998.mass_correction(computed_period, self._ground, len(self._weights))
        return self._spread(computed_period, correction * float(self._design_spectrum(np.array(computed_period))), 1.0)

    def analysed_forces(self, frame: LinearFrame, period: float, by_floor: bool) -> tuple[ElfForces, ElfForces]:
        """The forces by whichever method applies. The modes leave out P-delta, which theta accounts for."""
        root_mass = np.sqrt(frame.masses)
        squares, vectors = np.linalg.eigh(frame.stiffness / np.outer(root_mass, root_mass))
        periods = 2 * np.pi / np.sqrt(np.maximum(squares, 1e-6))
        first = float(periods[0])
        wanted = self._site.method or (MODAL if self.coefficients.needs_modal else LATERAL_FORCE)
        if wanted == LATERAL_FORCE and self.is_regular and first <= en1998.longest_lateral_force_period(self._ground):
            return self.strength_forces(first), self.drift_forces(first)
        accelerations = (root_mass @ vectors) * GRAVITY * self._design_spectrum(periods) * self._torsion
        by_mode = frame.lines * frame.floor_mean @ (root_mass[:, None] * vectors * accelerations)
        if by_floor:
            forces = en1998.combined_peak(by_mode, periods)
        else:
            forces = -np.diff(en1998.combined_peak(np.cumsum(by_mode[::-1], axis=0)[::-1], periods), append=0.0)
        return (ElfForces(first, float(forces.sum() / self._weights.sum()), np.nan, forces, is_modal=True),) * 2

    def stability(self, gravity: Array, elastic_drift: Array, shear: Array) -> Array:
        return en1998.stability_coefficient(gravity, self.behaviour_factor * elastic_drift, shear)

    def stability_limit(self, shear_ratio: Array) -> Array:
        return np.full(len(shear_ratio), en1998.GREATEST_STABILITY)

    def amplifier(self, stability: Array, frame: LinearFrame, forces: ElfForces) -> Array:
        """1/(1 - theta). Past 0.2 it is no less than a second-order analysis gives, with gravity through q*de."""
        simple = super().amplifier(stability, frame, forces)
        if not en1998.AMPLIFIED_STABILITY < stability.max() <= en1998.GREATEST_STABILITY:
            return simple
        softened = frame.stiffness + self.behaviour_factor * frame.geometric_stiffness
        drifts = np.abs(frame.drift @ np.linalg.solve(softened, frame.floor_mean.T @ forces.storey_forces))
        return np.maximum(
            simple, 1 + self.behaviour_factor * frame.model.storey_gravity * drifts / forces.storey_shears
        )

    def warnings(self, units: UnitSystem) -> list[str]:
        warnings = []
        if self._site.spectrum:
            warnings.append("site.spectrum sets the records and PBPD. The code's forces still come from site.agr.")
        if self._site.regular and not self.is_regular:
            warnings.append(
                f"Neighbouring floors differ in weight by more than {_ABRUPT_MASS:g} times, so the building counts as "
                "irregular in elevation: q is cut by a fifth, and the modal method is used."
            )
        if self._torsion == 1:
            warnings.append("building.torsion_factor is 1, so nothing allows for accidental torsion (EN 1998-1 4.3.2).")
        return warnings

    @property
    def description(self) -> str:
        site, ground = self._site, self._ground
        return (
            f"{site.code}: ag {site.ground_acceleration:.3g} g, type {site.spectrum_type} spectrum on ground "
            f"{site.ground} (S {ground.soil_factor:g}, TC {ground.plateau_end:g} s), {site.ductility_class}, "
            f"q {self.behaviour_factor:g}, {site.partitions} partitions"
        )
