"""A frame with fuses in its middle bay, whose other members stay elastic and so pull it upright again."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Annotated, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fuseframe.basis.members import MemberDemands
from fuseframe.codes.check import FRAME, Check, Part
from fuseframe.model.strength import largest_shear
from fuseframe.problem.fields import one_of
from fuseframe.problem.problem import Problem
from fuseframe.sections.shapes import Section
from fuseframe.sizing.description import DesignRules, Detail
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.frame import BEAMS, COLUMNS, INNER_COLUMNS, MomentFrame
from fuseframe.systems.moment.inputs import MomentInputs
from fuseframe.systems.moment.recentring import Pushed
from fuseframe.systems.moment.remainder import remainder_instability
from fuseframe.units import Array

INNER_BEAMS = "inner_beams"
_FRAME_SHARE, _DEFLECTION = 0.25, 1 / 350
_OWN_FLEXIBILITY = 0.4  # a member's share of the flexibility that sets its moment under a given drift (assumed)
_REACH = 30  # sections that `enlarged` looks ahead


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
    """The point of a pushover up to which only the fuses may yield, with the members' forces and ratios there."""

    pushed: Pushed
    place: float
    demands: MemberDemands
    ratios: dict[Part, float]


class DualFrame(MomentFrame):
    recentring_rule: ClassVar[str]
    recentring_clause: ClassVar[str]
    inputs: DualInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.span = self.inputs.bays[self.inputs.fuse_bay]
        self.recentring = lru_cache(maxsize=4)(self._recentring)

    @abstractmethod
    def push(self, analysis: Statics, sense: int) -> tuple[Pushed, float | None]:
        """The re-centring pushover, and the step up to which the frame must stay elastic, if it gets there."""

    def with_fuses_pull(self, analysis: Statics, demands: MemberDemands, spring_forces: Array) -> MemberDemands:
        """The members' forces, with any that the model's springs miss."""
        return demands

    @cached_property
    def column_roles(self) -> Sequence[str]:
        inner = (self.inputs.fuse_bay, self.inputs.fuse_bay + 1)
        return [INNER_COLUMNS if line in inner else COLUMNS for line in range(len(self.spans) + 1)]

    @cached_property
    def beam_roles(self) -> Sequence[str | None]:
        return [INNER_BEAMS if bay == self.inputs.fuse_bay else BEAMS for bay in range(len(self.spans))]

    # Its checks

    @cached_property
    def design_rules(self) -> DesignRules:
        return super().design_rules._replace(always_designs_for_mechanism=True)

    def frame_strength(self, beam: Section, storey: int) -> float:
        """The storey shear that the moment frames resist. Eq 7.3, with the two hinges that each bay has to a storey."""
        return 2 * self.plastic_moment(beam) * (len(self.spans) - 1) / self.problem.building.storey_height[storey]

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role != BEAMS:
            return super().part_checks(analysis, part, section)
        own, model, members = self.frame_strength(section, part.storey), analysis.model, analysis.members.of_part[part]
        least = _FRAME_SHARE * (own + float(analysis.strengths.storey[part.storey]))
        ends = (analysis.frame.member_force[members, 1:] @ analysis.gravity_causes).sum(axis=(1, 2))
        bending = (5 / 48 * model.span_moments[:, members].sum(axis=0) + ends / 16) * model.lengths[members]
        sag = float(bending.max()) / (self.grades.of(section).elastic_modulus * section.inertia)
        return [
            part.check("a quarter of the storey's strength", "INNOSEIS Eq 7.1, 8.6", least, own, "force"),
            part.check("deflection under G + Q", "INNOSEIS 7.5.2.2, 8.5.2.2", sag, _DEFLECTION, "drift"),
        ]

    def _ratio(self, part: Part, section: Section, demands: MemberDemands) -> float:
        return self.rules.interaction(self.requirements[part], section, demands)

    def _recentring(self, analysis: Statics) -> Recentring | None:
        """The state of the re-centring check. An unsymmetric frame has the forces of both ways, and the worse push."""
        is_symmetric = self.spans == self.spans[::-1] and len(self.spans) % 2
        ways = [self._one_way(analysis, sense) for sense in ((1,) if is_symmetric else (1, -1))]
        if len(found := [way for way in ways if way]) < len(ways):
            return None
        demands = MemberDemands._make(map(np.hstack, zip(*(way.demands for way in found), strict=True)))
        ratios = {part: max(way.ratios[part] for way in found) for part in self.requirements}
        return max(found, key=lambda way: max(way.ratios.values()))._replace(demands=demands, ratios=ratios)

    def _one_way(self, analysis: Statics, sense: int) -> Recentring | None:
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
            part: self._ratio(part, sections[part.role][part.storey], demands.of(analysis.members.of_part[part]))
            for part in self.requirements
        }
        return Recentring(pushed, place, demands, ratios)

    def frame_checks(self, analysis: Statics) -> list[Check]:
        found, rule, clause = self.recentring(analysis), self.recentring_rule, self.recentring_clause
        standing = remainder_instability(analysis.frame)
        checks = [Check(FRAME, None, f"stands with its {self.fuse_type.name}s out", "by statics", standing, 1.0)]
        if found is None:
            return [*checks, Check(FRAME, None, rule, f"{clause}: the pushover does not get there", 2.0, 1.0)]
        return checks + [part.check(rule, clause, ratio, 1.0) for part, ratio in found.ratios.items()]

    def enlarged(self, analysis: Statics, indices: Sequence[int]) -> list[int]:
        """Section indices, with each part that yields raised to one that should stay elastic under more moment."""
        found, indices = self.recentring(analysis), list(indices)
        for number, group in enumerate(self.groups if found else ()):
            assert found is not None
            if yielding := [part for part in group.parts if found.ratios.get(part, 0.0) > 1]:
                own, ahead = group.sections[indices[number]], range(indices[number] + 1, len(group.sections))[:_REACH]
                suits = (
                    index
                    for index in ahead
                    if all(
                        self._predicted_ratio(analysis, found, part, own, group.sections[index]) <= 1
                        for part in yielding
                    )
                )
                indices[number] = next(suits, indices[number])
        return indices

    def _predicted_ratio(self, analysis: Statics, found: Recentring, part: Part, own: Section, other: Section) -> float:
        demands = found.demands.of(analysis.members.of_part[part])
        drawn = 1 / (1 - _OWN_FLEXIBILITY * (1 - own.inertia / other.inertia))
        return self._ratio(part, other, demands._replace(start=drawn * demands.start, end=drawn * demands.end))

    def frame_share(self, analysis: Statics, storey: int) -> Detail:
        frame = self.frame_strength(analysis.design.sections[BEAMS][storey], storey)
        share = frame / (frame + float(analysis.strengths.storey[storey]))
        return Detail("moment frame's share of the strength", share, "proportion")

    def recentring_details(self, analysis: Statics, storey: int) -> list[Detail]:
        """The schedule's cells on re-centring. An elastic frame that can stand returns to plumb without its fuses."""
        found = self.recentring(analysis)
        names = [
            f"{words} {self.fuse_type.name}s {state}"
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
