"""`fuseis-beam-link`: links with a reduced section near each end. Equations are those of INNOSEIS, chapter 3."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import PlainValidator

from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.model.frame import Device
from fuseframe.model.laws import Bilinear
from fuseframe.problem.design import Design
from fuseframe.problem.fields import one_of, ratio_up_to
from fuseframe.sections.shapes import BoxSection, ISection, RoundSection, Section
from fuseframe.sizing.description import Detail, FuseType
from fuseframe.sizing.groups import SectionGroup, without_spare_weight
from fuseframe.sizing.inputs import length_within
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.frame import BEAMS, COLUMNS
from fuseframe.systems.moment.geometry import Span
from fuseframe.systems.moment.link_columns import TWIN_COLUMNS, Link, LinkColumnFrame, LinkColumnInputs
from fuseframe.units import Array

LINKS = "links"
_CUT_LENGTH = 0.75  # of the link's depth (assumed)
_PRINTED_BOX_YIELD = 0.6
# Table 3.2, in yield rotations: life safety, and the peak.
_ROTATIONS = {ISection: (25, 40), BoxSection: (12, 25), RoundSection: (10, 25)}


class Reduced(NamedTuple):
    plastic_modulus: float
    inertia: float


@lru_cache(maxsize=4096)
def reduced_section(section: Section, cut: float) -> Reduced:
    """The section with that share of each flange's width cut out; in a tube, a slot of that share of its diameter."""
    if isinstance(section, RoundSection):
        angle = 2 * math.asin(cut)
        return Reduced(section.plastic_modulus * (1 - cut), section.inertia * (1 - (angle + math.sin(angle)) / math.pi))
    assert isinstance(section, ISection | BoxSection)
    area, arm = cut * section.flange_width * section.flange_thickness, section.depth - section.flange_thickness
    lost = area * (arm**2 / 2 + section.flange_thickness**2 / 6)
    return Reduced(section.plastic_modulus - area * arm, section.inertia - lost)


class BeamLinkInputs(LinkColumnInputs):
    hinge_spacing: Annotated[float, length_within("0.4 m", "2.5 m")] = 1.2
    link_shapes: Annotated[str, one_of(["IPE", "HEA", "SHS", "RHS", "CHS"])] = "SHS"
    flange_cut: Annotated[float, PlainValidator(ratio_up_to(0.5, allow_zero=True))] = 0.4


class BeamLinkFrame(LinkColumnFrame):
    table = BeamLinkInputs
    variables = ("link_shapes", "flange_cut", "hinge_spacing", "twin_spacing", "links", "systems", "joints")
    roles = (LINKS, TWIN_COLUMNS, BEAMS, COLUMNS)
    fuse_type = FuseType("link")
    coefficients = behaviour_factors(5.0, 4.0)
    limit_source = "INNOSEIS Table 3.2"
    inputs: BeamLinkInputs

    def validate_section(self, role: str, section: Section) -> None:
        if role == LINKS and type(section) not in _ROTATIONS:
            raise ValueError('cannot be a link. Give an I shape or a tube, such as "SHS200X200X8".')

    def moment(self, section: Section) -> float:
        return reduced_section(section, self.inputs.flange_cut).plastic_modulus * self.link_steel(section).yield_stress

    def yield_rotation(self, section: Section) -> float:
        inertia = reduced_section(section, self.inputs.flange_cut).inertia
        return self.moment(section) * self.inputs.hinge_spacing / (6 * self.fuse_steel.elastic_modulus * inertia)

    def _flexibility(self, section: Section, clear: float) -> float:
        steel, arm, length = self.fuse_steel, self.inputs.hinge_spacing / 2, _CUT_LENGTH * section.depth
        softer = 1 / reduced_section(section, self.inputs.flange_cut).inertia - 1 / section.inertia
        bending = clear**3 / (12 * section.inertia) + 2 * softer * length * (arm**2 + length**2 / 12)
        return bending / steel.elastic_modulus + clear / (steel.shear_modulus * self.rules.shear_area(section))

    def link(self, sections: Mapping[str, Section], storey: int) -> Link:
        section, twin, inputs = sections[LINKS], sections[TWIN_COLUMNS], self.inputs
        reduced, moment = reduced_section(section, inputs.flange_cut), self.moment(section)
        peak = moment * reduced.plastic_modulus * section.depth / (2 * reduced.inertia)
        safe, last = (multiple * self.yield_rotation(section) for multiple in _ROTATIONS[type(section)])
        first = moment * (_PRINTED_BOX_YIELD if inputs.published_hinge and isinstance(section, BoxSection) else 1.0)
        stiffness = self.hinge_stiffness(self._flexibility(section, max(self.clear_length(twin), 0.1)), twin, storey)
        law = Bilinear(stiffness, inputs.fuse_overstrength * first, inputs.fuse_overstrength * (peak - first) / last)
        return Link(moment, law, self._overstrength * peak, safe, last)

    @property
    def _overstrength(self) -> float:
        return self.rules.capacity_margin * self.material_overstrength

    def link_devices(self, sections: Mapping[str, Section], storey: int, span: Span) -> list[Device]:
        section, ends = sections[LINKS], (span.stubs[0][0], span.stubs[1][1])
        return [
            Device(LINKS, storey, *ends, section, self.fuse_steel, section.mass_per_length * self.inputs.twin_spacing)
        ]

    def connection_forces(self, section: Section, clear: float) -> tuple[float, float]:
        """The moment and shear on a link's connections. Eq 3.17 to 3.21; or, with no cut, Eq 3.22 and 3.23."""
        spacing, breaking = self.inputs.hinge_spacing, section.plastic_modulus * self.link_steel(section).tensile_stress
        if not self.inputs.flange_cut:
            return clear / spacing * breaking, 2 * breaking / spacing
        moment = self._overstrength * max(clear / spacing * self.moment(section), breaking)
        return moment, self._overstrength * 2 * self.moment(section) / spacing

    def link_details(self, sections: Mapping[str, Section], storey: int) -> list[Detail]:
        moment, shear = self.connection_forces(sections[LINKS], self.clear_length(sections[TWIN_COLUMNS]))
        return [
            Detail("share of each flange cut", self.inputs.flange_cut, "proportion"),
            Detail("length of each cut", _CUT_LENGTH * sections[LINKS].depth * bool(self.inputs.flange_cut), "size"),
            Detail("moment on its connections", moment, "moment"),
            Detail("shear on its connections", shear, "force"),
        ]

    def fuse_limits(self, design: Design) -> Array:
        return np.array([self.link(design.at(storey), storey).design_limit for storey in range(self.storeys)])

    def _section_checks(self, part: Part, section: Section) -> list[Check]:
        checks = self.rules.class_1_checks(part, section, self.fuse_steel)
        half = self.rules.shear_area(section) * self.link_steel(section).yield_stress / math.sqrt(3) / 2
        shear = 2 * self.moment(section) / self.inputs.hinge_spacing
        return [*checks, part.check("shear within half of Vpl", "INNOSEIS Eq 3.12 to 3.15", shear, half, "force")]

    def _fit_checks(self, part: Part, section: Section, twin_depth: float) -> list[Check]:
        clear, spacing = self.inputs.twin_spacing - twin_depth, self.inputs.hinge_spacing
        room = part.check(
            "half a depth from link's hinge to column",
            "INNOSEIS 3.2",
            round((spacing + section.depth) / max(clear, 1e-3), 9),
            1.0,
            "proportion",
        )
        full = section.plastic_modulus * self.link_steel(section).yield_stress
        end = part.check(
            "moment at the link's end", "INNOSEIS Eq 3.16", clear / spacing * self.moment(section), full, "moment"
        )
        return [room, end] if self.inputs.flange_cut else [room]

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        links = enumerate(analysis.design.sections[LINKS])
        return [check for storey, section in links for check in self._section_checks(Part(LINKS, storey), section)]

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role == TWIN_COLUMNS:
            return self._fit_checks(part, analysis.design.sections[LINKS][part.storey], section.depth)
        return super().part_checks(analysis, part, section)

    @property
    def own_groups(self) -> list[SectionGroup]:
        """The links that fit between columns as deep as half of the room outside the hinges."""
        inputs = self.inputs
        depth = max(0.25, round((inputs.twin_spacing - inputs.hinge_spacing) / 0.1) * 0.05)
        any_link = Part(LINKS, 0)
        by_strength = sorted(offered_sections(self, LINKS, shapes_of(inputs.link_shapes)), key=self.moment)
        options = without_spare_weight(
            [
                section
                for section in by_strength
                if section.depth >= 0.1
                and all(
                    check.passes
                    for check in self._section_checks(any_link, section) + self._fit_checks(any_link, section, depth)
                )
            ]
        )
        if not options:
            raise self.problem.error(
                f"frame.flange_cut = {inputs.flange_cut:g} leaves no {inputs.link_shapes} link whose ends stay elastic "
                "with its hinges so far from the columns (INNOSEIS Eq 3.16). Cut more, or lengthen frame.hinge_spacing."
            )
        masses = [section.mass_per_length * inputs.twin_spacing for section in options]
        flexibilities = tuple(self._flexibility(section, inputs.twin_spacing - depth) for section in options)
        return [
            SectionGroup(
                LINKS, (storey,), options, is_fuse=True, flexibilities=flexibilities,
                masses=tuple(self.link_count(storey) * mass for mass in masses),
            )
            for storey in range(self.storeys)
        ]  # fmt: skip

    def fuse_assumptions(self) -> list[str]:
        return [
            "Each link's two hinges harden in a straight line to the peak of INNOSEIS Table 3.2, and fail there. The "
            "table's yield rotation is taken as M*l/(6EI) of the reduced section (assumed). Fatigue is not checked.",
            *super().fuse_assumptions(),
        ]
