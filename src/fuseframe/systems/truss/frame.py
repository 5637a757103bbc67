"""What the truss moment frames share: all but the web of the special segment."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np

from fuseframe.basis.base import SystemKind
from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import listed_coefficients
from fuseframe.codes.check import Part
from fuseframe.codes.terms import Ductility
from fuseframe.model.frame import Device, FrameModel, Member, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections import catalogue
from fuseframe.sections.shapes import DoubleAngle, DoubleChannel, Section
from fuseframe.sizing.description import Detail
from fuseframe.sizing.groups import SectionGroup, section_error, storey_runs
from fuseframe.sizing.load_cases import GRAVITY_CASE
from fuseframe.sizing.modelling import frame_model, part_members
from fuseframe.sizing.pbpd import PbpdForces, strengths_by_virtual_work
from fuseframe.sizing.selection import no_section_error, offered_sections
from fuseframe.sizing.skeleton import Ends, hinge_work
from fuseframe.sizing.statics import Statics
from fuseframe.sizing.system import System
from fuseframe.systems.truss.chords import SEGMENTS, ChordForces, SegmentChord
from fuseframe.systems.truss.geometry import TrussGeometry
from fuseframe.systems.truss.inputs import AISC, ANGLES, DOUBLE_ANGLES, DOUBLE_CHANNELS, INDIAN, TrussInputs
from fuseframe.units import Array, show

CHORDS, DIAGONALS, VERTICALS, COLUMNS = "chords", "diagonals", "verticals", "columns"
OUTER_ROLES = (CHORDS, DIAGONALS, VERTICALS, COLUMNS)
PIN_ENDED: dict[str, Any] = {"pinned_start": True, "pinned_end": True, "in_truss": True}

_DEEPEST_HEAVY_CHORD = 0.46
_SHAPES: dict[tuple[str, str], Callable[[], Sequence[Section]]] = {
    (AISC, DOUBLE_CHANNELS): catalogue.double_channels,
    (AISC, DOUBLE_ANGLES): catalogue.double_angles,
    (AISC, COLUMNS): catalogue.w_shapes,
    (INDIAN, DOUBLE_CHANNELS): catalogue.indian_double_channels,
    (INDIAN, DOUBLE_ANGLES): catalogue.indian_double_angles,
    (INDIAN, ANGLES): catalogue.indian_angles,
    (INDIAN, COLUMNS): lambda: (*catalogue.indian_beams(), *catalogue.welded_i_shapes()),
}


class Web(NamedTuple):
    """What stands between the chords of one storey's segments."""

    members: Sequence[Member] = ()
    springs: Sequence[Spring] = ()
    devices: Sequence[Device] = ()


class TrussMomentFrame(System):
    """A moment frame of trusses that yield in a special segment at mid-span. A subclass gives that segment's web."""

    coefficients = listed_coefficients(SystemKind.SPECIAL_TRUSS)
    hinges_have_target: ClassVar[bool] = True
    inputs: TrussInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        if self.inputs.truss_depth > 0.6 * min(problem.building.storey_height):
            raise problem.error("frame.truss_depth is over 0.6 of a storey's height, which includes it. Check both.")
        self.grades = Grades(self.inputs.steel)
        self.geometry = TrussGeometry(problem.building, self.inputs)
        self.chord = lru_cache(maxsize=None)(
            partial(SegmentChord, grades=self.grades, inputs=self.inputs, basis=self.basis)
        )
        self.rules = self.basis.segments

    @abstractmethod
    def expected_chord_shear(self, chord: SegmentChord, span: float) -> float:
        """The chords' part of the shear that the rest of the frame must resist."""

    @abstractmethod
    def web(self, design: Design, storey: int) -> Web:
        """The members, springs and devices between the chords of a storey's segments."""

    def validate_design(self, design: Design, path: Path) -> None:
        self.require_kind(design, path, SEGMENTS, (DoubleChannel, DoubleAngle), 'two channels or angles, as "2C10X20"')

    @staticmethod
    def require_kind(design: Design, path: Path, role: str, kinds: tuple[type, ...], cure: str) -> None:
        for section in design.sections[role]:
            if not isinstance(section, kinds):
                raise section_error(path, role, section, f"but must hold {cure}.")

    @cached_property
    def force_ratios(self) -> Array:
        """A segment's shear per unit of storey shear."""
        return np.array(self.problem.building.storey_height) / sum(self.inputs.bays)

    def pbpd_strengths(self, forces: PbpdForces, design: Design | None) -> Array:
        sways, in_hinges = self.mechanism.sways(self.problem.building), 0.0
        if design is not None:
            in_hinges = hinge_work(self._base_hinges(design), self.grades.of(design.sections[COLUMNS][0]), self.basis)
        return strengths_by_virtual_work(forces, sways, self.mechanism, -in_hinges)

    def shapes(self, kind: str) -> Sequence[Section]:
        return _SHAPES[self.inputs.catalogue, kind]()

    @cached_property
    def ductile_chords(self) -> list[SegmentChord]:
        """The chords that may serve in a segment."""
        inputs, unloaded = self.inputs, ChordForces(0, 0, 0, 0, 0, 0)
        chords = map(self.chord, offered_sections(self, SEGMENTS, self.shapes(inputs.chord_shapes)))
        ductile = [
            chord for chord in chords if all(check.passes for check in chord.checks(Part(SEGMENTS, 0), unloaded))
        ]
        if not ductile and self.problem.catalogue.model_fields_set:
            raise no_section_error(self.problem, SEGMENTS)
        if not ductile:
            raise self.problem.error(
                f"frame.segment_length is too long at {show(inputs.segment_length, 'length', self.problem.units)}: no "
                f"{inputs.catalogue} {inputs.chord_shapes} of {inputs.steel} steel are highly ductile and yield before "
                "they buckle sideways. Shorten it, or change chord_shapes or steel."
            )
        return ductile

    @cached_property
    def truss_runs(self) -> list[tuple[int, ...]]:
        return storey_runs(self.storeys, self.inputs.truss_group)

    def member_groups(self, role: str, kind: str) -> list[SectionGroup]:
        sections = list(self.shapes(kind))
        if role == CHORDS:  # where even the largest is too small, go on to stocky column shapes
            largest = max(section.area for section in sections)
            sections += [s for s in self.shapes(COLUMNS) if s.area > largest and s.depth <= _DEEPEST_HEAVY_CHORD]
        options = self.requirements[Part(role, 0)].usable(offered_sections(self, role, sections))
        if not options:
            raise self.problem.error(f"frame: no {kind} can serve as {role} of this length. Use other shapes.")
        runs = storey_runs(self.storeys, self.inputs.column_lift) if role == COLUMNS else self.truss_runs
        return [SectionGroup(role, run, options, is_column=role == COLUMNS) for run in runs]

    @property
    def outer_groups(self) -> list[SectionGroup]:
        kinds = (self.inputs.chord_shapes, self.inputs.web_shapes, self.inputs.web_shapes, COLUMNS)
        return [
            group for role, kind in zip(OUTER_ROLES, kinds, strict=True) for group in self.member_groups(role, kind)
        ]

    def strut(self, length: float) -> MemberRequirements:
        """The requirements of a pin-ended member of that length."""
        return MemberRequirements(self.basis.members, self.grades, length, length, length, Ductility.NONE)

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        """The members' requirements, in which every bay takes the longest panel of any."""
        inputs, requirements = self.inputs, {}
        panel = max((span - inputs.segment_length) / 2 / inputs.outer_panels(span) for span in inputs.bays)
        unbraced = inputs.chord_unbraced_length or min(2 * panel, (max(inputs.bays) - inputs.segment_length) / 2)
        for storey, height in enumerate(self.problem.building.storey_height):
            column = inputs.column_unbraced_length[storey] if inputs.column_unbraced_length else height
            requirements[Part(CHORDS, storey)] = MemberRequirements(
                self.basis.members, self.grades, panel, unbraced, unbraced, Ductility.NONE
            )
            requirements[Part(DIAGONALS, storey)] = self.strut(math.hypot(panel, inputs.truss_depth))
            requirements[Part(VERTICALS, storey)] = self.strut(inputs.truss_depth)
            requirements[Part(COLUMNS, storey)] = MemberRequirements(
                self.basis.members, self.grades, height, column, max(column, height), Ductility.HIGH
            )
        return requirements

    def pattern_shear(self, storey: int) -> float:
        """A bound on the shear at mid-span from factored live load on half of a span, or on one of two."""
        factor = max(combination.live for combination in self.basis.gravity_combinations)
        return factor * self.geometry.line_loads[storey].live * max(self.inputs.bays) / 8

    def gravity_shear(self, analysis: Statics, storey: int) -> float:
        """The factored gravity shear in the worst of a storey's segments, with pattern loading."""
        return float(analysis.gravity_fuse_forces[storey]) + self.pattern_shear(storey)

    def chord_forces(self, analysis: Statics, storey: int) -> ChordForces:
        demands = analysis.demands.of(analysis.members.of_part[Part(SEGMENTS, storey)])
        axial, start, end = (forces[:, analysis.case_kinds == GRAVITY_CASE] for forces in demands[:3])
        largest = (demands.axial, -demands.axial, demands.shear, axial, -axial, np.maximum(abs(start), abs(end)))
        return ChordForces(*(float(forces.max(initial=0)) for forces in largest))

    def chord_details(self, chord: SegmentChord) -> list[Detail]:
        return [
            Detail("segment length", self.inputs.segment_length, "size"),
            Detail("chords", chord.section.name),
            Detail("chords' nominal shear", chord.shear, "force"),
            Detail("lateral brace, each chord and end", chord.lateral_brace_force, "force"),
        ]

    @property
    def assumptions(self) -> list[str]:
        inputs, units = self.inputs, self.problem.units
        hardening = "as the shell models of Olmez (2009) do"
        if inputs.hinge_slope is not None:
            hardening = f"at {inputs.hinge_slope:.0%} of the chord's elastic slope"
        return [
            "Chords are continuous, unspliced in the segment, and rigidly joined to the columns. Web members are "
            "pin-ended, in the Pratt pattern. All meet on centre lines (assumed).",
            self.geometry.assumption(units),
            "The floor bears on the top chord's panel points, and not within the special segment (assumed).",
            f"The segment's chords hinge at its ends, at Ry*Mnc whatever their axial force. They harden {hardening}, "
            f"and fail at {inputs.failure_rotation:g} rad (assumed).",
            "K is 1. Both chords are braced sideways at the segment's ends, and every "
            f"{show(self.requirements[Part(CHORDS, 0)].weak_length, 'length', units)} outside it.",
            "The two angles or channels of a member are 3/8 in apart, or 10 mm if Indian. Welded or pretensioned "
            f"connectors keep each one's slenderness within 3/4 of the member's ({self.rules.connector_clause}).",
        ]

    def build_model(self, design: Design) -> FrameModel:
        geometry, members, springs, devices = self.geometry, list[Member](), list[Spring](), list[Device]()
        limit = None if self.hinges_have_target else self.inputs.design_rotation
        for storey, ends in enumerate(geometry.storeys):
            chord, web = self.chord(design.sections[SEGMENTS][storey]), self.web(design, storey)
            for bay, (span, segment) in enumerate(zip(self.inputs.bays, ends.segments, strict=True)):
                springs += chord.hinges(storey, bay, segment, self.expected_chord_shear(chord, span), limit)
            members += [
                Member(SEGMENTS, storey, *pair, chord.section, chord.steel, in_truss=True)
                for pair in ends.segment_chords
            ]
            members += [*self._outer_members(design, storey), *web.members]
            springs += web.springs
            devices += web.devices
        return frame_model(self, geometry, members, [*springs, *self._base_hinges(design)], devices)

    def members_between(
        self, design: Design, role: str, storey: int, ends: Sequence[Ends], **details: Any
    ) -> Iterator[Member]:
        return part_members(self, Part(role, storey), design.sections[role][storey], ends, **details)

    def _outer_members(self, design: Design, storey: int) -> Iterator[Member]:
        ends, hinged = self.geometry.storeys[storey], storey == 0 and bool(self.geometry.anchors)
        yield from self.members_between(design, CHORDS, storey, ends.chords, in_truss=True)
        yield from self.members_between(design, DIAGONALS, storey, ends.diagonals, **PIN_ENDED)
        yield from self.members_between(design, VERTICALS, storey, ends.verticals, **PIN_ENDED)
        yield from self.members_between(design, COLUMNS, storey, ends.columns, hinged_start=hinged)
        yield from self.members_between(design, COLUMNS, storey, ends.column_heads, in_truss=True)

    @abstractmethod
    def expected_shear(self, sections: Mapping[str, Section]) -> float:
        """Vne of a segment in the widest bay."""

    def _base_hinges(self, design: Design) -> list[Spring]:
        if not self.geometry.anchors:
            return []
        column, shear = design.sections[COLUMNS][0], sum(self.expected_shear(design.at(s)) for s in range(self.storeys))
        return self.geometry.base_hinges(column, self.grades.of(column), shear)
