"""A braced frame with devices, as a System. A subclass gives its device, its geometry and its own rules."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import ClassVar

import numpy as np

from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberDemands, MemberRequirements
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility
from fuseframe.model.frame import Device, FrameModel, Member, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.measures import STROKE
from fuseframe.problem.problem import Problem
from fuseframe.sections.devices import DeviceSize
from fuseframe.sections.shapes import Section, welded_box
from fuseframe.sections.steel import EUROPEAN_GRADES, Steel
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup, section_error, storey_runs
from fuseframe.sizing.load_cases import CAPACITY_CASE
from fuseframe.sizing.modelling import frame_model, part_members
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.skeleton import BEAM_RESTRAINTS
from fuseframe.sizing.statics import Statics
from fuseframe.sizing.system import System
from fuseframe.systems.braced.fuse import Fuse
from fuseframe.systems.braced.geometry import BracedGeometry, Crossed
from fuseframe.systems.braced.inputs import BracedInputs
from fuseframe.units import Array, show

DEVICES, BRACES, BEAMS, COLUMNS = "devices", "braces", "beams", "columns"
_REMEDY = "Brace more bays (frame.bays and frame.braced_bays), or add frames (building.frames)."
_STIFF_PROP = replace(welded_box(0.6, 0.4, 0.04), name="prop", mass_per_length=0.0)
_FINEST_STEP = 1.02  # in strength, from one size to the next
_SPARE_MASS = 1.15


def as_tested(grade: str) -> Steel:
    """A device's steel, with no overstrength, since its law is already its source's own."""
    return EUROPEAN_GRADES[grade]._replace(expected_yield_ratio=1.0)


class BracedFrame(System):
    """A frame with pinned beams, whose first role is a kind of device."""

    table: ClassVar[type[BracedInputs]]
    roles: tuple[str, ...] = (DEVICES, BRACES, BEAMS, COLUMNS)
    fuse_type = FuseType("device", STROKE)
    yield_drift: float
    kind: ClassVar[str]  # of its devices' names
    name_form: ClassVar[str]  # for an error
    source: ClassVar[str]  # of its devices' stroke limit
    device_factor: ClassVar[float] = 1.0  # in its design strength, but not in its overstrength
    inputs: BracedInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.grades, self.rules = Grades(self.inputs.steel), self.basis.devices
        self.fuse = lru_cache(maxsize=None)(self._fuse)

    # What a subclass says

    @property
    @abstractmethod
    def geometry(self) -> BracedGeometry:
        """The nodes of the frame, and where its devices sit."""

    @abstractmethod
    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        """The properties of a device. A ValueError completes a sentence about a name that gives no device."""

    @abstractmethod
    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        """The devices that a storey may have, weakest first."""

    @property
    @abstractmethod
    def device_assumptions(self) -> list[str]:
        """The report's sentences about its devices."""

    @property
    def prop(self) -> tuple[Section, Steel]:
        """The section and material of the stiff members that hold its devices."""
        return _STIFF_PROP, EUROPEAN_GRADES[self.inputs.steel]

    @cached_property
    def design_rules(self) -> DesignRules:
        return DesignRules(limit_source=self.source, remedy=_REMEDY)

    # Its devices

    def validate_design(self, design: Design, path: Path) -> None:
        for role, sections in design.sections.items():
            for storey, section in enumerate(sections):
                try:
                    if role != self.roles[0] and isinstance(section, DeviceSize):
                        raise ValueError('is a device. Give a section, such as "HEB200".')
                    if role == self.roles[0]:
                        if not isinstance(section, DeviceSize) or section.kind != self.kind:
                            raise ValueError(f"is not one of this system's. {self.name_form}")
                        self.fuse(section, storey)
                except ValueError as error:
                    raise section_error(path, role, section, f"which {error}") from None

    def size_in(self, design: Design, storey: int) -> DeviceSize:
        size = design.sections[self.roles[0]][storey]
        assert isinstance(size, DeviceSize)
        return size

    def fuse_in(self, design: Design, storey: int) -> Fuse:
        return self.fuse(self.size_in(design, storey), storey)

    def thinned(self, sizes: Iterable[DeviceSize], storey: int) -> list[DeviceSize]:
        """These sizes, weakest first, without any that is heavier than a stronger one or adds almost no strength."""
        fuses = {size: self.fuse(size, storey) for size in sizes}
        kept, lightest = list[DeviceSize](), math.inf
        for size in sorted(fuses, key=lambda size: (-round(fuses[size].strength), fuses[size].mass)):
            is_a_step = not kept or _FINEST_STEP * fuses[size].strength <= fuses[kept[-1]].strength
            if is_a_step and fuses[size].mass <= _SPARE_MASS * lightest:
                kept.append(size)
                lightest = min(lightest, fuses[size].mass)
        return kept[::-1]

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        fuse = self.fuse(sections[self.roles[0]], storey)
        return FuseStrength(fuse.strength, fuse.design_strength, self.device_factor * fuse.design_strength)

    def fuse_limits(self, design: Design) -> Array:
        fuses = [self.fuse_in(design, storey) for storey in range(self.storeys)]
        return np.array([min(fuse.design_limit, fuse.failure) for fuse in fuses])

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        fuse = self.fuse_in(analysis.design, storey)
        has_limit = math.isfinite(fuse.design_limit)
        return [
            Detail("name", self.size_in(analysis.design, storey).name),
            Detail("number in the storey", self._count(storey), "count"),
            *fuse.details,
            Detail("elastic stiffness", fuse.law.stiffness, "stiffness"),
            Detail("first yield", fuse.law.yield_force, "force"),
            Detail("design strength", fuse.design_strength, "force"),
            Detail("overstrength", float(analysis.overstrengths[storey]), "proportion"),
            Detail("force on its connections", fuse.hardened_force, "force"),
            Detail("stroke limit", fuse.design_limit if has_limit else "none", "stroke" if has_limit else "text"),
            Detail("stroke at failure", fuse.failure, "stroke"),
            Detail("mass of each", fuse.mass, "mass"),
        ]

    def _count(self, storey: int) -> int:
        return sum(len(slot.drawn) for slot in self.geometry.storeys[storey].slots)

    # Its mechanism

    @cached_property
    def mechanism(self) -> Mechanism:
        strokes = np.array([made.stroke_per_drift for made in self.geometry.storeys])
        shears = np.array([made.shear_per_force for made in self.geometry.storeys])
        return Mechanism(strokes, 1 / shears, self.yield_drift)

    # Its members

    @cached_property
    def groups(self) -> tuple[SectionGroup, ...]:
        groups = []
        for storey in range(self.storeys):
            sizes = tuple(self.sizes(storey))
            masses = tuple(self._count(storey) * self.fuse(size, storey).mass for size in sizes)
            groups.append(SectionGroup(self.roles[0], (storey,), sizes, is_fuse=True, masses=masses))
        for role in self.roles[1:]:
            sections = offered_sections(self, role, shapes_of(self._family(role)))
            for run in storey_runs(self.storeys, self.inputs.column_lift if role == COLUMNS else 1):
                options = self.requirements[Part(role, run[0])].usable(sections)
                groups.append(SectionGroup(role, run, options, is_column=role == COLUMNS))
        return tuple(groups)

    def _family(self, role: str) -> str:
        inputs = self.inputs
        return {BRACES: inputs.brace_shapes, BEAMS: inputs.beam_shapes, COLUMNS: inputs.column_shapes}[role]

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        """The members' requirements, in which every bay takes the lengths of the widest."""
        inputs, requirements, span = self.inputs, {}, max(self.inputs.bays)
        elastic = MemberRequirements(self.basis.members, self.grades, span, span, span, Ductility.NONE)
        for storey, height in enumerate(self.problem.building.storey_height):
            beam = inputs.beam_unbraced_length[storey] if inputs.beam_unbraced_length else min(BEAM_RESTRAINTS, span)
            column = inputs.column_unbraced_length[storey] if inputs.column_unbraced_length else height
            requirements[Part(BEAMS, storey)] = elastic._replace(weak_length=beam, twist_length=beam)
            requirements[Part(COLUMNS, storey)] = elastic._replace(
                length=height, weak_length=column, twist_length=max(column, height),
                ductility=Ductility.HIGH if storey == 0 and self.geometry.anchors else Ductility.NONE,
            )  # fmt: skip
            if length := self.geometry.storeys[storey].brace_length * (BRACES in self.roles):
                held = length / 2 if isinstance(self.geometry, Crossed) else length
                requirements[Part(BRACES, storey)] = elastic._replace(
                    length=length, weak_length=held, twist_length=held, is_brace=True
                )
        return requirements

    def brace_check(self, part: Part, section: Section, rule: str, clause: str, force: float) -> Check:
        """The check of a force against the lesser of a brace's yield and buckling resistances."""
        strength = self.requirements[part].strength(section)
        return part.check(rule, clause, force, strength.compression if strength else 0.0, "force")

    def brace_slenderness(self, part: Part, section: Section, clause: str) -> Check:
        required, steel = self.requirements[part], self.grades.of(section)
        pairs = ((required.length, section.radius), (required.weak_length, section.weak_radius))
        slenderness = max(self.rules.relative_slenderness(steel, *pair) for pair in pairs)
        return part.check("relative slenderness", clause, slenderness, 2.0, "proportion")

    def beam_ratio(self, analysis: Statics, part: Part, section: Section, moment: float, shear: float) -> float:
        """A beam's interaction if a device adds these to its gravity load and its axial force in capacity design."""
        span, load = max(self.inputs.bays), self.geometry.line_loads[part.storey].expected
        axial = analysis.demands.axial[analysis.members.of_part[part]][:, analysis.case_kinds == CAPACITY_CASE]
        forces = (-np.abs(axial).max(), 0.0, 0.0, load * span**2 / 8 + moment, load * span / 2 + shear, 1.0)
        return self.rules.interaction(self.requirements[part], section, MemberDemands._make(np.array(forces)[:, None]))

    # Its model

    @property
    def assumptions(self) -> list[str]:
        held = show(self.requirements[Part(BEAMS, 0)].weak_length, "length", self.problem.units)
        crossing = " The crossing holds each diagonal sideways, but not in the plane." * isinstance(
            self.geometry, Crossed
        )
        return [
            *self.device_assumptions,
            "Beams are bare steel, pinned to continuous columns, and held sideways on both flanges every "
            f"{held} (assumed). Any braces are pinned at both ends.{crossing}",
            self.geometry.assumption(self.problem.units),
        ]

    def build_model(self, design: Design) -> FrameModel:
        members, springs, devices = list[Member](), list[Spring](), list[Device]()
        for storey, made in enumerate(self.geometry.storeys):
            size, fuse = self.size_in(design, storey), self.fuse_in(design, storey)
            members += self._members(design.at(storey), storey)
            springs += self._springs(fuse, storey)
            drawn = (ends for slot in made.slots for ends in slot.drawn)
            devices += [Device(self.roles[0], storey, *ends, size, fuse.metal, fuse.mass) for ends in drawn]
        return frame_model(self, self.geometry, members, [*springs, *self._base_hinges(design)], devices)

    def _members(self, sections: Mapping[str, Section], storey: int) -> Iterator[Member]:
        geometry = self.geometry
        made, heads = geometry.storeys[storey], geometry.joints[storey + 1]
        load = geometry.line_loads[storey]
        for beam in part_members(self, Part(BEAMS, storey), sections[BEAMS], made.beams, load=load):
            yield beam._replace(pinned_start=beam.start in heads, pinned_end=beam.end in heads)
        for column in part_members(self, Part(COLUMNS, storey), sections[COLUMNS], made.columns):
            yield column._replace(hinged_start=bool(geometry.anchors) and column.start in geometry.joints[0])
        if made.braces:
            part = Part(BRACES, storey)
            yield from part_members(self, part, sections[BRACES], made.braces, pinned_start=True, pinned_end=True)
        yield from (Member("props", storey, *ends, *self.prop) for ends in made.props)

    def _springs(self, fuse: Fuse, storey: int) -> Iterator[Spring]:
        for number, slot in enumerate(self.geometry.storeys[storey].slots):
            gauge = len(slot.drawn) / slot.cosine
            tension, compression = (
                None if slot.follows or force is None else slot.cosine * force
                for force in (fuse.hardened_force, fuse.hardened_compression)
            )
            yield Spring(
                self.roles[0], storey, *slot.ends, slot.direction, fuse.law.scaled(slot.cosine, gauge),
                gauge=gauge, failure=fuse.failure, is_stroke=True, design_limit=fuse.design_limit, fatigue=fuse.fatigue,
                hardened_force=tension, hardened_compression=compression,
                detailed_law=fuse.detailed_law and fuse.detailed_law.scaled(slot.cosine, gauge),
                fuse=number // 2 if slot.sense else number, shear_share=(slot.sense or 1) / slot.cosine,
            )  # fmt: skip

    def _base_hinges(self, design: Design) -> list[Spring]:
        geometry, bays = self.geometry, self.inputs.braced
        if not geometry.anchors:
            return []
        forces = [self.fuse_in(design, storey).hardened_force for storey in range(self.storeys)]
        mechanism, sways = self.mechanism, self.mechanism.sways(self.problem.building)
        overturning = float(forces / mechanism.fuse_force_ratios @ sways) * mechanism.racks
        axial, column = overturning / sum(self.inputs.bays[bay] for bay in bays), design.sections[COLUMNS][0]
        return geometry.base_hinges(column, self.grades.of(column), axial, (bays.start, bays.stop))
