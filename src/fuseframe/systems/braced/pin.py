"""`inerd-pin`: braces that reach the columns through pins in bending. Equations are those of INNOSEIS, chapter 1."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy.optimize import brentq

from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import SystemCoefficients
from fuseframe.model.laws import Law, Multilinear, Pinched
from fuseframe.problem.design import Design
from fuseframe.problem.fields import Count, Flag, Number
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import DENSITY, Steel, at_thickness
from fuseframe.sizing.description import Detail, Mechanism
from fuseframe.sizing.inputs import Grade, length_within
from fuseframe.sizing.statics import Statics
from fuseframe.systems.braced.frame import BRACES, COLUMNS, DEVICES, BracedFrame, as_tested
from fuseframe.systems.braced.fuse import Fuse
from fuseframe.systems.braced.geometry import Crossed
from fuseframe.systems.braced.inputs import BracedInputs
from fuseframe.units import Array

_YIELD_FACTOR, _ULTIMATE_FACTOR = 1.05, 1.1  # gamma_py and gamma_pu
_LIFE_SAFETY, _COLLAPSE = 0.6, 0.8  # plastic deformations: times h, and times a
# Assumed. Half the peak deformation is about three quarters of the way there from zero force.
_PINCH, _PINCHED_AREA = (0.75, 0.5), 0.75
_NEAR_ENOUGH = 1.04  # a pin gives way to a deeper one, which has more stroke, at most this much stronger


def _in_steps(size: float) -> float:
    return math.ceil(size / 0.005 - 1e-9) * 0.005


@dataclass(frozen=True)
class Pin:
    """A rectangular pin, bent between its outer and inner plates."""

    width: float  # b
    depth: float  # h, along the force
    gap: float  # a, from an outer plate to an inner one
    steel: Steel
    inner_gap: float | None  # between two inner plates; None if there is one

    @property
    def outer_plate(self) -> float:
        """The thickness of an outer plate: the least that Table 1.3 allows, as for `inner_plate`."""
        return _in_steps(0.75 * self.depth)

    @property
    def inner_plate(self) -> float:
        return _in_steps(self.outer_plate / 2) if self.inner_gap else self.outer_plate

    @property
    def clear_span(self) -> float:
        """d_ext, the distance between the outer plates."""
        return 2 * self.gap + (2 * self.inner_plate + self.inner_gap if self.inner_gap else self.inner_plate)

    @property
    def stiffness(self) -> float:
        """The elastic stiffness, on the span between the outer plates' axes. Eq 1.2."""
        span, rigidity = (
            self.clear_span + self.outer_plate,
            self.steel.elastic_modulus * self.width * self.depth**3 / 12,
        )
        share = self.gap / span if self.inner_gap else 0.5
        return 8 * rigidity / (span**3 * share**2 * (3 - 4 * share))

    @property
    def _shape_factor(self) -> float:
        return min(max(1 + 0.1 * self.width / self.depth, 1.1), 1.2)

    @property
    def yield_resistance(self) -> float:
        """Py,Rd. Eq 1.8."""
        moment = self.width * self.depth**2 / 4 * self.steel.yield_stress
        return moment * min(1.7 / (self.gap - self.depth / 2), 2 * self._shape_factor / self.gap) / _YIELD_FACTOR

    @cached_property
    def ultimate_resistance(self) -> float:
        """Pu,Rd: where the resistances in bending and in shear meet. Eq 1.9 to 1.11."""
        width, depth, lever, fy = self.width, self.depth, self.gap - self.depth, self.steel.yield_stress
        factor = self._shape_factor / _ULTIMATE_FACTOR
        middle = fy + (self.steel.tensile_stress - fy) * min((lever / (2 * depth)) ** 2, 1.0) / 2

        def in_shear(share: float) -> float:
            return 2 * factor * width * depth * (1 - 2 * share) * fy / math.sqrt(3)

        def spare_bending(share: float) -> float:
            modulus = width * depth**2 * (share - share**2 + math.sqrt(1 - (fy / middle) ** 2) * (0.5 - share) ** 2)
            return 4 * factor * modulus * middle / lever - in_shear(share)

        return in_shear(0.0 if lever <= 1e-9 or spare_bending(0.0) >= 0 else brentq(spare_bending, 0.0, 0.5))

    def law(self, *, pinched: bool) -> Law:
        """The law through points B and C of Fig. 1.13, then level."""
        first, top = self.yield_resistance, self.ultimate_resistance
        points = ((first / self.stiffness, first), (top / self.stiffness + self.depth / 2, top))
        return Pinched(points, points, *_PINCH) if pinched else Multilinear(points)

    @property
    def mass(self) -> float:
        """The mass of the pin and its plates, which are taken as 4b by 4h (assumed)."""
        plates = 2 * self.outer_plate + self.inner_plate * (2 if self.inner_gap else 1)
        return DENSITY * self.width * self.depth * (self.clear_span + 2 * self.outer_plate + 15 * plates)


class PinInputs(BracedInputs):
    ends: Annotated[Count, Field(le=2)] = 2
    inner_plates: Annotated[Count, Field(le=2)] = 2
    inner_gap: Annotated[float, length_within("10 mm", "500 mm")] = 0.05
    gap_ratio: Annotated[Number, Field(ge=1, le=2.5)] = 1.75
    pin_steel: Grade = "S355"
    pinching: Flag = False


class PinFrame(BracedFrame):
    table = PinInputs
    variables = ("gap_ratio", "ends", "inner_plates", "pin_steel", "braced_bays")
    yield_drift = 0.0035
    kind, source = "PIN", "INNOSEIS Eq 1.14"
    name_form = 'Write its b, h and a in mm, as in "PIN60X40X70".'
    inputs: PinInputs

    @property
    def coefficients(self) -> Mapping[str, SystemCoefficients]:
        return behaviour_factors(4.0, 3.0) if self.inputs.ends == 2 else behaviour_factors(3.0, 2.0)

    @cached_property
    def geometry(self) -> Crossed:
        return Crossed(self.problem.building, self.inputs, self.inputs.ends)

    @cached_property
    def mechanism(self) -> Mechanism:
        return super().mechanism._replace(loop_area_ratio=_PINCHED_AREA if self.inputs.pinching else 1.0)

    def pin(self, size: DeviceSize) -> Pin:
        if len(size.numbers) != 3 or size.count != 1:
            raise ValueError(f"is not a pin's name. {self.name_form}")
        width, depth, gap = size.metres
        if not 0.6 * depth <= gap <= 10 * depth or not 0.01 <= min(width, depth) <= 0.08:
            raise ValueError("is outside the pin's model: that needs a from 0.6 h to 10 h, and h from 10 to 80 mm.")
        steel = at_thickness(as_tested(self.inputs.pin_steel), min(width, depth))._replace(expected_yield_ratio=1.0)
        return Pin(width, depth, gap, steel, self.inputs.inner_gap if self.inputs.inner_plates == 2 else None)

    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        pin = self.pin(size)
        first, top = pin.yield_resistance, pin.ultimate_resistance
        return Fuse(
            law=pin.law(pinched=self.inputs.pinching),
            strength=top - (top - first) / (4 * _LIFE_SAFETY),  # the mean over that travel
            design_strength=top,
            hardened_force=self.rules.capacity_factor * top,
            design_limit=top / pin.stiffness + min(_LIFE_SAFETY * pin.depth, _COLLAPSE * pin.gap),
            failure=top / pin.stiffness + _COLLAPSE * pin.gap,
            mass=pin.mass,
            metal=pin.steel,
            details=[
                Detail("outer plates, thickness", pin.outer_plate, "size"),
                Detail("inner plates, thickness", pin.inner_plate, "size"),
                Detail("between the outer plates", pin.clear_span, "size"),
                Detail("greatest actual fy", self.rules.capacity_factor * pin.steel.yield_stress, "stress"),
            ],
        )

    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        offered = [
            device_size(self.kind, width, depth, max(depth, 5 * round(self.inputs.gap_ratio * depth / 5)))
            for depth in range(25, 85, 5)
            for width in range(depth, 2 * depth + 1, 5)
        ]
        strength = {size: self.fuse(size, storey).strength for size in offered}
        return [
            size
            for size in sorted(offered, key=strength.__getitem__)
            if not any(
                o.numbers[1] > size.numbers[1] and 1 <= strength[o] / strength[size] <= _NEAR_ENOUGH for o in offered
            )
        ]

    def fuse_limits(self, design: Design) -> Array:
        return np.array([_COLLAPSE * self.size_in(design, storey).metres[2] for storey in range(self.storeys)])

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        checks = list[Check]()
        for storey in range(self.storeys):
            part, pin = Part(DEVICES, storey), self.pin(self.size_in(analysis.design, storey))
            rules = {
                "h over b": pin.depth / pin.width,
                "b over 2h": pin.width / (2 * pin.depth),
                "h over a": pin.depth / pin.gap,
            }
            checks += [
                part.check(rule, "INNOSEIS Table 1.3", round(ratio, 9), 1.0, "proportion")
                for rule, ratio in rules.items()
            ]
            loads = {"gravity": float(analysis.gravity_fuse_forces[storey])}
            if self.problem.design.minimum_strength:
                nu = self.rules.damage_limitation_factor
                loads["nu times the code's forces"] = nu * float(analysis.fuse_demands[storey])
            checks += [
                part.check(f"first yield ({case})", "INNOSEIS Eq 1.8", force, pin.yield_resistance, "force")
                for case, force in loads.items()
            ]
        return checks

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role == COLUMNS:
            # A column holds the pins at the top of its own storey, and those at the foot.
            span = self.pin(self.size_in(analysis.design, part.storey)).clear_span
            return [part.check("room for the pin's plates", "assumed", round(span, 9), section.depth, "size")]
        if part.role != BRACES:
            return []
        fuse = self.fuse_in(analysis.design, part.storey)
        by_code = float(analysis.overstrengths.max()) * fuse.design_strength * self.problem.design.minimum_strength
        force = max(by_code, fuse.hardened_force)
        return [self.brace_check(part, section, "the pin's ultimate force", "INNOSEIS Eq 1.16", force)]

    @property
    def device_assumptions(self) -> list[str]:
        loops = "They pinch through half the peak force (assumed)." if self.inputs.pinching else "Their loops are full."
        return [
            f"Each brace has {'a pin at both ends' if self.inputs.ends == 2 else 'one pin'}, which hardens from Py,Rd "
            f"to Pu,Rd over a plastic deformation of h/2, and fails at 0.8a. {loops}",
            "The pins' stiffness leaves out the holes' clearance and the plates' bending, so it is an upper bound. "
            "Their fatigue is not checked.",
        ]
