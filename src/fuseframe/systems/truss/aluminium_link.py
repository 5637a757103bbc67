"""The truss moment frame with aluminium shear links. See docs/systems/aluminium-link.md.

+---------+---------+      Each pair of diagonals meets at a link, #,
| `-._    |    _.-' |      which stands out from the post at mid-span.
|  _.->###|###<-._  |
+---------+---------+
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from fuseframe.basis.base import SystemKind
from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import listed_coefficients
from fuseframe.codes import aluminium_links as rules
from fuseframe.codes.check import FRAME, Check, Part
from fuseframe.model.frame import Device, Direction, Member, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections.shapes import Section, ShearPanel, flat, shear_panel
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup, section_error
from fuseframe.sizing.pbpd import PbpdForces
from fuseframe.sizing.statics import Statics
from fuseframe.systems.truss.chords import SEGMENTS, SegmentChord
from fuseframe.systems.truss.frame import OUTER_ROLES, PIN_ENDED, TrussMomentFrame, Web
from fuseframe.systems.truss.geometry import Segment
from fuseframe.systems.truss.inputs import AluminiumLinkInputs
from fuseframe.systems.truss.shear_link import METAL, SOURCE, ShearLink
from fuseframe.units import Array

LINKS, LINK_DIAGONALS, POSTS = "links", "link_diagonals", "posts"
_WEB_LENGTHS, _WEB_THICKNESSES = range(100, 901, 25), (3, 4, 5, 6, 8, 10, 12, 16, 20)  # mm
_STRENGTH_STEP = 1.04
# It carries a link's shear to the post. The spring has all of the link's give, and the device all of its mass.
_ARM = replace(flat(0.3, 0.05), name="rigid arm", mass_per_length=0.0)


class _LinkNodes(NamedTuple):
    centre: int
    vertices: tuple[int, int]  # left and right
    tips: tuple[int, int]  # of the arms, at the same points


class AluminiumLinkFrame(TrussMomentFrame):
    table = AluminiumLinkInputs
    variables = ("segment_length", "link_depth")
    roles = (LINKS, SEGMENTS, LINK_DIAGONALS, POSTS, *OUTER_ROLES)
    fuse_type = FuseType("link")
    coefficients = listed_coefficients(SystemKind.ALUMINIUM_LINK_TRUSS)
    design_rules = DesignRules(limit_source=f"{SOURCE} Eq 3.5")
    hinges_have_target = False
    inputs: AluminiumLinkInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._link_nodes = [list(map(self._add_nodes, storey.segments)) for storey in self.geometry.storeys]
        self._reach = (self.inputs.segment_length / 2 - self.inputs.link_depth, self.inputs.truss_depth / 2)
        factor = self.basis.resistance_factor
        self.link = lru_cache(maxsize=None)(lambda web: ShearLink(cast(ShearPanel, web), self.inputs, factor))

    def _add_nodes(self, segment: Segment) -> _LinkNodes:
        geometry, depth = self.geometry, self.inputs.link_depth
        x, y = geometry.nodes[segment.top[1]].x, geometry.nodes[segment.top[1]].y - self.inputs.truss_depth / 2
        left, right = geometry.node(x - depth, y), geometry.node(x + depth, y)
        vertices = (geometry.twin(left, Direction.Y), geometry.twin(right, Direction.Y))
        return _LinkNodes(geometry.node(x, y), vertices, (left, right))

    def validate_design(self, design: Design, path: Path) -> None:
        super().validate_design(design, path)
        self.require_kind(design, path, LINKS, (ShearPanel,), 'a web\'s length and thickness in mm, as "AL350X5"')
        for web in design.sections[LINKS]:
            if self.link(web).web.web_thickness > self.inputs.link_flange_width / 3:
                cure = "webs no thicker than a third of frame.link_flange_width"
                raise section_error(path, LINKS, web, f"but must hold {cure}.")

    @cached_property
    def mechanism(self) -> Mechanism:
        # The segment's ends move apart by the span times the drift, and two links share that.
        strains = np.full(self.storeys, max(self.inputs.bays) / (2 * self.inputs.link_depth))
        return Mechanism(strains, self.force_ratios, yield_drift=0.002)

    def pbpd_strengths(self, forces: PbpdForces, design: Design | None) -> Array:
        """The strengths when the links alone do the work, at their mean force on the way to the target."""
        balance, link = forces.governing, self.link(self._link_webs[0])
        strain = np.minimum(
            self.mechanism.kinematic_ratios * (balance.target_drift - balance.yield_drift), rules.FAILURE_STRAIN
        )
        mean = 1 + link.law.hardening * self.inputs.link_depth * strain / 2 / link.yield_shear
        return super().pbpd_strengths(forces, design) / (rules.LINK_SHARE * mean)

    @cached_property
    def _link_webs(self) -> tuple[Section, ...]:
        """The lightest web in each step of strength, among those that keep the rules or, if none does, among all."""
        webs = [shear_panel(length / 1e3, web / 1e3) for length in _WEB_LENGTHS for web in _WEB_THICKNESSES]
        links = [self.link(web) for web in webs if web.web_thickness <= self.inputs.link_flange_width / 3]
        links = [link for link in links if all(check.passes for check in link.checks(Part(LINKS, 0)))] or links
        links.sort(key=lambda link: link.web.area)
        steps = groupby(links, key=lambda link: int(math.log(link.web.area * 1e6, _STRENGTH_STEP)))
        return tuple(min(step, key=lambda link: link.mass).web for _, step in steps)

    @cached_property
    def groups(self) -> tuple[SectionGroup, ...]:
        chords = tuple(sorted((chord.section for chord in self.ductile_chords), key=lambda s: s.mass_per_length))
        return (
            *(SectionGroup(LINKS, run, self._link_webs, is_fuse=True) for run in self.truss_runs),
            *(SectionGroup(SEGMENTS, run, chords) for run in self.truss_runs),
            *self.member_groups(LINK_DIAGONALS, self.inputs.web_shapes),
            *self.member_groups(POSTS, self.inputs.chord_shapes),
            *self.outer_groups,
        )

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        """The whole segment's, of which `part_checks` holds the chords to their share."""
        nominal = float(self.link(sections[LINKS]).yield_shear / rules.LINK_SHARE)
        return FuseStrength.factored(nominal, self.basis.resistance_factor)

    def expected_chord_shear(self, chord: SegmentChord, span: float) -> float:
        return self.rules.expected_chord_shear_prasad(chord.section, chord.steel, span, self.inputs.segment_length)

    def expected_shear(self, sections: Mapping[str, Section]) -> float:
        chords = self.expected_chord_shear(self.chord(sections[SEGMENTS]), max(self.inputs.bays))
        return float(chords + self.link(sections[LINKS]).greatest_shear)

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        requirements = dict(super().requirements)
        for storey in range(self.storeys):
            requirements[Part(LINK_DIAGONALS, storey)] = self.strut(math.hypot(*self._reach))
            requirements[Part(POSTS, storey)] = self.strut(self.inputs.truss_depth)
        return requirements

    def web(self, design: Design, storey: int) -> Web:
        link, members, springs, devices = self.link(design.sections[LINKS][storey]), list[Member](), [], []
        segments = self.geometry.storeys[storey].segments
        for bay, (segment, nodes) in enumerate(zip(segments, self._link_nodes[storey], strict=True)):
            chords, (left, right), centre = (segment.top, segment.bottom), nodes.vertices, nodes.centre
            diagonals = [(chord[end], vertex) for end, vertex in ((0, left), (-1, right)) for chord in chords]
            members += self.members_between(design, LINK_DIAGONALS, storey, diagonals, **PIN_ENDED)
            halves = [(chord[1], centre) for chord in chords]
            members += self.members_between(design, POSTS, storey, halves, pinned_start=True, in_truss=True)
            for tip, ends in zip(nodes.tips, ((left, nodes.tips[0]), (nodes.tips[1], right)), strict=True):
                members.append(Member("arms", storey, centre, tip, _ARM, self.grades.of(_ARM), in_truss=True))
                devices.append(Device(LINKS, storey, centre, tip, link.web, METAL, link.mass))
                springs.append(
                    Spring(
                        LINKS, storey, *ends, Direction.Y, link.law,
                        gauge=self.inputs.link_depth, failure=link.failure_strain, hardened_force=link.greatest_shear,
                        fuse=bay, shear_share=0.5,
                    )
                )  # fmt: skip
        return Web(members, springs, devices)

    def fuse_limits(self, design: Design) -> Array:
        return np.full(self.storeys, rules.DESIGN_STRAIN)

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        drift, rule = self.inputs.design_drift, "link strain at frame.design_drift, which sets link_depth"
        if self.basis.clauses.rotation is None and analysis.design_drift.max() > drift:
            drift, rule = float(analysis.design_drift.max()), "link strain at the code's drift, which sets link_depth"
        strain = round(float(self.mechanism.kinematic_ratios.max()) * drift, 9)
        checks = [Check(FRAME, None, rule, self.design_rules.limit_source, strain, rules.DESIGN_STRAIN, "proportion")]
        for storey, web in enumerate(analysis.design.sections[LINKS]):
            part, link, gravity = Part(LINKS, storey), self.link(web), self.gravity_shear(analysis, storey)
            rule = "link alone stays elastic (gravity, in patterns)"
            checks += [
                *link.checks(part),
                part.check(rule, f"{SOURCE} 3.2.2", gravity, link.yield_shear, "force"),
            ]
        return checks

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        link, clause = self.link(analysis.design.sections[LINKS][part.storey]), f"{SOURCE} 3.2.2"
        if part.role == SEGMENTS:
            chord, least = self.chord(section), link.yield_shear * (1 / rules.LINK_SHARE - 1)
            share = part.check("chords carry a quarter of the shear", clause, least, chord.shear, "force")
            return [share, *chord.checks(part, self.chord_forces(analysis, part.storey))]
        if part.role == LINK_DIAGONALS and (strength := self.requirements[part].strength(section)):
            force = rules.diagonal_force(link.greatest_shear, math.atan2(self._reach[1], self._reach[0]))
            return [part.check("resists Rmax without buckling", clause, force, strength.compression, "force")]
        return []

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        return [
            *self.link(sections[LINKS]).details(),
            *self.chord_details(self.chord(sections[SEGMENTS])),
            Detail("Vss", self.expected_shear(sections), "force"),
        ]

    @property
    def assumptions(self) -> list[str]:
        return [
            *super().assumptions,
            "Each segment has two links of annealed 3003 aluminium in series, one on each side of a post. The post "
            "resists their moments in bending. A link's rotation is its plastic shear strain.",
            "A link is bilinear, from its yield shear to 3.26 times that at a strain of 0.2, where it fails. Its "
            "flanges' sizes are assumed.",
        ]
