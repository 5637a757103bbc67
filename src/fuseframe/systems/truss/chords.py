"""A special segment's chords: their hinges and their rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fuseframe.basis.base import DesignBasis
from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility
from fuseframe.model.frame import Direction, Spring
from fuseframe.model.laws import Bilinear, Degradation
from fuseframe.model.strength import beam_column_ratio
from fuseframe.sections.shapes import DoubleAngle, DoubleChannel, Section
from fuseframe.sections.steel import Steel
from fuseframe.systems.truss.geometry import Segment
from fuseframe.systems.truss.inputs import TrussInputs

SEGMENTS = "segments"
_DOUBLE_CURVATURE = (1.0, 0.5, 0.0, 0.5)  # the largest moment, and those at the quarter points
# All assumed.
_HINGE_STIFFNESS = 100.0  # times 6EI/Ls: near rigid
_DROP_ONSET, _RESIDUAL = 0.85, 0.8  # of the failure rotation, and of the yield moment


class ChordForces(NamedTuple):
    """A chord's largest forces over the load cases."""

    tension: float
    compression: float
    shear: float
    gravity_tension: float
    gravity_compression: float
    gravity_moment: float
    pattern_moment: float = 0.0  # in double curvature


@dataclass(frozen=True)
class SegmentChord:
    """The two chords of a special segment, which share a section."""

    section: Section
    grades: Grades
    inputs: TrussInputs
    basis: DesignBasis

    @cached_property
    def steel(self) -> Steel:
        return self.grades.of(self.section)

    @cached_property
    def _requirements(self) -> MemberRequirements:
        """The requirements of a chord that is braced at the segment's ends only."""
        length, gradient = self.inputs.segment_length, self.basis.moment_gradient_factor(*_DOUBLE_CURVATURE)
        return MemberRequirements(self.basis.members, self.grades, length, length, length, Ductility.HIGH, gradient)

    @cached_property
    def moment(self) -> float:
        """Mnc. A section that the clauses do not cover fails its checks, and is modelled at first yield."""
        strength = self._requirements.strength(self.section)
        return (
            strength.moment / self.basis.resistance_factor
            if strength
            else self.steel.yield_stress * self.section.elastic_modulus
        )

    @property
    def shear(self) -> float:
        """The nominal shear strength of the two chords."""
        return self.basis.segments.chord_shear(self.moment, self.inputs.segment_length)

    @property
    def lateral_brace_force(self) -> float:
        section, flange = self.section, self.section.area / 2
        if isinstance(section, DoubleChannel):
            flange = 2 * section.flange_width * section.flange_thickness
        elif isinstance(section, DoubleAngle):
            flange = 2 * section.leg * section.thickness
        return self.basis.segments.lateral_brace_force(self.steel, flange)

    @cached_property
    def law(self) -> Bilinear:
        inputs, moment = self.inputs, self.steel.expected_yield_ratio * self.moment
        bending = 6 * self.steel.elastic_modulus * self.section.inertia / inputs.segment_length
        hardening = moment * self.basis.segments.hinge_hardening(max(inputs.bays), inputs.segment_length)
        if inputs.hinge_slope is not None:
            hardening = bending * inputs.hinge_slope / (1 - inputs.hinge_slope)
        return Bilinear(_HINGE_STIFFNESS * bending, moment, hardening)

    def hinges(
        self, storey: int, bay: int, segment: Segment, expected_shear: float, demand_limit: float | None
    ) -> Iterator[Spring]:
        length, failure = self.inputs.segment_length, self.inputs.failure_rotation
        onset = _DROP_ONSET * failure
        degradation = Degradation(1 + self.law.hardening * onset / self.law.yield_force, onset, _RESIDUAL)
        for sign, side in ((1, segment.left_hinges), (-1, segment.right_hinges)):
            for ends in side:
                yield Spring(
                    SEGMENTS, storey, *ends, Direction.ROTATION, self.law,
                    failure=failure, hardened_force=expected_shear * length / 4, demand_limit=demand_limit,
                    degradation=degradation, fuse=bay, shear_share=sign / length,
                )  # fmt: skip

    def checks(self, part: Part, forces: ChordForces) -> Iterator[Check]:
        section, steel, rules, clauses = self.section, self.steel, self.basis.segments, self.basis.members.clauses
        yield from self._requirements.section_checks(part, section, forces.compression)
        if (strength := self._requirements.strength(section)) is None:
            return
        stress, limit = max(forces[:2]) / section.area, rules.chord_axial_stress * steel.yield_stress
        yield part.check("chord axial stress", f"Prasad (1999) 3.2.2; {rules.clause}", stress, limit, "stress")
        yield part.check("chord buckling", rules.buckling_clause, forces.compression, strength.compression, "force")
        yield part.check("chord shear", clauses.shear, forces.shear, strength.shear, "force")
        start, end = forces.gravity_moment + forces.pattern_moment * np.array([[1], [-1]])
        axial = np.array([forces.gravity_tension, -forces.gravity_compression])
        ratio = float(beam_column_ratio(axial, start, end, np.zeros(1), np.array(strength)).max())
        yield part.check("chord axial force and bending (gravity)", clauses.interaction, ratio, 1.0)
        braced = rules.flexural_strength(section, steel, 1e-3)
        rule = "chord yields before it buckles sideways"
        yield part.check(
            rule, f"{rules.bending_clause}; braced at the segment's ends", braced / self.moment, 1 + 1e-9, "proportion"
        )
