"""The special truss moment frame with crossed flat bars in its segment."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import cast

import numpy as np

from fuseframe.basis.segments import SegmentRules
from fuseframe.codes.check import Check, Part
from fuseframe.model.frame import Device, Spring
from fuseframe.model.laws import Bearing, Bilinear, Slack
from fuseframe.problem.design import Design
from fuseframe.sections.catalogue import flats
from fuseframe.sections.shapes import Flat, Section
from fuseframe.sections.steel import Steel
from fuseframe.sizing.description import Detail, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.statics import Statics
from fuseframe.systems.truss.chords import SEGMENTS
from fuseframe.systems.truss.frame import OUTER_ROLES, PIN_ENDED, VERTICALS, Web
from fuseframe.systems.truss.inputs import XDiagonalInputs
from fuseframe.systems.truss.vierendeel import VierendeelFrame

BARS = "bars"
# All assumed.
_TENSION_SLOPE, _BUCKLING_SLOPE = 0.002, -0.05  # over the elastic one
_FAILURE_OVER_LIMIT = 2.0


@dataclass(frozen=True)
class Bar:
    """One flat bar of a crossed pair."""

    section: Flat
    steel: Steel
    length: float
    buckling_length: float
    angle: float
    rules: SegmentRules

    @property
    def tension(self) -> float:
        """Pnt, the nominal strength in tension."""
        return self.rules.bar_tension(self.section, self.steel)

    @cached_property
    def compression(self) -> float:
        """Pnc, the nominal buckling strength."""
        return self.rules.bar_compression(self.section, self.steel, self.buckling_length)

    @property
    def shear(self) -> float:
        """The nominal shear strength of a crossed pair."""
        return self.rules.diagonal_shear(self.tension, self.compression, self.angle)

    @property
    def law(self) -> Slack:
        """The diagonal's hysteresis law.

        It yields at Ry*Pnt. It buckles once at Pnc, then resists 0.3*Ry*Pnc either way until it is taut again.
        """
        stiffness, expected = (
            self.steel.elastic_modulus * self.section.area / self.length,
            self.steel.expected_yield_ratio,
        )
        buckled = self.rules.post_buckling_share * expected * self.compression
        return Slack(
            core=Bilinear(stiffness, buckled, 0.0),
            tension=Bearing(buckled / stiffness, stiffness, expected * self.tension - buckled, _TENSION_SLOPE),
            compression=Bearing(buckled / stiffness, stiffness, self.compression - buckled, _BUCKLING_SLOPE),
        )


class XDiagonalFrame(VierendeelFrame):
    table = XDiagonalInputs
    variables = ("segment_length", "diagonal_share")
    roles = (SEGMENTS, BARS, *OUTER_ROLES)
    inputs: XDiagonalInputs

    def validate_design(self, design: Design, path: Path) -> None:
        super().validate_design(design, path)
        self.require_kind(design, path, BARS, (Flat,), 'flat bars in millimetres, as "FL40X16"')

    def bar(self, section: Section) -> Bar:
        inputs = self.inputs
        run, rise = inputs.segment_length / inputs.panels_in_segment, inputs.truss_depth
        length, steel = math.hypot(run, rise), self.grades.of(section)
        return Bar(
            cast(Flat, section), steel, length, inputs.bar_length_factor * length, math.atan2(rise, run), self.rules
        )

    @cached_property
    def mechanism(self) -> Mechanism:
        # In repeated cycles the bars are slack, so only the chords' loops are counted.
        return super().mechanism._replace(loop_area_ratio=1 - self.inputs.diagonal_share)

    @property
    def fuse_groups(self) -> list[SectionGroup]:
        """The segments' groups. Each chord goes with the bar nearest to the share that leaves the chords a quarter."""
        bars = sorted(map(self.bar, flats()), key=lambda bar: bar.shear)
        shears = np.array([bar.shear for bar in bars])

        def bar_for(chord: Section) -> Section:
            shares = shears / (shears + self.chord(chord).shear)
            misses = np.where(
                shares <= 1 - self.rules.least_chord_share, abs(shares - self.inputs.diagonal_share), np.inf
            )
            return bars[int(misses.argmin())].section

        companions = {BARS: tuple(map(bar_for, self.chord_sections))}
        return [
            SectionGroup(SEGMENTS, run, self.chord_sections, is_fuse=True, companions=companions)
            for run in self.truss_runs
        ]

    def nominal_shear(self, sections: Mapping[str, Section]) -> float:
        return super().nominal_shear(sections) + self.bar(sections[BARS]).shear

    def expected_shear(self, sections: Mapping[str, Section]) -> float:
        bar = self.bar(sections[BARS])
        return super().expected_shear(sections) + bar.steel.expected_yield_ratio * bar.shear

    def web(self, design: Design, storey: int) -> Web:
        bar, inputs = self.bar(design.sections[BARS][storey]), self.inputs
        law, share = bar.law, math.sin(bar.angle) / inputs.panels_in_segment
        springs, posts = list[Spring](), list[tuple[int, int]]()
        for bay, segment in enumerate(self.geometry.storeys[storey].segments):
            points = list(zip(segment.bottom, segment.top, strict=True))
            posts += points[1:-1]
            springs += [
                Spring(
                    BARS, storey, *ends, None, law,
                    gauge=bar.length, failure=_FAILURE_OVER_LIMIT * inputs.bar_strain, demand_limit=inputs.bar_strain,
                    hardened_force=law.yield_force, hardened_compression=law.core.yield_force,
                    fuse=bay, shear_share=sign * share,
                )
                for left, right in pairwise(points)
                for sign, ends in ((1, (left[0], right[1])), (-1, (left[1], right[0])))
            ]  # fmt: skip
        mass = bar.length * bar.section.mass_per_length
        devices = [Device(BARS, storey, spring.start, spring.end, bar.section, bar.steel, mass) for spring in springs]
        return Web(list(self.members_between(design, VERTICALS, storey, posts, **PIN_ENDED)), springs, devices)

    def segment_checks(self, analysis: Statics, storey: int) -> list[Check]:
        part, sections, rule = Part(SEGMENTS, storey), analysis.design.at(storey), self.rules.clause
        chord, bar = self.chord(sections[SEGMENTS]), self.bar(sections[BARS])
        own = [i for i, spring in enumerate(analysis.model.springs) if (spring.role, spring.storey) == (BARS, storey)]
        force = float(np.abs(analysis.frame.spring_force[own][:, analysis.frame.gravity].sum(axis=1)).max())
        limit = self.inputs.bar_gravity_stress * bar.steel.yield_stress
        # These two belong to the bars: a larger fuse would not cure them.
        bars, gravity = Part(BARS, storey), self.gravity_shear(analysis, storey)
        return [
            *chord.checks(part, self.chord_forces(analysis, storey)),
            bars.check(
                "bars' share of the shear",
                rule,
                bar.shear / (bar.shear + chord.shear),
                1 - self.rules.least_chord_share,
                "proportion",
            ),
            bars.check(
                "bar width over thickness", rule, bar.section.aspect_ratio, self.rules.bar_aspect_limit, "proportion"
            ),
            part.check("bar stress (D + L)", f"{rule}, recalled", force / bar.section.area, limit, "stress"),
            part.check(
                "bars alone carry the shear (gravity, in patterns)",
                rule,
                gravity,
                self.basis.resistance_factor * bar.shear,
                "force",
            ),
        ]

    def warnings(self, analysis: Statics) -> list[str]:
        given, usual = self.inputs.bar_gravity_stress, self.rules.bar_gravity_stress
        return [
            f"Gravity may stress the bars to {given:g}*Fy, where {self.rules.clause} is recalled as allowing {usual:g}."
        ] * (given > usual)

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        bar = self.bar(sections[BARS])
        return [
            *super().fuse_details(analysis, storey),
            Detail("X panels", self.inputs.panels_in_segment, "count"),
            Detail("bars", bar.section.name),
            Detail("Pnt", bar.tension, "force"),
            Detail("Pnc", bar.compression, "force"),
            Detail("bars' share", bar.shear / self.nominal_shear(sections), "proportion"),
        ]

    @property
    def assumptions(self) -> list[str]:
        inputs = self.inputs
        return [
            *super().assumptions,
            f"The bars are joined where they cross, and buckle over {inputs.bar_length_factor:g} of their length. They "
            "then keep 0.3*Pnc, and stay slack until stretched past their earlier length. They break at a strain of "
            f"{_FAILURE_OVER_LIMIT * inputs.bar_strain:.0%} (assumed).",
        ]
