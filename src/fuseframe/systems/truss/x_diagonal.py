"""The special truss moment frame with crossed flat bars in its segment."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import cast

import numpy as np

from fuseframe.codes import aisc360, truss_segments
from fuseframe.codes.aisc341 import FLAT_ASPECT_LIMIT
from fuseframe.codes.aisc360 import PHI
from fuseframe.codes.check import Check
from fuseframe.codes.truss_segments import LEAST_CHORD_SHARE, POST_BUCKLING_SHARE
from fuseframe.model.frame import Device, Spring
from fuseframe.model.laws import Bearing, Bilinear, Slack
from fuseframe.problem.design import Design
from fuseframe.sections.catalogue import flats
from fuseframe.sections.shapes import Flat, Section
from fuseframe.sections.steel import Steel
from fuseframe.sizing.parts import Detail, Group, Part
from fuseframe.sizing.statics import CodeAnalysis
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
    section: Flat
    steel: Steel
    length: float
    buckling_length: float
    angle: float

    @property
    def tension(self) -> float:
        """Pnt."""
        return aisc360.tensile_yield_strength(self.section, self.steel)

    @cached_property
    def compression(self) -> float:
        """Pnc."""
        return aisc360.flat_buckling_strength(self.section, self.steel, self.buckling_length)

    @property
    def shear(self) -> float:
        """Of a crossed pair, nominal."""
        return truss_segments.diagonal_shear(self.tension, self.compression, self.angle)

    @property
    def law(self) -> Slack:
        """It yields at Ry*Pnt. It buckles once at Pnc, then resists 0.3*Ry*Pnc either way until it is taut again."""
        stiffness, expected = (
            self.steel.elastic_modulus * self.section.area / self.length,
            self.steel.expected_yield_ratio,
        )
        buckled = POST_BUCKLING_SHARE * expected * self.compression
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
        return Bar(cast(Flat, section), steel, length, inputs.bar_length_factor * length, math.atan2(rise, run))

    @property
    def loop_area_ratio(self) -> float:
        """In repeated cycles the bars are slack, and only the chords are counted."""
        return 1 - self.inputs.diagonal_share

    @property
    def fuse_groups(self) -> list[Group]:
        """Each chord goes with the bar that comes nearest to the share, and leaves the chords their quarter."""
        bars = sorted(map(self.bar, flats()), key=lambda bar: bar.shear)
        shears = np.array([bar.shear for bar in bars])

        def bar_for(chord: Section) -> Section:
            shares = shears / (shears + self.chord(chord).shear)
            misses = np.where(shares <= 1 - LEAST_CHORD_SHARE, abs(shares - self.inputs.diagonal_share), np.inf)
            return bars[int(misses.argmin())].section

        companions = {BARS: tuple(map(bar_for, self.chord_ladder))}
        return [Group(SEGMENTS, run, self.chord_ladder, is_fuse=True, companions=companions) for run in self.truss_runs]

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        return super().fuse_strength(sections, storey) + self.bar(sections[BARS]).shear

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

    def segment_checks(self, analysis: CodeAnalysis, storey: int) -> list[Check]:
        name, sections, rule = Part(SEGMENTS, storey).name, analysis.design.at(storey), "AISC 341 E4"
        chord, bar = self.chord(sections[SEGMENTS]), self.bar(sections[BARS])
        own = [i for i, spring in enumerate(analysis.model.springs) if (spring.role, spring.storey) == (BARS, storey)]
        force = float(np.abs(analysis.frame.spring_force[own][:, analysis.frame.gravity].sum(axis=1)).max())
        limit = self.inputs.bar_gravity_stress * bar.steel.yield_stress
        # These two are named for the bars: a larger fuse would not cure them.
        bars, gravity = Part(BARS, storey).name, self.gravity_shear(analysis, storey)
        return [
            *chord.checks(name, self.chord_forces(analysis, storey)),
            Check(
                bars,
                "bars' share of the shear",
                rule,
                bar.shear / (bar.shear + chord.shear),
                1 - LEAST_CHORD_SHARE,
                "proportion",
            ),
            Check(
                bars,
                "bar width over thickness",
                rule,
                bar.section.aspect_ratio,
                FLAT_ASPECT_LIMIT,
                "proportion",
            ),
            Check(name, "bar stress (D + L)", f"{rule}, recalled", force / bar.section.area, limit, "stress"),
            Check(name, "bars alone carry the shear (gravity, in patterns)", rule, gravity, PHI * bar.shear, "force"),
        ]

    def warnings(self) -> list[str]:
        given, usual = self.inputs.bar_gravity_stress, truss_segments.BAR_GRAVITY_STRESS
        return [
            f"Gravity may stress the bars to {given:g}*Fy, where AISC 341 E4 is recalled as allowing {usual:g}."
        ] * (given > usual)

    def fuse_details(self, analysis: CodeAnalysis, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        bar = self.bar(sections[BARS])
        return [
            *super().fuse_details(analysis, storey),
            Detail("X panels", self.inputs.panels_in_segment, "count"),
            Detail("bars", bar.section.name),
            Detail("Pnt", bar.tension, "force"),
            Detail("Pnc", bar.compression, "force"),
            Detail("bars' share", bar.shear / self.fuse_strength(sections, storey), "proportion"),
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
