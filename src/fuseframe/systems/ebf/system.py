"""The EBF with continuous links, as a System."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar, cast

import numpy as np

from fuseframe.basis.base import SystemKind
from fuseframe.basis.grades import Grades
from fuseframe.basis.links import Link, LinkSection
from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import listed_coefficients
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility
from fuseframe.model.frame import FrameModel, Member, Spring
from fuseframe.model.strength import largest_moment
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections import catalogue
from fuseframe.sections.shapes import BoxSection, ISection, Section
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup, section_error, storey_runs
from fuseframe.sizing.load_cases import GRAVITY_CASE
from fuseframe.sizing.modelling import frame_model, part_members
from fuseframe.sizing.pbpd import PbpdForces, strengths_by_virtual_work
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import FAMILIES, shapes_of
from fuseframe.sizing.skeleton import hinge_work
from fuseframe.sizing.statics import Statics
from fuseframe.sizing.system import System
from fuseframe.systems.ebf import inputs as keys
from fuseframe.systems.ebf.detailing import link_details, stiffener_checks
from fuseframe.systems.ebf.geometry import EbfGeometry, beam_length, brace_runs, link_thrust_ratios
from fuseframe.systems.ebf.inputs import CHEVRON, D_BRACED, V_BRACED, EbfInputs
from fuseframe.systems.ebf.link_checks import LinkForces, link_checks, link_sections
from fuseframe.systems.ebf.links import LINKS, LinkBehaviour, link_springs
from fuseframe.units import Array

BEAMS, COLUMNS, BRACES = "beams", "columns", "braces"

SHAPES: dict[str, Callable[[], Sequence[Section]]] = {
    keys.W: catalogue.w_shapes,
    keys.HSS: catalogue.hss_shapes,
    keys.WELDED_I: catalogue.welded_i_shapes,
    keys.WELDED_BOX: catalogue.welded_box_shapes,
    **{family: partial(shapes_of, family) for family in FAMILIES},
}
_COLUMN_FAMILIES = ("W8", "W10", "W12", "W14")
_PINNED_END_MOMENTS = (1.0, 0.25, 0.5, 0.75)  # the largest, and those at the quarter points
_MECHANISM_GRAVITY = (1.2, 0.5)  # on dead and live load


class EccentricallyBracedFrame(System):
    """An eccentrically braced frame whose links are lengths of its beams."""

    table: ClassVar[type[EbfInputs]] = EbfInputs
    variables = ("link_length",)
    roles: tuple[str, ...] = (BEAMS, COLUMNS, BRACES)
    link_role: ClassVar[str] = BEAMS  # whose section the links have
    fuse_type = FuseType("link")
    coefficients = listed_coefficients(SystemKind.ECCENTRICALLY_BRACED)
    inputs: EbfInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.grades = self.link_grades = Grades(self.inputs.steel, self.inputs.hss_steel)
        self.behaviour = LinkBehaviour(self.inputs.hardening, self.inputs.failure_rotation)
        self._geometry = lru_cache(maxsize=64)(partial(EbfGeometry, problem.building, self.inputs))
        self.link = lru_cache(maxsize=None)(self._link)
        self._storey = lru_cache(maxsize=2048)(self._make_storey)
        self._link_springs = lru_cache(maxsize=2048)(self._make_link_springs)
        self.rules = self.basis.links
        has_box_links = self.inputs.beam_shapes == keys.WELDED_BOX
        if fault := self.rules.material_fault(self.inputs.steel, has_box_links=has_box_links):
            raise problem.error(fault)

    def validate_design(self, design: Design, path: Path) -> None:
        for section in design.sections[self.link_role]:
            is_box = isinstance(section, BoxSection) and section.welded and self.rules.allows_box_links
            if not (isinstance(section, ISection) or is_box):
                words = "but a link cannot be an HSS or any shape but an I or a welded box"
                cure = f"({self.rules.shape_clause}). Use {self.rules.usual_shape}."
                raise section_error(path, self.link_role, section, f"{words} {cure}")

    @cached_property
    def mechanism(self) -> Mechanism:
        links = [2 if layout == V_BRACED else 1 for layout in self.inputs.layout]
        return Mechanism(
            kinematic_ratios=max(self.inputs.bays) / np.multiply(self.inputs.link_length, links),
            fuse_force_ratios=np.array(self.problem.building.storey_height) / sum(self.inputs.bays),
            yield_drift=0.005,
            loop_area_ratio=self.behaviour.slip_share or 1.0,
        )

    def pbpd_strengths(self, forces: PbpdForces, design: Design | None) -> Array:
        sways = self.mechanism.sways(self.problem.building)
        return strengths_by_virtual_work(forces, sways, self.mechanism, self.other_work(design))

    def other_work(self, design: Design | None) -> float:
        """The work of gravity on the beams of D storeys, which fall in one sway, less that of any base hinges."""
        inputs, loads = self.inputs, self._geometry((False,) * self.storeys).line_loads
        work = sum(
            span * (span - length) / 2 * float(np.dot(load[:2], _MECHANISM_GRAVITY))
            for layout, length, load in zip(inputs.layout, inputs.link_length, loads, strict=True)
            for span in inputs.bays
            if layout == D_BRACED
        )
        if design is None:
            return work
        return work - hinge_work(self._base_hinges(design), self.grades.of(design.sections[COLUMNS][0]), self.basis)

    @cached_property
    def _thrusts(self) -> Array:
        shears = self.basis.strength_forces(self.basis.period_cap).storey_shears
        return link_thrust_ratios(self.inputs, shears) / self.mechanism.fuse_force_ratios

    def _link(self, storey: int, section: Section) -> Link:
        length, thrust = self.inputs.link_length[storey], float(self._thrusts[storey])
        steel, is_at_column = self.link_grades.of(section), self.inputs.layout[storey] != CHEVRON
        return self.rules.link(cast(LinkSection, section), steel, length, thrust, is_at_column=is_at_column)

    def _links(self, design: Design) -> list[Link]:
        return [self.link(storey, section) for storey, section in enumerate(design.sections[self.link_role])]

    def _link_sections(self) -> Sequence[Section]:
        shapes = self.inputs.beam_shapes
        return catalogue.link_box_shapes() if shapes == keys.WELDED_BOX else SHAPES[shapes]()

    def _member_groups(self, role: str, shapes: str, run: int, **details: Any) -> list[SectionGroup]:
        sections: Sequence[Section] = SHAPES[shapes]()
        if role == COLUMNS and shapes == keys.W and COLUMNS not in self.problem.catalogue.by_role:
            sections = [section for section in sections if catalogue.family(section) in _COLUMN_FAMILIES]
        options = self.requirements[Part(role, 0)].usable(offered_sections(self, role, sections))
        return [SectionGroup(role, storeys, options, **details) for storeys in storey_runs(self.storeys, run)]

    def _link_groups(self) -> list[SectionGroup]:
        inputs, groups = self.inputs, []
        relief = BRACES if self.link_role == BEAMS and inputs.joints == "rigid" else None
        for run in storey_runs(self.storeys, inputs.beam_group):
            hardest = max(run, key=lambda storey: (inputs.link_length[storey], self._thrusts[storey]))
            sections = cast(Sequence[LinkSection], offered_sections(self, self.link_role, self._link_sections()))
            if self.rules.screens_beam_webs:  # the beam's web must keep its class under the thrust of the braces
                required, per_shear = (
                    self.requirements[Part(BEAMS, hardest)],
                    0.5 / self.mechanism.fuse_force_ratios[hardest] / len(inputs.bays),
                )
                fit = [
                    each
                    for each in sections
                    if required.is_ductile(each, per_shear * self.link(hardest, each).hardened_shear)
                ]
                sections = fit or sections
            options = link_sections(sections, partial(self.link, hardest), short_only=inputs.link_types == "shear")
            groups.append(SectionGroup(self.link_role, run, options, is_fuse=True, relieved_by=relief))
        return groups

    @cached_property
    def groups(self) -> tuple[SectionGroup, ...]:
        inputs = self.inputs
        beams = self._member_groups(BEAMS, inputs.beam_shapes, inputs.beam_group) if self.link_role != BEAMS else []
        return (
            *self._link_groups(),
            *beams,
            *self._member_groups(COLUMNS, inputs.column_shapes, inputs.column_lift, is_column=True),
            *self._member_groups(BRACES, inputs.brace_shapes, inputs.brace_group),
        )

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        link = self.link(storey, sections[self.link_role])
        return FuseStrength(link.strength, link.design_strength, link.overstrength_shear)

    @cached_property
    def design_rules(self) -> DesignRules:
        return DesignRules(limit_source=self.rules.rotation_source)

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        """The members' requirements, in which every bay takes the lengths of the widest."""
        inputs, requirements, is_continuous = self.inputs, {}, self.link_role == BEAMS
        rules, elastic = self.rules, partial(MemberRequirements, self.basis.members, self.grades)
        column_share = rules.reduced_column_share if inputs.column_reduction_2010 and self.storeys >= 3 else 1.0
        for storey, height in enumerate(self.problem.building.storey_height):
            bay = (inputs.layout[storey], max(inputs.bays), inputs.link_length[storey])
            (foot, top), outside = brace_runs(*bay)[0], beam_length(*bay)
            diagonal = math.hypot(top - foot, height)
            beam = inputs.beam_unbraced_length[storey] if inputs.beam_unbraced_length else outside / 2
            column = inputs.column_unbraced_length[storey] if inputs.column_unbraced_length else height
            brace = inputs.brace_unbraced_length[storey] if inputs.brace_unbraced_length else diagonal
            requirements[Part(BEAMS, storey)] = elastic(
                outside, beam, beam, rules.beam_and_brace_ductility,
                uses_expected_yield=is_continuous and rules.beam_uses_expected_yield,
                capacity_share=rules.beam_capacity_share if is_continuous else 1.0,
            )  # fmt: skip
            # A brace on the weak axis is not taken to stop a column or a brace from twisting.
            ductility = Ductility.HIGH if storey == 0 and inputs.base == "fixed" else rules.column_ductility
            requirements[Part(COLUMNS, storey)] = elastic(
                height, column, max(column, height), ductility, capacity_share=column_share
            )
            gradient = self.basis.moment_gradient_factor(*_PINNED_END_MOMENTS) if brace <= diagonal else 1.0
            requirements[Part(BRACES, storey)] = elastic(
                diagonal, brace, max(brace, diagonal), rules.beam_and_brace_ductility, gradient, is_brace=True
            )
        return requirements

    def fuse_limits(self, design: Design) -> Array:
        return np.array([link.rotation_limit for link in self._links(design)])

    def _stiffeners(self, storey: int) -> tuple[float | None, float | None]:
        spacing, thickness = self.inputs.stiffener_spacing, self.inputs.stiffener_thickness
        return spacing[storey] if spacing else None, thickness[storey] if thickness else None

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        demands, gravity = analysis.demands, analysis.case_kinds == GRAVITY_CASE
        moments = largest_moment(demands.start, demands.end, demands.span_moment)
        forces = np.stack([abs(demands.axial), demands.shear, moments * gravity, demands.shear * gravity]).max(axis=2)
        checks: list[Check] = []
        for storey, link in enumerate(self._links(analysis.design)):
            part = Part(LINKS, storey)
            code_shear = float(analysis.fuse_demands[storey]) if self.problem.design.minimum_strength else None
            largest = LinkForces._make([*forces[:, analysis.members.of_part[part]].max(axis=1).tolist(), code_shear])
            checks += link_checks(part, link, largest)
            checks += stiffener_checks(part, link, *self._stiffeners(storey))
        return checks

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        return link_details(self._links(analysis.design)[storey], *self._stiffeners(storey))

    @property
    def assumptions(self) -> list[str]:
        inputs = self.inputs
        joints = {
            "rigid": "Beams are rigidly joined to columns. Braces are fixed at the link and pinned at the foot.",
            "pinned": "Beams are pinned to columns, though links are not. Braces are pinned at both ends.",
        }
        return [
            f"{joints[inputs.joints]} All meet on centre lines.",
            self._geometry((False,) * self.storeys).assumption(self.problem.units),
            f"Links yield in shear at Ry*Vp, and harden to {inputs.hardening:g} times that at 0.08 rad. A shear link "
            f"fails at {inputs.failure_rotation:g} rad. A link at a column, or with e*Vp/Mp over 1.6, also has end "
            "hinges. The rotation target and the failure of a longer link fall with the code's limit on it (assumed).",
            "A link's strength allows for the axial force that statics gives it in the mechanism, and does not change "
            "during the earthquake (assumed).",
            "K is 1. Unless the problem gives unbraced lengths, columns and braces are held at their ends only, and "
            "beams at mid-length too, on both flanges (assumed).",
        ]

    def _geometry_for(self, links: list[Link]) -> EbfGeometry:
        pairs = zip(self.inputs.layout, links, strict=True)
        return self._geometry(tuple(layout != CHEVRON or not link.is_short for layout, link in pairs))

    def build_model(self, design: Design) -> FrameModel:
        geometry, members, springs = self._geometry_for(self._links(design)), list[Member](), list[Spring]()
        by_role = (design.sections[role] for role in (self.link_role, BEAMS, COLUMNS, BRACES))
        for storey, sections in enumerate(zip(*by_role, strict=True)):
            own_members, own_springs = self._storey(geometry, storey, len(springs), *sections)
            members += own_members
            springs += own_springs
        return frame_model(self, geometry, members, [*springs, *self._base_hinges(design)])

    def _make_storey(
        self, geometry: EbfGeometry, storey: int, first_spring: int, link: Section, *others: Section
    ) -> tuple[list[Member], list[Spring]]:
        springs = self._link_springs(geometry, storey, first_spring, link)
        return list(self._members(geometry, storey, self.link(storey, link), *others)), springs

    def _make_link_springs(self, geometry: EbfGeometry, storey: int, first: int, section: Section) -> list[Spring]:
        return link_springs(self.link(storey, section), self.behaviour, storey, geometry.storeys[storey].links, first)

    def _members(self, geometry: EbfGeometry, storey: int, link: Link, *sections: Section) -> Iterator[Member]:
        ends, load, (beams, columns, braces) = geometry.storeys[storey], geometry.line_loads[storey], sections
        is_pinned, (feet, heads) = self.inputs.joints == "pinned", geometry.joints[storey : storey + 2]
        for beam in part_members(self, Part(BEAMS, storey), beams, ends.beams, load=load):
            yield beam._replace(pinned_start=beam.start in heads, pinned_end=beam.end in heads) if is_pinned else beam
        for nodes in ends.links:
            for half in ((nodes.start, nodes.spring_start), (nodes.spring_end, nodes.end)):
                yield Member(LINKS, storey, *half, link.section, link.steel, load=load)
        hinged = storey == 0 and bool(geometry.anchors)
        yield from part_members(
            self, Part(COLUMNS, storey), columns, zip(feet, heads, strict=True), hinged_start=hinged
        )
        yield from part_members(
            self, Part(BRACES, storey), braces, ends.braces, pinned_start=True, pinned_end=is_pinned
        )

    def _base_hinges(self, design: Design) -> list[Spring]:
        if self.inputs.base != "fixed":
            return []
        links, column = self._links(design), design.sections[COLUMNS][0]
        # A chevron's first link hands its shear to the braces, and so straight to the ground.
        shear = sum(link.hardened_shear for link in links[self.inputs.layout[0] == CHEVRON :])
        return self._geometry_for(links).base_hinges(column, self.grades.of(column), shear)
