"""`dual-ebf-bolted-link`: a short bolted link between moment frames. Equations are those of INNOSEIS, chapter 7."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import islice, product
from typing import Annotated, NamedTuple

import numpy as np

from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility
from fuseframe.model.frame import Direction, Member, Spring
from fuseframe.model.laws import Bilinear
from fuseframe.problem.design import Design
from fuseframe.problem.fields import one_of
from fuseframe.sections.shapes import ISection, Section, welded_i
from fuseframe.sections.steel import EUROPEAN_GRADES, HIGH_STRENGTH_GRADES, Steel
from fuseframe.sizing.description import CLOSEST_STIFFENERS, Detail, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.inputs import Family, Grade, length_within
from fuseframe.sizing.modelling import part_members
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.skeleton import Ends
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.dual import INNER_BEAMS, DualFrame, DualInputs
from fuseframe.systems.moment.frame import BEAMS, COLUMNS, INNER_COLUMNS, Pieces
from fuseframe.systems.moment.geometry import MomentGeometry
from fuseframe.systems.moment.inputs import Overstrength
from fuseframe.systems.moment.recentring import Pushed
from fuseframe.units import Array

LINKS, BRACES = "links", "braces"
_LONGEST = 0.8  # e*Vp/Mp, so that flush end plates stay elastic
_TESTED_DEPTH = 0.24
_DEPTHS, _WEBS, _WIDTHS, _FLANGES = (
    range(160, 501, 10),
    range(4, 17),
    range(120, 301, 10),
    (12, 14, 16, 18, 20, 25, 30, 40),
)
_FINEST_STEP = 1.04


class Ductile(NamedTuple):
    """A link's hardening and rotation limits in one ductility class. Tables 7.21 and 7.22, taken as plastic."""

    hardening: float
    ultimate: float
    significant_damage: float
    damage_limit: float


_BY_CLASS = {"DCH": Ductile(1.8, 0.15, 0.14, 0.005), "DCM": Ductile(1.5, 0.10, 0.09, 0.003)}


def web_stiffness(section: ISection, steel: Steel, length: float) -> float:
    return steel.elastic_modulus / 2.6 * section.web_thickness * (section.depth - section.flange_thickness) / length


class BoltedLinkInputs(DualInputs):
    steel: Annotated[str, one_of(EUROPEAN_GRADES | HIGH_STRENGTH_GRADES)] = "S355"
    link_length: Annotated[float, length_within("0.3 m", "1.5 m")] = 0.5
    fuse_steel: Grade = "S355"
    fuse_overstrength: Overstrength = 1.25
    brace_steel: Grade = "S355"
    brace_shapes: Family = "HE"


class _Nodes(NamedTuple):
    left: int
    middle: int
    beyond: int  # across the spring
    right: int


class BoltedLinkFrame(DualFrame):
    table = BoltedLinkInputs
    variables = ("link_length", "steel", "fuse_steel")
    roles = (LINKS, BRACES, INNER_BEAMS, INNER_COLUMNS, BEAMS, COLUMNS)
    fuse_type = FuseType("link")
    coefficients = behaviour_factors(4.0, 2.5, 0.075)
    limit_source = "INNOSEIS Tables 7.21, 7.22"
    recentring_rule, recentring_clause = "elastic until a link's ultimate rotation", "INNOSEIS 7.5.6.2"
    forms_hinges = False
    remedy = "Add frames (building.frames), or widen the braced bay (frame.bays)."
    inputs: BoltedLinkInputs

    @property
    def ductile(self) -> Ductile:
        return _BY_CLASS[self.rules.ductility_class]

    def validate_section(self, role: str, section: Section) -> None:
        if role == LINKS and not isinstance(section, ISection):
            raise ValueError(
                'cannot be a link. Give an I shape, such as "H350X190X9X18": depth, width, web and flange.'
            )

    def _link(self, sections: Mapping[str, Section]) -> ISection:
        section = sections[LINKS]
        assert isinstance(section, ISection)
        return section

    # Its mechanism

    @cached_property
    def mechanism(self) -> Mechanism:
        return Mechanism(
            kinematic_ratios=np.full(self.storeys, self.span / self.inputs.link_length),
            fuse_force_ratios=np.array(self.problem.building.storey_height) / self.span,
            yield_drift=0.002,
        )

    def nominal_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        return self.rules.link_plastic_shear(self._link(sections), self.link_steel(sections[LINKS]))

    def _web_shear(self, sections: Mapping[str, Section]) -> float:
        """The shear that the link delivers. Thick flanges lower the strength that it is credited with, but not this."""
        return self.rules.link_plastic_shear(self._link(sections), self.fuse_steel)

    def overstrength_force(self, sections: Mapping[str, Section], storey: int) -> float:
        return self.ductile.hardening * self._web_shear(sections)

    def _hardened(self, sections: Mapping[str, Section], storey: int) -> float:
        """The shear that a link delivers in capacity design. Eq 7.4."""
        return self.material_overstrength * self.overstrength_force(sections, storey)

    def overturning_force(self, design: Design, line: int) -> float:
        """The links' shear on an inner column's base, but for the first link's, which the braces take to the ground."""
        above = sum(self._hardened(design.at(storey), storey) for storey in range(1, self.storeys))
        return above * (self.column_roles[line] == INNER_COLUMNS)

    def fuse_limits(self, design: Design) -> Array:
        return np.full(self.storeys, self.ductile.significant_damage)

    def push(self, analysis: Statics, sense: int) -> tuple[Pushed, float | None]:
        pushed = Pushed(analysis, sense * (1.3 * self.ductile.ultimate / self.mechanism.kinematic_ratios[0] + 0.015))
        return pushed, pushed.place_where(pushed.fuse_demands.max(axis=1), self.ductile.ultimate)

    # Its members

    def family(self, role: str) -> Sequence[Section]:
        own = {BRACES: self.inputs.brace_shapes, INNER_BEAMS: "HE"}
        return shapes_of(own[role]) if role in own else super().family(role)

    def own_requirements(self, storey: int) -> dict[str, MemberRequirements]:
        run, grades = (self.span - self.inputs.link_length) / 2, Grades(self.inputs.brace_steel)
        length = math.hypot(run, self.problem.building.storey_height[storey])
        return {
            BRACES: MemberRequirements(
                self.basis.members, grades, length, length, length, Ductility.NONE, is_brace=True
            ),
            INNER_BEAMS: self.beam_requirements(storey, run)._replace(grades=grades),
        }

    def beam_end_moments(self, sections: Mapping[str, Section], storey: int, bay: int) -> tuple[float, float]:
        """The beams' end moments, which are zero in the braced bay, whose beams turn with their columns."""
        return (0.0, 0.0) if bay == self.inputs.fuse_bay else super().beam_end_moments(sections, storey, bay)

    def _section_checks(self, part: Part, section: ISection) -> list[Check]:
        steel, moment = self.fuse_steel, self.rules.link_plastic_moment(section, self.link_steel(section))
        longest = _LONGEST * moment / self.rules.link_plastic_shear(section, steel)
        spacing = self.rules.link_stiffener_spacing(section, self.ductile.ultimate)
        return [
            *self.rules.class_1_checks(part, section, steel),
            part.check("length within 0.8*Mp/Vp", "INNOSEIS 7.4.1.3", self.inputs.link_length, longest, "size"),
            part.check(
                "stiffener spacing",
                f"{self.rules.clauses.links}; assumed room to weld",
                CLOSEST_STIFFENERS,
                spacing,
                "size",
            ),
        ]

    def _keeps_its_rules(self, section: ISection) -> bool:
        return all(check.passes for check in self._section_checks(Part(LINKS, 0), section))

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        checks = []
        for storey in range(self.storeys):
            part, section = Part(LINKS, storey), self._link(analysis.design.at(storey))
            most = self.rules.link_axial_ratio * section.area * self.link_steel(section).yield_stress
            checks += [
                *self._section_checks(part, section),
                part.check("axial force", self.rules.clauses.links, analysis.code_axial(part), most, "force"),
            ]
        return checks

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role != INNER_BEAMS:
            return super().part_checks(analysis, part, section)
        depth = analysis.design.sections[LINKS][part.storey].depth
        return [
            part.check("as deep as its link", "a flush end plate", round(depth / section.depth, 9), 1.0, "proportion")
        ]

    @property
    def own_groups(self) -> list[SectionGroup]:
        """The links' groups. Each is no deeper than 55 webs (assumed), with the lightest flanges that keep it short."""
        links: list[ISection] = []
        flanges = sorted(product(_WIDTHS, _FLANGES), key=math.prod)
        for depth, web in product(_DEPTHS, _WEBS):
            least = 1e3 * self.inputs.link_length * web / (_LONGEST * math.sqrt(3))
            options = (
                welded_i(depth / 1e3, b / 1e3, web / 1e3, t / 1e3) for b, t in flanges if b * t >= least and b <= depth
            )
            if 30 * web <= depth <= 55 * web:
                links += islice(filter(self._keeps_its_rules, options), 1)
        steps: list[Section] = []
        fit = (
            each for each in offered_sections(self, LINKS, links) if self._keeps_its_rules(self._link({LINKS: each}))
        )
        strengths, last = {link: self.nominal_strength({LINKS: link}, 0) for link in fit}, 0.0
        for link in sorted(strengths, key=strengths.__getitem__):
            if strengths[link] >= _FINEST_STEP * last:
                steps.append(link)
                last = strengths[link]
        return [SectionGroup(LINKS, (storey,), tuple(steps), is_fuse=True) for storey in range(self.storeys)]

    def sways(self, sections: Mapping[str, Section], storey: int) -> tuple[float, float]:
        """A storey's sway when its link fails, and when its moment frame yields. Eq 7.6 to 7.10, for low frames."""
        height, length, modulus = (
            self.problem.building.storey_height[storey],
            self.inputs.link_length,
            self.fuse_steel.elastic_modulus,
        )
        run = (self.span - length) / 2
        in_link = (
            self.span * (self.span - length) / height**2 * web_stiffness(self._link(sections), self.fuse_steel, length)
        )
        in_braces = 2 * modulus * sections[BRACES].area * run**2 / math.hypot(run, height) ** 3
        shear = self.nominal_strength(sections, storey) * self.span / height
        braced = shear * (1 / in_link + 1 / in_braces) + length / self.span * height * self.ductile.ultimate
        bay = min(span for span, role in zip(self.spans, self.beam_roles, strict=True) if role == BEAMS)
        bending = bay / (6 * sections[BEAMS].inertia) + height / (12 * sections[COLUMNS].inertia)
        return braced, self.plastic_moment(sections[BEAMS]) * height * bending / modulus

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections, length = analysis.design.at(storey), self.inputs.link_length
        link, shear, (braced, elastic) = (
            self._link(sections),
            self._hardened(sections, storey),
            self.sways(sections, storey),
        )
        panels = math.ceil(
            length / max(self.rules.link_stiffener_spacing(link, self.ductile.ultimate), CLOSEST_STIFFENERS)
        )
        return [
            Detail("section", link.name),
            Detail("length", length, "size"),
            Detail("Vp", self.nominal_strength(sections, storey), "force"),
            Detail("overstrength", float(analysis.overstrengths[storey]), "proportion"),
            Detail("shear on its end plates", shear, "force"),
            Detail("moment on its end plates", shear * length / 2, "moment"),
            Detail("inner stiffeners, evenly spaced", panels - 1, "count"),
            Detail("rotation with no damage (not checked)", self.ductile.damage_limit, "rotation"),
            Detail("rotation limit", self.ductile.significant_damage, "rotation"),
            Detail("rotation at failure", self.ductile.ultimate, "rotation"),
            self.frame_share(analysis, storey),
            Detail("sway at failure over that at the frame's yield, by Eq 7.6", braced / elastic, "proportion"),
            *self.recentring_details(analysis, storey),
        ]

    def warnings(self, analysis: Statics) -> list[str]:
        if all(abs(link.depth - _TESTED_DEPTH) < 0.015 for link in analysis.design.sections[LINKS]):
            return []
        return [
            "Only bolted links 240 mm deep have been tested. INNOSEIS asks that other depths be qualified by tests."
        ]

    # Its model

    def add_nodes(self, geometry: MomentGeometry, storey: int) -> _Nodes:
        middle, height = geometry.lines[self.inputs.fuse_bay] + self.span / 2, geometry.floors[storey].height
        left, centre, right = (
            geometry.node(middle + side * self.inputs.link_length / 2, height) for side in (-1, 0, 1)
        )
        return _Nodes(left, centre, geometry.twin(centre, Direction.Y), right)

    def pieces(self, sections: Mapping[str, Section], storey: int) -> Pieces:
        geometry, nodes, inputs = self.geometry, self.layout[storey], self.inputs
        link, load, ductile = self._link(sections), geometry.line_loads[storey], self.ductile
        (left, right), feet = geometry.ends_of(storey, inputs.fuse_bay), geometry.ends_of(storey - 1, inputs.fuse_bay)
        bays = [geometry.ends_of(storey, bay) for bay, role in enumerate(self.beam_roles) if role == BEAMS]
        halves: list[Ends] = [(nodes.left, nodes.middle), (nodes.beyond, nodes.right)]
        braces = zip(feet, (nodes.left, nodes.right), strict=True)
        members = [
            *(Member(LINKS, storey, *half, link, self.fuse_steel, load=load) for half in halves),
            *part_members(self, Part(BRACES, storey), sections[BRACES], braces, pinned_start=True, pinned_end=True),
            *self.sheared(
                Part(INNER_BEAMS, storey), sections[INNER_BEAMS], [(left, nodes.left), (nodes.right, right)], load=load
            ),
            *self.sheared(Part(BEAMS, storey), sections[BEAMS], bays, load=load),
        ]
        strength, length = inputs.fuse_overstrength * self._web_shear(sections), inputs.link_length
        hardening = (ductile.hardening - 1) * strength / (ductile.ultimate * length)
        spring = Spring(
            LINKS, storey, nodes.middle, nodes.beyond, Direction.Y,
            Bilinear(web_stiffness(link, self.fuse_steel, length), strength, hardening), gauge=length,
            failure=ductile.ultimate, hardened_force=self._hardened(sections, storey),
            design_limit=ductile.significant_damage,
        )  # fmt: skip
        return Pieces(members, [spring], [])

    def fuse_assumptions(self) -> list[str]:
        return [
            f"Links harden in a straight line to {self.ductile.hardening:g} times their yield shear at "
            f"{self.ductile.ultimate:g} rad, and fail there. Their end plates do not slip, and are neither designed "
            "nor weighed. Fatigue is not checked.",
            "Beams are bare steel, rigidly joined to the columns. Braces are pinned at both ends (assumed).",
        ]
