"""The special truss moment frame with an open segment."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import ClassVar

import numpy as np

from fuseframe.codes.check import Check, Part
from fuseframe.problem.design import Design
from fuseframe.sections.shapes import DoubleChannel, Section
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup, without_spare_weight
from fuseframe.sizing.statics import Statics
from fuseframe.systems.truss.chords import SEGMENTS, SegmentChord
from fuseframe.systems.truss.frame import OUTER_ROLES, TrussMomentFrame, Web
from fuseframe.systems.truss.inputs import AISC_2005, OLMEZ, VierendeelInputs
from fuseframe.units import Array


class VierendeelFrame(TrussMomentFrame):
    table: ClassVar[type[VierendeelInputs]] = VierendeelInputs
    variables: ClassVar[tuple[str, ...]] = ("segment_length",)
    roles: tuple[str, ...] = (SEGMENTS, *OUTER_ROLES)
    fuse_type = FuseType("segment")
    design_rules = DesignRules(limit_source="the limit is assumed")
    inputs: VierendeelInputs

    def validate_design(self, design: Design, path: Path) -> None:
        super().validate_design(design, path)
        if self.inputs.expected_strength == OLMEZ:
            self.require_kind(design, path, SEGMENTS, (DoubleChannel,), f'double channels for the "{OLMEZ}" formula')

    @cached_property
    def mechanism(self) -> Mechanism:
        rotations = np.full(self.storeys, max(self.inputs.bays) / self.inputs.segment_length)
        return Mechanism(rotations, self.force_ratios, yield_drift=0.0075)

    @cached_property
    def chord_sections(self) -> tuple[Section, ...]:
        return without_spare_weight([chord.section for chord in sorted(self.ductile_chords, key=lambda c: c.moment)])

    @property
    def fuse_groups(self) -> list[SectionGroup]:
        return [SectionGroup(SEGMENTS, run, self.chord_sections, is_fuse=True) for run in self.truss_runs]

    @cached_property
    def groups(self) -> tuple[SectionGroup, ...]:
        return (*self.fuse_groups, *self.outer_groups)

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        return FuseStrength.factored(self.nominal_shear(sections), self.basis.resistance_factor)

    def nominal_shear(self, sections: Mapping[str, Section]) -> float:
        """Vn of a segment."""
        return self.chord(sections[SEGMENTS]).shear

    def expected_chord_shear(self, chord: SegmentChord, span: float) -> float:
        inputs, length = self.inputs, self.inputs.segment_length
        if inputs.expected_strength == OLMEZ:
            return self.rules.expected_chord_shear_olmez(chord.section, chord.steel, length, inputs.expected_drift)
        if inputs.expected_strength == AISC_2005:
            return self.rules.expected_chord_shear_2005(chord.section, chord.steel, span, length)
        return self.rules.expected_chord_shear_chao_goel(chord.section, chord.steel, span, length)

    def expected_shear(self, sections: Mapping[str, Section]) -> float:
        return self.expected_chord_shear(self.chord(sections[SEGMENTS]), max(self.inputs.bays))

    def web(self, design: Design, storey: int) -> Web:
        return Web()

    def fuse_limits(self, design: Design) -> Array:
        return np.full(self.storeys, self.inputs.design_rotation)

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        return [check for storey in range(self.storeys) for check in self.segment_checks(analysis, storey)]

    def segment_checks(self, analysis: Statics, storey: int) -> list[Check]:
        chord, forces = self.chord(analysis.design.sections[SEGMENTS][storey]), self.chord_forces(analysis, storey)
        moment = self.pattern_shear(storey) * self.inputs.segment_length / 4
        return list(chord.checks(Part(SEGMENTS, storey), forces._replace(pattern_moment=moment)))

    def warnings(self, analysis: Statics) -> list[str]:
        least, most = self.rules.panel_aspects
        if least <= round(self.inputs.panel_aspect, 2) <= most:
            return []
        return [
            f"The open segment is {self.inputs.panel_aspect:.2f} times as long as it is deep. {self.rules.clause} asks "
            f"for panels of {least:g} to {most:g}."
        ]

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        return [
            *self.chord_details(self.chord(sections[SEGMENTS])),
            Detail("Vn", self.nominal_shear(sections), "force"),
            Detail("Vne", self.expected_shear(sections), "force"),
        ]

    @property
    def assumptions(self) -> list[str]:
        formula = self.inputs.expected_strength
        return [*super().assumptions, f"The rest of the frame resists the segment's expected strength by {formula}."]
