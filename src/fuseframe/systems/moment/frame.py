"""A moment frame, as a System. A subclass gives its fuses, and says which beams and columns it has."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np

from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility
from fuseframe.model.frame import Device, Direction, FrameModel, Member, Spring
from fuseframe.model.laws import Bilinear
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections.devices import DeviceSize
from fuseframe.sections.shapes import Section, thickest_plate
from fuseframe.sections.steel import EUROPEAN_GRADES, Steel, at_thickness
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.description import DesignRules, FuseStrength
from fuseframe.sizing.groups import SectionGroup, section_error, storey_runs
from fuseframe.sizing.modelling import frame_model, part_members
from fuseframe.sizing.pbpd import PbpdForces
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.skeleton import BEAM_RESTRAINTS, Ends
from fuseframe.sizing.statics import Statics, code_capacity_multiple
from fuseframe.sizing.system import System
from fuseframe.systems.moment.geometry import MomentGeometry
from fuseframe.systems.moment.inputs import MomentInputs
from fuseframe.systems.moment.remainder import remainder_shears
from fuseframe.units import Array, show

BEAMS, COLUMNS, INNER_COLUMNS, JOINTS = "beams", "columns", "inner_columns", "beam ends"
HINGE_ROTATION = 0.025  # that a beam's own hinge may reach: EN 1998-1 asks as much of one in DCM


class Pieces(NamedTuple):
    """The members, springs and devices of some part of a model."""

    members: list[Member]
    springs: list[Spring]
    devices: list[Device]


@lru_cache(maxsize=8192)
def with_shear_flexibility(section: Section, steel: Steel, length: float, shear_area: float) -> Section:
    """The section with the inertia that gives a member its true stiffness in double curvature, shear included."""
    ratio = 12 * steel.elastic_modulus * section.inertia / (steel.shear_modulus * shear_area * length**2)
    return replace(section, inertia=section.inertia / (1 + ratio))


class MomentFrame(System):
    """A frame with rigid joints, in which the beams and columns share the storey shear with the fuses."""

    table: ClassVar[type[MomentInputs]]
    limit_source: ClassVar[str]  # the citation for its fuses' limits
    remedy: ClassVar[str]  # what to change if its strongest fuse is too weak
    needs_strong_columns: ClassVar[bool] = True
    forms_hinges: ClassVar[bool] = True  # so its beams and fixed bases need class 1 sections
    hinge_design_limit: ClassVar[float] = math.inf  # on their mean plastic rotation, up to the site spectrum
    inputs: MomentInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.grades, self.rules = Grades(self.inputs.steel), self.basis.devices
        grade = EUROPEAN_GRADES[self.inputs.fuse_steel]
        self.fuse_steel = grade._replace(expected_yield_ratio=self.inputs.fuse_overstrength)
        self._storey = lru_cache(maxsize=512)(self._make_storey)

    # What a subclass says

    @property
    def spans(self) -> tuple[float, ...]:
        """The gaps between all its column lines."""
        return self.inputs.bays

    @property
    @abstractmethod
    def column_roles(self) -> Sequence[str]:
        """The role of the columns on each line."""

    @property
    @abstractmethod
    def beam_roles(self) -> Sequence[str | None]:
        """The role of the beams in each gap between lines, or None where there are none."""

    @abstractmethod
    def add_nodes(self, geometry: MomentGeometry, storey: int) -> Any:
        """Add a storey's own nodes. Whatever this returns is kept in `layout`."""

    @abstractmethod
    def pieces(self, sections: Mapping[str, Section], storey: int) -> Pieces:
        """One storey's members, springs and devices, without the columns that `columns_on` gives."""

    @property
    @abstractmethod
    def own_groups(self) -> list[SectionGroup]:
        """Its fuses' groups, then those of any other role that has no requirements or no `family`."""

    @abstractmethod
    def validate_section(self, role: str, section: Section) -> None:
        """Raise a ValueError that completes a sentence about a section that cannot take a role."""

    @abstractmethod
    def fuse_assumptions(self) -> list[str]:
        """The report's sentences about its fuses."""

    @abstractmethod
    def nominal_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        """The force of one fuse in the mechanism."""

    def with_sizing_hints(self, group: SectionGroup) -> SectionGroup:
        """The group with any `stiffening_cost` and `starts_stiff` that suit this frame."""
        return group

    def overturning_force(self, design: Design, line: int) -> float:
        """What the fuses put on a column's base in the mechanism."""
        return 0.0

    def beam_end_moments(self, sections: Mapping[str, Section], storey: int, bay: int) -> tuple[float, float]:
        """The most that a beam hands to a column in sagging and in hogging, at nominal strength."""
        role = self.beam_roles[bay]
        return (self.plastic_moment(sections[role]) if role else 0.0,) * 2

    def family(self, role: str) -> Sequence[Section]:
        """The sections that a role may take."""
        return shapes_of(self.inputs.column_shapes if role in self.column_roles else self.inputs.beam_shapes)

    # Its members

    @cached_property
    def _nodes(self) -> tuple[MomentGeometry, list[Any]]:
        geometry = MomentGeometry(self.problem.building, self.inputs, self.spans)
        return geometry, [self.add_nodes(geometry, storey) for storey in range(self.storeys)]

    @property
    def geometry(self) -> MomentGeometry:
        return self._nodes[0]

    @property
    def layout(self) -> list[Any]:
        return self._nodes[1]

    def validate_design(self, design: Design, path: Path) -> None:
        for role, sections in design.sections.items():
            for section in sections:
                try:
                    if Part(role, 0) in self.requirements and isinstance(section, DeviceSize):
                        raise ValueError('is a device. Give a section, such as "HEB200".')
                    self.validate_section(role, section)
                except ValueError as error:
                    raise section_error(path, role, section, f"which {error}") from None

    def link_steel(self, section: Section) -> Steel:
        """The fuses' grade, in a link's thickest plate."""
        return at_thickness(self.fuse_steel, thickest_plate(section))

    def plastic_moment(self, section: Section) -> float:
        return section.plastic_modulus * self.grades.of(section).yield_stress

    def beam_requirements(self, storey: int, span: float) -> MemberRequirements:
        given = self.inputs.beam_unbraced_length
        held = min(given[storey] if given else BEAM_RESTRAINTS, span)
        ductility = Ductility.HIGH if self.forms_hinges else Ductility.NONE
        return MemberRequirements(self.basis.members, self.grades, span, held, held, ductility)

    def column_requirements(self, storey: int) -> MemberRequirements:
        height, given = self.problem.building.storey_height[storey], self.inputs.column_unbraced_length
        held, hinges = given[storey] if given else height, storey == 0 and self.inputs.base == "fixed"
        ductility = Ductility.HIGH if hinges and self.forms_hinges else Ductility.NONE
        return MemberRequirements(self.basis.members, self.grades, height, held, max(held, height), ductility)

    def own_requirements(self, storey: int) -> dict[str, MemberRequirements]:
        """The requirements of its other roles, or those that replace the usual ones."""
        return {}

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        """The members' requirements, in which a role's beams all take the length of its longest."""
        requirements: dict[Part, MemberRequirements] = {}
        by_span = sorted((span, role) for span, role in zip(self.spans, self.beam_roles, strict=True) if role)
        for storey in range(self.storeys):
            by_role = {role: self.beam_requirements(storey, span) for span, role in by_span}
            by_role |= dict.fromkeys(self.column_roles, self.column_requirements(storey))
            by_role |= self.own_requirements(storey)
            requirements |= {Part(role, storey): required for role, required in by_role.items()}
        return requirements

    @cached_property
    def groups(self) -> tuple[SectionGroup, ...]:
        groups = self.own_groups
        for role in self.roles:
            if all(role != group.role and role not in group.companions for group in groups):
                is_column = role in self.column_roles
                for run in storey_runs(self.storeys, self.inputs.column_lift if is_column else 1):
                    offered = offered_sections(self, role, self.family(role))
                    if not (options := self.requirements[Part(role, run[0])].usable(offered)):
                        raise self.problem.error(
                            f"no section of the chosen shapes is stocky enough for the {role} in frame.steel = "
                            f'"{self.inputs.steel}". Choose other shapes, or a lower grade.'
                        )
                    groups.append(SectionGroup(role, run, options, is_column=is_column))
        return tuple(map(self.with_sizing_hints, groups))

    # Its mechanism

    def pbpd_strengths(self, forces: PbpdForces, design: Design | None) -> Array:
        """The usual strengths, less the work of the frame around the fuses halfway from yield to the target."""
        demands = super().pbpd_strengths(forces, None)
        if design is None:
            return demands
        sways = self.mechanism.sways(self.problem.building)
        whole = float(demands / self.mechanism.fuse_force_ratios @ sways)
        analysis, drift = CodeAnalysis(self, design), (forces.governing.yield_drift + forces.governing.target_drift) / 2
        shears = remainder_shears(analysis.frame, drift * analysis.elastic_drift / analysis.elastic_drift.max())
        return demands * max(1 - float(shears @ sways) / whole, 0.0)

    # Its checks

    def code_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        """A fuse's design strength before gamma_M0."""
        return self.nominal_strength(sections, storey)

    def overstrength_force(self, sections: Mapping[str, Section], storey: int) -> float:
        """The numerator of Omega. It leaves out gamma_M0, which would lower the forces of capacity design."""
        return self.code_strength(sections, storey)

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        design = self.code_strength(sections, storey) / self.rules.gamma_m0
        return FuseStrength(self.nominal_strength(sections, storey), design, self.overstrength_force(sections, storey))

    def nominal_strengths(self, design: Design) -> Array:
        return np.array([self.nominal_strength(design.at(storey), storey) for storey in range(self.storeys)])

    @cached_property
    def design_rules(self) -> DesignRules:
        return DesignRules(
            limit_source=self.limit_source,
            fuses_take_all_shear=False,
            remedy=self.remedy,
            capacity_multiple=self.capacity_multiple,
        )

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if self.needs_strong_columns and part.role in self.column_roles and part.storey < self.storeys - 1:
            return [self._strong_column(analysis, part, section)]
        return []

    def _strong_column(self, analysis: Statics, part: Part, section: Section) -> Check:
        """The check of strong column and weak beam, at the joints on top of a column."""
        design, above = analysis.design, part._replace(storey=part.storey + 1)
        own, upper = design.sections[part.role][part.storey : part.storey + 2]
        shares_section = upper == own and above.storey % self.inputs.column_lift
        columns = self._column_moment(analysis, part, section)
        columns += self._column_moment(analysis, above, section if shares_section else upper)
        sections = design.at(part.storey)
        ends = [self.beam_end_moments(sections, part.storey, bay) for bay in range(len(self.spans))]
        joints = zip(self.column_roles, pairwise([(0.0, 0.0), *ends, (0.0, 0.0)]), strict=True)
        beams = max(max(left[0] + right[1], left[1] + right[0]) for role, (left, right) in joints if role == part.role)
        return part.check(
            "strong column, weak beam",
            self.rules.clauses.strong_column,
            self.rules.strong_column_ratio * beams,
            columns,
            "moment",
        )

    def _column_moment(self, analysis: Statics, part: Part, section: Section) -> float:
        required = self.requirements[part]
        if required.strength(section) is None:
            return 0.0
        axial = float(analysis.seismic_axial[analysis.members.of_part[part]].max())
        return self.rules.reduced_moment(required, section, axial)

    def warnings(self, analysis: Statics) -> list[str]:
        usual = EUROPEAN_GRADES[self.table.model_fields["fuse_steel"].default]
        fuse = self.fuse_type.name
        words = f"frame.fuse_steel is stronger than {usual.name}, the most that INNOSEIS uses for these {fuse}s."
        return [words] * (self.fuse_steel.yield_stress > usual.yield_stress)

    @property
    def material_overstrength(self) -> float:
        """The factor on the fuses' nominal strength in capacity design."""
        return max(self.rules.gamma_ov, self.inputs.fuse_overstrength)

    def capacity_multiple(self, least_overstrength: float) -> float:
        """The factor on the code's forces in capacity design, with the fuses' own material overstrength."""
        return code_capacity_multiple(self.basis, least_overstrength) * self.material_overstrength / self.rules.gamma_ov

    # Its model

    @property
    def assumptions(self) -> list[str]:
        held = show(self.requirements[Part(BEAMS, 0)].weak_length, "length", self.problem.units)
        return [
            *self.fuse_assumptions(),
            f"The {self.fuse_type.name}s are analysed at {self.inputs.fuse_overstrength:.0%} of their nominal "
            "strength.",
            f"Members meet on centre lines, and joints do not deform. Beams are held sideways on both flanges every "
            f"{held} (assumed). Shear flexibility is that of members in double curvature.",
            self.geometry.assumption(self.problem.units, self.forms_hinges),
        ]

    def sheared(self, part: Part, section: Section, ends: Iterable[Ends], **details: Any) -> Iterator[Member]:
        """A part's members, with their shear flexibility."""
        nodes, shear_area = self.geometry.nodes, self.rules.shear_area(section)
        for member in part_members(self, part, section, ends, **details):
            length = math.dist(nodes[member.start][:2], nodes[member.end][:2])
            yield member._replace(section=with_shear_flexibility(section, member.steel, length, shear_area))

    def beam_hinges(self, storey: int, hinges: Iterable[Ends], law: Bilinear, limit: float) -> list[Spring]:
        return [
            Spring(
                JOINTS,
                storey,
                *ends,
                Direction.ROTATION,
                law,
                demand_limit=limit,
                fuse=None,
                design_limit=self.hinge_design_limit,
            )
            for ends in hinges
        ]

    def columns_on(self, line: int, section: Section, storey: int) -> list[Member]:
        ends = self.geometry.joints[storey][line], self.geometry.joints[storey + 1][line]
        is_hinged = storey == 0 and bool(self.geometry.anchors) and self.forms_hinges
        return list(self.sheared(Part(self.column_roles[line], storey), section, [ends], hinged_start=is_hinged))

    def base_spring(self, line: int, hinge: Spring) -> Spring:
        """The spring under a fixed column. Where no hinge is intended it never yields, and the column is checked."""
        if self.forms_hinges:
            return hinge._replace(design_limit=self.hinge_design_limit)
        return hinge._replace(
            law=Bilinear(hinge.law.stiffness, hinge.law.stiffness, 0.0), hardened_force=None, demand_limit=math.inf
        )

    def _make_storey(self, storey: int, **sections: Section) -> Pieces:
        made = self.pieces(sections, storey)
        for line, role in enumerate(self.column_roles):
            made.members.extend(self.columns_on(line, sections[role], storey))
        return made

    def build_model(self, design: Design) -> FrameModel:
        geometry, (members, springs, devices) = self.geometry, Pieces([], [], [])
        for storey in range(self.storeys):
            own = self._storey(storey, **design.at(storey))
            members, springs, devices = members + own.members, springs + own.springs, devices + own.devices
        for line in range(len(geometry.anchors)):
            column = design.sections[self.column_roles[line]][0]
            axial = geometry.direct_loads[line] + self.overturning_force(design, line)
            springs.append(self.base_spring(line, geometry.base_hinge(line, column, self.grades.of(column), axial)))
        return frame_model(self, geometry, members, springs, devices)
