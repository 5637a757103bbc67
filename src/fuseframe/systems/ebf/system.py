"""The EBF with continuous links, as a System."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar, cast

import numpy as np

from fuseframe.codes import aisc341, aisc360, en1998
from fuseframe.codes.aisc341 import Ductility, LinkSection
from fuseframe.codes.asce7 import SystemCoefficients
from fuseframe.codes.check import Check
from fuseframe.model.frame import FrameModel, Member, Spring
from fuseframe.model.strength import largest_moment
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.problem.site import ASCE_7, EN_1998, EuropeanSite
from fuseframe.sections import catalogue
from fuseframe.sections.shapes import BoxSection, ISection, Section
from fuseframe.sections.steel import EUROPEAN_GRADES
from fuseframe.sizing.european_members import FAMILIES, EuropeanRules, shapes_of
from fuseframe.sizing.load_cases import GRAVITY_CASE
from fuseframe.sizing.parts import Detail, Duty, Grades, Group, Part, section_error, storey_runs
from fuseframe.sizing.skeleton import hinge_work
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.sizing.system import System
from fuseframe.systems.ebf import european
from fuseframe.systems.ebf import inputs as keys
from fuseframe.systems.ebf.detailing import link_details, stiffener_checks
from fuseframe.systems.ebf.european import EuropeanLink
from fuseframe.systems.ebf.geometry import EbfGeometry, beam_length, brace_runs, link_thrust_ratios
from fuseframe.systems.ebf.inputs import CHEVRON, D_BRACED, V_BRACED, EbfInputs
from fuseframe.systems.ebf.link_rules import LinkForces, link_checks, link_ladder
from fuseframe.systems.ebf.links import LINKS, Link, LinkBehaviour
from fuseframe.units import FOOT, Array

BEAMS, COLUMNS, BRACES = "beams", "columns", "braces"

SHAPES: dict[str, Callable[[], Sequence[Section]]] = {
    keys.W: catalogue.w_shapes,
    keys.HSS: catalogue.hss_shapes,
    keys.WELDED_I: catalogue.welded_i_shapes,
    keys.WELDED_BOX: catalogue.welded_box_shapes,
    **{family: partial(shapes_of, family) for family in FAMILIES},
}
_COLUMN_FAMILIES = ("W8", "W10", "W12", "W14")
_PINNED_END_GRADIENT = aisc360.moment_gradient_factor(1.0, 0.25, 0.5, 0.75)
_MECHANISM_GRAVITY = (1.2, 0.5)  # on dead and live load


class EccentricallyBracedFrame(System):
    table: ClassVar[type[EbfInputs]] = EbfInputs
    variables = ("link_length",)
    roles: tuple[str, ...] = (BEAMS, COLUMNS, BRACES)
    link_role: ClassVar[str] = BEAMS  # whose section the links have
    fuse_name = "link"
    coefficients: ClassVar = {
        ASCE_7: SystemCoefficients(8.0, 4.0, 0.03, 0.75, {"D": 160 * FOOT, "E": 160 * FOOT, "F": 100 * FOOT}),
        EN_1998: SystemCoefficients(6.0, 6.0, 0.075, 0.75, {}, medium_ductility=4.0),  # Table 6.2, recalled
    }
    rotation_source = "AISC 341-16"
    yield_drift = 0.005
    inputs: EbfInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.grades = self.link_grades = Grades(self.inputs.steel, self.inputs.hss_steel)
        self.behaviour = LinkBehaviour(self.inputs.hardening, self.inputs.failure_rotation)
        self._geometry = lru_cache(maxsize=64)(partial(EbfGeometry, problem.building, self.inputs))
        self.link = lru_cache(maxsize=None)(self._link)
        self._storey = lru_cache(maxsize=2048)(self._make_storey)
        self._link_springs = lru_cache(maxsize=2048)(self._make_link_springs)
        self._european = EuropeanRules.of(problem.site) if isinstance(problem.site, EuropeanSite) else None
        if self._european:
            self.resistance_factor = 1.0
            self.rotation_source = european.CLAUSE
            if self.inputs.beam_shapes == keys.WELDED_BOX or self.inputs.steel not in EUROPEAN_GRADES:
                raise problem.error(
                    f'frame.steel and frame.beam_shapes must suit {EN_1998}: a grade such as "S355", and I shapes '
                    'such as "HE".'
                )

    def validate_design(self, design: Design, path: Path) -> None:
        for section in design.sections[self.link_role]:
            is_box = isinstance(section, BoxSection) and section.welded and not self._european
            if not (isinstance(section, ISection) or is_box):
                words = "but a link cannot be an HSS or any shape but an I or a welded box (AISC 341-16 F3.5b.1)."
                cure = "an I shape" if self._european else "a W shape"
                raise section_error(path, self.link_role, section, f"{words} Use {cure}.")

    @cached_property
    def kinematic_ratios(self) -> Array:
        links = [2 if layout == V_BRACED else 1 for layout in self.inputs.layout]
        return max(self.inputs.bays) / np.multiply(self.inputs.link_length, links)

    @cached_property
    def fuse_force_ratios(self) -> Array:
        return np.array(self.problem.building.storey_height) / sum(self.inputs.bays)

    def other_work(self, design: Design | None) -> float:
        """The beam of a D storey falls as the frame sways one way."""
        inputs, loads = self.inputs, self._geometry((False,) * self.storeys).line_loads
        work = sum(
            span * (span - length) / 2 * float(np.dot(load[:2], _MECHANISM_GRAVITY))
            for layout, length, load in zip(inputs.layout, inputs.link_length, loads, strict=True)
            for span in inputs.bays
            if layout == D_BRACED
        )
        if design is None:
            return work
        return work - hinge_work(self._base_hinges(design), self.grades.of(design.sections[COLUMNS][0]))

    @cached_property
    def _thrusts(self) -> Array:
        shears = self.elf.strength_forces(self.elf.period_cap).storey_shears
        return link_thrust_ratios(self.inputs, shears) / self.fuse_force_ratios

    def _link(self, storey: int, section: Section) -> Link:
        length, thrust = self.inputs.link_length[storey], float(self._thrusts[storey])
        parts, site = (cast(LinkSection, section), self.link_grades.of(section), length, thrust), self.problem.site
        if not isinstance(site, EuropeanSite):
            return Link(*parts)
        # At a column, the far end is taken to have no moment, which is safe for both strength and rotation.
        ratio, factor = float(self.inputs.layout[storey] == CHEVRON), en1998.CAPACITY_FACTOR * site.gamma_ov
        return EuropeanLink(*parts, moment_ratio=ratio, capacity_factor=factor, gamma_m0=site.gamma_m0)

    def _links(self, design: Design) -> list[Link]:
        return [self.link(storey, section) for storey, section in enumerate(design.sections[self.link_role])]

    def _link_sections(self) -> Sequence[Section]:
        shapes = self.inputs.beam_shapes
        return catalogue.link_box_shapes() if shapes == keys.WELDED_BOX else SHAPES[shapes]()

    def _member_groups(self, role: str, shapes: str, run: int, **details: Any) -> list[Group]:
        sections: Sequence[Section] = SHAPES[shapes]()
        if role == COLUMNS and shapes == keys.W and COLUMNS not in self.problem.catalogue.by_role:
            sections = [section for section in sections if catalogue.family(section) in _COLUMN_FAMILIES]
        ladder = self.duties[Part(role, 0)].ladder(self.offered(role, sections))
        return [Group(role, storeys, ladder, **details) for storeys in storey_runs(self.storeys, run)]

    def _link_groups(self) -> list[Group]:
        inputs, groups = self.inputs, []
        relief = BRACES if self.link_role == BEAMS and inputs.joints == "rigid" else None
        for run in storey_runs(self.storeys, inputs.beam_group):
            hardest = max(run, key=lambda storey: (inputs.link_length[storey], self._thrusts[storey]))
            sections = cast(Sequence[LinkSection], self.offered(self.link_role, self._link_sections()))
            if self._european:  # the beam's web must keep its class under the thrust of the braces
                duty, per_shear = (
                    self.duties[Part(BEAMS, hardest)],
                    0.5 / self.fuse_force_ratios[hardest] / len(inputs.bays),
                )
                fit = [
                    each
                    for each in sections
                    if duty.is_ductile(each, per_shear * self.link(hardest, each).hardened_shear)
                ]
                sections = fit or sections
            ladder = link_ladder(sections, partial(self.link, hardest), short_only=inputs.link_types == "shear")
            groups.append(Group(self.link_role, run, ladder, is_fuse=True, relieved_by=relief))
        return groups

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        inputs = self.inputs
        beams = self._member_groups(BEAMS, inputs.beam_shapes, inputs.beam_group) if self.link_role != BEAMS else []
        return (
            *self._link_groups(),
            *beams,
            *self._member_groups(COLUMNS, inputs.column_shapes, inputs.column_lift, is_column=True),
            *self._member_groups(BRACES, inputs.brace_shapes, inputs.brace_group),
        )

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        return self.link(storey, sections[self.link_role]).strength

    def design_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        link = self.link(storey, sections[self.link_role])
        return link.design_strength(link.axial_ratio)

    def overstrength_force(self, sections: Mapping[str, Section], storey: int) -> float:
        """With both of its ends hinged, wherever it stands."""
        return en1998.LINK_HARDENING * self.fuse_strength(sections, storey)

    @cached_property
    def duties(self) -> Mapping[Part, Duty]:
        """Every bay takes the lengths of the widest."""
        inputs, duties, is_continuous = self.inputs, {}, self.link_role == BEAMS
        column_share = aisc341.OUTSIDE_BEAM_SHARE if inputs.column_reduction_2010 and self.storeys >= 3 else 1.0
        for storey, height in enumerate(self.problem.building.storey_height):
            bay = (inputs.layout[storey], max(inputs.bays), inputs.link_length[storey])
            (foot, top), outside = brace_runs(*bay)[0], beam_length(*bay)
            diagonal = math.hypot(top - foot, height)
            beam = inputs.beam_unbraced_length[storey] if inputs.beam_unbraced_length else outside / 2
            column = inputs.column_unbraced_length[storey] if inputs.column_unbraced_length else height
            brace = inputs.brace_unbraced_length[storey] if inputs.brace_unbraced_length else diagonal
            duties[Part(BEAMS, storey)] = Duty(
                self.grades, outside, beam, beam, Ductility.MODERATE,
                uses_expected_yield=is_continuous, capacity_share=aisc341.OUTSIDE_BEAM_SHARE if is_continuous else 1.0,
            )  # fmt: skip
            # A brace on the weak axis is not taken to stop a column or a brace from twisting.
            duties[Part(COLUMNS, storey)] = Duty(
                self.grades, height, column, max(column, height), Ductility.HIGH, capacity_share=column_share
            )
            gradient = _PINNED_END_GRADIENT if brace <= diagonal else 1.0
            duties[Part(BRACES, storey)] = Duty(
                self.grades, diagonal, brace, max(brace, diagonal), Ductility.MODERATE, gradient, is_brace=True
            )
        if self._european:
            changes: dict[str, Any] = {"european": self._european, "uses_expected_yield": False, "capacity_share": 1.0}
            hinged = Part(COLUMNS, 0) if inputs.base == "fixed" else None
            return {
                part: duty._replace(**changes, ductility=Ductility.HIGH if part == hinged else Ductility.NONE)
                for part, duty in duties.items()
            }
        return duties

    def fuse_rotation_limits(self, design: Design) -> Array:
        return np.array([link.rotation_limit for link in self._links(design)])

    def _stiffeners(self, storey: int) -> tuple[float | None, float | None]:
        spacing, thickness = self.inputs.stiffener_spacing, self.inputs.stiffener_thickness
        return spacing[storey] if spacing else None, thickness[storey] if thickness else None

    def fuse_checks(self, analysis: CodeAnalysis) -> list[Check]:
        demands, gravity = analysis.demands, analysis.case_kinds == GRAVITY_CASE
        moments = largest_moment(demands.start, demands.end, demands.span_moment)
        forces = np.stack([abs(demands.axial), demands.shear, moments * gravity, demands.shear * gravity]).max(axis=2)
        checks: list[Check] = []
        for storey, link in enumerate(self._links(analysis.design)):
            part = Part(LINKS, storey)
            code_shear = float(analysis.fuse_demands[storey]) if self.problem.design.minimum_strength else None
            largest = LinkForces._make([*forces[:, self.members_of[part]].max(axis=1).tolist(), code_shear])
            checks += link_checks(part.name, link, largest)
            checks += stiffener_checks(part.name, link, *self._stiffeners(storey))
        return checks

    def fuse_details(self, analysis: CodeAnalysis, storey: int) -> list[Detail]:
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
            "as the frame shakes (assumed).",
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
        return self.model_of(geometry, members, [*springs, *self._base_hinges(design)])

    def _make_storey(
        self, geometry: EbfGeometry, storey: int, first_spring: int, link: Section, *others: Section
    ) -> tuple[list[Member], list[Spring]]:
        springs = self._link_springs(geometry, storey, first_spring, link)
        return list(self._members(geometry, storey, self.link(storey, link), *others)), springs

    def _make_link_springs(self, geometry: EbfGeometry, storey: int, first: int, section: Section) -> list[Spring]:
        return self.link(storey, section).springs(self.behaviour, storey, geometry.storeys[storey].links, first)

    def _members(self, geometry: EbfGeometry, storey: int, link: Link, *sections: Section) -> Iterator[Member]:
        ends, load, (beams, columns, braces) = geometry.storeys[storey], geometry.line_loads[storey], sections
        is_pinned, (feet, heads) = self.inputs.joints == "pinned", geometry.joints[storey : storey + 2]
        for beam in self.members(Part(BEAMS, storey), beams, ends.beams, load=load):
            yield beam._replace(pinned_start=beam.start in heads, pinned_end=beam.end in heads) if is_pinned else beam
        for nodes in ends.links:
            for half in ((nodes.start, nodes.spring_start), (nodes.spring_end, nodes.end)):
                yield Member(LINKS, storey, *half, link.section, link.steel, load=load)
        hinged = storey == 0 and bool(geometry.anchors)
        yield from self.members(Part(COLUMNS, storey), columns, zip(feet, heads, strict=True), hinged_start=hinged)
        yield from self.members(Part(BRACES, storey), braces, ends.braces, pinned_start=True, pinned_end=is_pinned)

    def _base_hinges(self, design: Design) -> list[Spring]:
        if self.inputs.base != "fixed":
            return []
        links, column = self._links(design), design.sections[COLUMNS][0]
        # A chevron's first link hands its shear to the braces, and so straight to the ground.
        shear = sum(link.hardened_shear for link in links[self.inputs.layout[0] == CHEVRON :])
        return self._geometry_for(links).base_hinges(column, self.grades.of(column), shear)
