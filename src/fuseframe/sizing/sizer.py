"""Choose sections: from a choice of fuses, the lightest frame that passes the code.

A frame is an index into each group's section list. Indices only ever rise, so the iteration ends.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fuseframe.codes.check import worst
from fuseframe.problem.design import Design
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.section_lists import SectionList
from fuseframe.sizing.selection import design_from
from fuseframe.sizing.stiffening import stiffened
from fuseframe.sizing.system import System
from fuseframe.units import Array

_RELIEF_PER_OVERLOAD = 3.0  # growth in the relieving member's inertia, per unit of overload


class Frame(NamedTuple):
    """A section index for each group, with the analysis of that design."""

    indices: tuple[int, ...]
    least_inertia: tuple[float, ...]  # what each group needs in order to relieve another
    analysis: CodeAnalysis


def _nearest(frame: Frame, failing: list[Frame]) -> Frame:
    """The frame whose fuses come nearest to passing their own rules, some of which get worse as a fuse grows."""
    return min([*failing, frame], key=lambda each: worst(each.analysis.fuse_checks).ratio) if failing else frame


class Sizer:
    """Chooses the sections of one system's frames.

    `fuses` and `others` are the numbers of its groups. `relievers` gives, for each, the groups that take moment off it.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        self.section_lists = [SectionList(system, group) for group in system.groups]
        self.fuses = [number for number, group in enumerate(system.groups) if group.is_fuse]
        self.others = [number for number, group in enumerate(system.groups) if not group.is_fuse]
        self._force_ratios: list[float] = system.mechanism.fuse_force_ratios.tolist()
        self._splices = [
            (number, number - 1)
            for number in range(len(system.groups) - 1, 0, -1)
            if system.groups[number].is_column and system.groups[number].role == system.groups[number - 1].role
        ]
        self.relievers = [
            [
                number
                for number, other in enumerate(system.groups)
                if other.role == group.relieved_by and set(other.storeys) & set(group.storeys)
            ]
            for group in system.groups
        ]

    def design(self, indices: Sequence[int]) -> Design:
        """The design with these section indices."""
        return design_from(self.system, indices)

    def fuses_for(self, strengths: Array) -> list[int]:
        """A section index for each fuse group, from the nominal strength that each storey needs."""
        return [
            self.section_lists[i].fuse_for(strengths[list(self.section_lists[i].group.storeys)].max())
            for i in self.fuses
        ]

    def fuses_for_code(self, demands: Array) -> list[int]:
        """A section index for each fuse group, from the design strength that each storey needs."""
        section_lists = [self.section_lists[number] for number in self.fuses]
        return [options.fuse_for_code(demands[list(options.group.storeys)].max()) for options in section_lists]

    def strong_frame(
        self, fuse_indices: Sequence[int], reserves: Sequence[float] | None = None, tree_pattern: Array | None = None
    ) -> Frame:
        """A frame with these fuses, sized for strength but not yet for stiffness.

        `reserves` multiply the capacity-design demand on the members beside each fuse group.
        """
        indices = [0] * len(self.section_lists)
        for number, index in zip(self.fuses, fuse_indices, strict=True):
            indices[number] = index
        self._remove_weak_storeys(indices)
        stiff = [number for number in self.others if self.section_lists[number].group.starts_stiff]
        first = [self.section_lists[number].last if number in stiff else index for number, index in enumerate(indices)]
        analysis = CodeAnalysis(self.system, self.design(first), tree_pattern)
        # Light members distort the first analysis, so it only gives the members their first size.
        least_inertia = [0.0] * len(indices)
        self._strengthen_members(analysis, indices, least_inertia)
        for number in self.others:
            if number in stiff:
                indices[number] = next(iter(self.section_lists[number].adequate(analysis, 0, 1)), first[number])
            elif self.section_lists[number].group.parts[0] not in self.system.requirements:
                indices[number] = 0  # it yields, so any excess would pass into every member that resists it
        return self._grow(indices, least_inertia, reserves, tree_pattern, stiffen=False)

    def finished(self, frame: Frame, indices: Sequence[int] | None = None, tree_pattern: Array | None = None) -> Frame:
        """A frame that is sized for strength, stiffened to meet the drift limits, from `indices` if some are raised."""
        known = frame.analysis if indices is None or tuple(indices) == frame.indices else None
        return self._grow(list(indices or frame.indices), list(frame.least_inertia), None, tree_pattern, True, known)

    def repaired(self, indices: Sequence[int]) -> Frame:
        """The frame with these section indices, each raised as far as the code needs."""
        return self._grow(list(indices), [0.0] * len(indices), None, None, stiffen=True)

    def _grow(
        self,
        indices: list[int],
        least_inertia: list[float],
        reserves: Sequence[float] | None,
        tree_pattern: Array | None,
        stiffen: bool,
        known: CodeAnalysis | None = None,
    ) -> Frame:
        """Raise indices until no rule asks for more, or no section is left."""
        if known is None:
            self._remove_weak_storeys(indices)
            self._taper(indices)
        last_strong: Frame | None = None
        failing: list[Frame] = []
        while True:
            analysis, known = known or CodeAnalysis(self.system, self.design(indices), tree_pattern), None
            frame, before = Frame(tuple(indices), tuple(least_inertia), analysis), list(indices)
            is_exhausted = self._strengthen_members(analysis, indices, least_inertia)
            if indices == before:
                self._strengthen_fuses(analysis, indices)
            if indices == before and is_exhausted:
                # No section carries some member's forces, and stronger fuses would only add to them.
                return _nearest(last_strong or frame, failing)
            if indices == before:
                self._relieve_fuse_members(analysis, indices, least_inertia, reserves or [1.0] * len(self.fuses))
            if indices == before and stiffen:
                self._enlarge_failing_fuses(analysis, indices)
                failing += [frame] * (indices != before)
            if indices == before and stiffen:
                last_strong, indices = frame, stiffened(analysis, self.section_lists, indices)
            if indices == before and stiffen:
                indices = self.system.enlarged(analysis, indices)
            if indices == before:
                return _nearest(frame, failing)
            self._remove_weak_storeys(indices)
            self._taper(indices)

    def _strengthen_members(self, analysis: CodeAnalysis, indices: list[int], least_inertia: list[float]) -> bool:
        """Give each overloaded group its next adequate section. Returns whether some group has run out of them."""
        is_carried = np.maximum(analysis.interaction.max(axis=1), analysis.shear_ratio) <= 1
        overloaded, is_exhausted = (~is_carried).nonzero()[0].tolist(), False
        for number in self.others:
            options, index = self.section_lists[number], indices[number]
            is_strong = options.member_set.isdisjoint(overloaded) and options.is_allowed(index, analysis)
            if not is_strong or options.inertia[index] < least_inertia[number]:
                adequate = options.adequate(analysis, index + 1, 1, least_inertia[number])
                indices[number] = adequate[0] if adequate else options.last
                is_exhausted |= index == options.last and not is_strong
        return is_exhausted

    def _enlarge_failing_fuses(self, analysis: CodeAnalysis, indices: list[int]) -> None:
        """Move each fuse that breaks one of the system's own rules to the next stronger section of more area."""
        role = self.system.fuse_type.role
        broken = {check.storey for check in analysis.fuse_checks if not check.passes and check.role == role}
        for number in self.fuses:
            options, index = self.section_lists[number], indices[number]
            if any(storey + 1 in broken for storey in options.group.storeys):
                larger = (at for at in range(index, options.last + 1) if options.bulk[at] > options.bulk[index])
                indices[number] = next(larger, index)

    def _strengthen_fuses(self, analysis: CodeAnalysis, indices: list[int]) -> None:
        if not self.system.problem.design.minimum_strength:
            return
        system, before, demands = self.system, list(indices), analysis.fuse_demands.tolist()
        for number in self.fuses:
            options = self.section_lists[number]
            demand = max([demands[storey] for storey in options.group.storeys])
            if options.design_strength[indices[number]] < demand:
                indices[number] = max(options.fuse_for_code(demand), min(indices[number] + 1, options.last))
        limits_spread = system.design_rules.uniform_overstrength and math.isfinite(system.basis.overstrength_spread)
        if indices == before and limits_spread:
            self._even_out_fuses(analysis, indices)

    def _even_out_fuses(self, analysis: CodeAnalysis, indices: list[int]) -> None:
        """Raise each fuse no further than the code's limit on the spread of overstrength needs."""
        least = analysis.analysed_fuse_forces * analysis.overstrengths.max() / self.system.basis.overstrength_spread
        for number in self.fuses:
            options, index = self.section_lists[number], indices[number]
            enough = options.overstrength_force[index:] >= least[list(options.group.storeys)].max()
            indices[number] = index + int(enough.argmax())  # it stays if none is, or all would rise to the strongest

    def _remove_weak_storeys(self, indices: list[int]) -> None:
        ratios, tapers = [*self._force_ratios, 0.0], self.system.design_rules.tapers_fuses
        share = self.system.basis.weak_storey_share
        strengths = [0.0] * len(ratios)  # of the storeys, filled from the top
        for number in reversed(self.fuses * self.system.mechanism.racks):
            options, needed = self.section_lists[number], 0.0
            for storey in options.group.storeys:
                above = strengths[storey + 1]
                tapered = ratios[storey + 1] * above * tapers * (1 - 1e-12)
                needed = max(needed, ratios[storey] * (share * above), tapered)
            if options.fuse_strength[indices[number]] < needed:
                indices[number] = options.fuse_for(needed)
            for storey in options.group.storeys:
                strengths[storey] = options.fuse_strength.item(indices[number]) / ratios[storey]

    def _relieve_fuse_members(
        self, analysis: CodeAnalysis, indices: list[int], least_inertia: list[float], reserves: Sequence[float]
    ) -> None:
        """Relieve the members that share a fuse's section by stiffer neighbours, since a stronger fuse adds load."""
        is_capacity = analysis.cases.is_capacity
        capacity = analysis.interaction[:, is_capacity].max(axis=1).tolist()
        other = np.maximum(analysis.interaction[:, ~is_capacity].max(axis=1), analysis.shear_ratio)
        overloaded = (other > 1).nonzero()[0].tolist()
        for number, reserve in zip(self.fuses, reserves, strict=True):
            options = self.section_lists[number]
            overload = max([capacity[member] for member in options.member_set], default=0.0)
            fails = not options.member_set.isdisjoint(overloaded) or not options.is_allowed(indices[number], analysis)
            if not fails and overload * reserve > 1:
                relieved = self._relieve(analysis, number, overload * reserve, indices, least_inertia)
                fails = overload > 1 and not relieved
            if fails:
                stronger = options.adequate(analysis, indices[number] + 1, 1)
                indices[number] = stronger[0] if stronger else min(indices[number] + 1, options.last)

    def _relieve(
        self, analysis: CodeAnalysis, number: int, overload: float, indices: list[int], least_inertia: list[float]
    ) -> bool:
        relieved = False
        own = self.section_lists[number].inertia[indices[number]]
        for other in self.relievers[number]:
            options = self.section_lists[other]
            inertia = options.inertia[indices[other]]
            if inertia > 8 * own:  # it already takes nearly all the moment
                continue
            least_inertia[other] = inertia * (1 + min(1.0, _RELIEF_PER_OVERLOAD * (overload - 1)))
            for index in options.adequate(analysis, indices[other] + 1, 1, least_inertia[other]):
                indices[other], relieved = index, True
            least_inertia[other] = min(least_inertia[other], options.inertia[indices[other]])
        return relieved

    def _taper(self, indices: list[int]) -> None:
        """Make each column at least as heavy as the one above it."""
        for above, below in self._splices:
            lower, least = self.section_lists[below], self.section_lists[above].sections[indices[above]].mass_per_length
            while indices[below] < lower.last and lower.sections[indices[below]].mass_per_length < least:
                indices[below] += 1
