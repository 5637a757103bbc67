"""The special truss moment frame with an open segment."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import ClassVar

import numpy as np

from fuseframe.codes import truss_segments
from fuseframe.codes.check import Check
from fuseframe.problem.design import Design
from fuseframe.sections.shapes import DoubleChannel, Section
from fuseframe.sizing.parts import Detail, Group, Part, without_spare_weight
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.systems.truss.chords import SEGMENTS, SegmentChord
from fuseframe.systems.truss.frame import OUTER_ROLES, TrussMomentFrame, Web
from fuseframe.systems.truss.inputs import AISC_2005, OLMEZ, VierendeelInputs
from fuseframe.units import Array


class VierendeelFrame(TrussMomentFrame):
    table: ClassVar[type[VierendeelInputs]] = VierendeelInputs
    variables: ClassVar[tuple[str, ...]] = ("segment_length",)
    roles: tuple[str, ...] = (SEGMENTS, *OUTER_ROLES)
    fuse_name = "segment"
    rotation_source = "the limit is assumed"
    yield_drift = 0.0075
    inputs: VierendeelInputs

    def validate_design(self, design: Design, path: Path) -> None:
        super().validate_design(design, path)
        if self.inputs.expected_strength == OLMEZ:
            self.require_kind(design, path, SEGMENTS, (DoubleChannel,), f'double channels for the "{OLMEZ}" formula')

    @cached_property
    def kinematic_ratios(self) -> Array:
        return np.full(self.storeys, max(self.inputs.bays) / self.inputs.segment_length)

    @cached_property
    def chord_ladder(self) -> tuple[Section, ...]:
        return without_spare_weight([chord.section for chord in sorted(self.ductile_chords, key=lambda c: c.moment)])

    @property
    def fuse_groups(self) -> list[Group]:
        return [Group(SEGMENTS, run, self.chord_ladder, is_fuse=True) for run in self.truss_runs]

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        return (*self.fuse_groups, *self.outer_groups)

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        return self.chord(sections[SEGMENTS]).shear

    def expected_chord_shear(self, chord: SegmentChord, span: float) -> float:
        inputs, length = self.inputs, self.inputs.segment_length
        if inputs.expected_strength == OLMEZ:
            return truss_segments.expected_chord_shear_olmez(chord.section, chord.steel, length, inputs.expected_drift)
        if inputs.expected_strength == AISC_2005:
            return truss_segments.expected_chord_shear_2005(chord.section, chord.steel, span, length)
        return truss_segments.expected_chord_shear_chao_goel(chord.section, chord.steel, span, length)

    def expected_shear(self, sections: Mapping[str, Section]) -> float:
        return self.expected_chord_shear(self.chord(sections[SEGMENTS]), max(self.inputs.bays))

    def web(self, design: Design, storey: int) -> Web:
        return Web()

    def fuse_rotation_limits(self, design: Design) -> Array:
        return np.full(self.storeys, self.inputs.design_rotation)

    def fuse_checks(self, analysis: CodeAnalysis) -> list[Check]:
        return [check for storey in range(self.storeys) for check in self.segment_checks(analysis, storey)]

    def segment_checks(self, analysis: CodeAnalysis, storey: int) -> list[Check]:
        chord, forces = self.chord(analysis.design.sections[SEGMENTS][storey]), self.chord_forces(analysis, storey)
        moment = self.pattern_shear(storey) * self.inputs.segment_length / 4
        return list(chord.checks(Part(SEGMENTS, storey).name, forces._replace(pattern_moment=moment)))

    def warnings(self) -> list[str]:
        least, most = truss_segments.PANEL_ASPECTS
        if least <= round(self.inputs.panel_aspect, 2) <= most:
            return []
        return [
            f"The open segment is {self.inputs.panel_aspect:.2f} times as long as it is deep. AISC 341 E4 asks for "
            f"panels of {least:g} to {most:g}."
        ]

    def fuse_details(self, analysis: CodeAnalysis, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        return [
            *self.chord_details(self.chord(sections[SEGMENTS])),
            Detail("Vn", self.fuse_strength(sections, storey), "force"),
            Detail("Vne", self.expected_shear(sections), "force"),
        ]

    @property
    def assumptions(self) -> list[str]:
        formula = self.inputs.expected_strength
        return [*super().assumptions, f"The rest of the frame resists the segment's expected strength by {formula}."]
