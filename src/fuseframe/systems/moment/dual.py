"""A frame with fuses in its middle bay, whose other members stay elastic and so pull it upright again."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Annotated, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fuseframe.codes.check import Check
from fuseframe.model.strength import largest_shear
from fuseframe.problem.fields import one_of
from fuseframe.problem.problem import Problem
from fuseframe.sections.shapes import Section
from fuseframe.sizing.parts import Detail, Part
from fuseframe.sizing.statics import CodeAnalysis, MemberDemands
from fuseframe.systems.moment.frame import BEAMS, COLUMNS, INNER_COLUMNS, MomentFrame
from fuseframe.systems.moment.inputs import MomentInputs
from fuseframe.systems.moment.recentring import Pushed
from fuseframe.systems.moment.remainder import remainder_instability
from fuseframe.units import Array

INNER_BEAMS = "inner_beams"
_FRAME_SHARE, _DEFLECTION = 0.25, 1 / 350
_OWN_FLEXIBILITY = 0.4  # a member's share of the flexibility that sets its moment under a given drift (assumed)
_REACH = 30  # rungs that mending looks ahead


class DualInputs(MomentInputs):
    base: Annotated[str, one_of(["pinned", "fixed"])] = "fixed"

    @model_validator(mode="after")
    def _has_a_moment_frame(self) -> Self:
        if len(self.bays) < 3:
            raise ValueError(
                '.bays must hold three spans or more: the fuses\' bay, with a moment frame each side, as in ["8 m", '
                '"8 m", "8 m"].'
            )
        return self

    @property
    def fuse_bay(self) -> int:
        return len(self.bays) // 2


class Recentring(NamedTuple):
    """The state up to which nothing but the fuses may yield."""

    pushed: Pushed
    place: float
    demands: MemberDemands
    ratios: dict[Part, float]


class DualFrame(MomentFrame):
    always_designs_for_mechanism = True
    recentring_rule: ClassVar[str]
    recentring_clause: ClassVar[str]
    inputs: DualInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.span = self.inputs.bays[self.inputs.fuse_bay]
        self.recentring = lru_cache(maxsize=4)(self._recentring)

    @abstractmethod
    def push(self, analysis: CodeAnalysis, sense: int) -> tuple[Pushed, float | None]:
        """With the place up to which the frame must stay elastic; None if it does not get there."""

    def with_fuses_pull(self, analysis: CodeAnalysis, demands: MemberDemands, spring_forces: Array) -> MemberDemands:
        """With any forces that the model's springs miss."""
        return demands

    @cached_property
    def column_roles(self) -> Sequence[str]:
        inner = (self.inputs.fuse_bay, self.inputs.fuse_bay + 1)
        return [INNER_COLUMNS if line in inner else COLUMNS for line in range(len(self.spans) + 1)]

    @cached_property
    def beam_roles(self) -> Sequence[str | None]:
        return [INNER_BEAMS if bay == self.inputs.fuse_bay else BEAMS for bay in range(len(self.spans))]

    # Its checks

    def frame_strength(self, beam: Section, storey: int) -> float:
        """Eq 7.3, with the two hinges that each bay has to a storey."""
        return 2 * self.plastic_moment(beam) * (len(self.spans) - 1) / self.problem.building.storey_height[storey]

    def part_checks(self, analysis: CodeAnalysis, part: Part, section: Section) -> list[Check]:
        if part.role != BEAMS:
            return super().part_checks(analysis, part, section)
        own, model, members = self.frame_strength(section, part.storey), analysis.model, self.members_of[part]
        least = _FRAME_SHARE * (own + float(analysis.storey_strengths[part.storey]))
        ends = (analysis.frame.member_force[members, 1:] @ self.gravity_causes(analysis.frame)).sum(axis=(1, 2))
        bending = (5 / 48 * model.span_moments[:, members].sum(axis=0) + ends / 16) * model.lengths[members]
        sag = float(bending.max()) / (self.grades.of(section).elastic_modulus * section.inertia)
        return [
            Check(part.name, "a quarter of the storey's strength", "INNOSEIS Eq 7.1, 8.6", least, own, "force"),
            Check(part.name, "deflection under G + Q", "INNOSEIS 7.5.2.2, 8.5.2.2", sag, _DEFLECTION, "drift"),
        ]

    def _ratio(self, part: Part, section: Section, demands: MemberDemands) -> float:
        duty = self.duties[part]
        return float(self.rules.ratios(duty, section, demands).max()) if duty.strength(section) else math.inf

    def _recentring(self, analysis: CodeAnalysis) -> Recentring | None:
        """An unsymmetric frame is pushed both ways. It has the forces of both, and the push of the worse."""
        is_symmetric = self.spans == self.spans[::-1] and len(self.spans) % 2
        ways = [self._one_way(analysis, sense) for sense in ((1,) if is_symmetric else (1, -1))]
        if len(found := [way for way in ways if way]) < len(ways):
            return None
        demands = MemberDemands._make(map(np.hstack, zip(*(way.demands for way in found), strict=True)))
        ratios = {part: max(way.ratios[part] for way in found) for part in self.duties}
        return max(found, key=lambda way: max(way.ratios.values()))._replace(demands=demands, ratios=ratios)

    def _one_way(self, analysis: CodeAnalysis, sense: int) -> Recentring | None:
        if analysis.modes is None:
            return None
        pushed, place = self.push(analysis, sense)
        if place is None:
            return None
        model, causes = analysis.model, pushed.causes(place)
        axial, start, end = (analysis.frame.member_force @ causes).T[:, :, None]
        span = model.expected_span_moments[:, None]
        demands = MemberDemands(
            axial, start, end, span, largest_shear(start, end, span, model.lengths[:, None]), 0 * span + 1
        )
        demands = self.with_fuses_pull(analysis, demands, analysis.frame.spring_force @ causes)
        sections = analysis.design.sections
        ratios = {
            part: self._ratio(part, sections[part.role][part.storey], demands.of(self.members_of[part]))
            for part in self.duties
        }
        return Recentring(pushed, place, demands, ratios)

    def frame_checks(self, analysis: CodeAnalysis) -> list[Check]:
        found, rule, clause = self.recentring(analysis), self.recentring_rule, self.recentring_clause
        standing = remainder_instability(analysis.frame)
        checks = [Check("frame", f"stands with its {self.fuse_name}s out", "by statics", standing, 1.0)]
        if found is None:
            return [*checks, Check("frame", rule, f"{clause}: the pushover does not get there", 2.0, 1.0)]
        return checks + [Check(part.name, rule, clause, ratio, 1.0) for part, ratio in found.ratios.items()]

    def mended(self, analysis: CodeAnalysis, rungs: Sequence[int]) -> list[int]:
        """Each part that yields takes the next section that should not, although it draws more moment."""
        found, rungs = self.recentring(analysis), list(rungs)
        for index, group in enumerate(self.groups if found else ()):
            assert found is not None
            if yielding := [part for part in group.parts if found.ratios.get(part, 0.0) > 1]:
                own, ahead = group.ladder[rungs[index]], range(rungs[index] + 1, len(group.ladder))[:_REACH]
                suits = (
                    rung
                    for rung in ahead
                    if all(self._foreseen(found, part, own, group.ladder[rung]) <= 1 for part in yielding)
                )
                rungs[index] = next(suits, rungs[index])
        return rungs

    def _foreseen(self, found: Recentring, part: Part, own: Section, other: Section) -> float:
        demands = found.demands.of(self.members_of[part])
        drawn = 1 / (1 - _OWN_FLEXIBILITY * (1 - own.inertia / other.inertia))
        return self._ratio(part, other, demands._replace(start=drawn * demands.start, end=drawn * demands.end))

    def frame_share(self, analysis: CodeAnalysis, storey: int) -> Detail:
        frame = self.frame_strength(analysis.design.sections[BEAMS][storey], storey)
        share = frame / (frame + float(analysis.storey_strengths[storey]))
        return Detail("moment frame's share of the strength", share, "proportion")

    def recentring_details(self, analysis: CodeAnalysis, storey: int) -> list[Detail]:
        """An elastic frame that can stand returns to plumb without its fuses."""
        found = self.recentring(analysis)
        names = [
            f"{words} {self.fuse_name}s {state}"
            for words, state in (("residual drift after that,", "in"), ("and with the", "out"))
        ]
        if found is None:
            return [Detail(name, "not reached") for name in ("drift in the re-centring check", *names)]
        returns = max(*found.ratios.values(), remainder_instability(analysis.frame)) <= 1
        return [
            Detail(
                "drift in the re-centring check",
                float(np.abs(found.pushed.at(found.pushed.push.drift, found.place)[storey])),
                "drift",
            ),
            Detail(names[0], float(found.pushed.residual_drifts(found.place)[storey]), "drift"),
            Detail(names[1], 0.0, "drift") if returns else Detail(names[1], "does not return"),
        ]
