"""`fuseis-pin-link`: necked pins between stiff receptacles. Equations are those of INNOSEIS, chapter 4."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, NamedTuple

from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import FRAME, Check, Part
from fuseframe.model.frame import Device
from fuseframe.model.laws import Bilinear, Fatigue
from fuseframe.problem.design import Design
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import BoxSection, Section, welded_box
from fuseframe.sections.steel import DENSITY, Steel
from fuseframe.sizing.description import Detail, FuseType
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.inputs import length_within
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.frame import BEAMS, COLUMNS
from fuseframe.systems.moment.geometry import Span
from fuseframe.systems.moment.link_columns import AXES, TWIN_COLUMNS, Link, LinkColumnFrame, LinkColumnInputs
from fuseframe.units import Array

PINS, RECEPTACLES = "pins", "receptacles"
_DIAMETERS = range(30, 151, 2)  # mm
_SHOULDERS = 0.1  # of full pin outside the neck, as in the source's example
_SHORTEST_RECEPTACLE = 0.15
_HARDENING = 1.5  # Eq 4.25
_DESIGN_DRIFT = 0.0138  # Eq 4.24
_SAFE, _PEAK, _PRINTED_YIELD = 45, 100, 20  # yield rotations. The first is assumed, midway between those published
# Eq 4.11 is for L/l times the storey's drift, which also holds the columns' bending. Its share is assumed.
_WITH_COLUMNS = 1.15
FATIGUE = Fatigue(10 ** (-0.90 / 3) / 2 / _WITH_COLUMNS, 1 / 3, 0.0, is_power=True)


class Neck(NamedTuple):
    """The weakened middle of a pin."""

    diameter: float
    length: float
    steel: Steel

    @property
    def moment(self) -> float:
        return self.steel.yield_stress * self.diameter**3 / 6

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def axial(self) -> float:
        return self.steel.yield_stress * self.area

    @property
    def plastic_shear(self) -> float:
        return 0.9 * self.axial / math.sqrt(3)

    @property
    def shear(self) -> float:
        """The shear with both ends hinged. Eq 4.2."""
        return 2 * self.moment / self.length

    @property
    def yield_rotation(self) -> float:
        return self.moment * self.length / (6 * self.steel.elastic_modulus * self.area * self.diameter**2 / 16)

    @property
    def full_diameter(self) -> float:
        """The diameter outside the neck. Eq 4.28, rounded up to 5 mm."""
        return math.ceil(self.diameter * (1 + _SHOULDERS / self.length) ** (1 / 3) / 0.005) * 0.005

    @property
    def mass(self) -> float:
        return DENSITY * (self.area * self.length + math.pi * self.full_diameter**2 / 4 * _SHOULDERS)

    @property
    def flexibility(self) -> float:
        """The deflection per unit of shear, with the pin's shoulders."""
        steel, outer = self.steel, (self.length + _SHOULDERS) ** 3 - self.length**3
        cubes = self.length**3 / self.diameter**4 + outer / self.full_diameter**4
        return 64 * cubes / (12 * math.pi * steel.elastic_modulus) + self.length / (
            0.9 * steel.shear_modulus * self.area
        )


class PinLinkInputs(LinkColumnInputs):
    hinge_spacing: Annotated[float, length_within("0.1 m", "0.4 m")] = 0.2


class PinLinkFrame(LinkColumnFrame):
    table = PinLinkInputs
    variables = ("hinge_spacing", "twin_spacing", "links", "systems", "joints")
    roles = (PINS, RECEPTACLES, TWIN_COLUMNS, BEAMS, COLUMNS)
    fuse_type = FuseType("pin", counts_fatigue=True)
    coefficients = behaviour_factors(3.0, 3.0)
    limit_source = "INNOSEIS Eq 4.24"
    inputs: PinLinkInputs

    def validate_section(self, role: str, section: Section) -> None:
        is_neck = isinstance(section, DeviceSize) and (section.kind, section.count, len(section.numbers)) == (
            "NK",
            1,
            1,
        )
        if role == PINS and not (is_neck and 10 <= self.neck(section).diameter * 1e3 <= 300):
            raise ValueError('is not a pin. Write its neck\'s diameter, from 10 to 300 mm, as in "NK95".')
        if role == RECEPTACLES and not isinstance(section, BoxSection):
            raise ValueError('cannot be a receptacle. Give a box, such as "SHS250X250X16" or "BOX260X220X25".')

    def neck(self, section: Section) -> Neck:
        assert isinstance(section, DeviceSize)
        return Neck(section.metres[0], self.inputs.hinge_spacing, self.fuse_steel)

    def moment(self, section: Section) -> float:
        return self.neck(section).moment

    @property
    def _hardening(self) -> float:
        return max(self.rules.capacity_margin * _HARDENING * self.rules.gamma_ov, 2 * self.inputs.fuse_overstrength)

    def capacity_multiple(self, least_overstrength: float) -> float:
        return min(_HARDENING * super().capacity_multiple(least_overstrength), self.basis.drift_amplification)

    def _receptacles_flexibility(self, section: Section, clear: float) -> float:
        steel, gap = self.grades.of(section), self.inputs.hinge_spacing + _SHOULDERS
        bending = (clear**3 - gap**3) / (12 * steel.elastic_modulus * section.inertia)
        return max(bending + (clear - gap) / (steel.shear_modulus * self.rules.shear_area(section)), 0.0)

    def link(self, sections: Mapping[str, Section], storey: int) -> Link:
        neck, twin = self.neck(sections[PINS]), sections[TWIN_COLUMNS]
        flexibility = neck.flexibility + self._receptacles_flexibility(sections[RECEPTACLES], self.clear_length(twin))
        stiffness, unit = self.hinge_stiffness(flexibility, twin, storey), neck.yield_rotation
        moment, safe, peak = self.inputs.fuse_overstrength * neck.moment, _SAFE * unit, _PEAK * unit
        if self.inputs.published_hinge:  # Table 4.16, whose rotations include a soft elastic part
            stiffness = 1 / (1 / stiffness + _PRINTED_YIELD * unit / moment)
            safe, peak = safe - _PRINTED_YIELD * unit, peak - 2 * _PRINTED_YIELD * unit
        law = Bilinear(stiffness, moment, moment / peak)
        return Link(neck.moment, law, self._hardening * neck.moment, safe, peak, FATIGUE)

    def link_devices(self, sections: Mapping[str, Section], storey: int, span: Span) -> list[Device]:
        box, inputs = sections[RECEPTACLES], self.inputs
        mass = box.mass_per_length * (inputs.twin_spacing - inputs.hinge_spacing - _SHOULDERS) / 2
        return [
            Device(PINS, storey, *span.middle, sections[PINS], self.fuse_steel, self.neck(sections[PINS]).mass),
            *(Device(RECEPTACLES, storey, *ends, box, self.grades.of(box), mass, yields=False) for ends in span.stubs),
        ]

    def link_details(self, sections: Mapping[str, Section], storey: int) -> list[Detail]:
        neck, clear = self.neck(sections[PINS]), self.clear_length(sections[TWIN_COLUMNS])
        shear = self._hardening * neck.shear
        return [
            Detail("full diameter", neck.full_diameter, "size"),
            Detail("gap between receptacles", neck.length + _SHOULDERS, "size"),
            Detail("moment on the joint to the column", shear * clear / 2, "moment"),
            Detail("shear on that joint", shear, "force"),
        ]

    def fuse_limits(self, design: Design) -> Array:
        """The inelastic part of the rotation at the greatest design drift."""
        return self.mechanism.kinematic_ratios * _DESIGN_DRIFT * max(1 - 1 / self.basis.drift_amplification, 1e-9)

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        checks = []
        for storey, section in enumerate(analysis.design.sections[PINS]):
            part, neck = Part(PINS, storey), self.neck(section)
            force = analysis.code_axial(Part(AXES, storey))
            checks += [
                part.check("axial force", "INNOSEIS Eq 4.19", force, 0.15 * neck.axial, "force"),
                part.check(
                    "shear within half of Vpl", "INNOSEIS Eq 4.21, 4.22", neck.shear, neck.plastic_shear / 2, "force"
                ),
            ]
        return checks

    def frame_checks(self, analysis: Statics) -> list[Check]:
        if not self.problem.design.minimum_strength:
            return []
        least = self.rules.least_acceleration * float(self.problem.building.frame_weights.sum())
        shear = analysis.strength_forces.base_shear * float(analysis.overstrengths.min())
        return [Check(FRAME, None, "least base shear", "INNOSEIS Eq 4.31", least, shear, "force")]

    @cached_property
    def _receptacle_requirements(self) -> MemberRequirements:
        length = self.inputs.twin_spacing
        return self.column_requirements(-1)._replace(length=length, weak_length=length, twist_length=length)

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role == TWIN_COLUMNS:
            needed = self.inputs.hinge_spacing + _SHOULDERS + 2 * _SHORTEST_RECEPTACLE + section.depth
            return [
                part.check(
                    "room for pin and receptacles", "assumed", needed / self.inputs.twin_spacing, 1.0, "proportion"
                )
            ]
        if part.role != RECEPTACLES:
            return super().part_checks(analysis, part, section)
        sections, strength = analysis.design.at(part.storey), self._receptacle_requirements.strength(section)
        neck, clause = self.neck(sections[PINS]), "INNOSEIS Eq 4.25 to 4.27"
        shear, arm = self._hardening * neck.shear, self.clear_length(sections[TWIN_COLUMNS]) / 2
        assert isinstance(section, BoxSection)
        ratio = 0.15 * neck.axial / strength.tension + shear * arm / strength.moment if strength else math.inf
        inside = min(section.depth, section.width) - 2 * section.wall
        return [
            part.check("axial force and bending (capacity design)", clause, ratio, 1.0),
            part.check("shear", clause, shear, strength.shear if strength else 0.0, "force"),
            part.check("room for the pin", "by geometry", neck.full_diameter, inside, "size"),
        ]

    @property
    def own_groups(self) -> list[SectionGroup]:
        sizes = (device_size("NK", diameter) for diameter in _DIAMETERS)
        pins = tuple(size for size in sizes if self.neck(size).shear <= self.neck(size).plastic_shear / 2)
        thick = [welded_box(side / 1e3, side / 1e3, wall / 1e3) for side in (260, 300, 350, 400) for wall in (20, 25)]
        boxes = self._receptacle_requirements.usable(
            box
            for box in offered_sections(self, RECEPTACLES, (*shapes_of("SHS"), *shapes_of("RHS"), *thick))
            if 0.12 <= box.depth <= 0.5
        )
        # For stiffening, a middling pin and column stand for the rest of the link.
        rest, clear = 2 * self.neck(pins[len(pins) // 2]).flexibility, self.inputs.twin_spacing - 0.4
        flexibilities = tuple(rest + self._receptacles_flexibility(box, clear) for box in boxes)
        groups = []
        for storey in range(self.storeys):
            masses = tuple(self.link_count(storey) * self.neck(size).mass for size in pins)
            groups.append(SectionGroup(PINS, (storey,), pins, is_fuse=True, masses=masses))
        length = self.inputs.twin_spacing - self.inputs.hinge_spacing - _SHOULDERS
        for storey in range(self.storeys):
            masses = tuple(self.link_count(storey) * length * box.mass_per_length for box in boxes)
            groups.append(SectionGroup(RECEPTACLES, (storey,), boxes, masses=masses, flexibilities=flexibilities))
        return groups

    def fuse_assumptions(self) -> list[str]:
        return [
            "Each neck's two hinges harden to twice their plastic moment at 100 yield rotations, and fail there. The "
            "pinching and the tension that tests show are left out. Fatigue is counted by rainflow, on "
            f"{_WITH_COLUMNS:g} times a hinge's rotation (assumed). A thick pin keeps its grade's yield stress.",
            *super().fuse_assumptions(),
        ]
