"""Repair by design: from a choice of fuses, the lightest frame that passes the code.

A frame is a rung on each group's ladder. Rungs only ever rise, so the iteration ends.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fuseframe.codes import asce7
from fuseframe.codes.check import worst
from fuseframe.problem.design import Design
from fuseframe.sizing.section_lists import Ladder
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.sizing.stiffening import stiffened
from fuseframe.sizing.system import System
from fuseframe.units import Array

_RELIEF_PER_OVERLOAD = 3.0  # growth in the relieving member's inertia, per unit of overload


class Frame(NamedTuple):
    rungs: tuple[int, ...]
    least_inertia: tuple[float, ...]  # what each group needs in order to relieve another
    analysis: CodeAnalysis


def _nearest(frame: Frame, uncured: list[Frame]) -> Frame:
    """Some of a fuse's own rules get worse as it grows. The nearest miss is then one of the frames on the way."""
    return min([*uncured, frame], key=lambda each: worst(each.analysis.fuse_checks).ratio) if uncured else frame


class Sizer:
    def __init__(self, system: System) -> None:
        self.system = system
        self.ladders = [Ladder(system, group) for group in system.groups]
        self.fuses = [index for index, group in enumerate(system.groups) if group.is_fuse]
        self.others = [index for index, group in enumerate(system.groups) if not group.is_fuse]
        self._force_ratios: list[float] = system.fuse_force_ratios.tolist()
        self._splices = [
            (index, index - 1)
            for index in range(len(system.groups) - 1, 0, -1)
            if system.groups[index].is_column and system.groups[index].role == system.groups[index - 1].role
        ]
        self.relievers = [
            [
                index
                for index, other in enumerate(system.groups)
                if other.role == group.relieved_by and set(other.storeys) & set(group.storeys)
            ]
            for group in system.groups
        ]

    def design(self, rungs: Sequence[int]) -> Design:
        return self.system.design_from(rungs)

    def fuses_for(self, strengths: Array) -> list[int]:
        """A rung for each fuse group, from the nominal strength that each storey needs."""
        return [self.ladders[i].fuse_for(strengths[list(self.ladders[i].group.storeys)].max()) for i in self.fuses]

    def fuses_for_code(self, demands: Array) -> list[int]:
        """The same, from the design strength that each storey needs."""
        ladders = [self.ladders[index] for index in self.fuses]
        return [ladder.fuse_for_code(demands[list(ladder.group.storeys)].max()) for ladder in ladders]

    def strong_frame(
        self, fuse_rungs: Sequence[int], reserves: Sequence[float] | None = None, tree_pattern: Array | None = None
    ) -> Frame:
        """Sized for strength. `reserves` multiply the capacity-design demand on the members beside each fuse group."""
        rungs = [0] * len(self.ladders)
        for index, rung in zip(self.fuses, fuse_rungs, strict=True):
            rungs[index] = rung
        self._remove_weak_storeys(rungs)
        stiff = [index for index in self.others if self.system.starts_stiff(self.ladders[index].group)]
        first = [self.ladders[index].top if index in stiff else rung for index, rung in enumerate(rungs)]
        analysis = CodeAnalysis(self.system, self.design(first), tree_pattern)
        # Light members distort the first analysis, so it only gives the members their first size.
        least_inertia = [0.0] * len(rungs)
        self._strengthen_members(analysis, rungs, least_inertia)
        for index in self.others:
            if index in stiff:
                rungs[index] = next(iter(self.ladders[index].adequate(analysis, 0, 1)), first[index])
            elif self.ladders[index].group.parts[0] not in self.system.duties:
                rungs[index] = 0  # it yields, so any excess would pass into every member that resists it
        return self._grow(rungs, least_inertia, reserves, tree_pattern, stiffen=False)

    def finished(self, frame: Frame, rungs: Sequence[int] | None = None, tree_pattern: Array | None = None) -> Frame:
        """Sized for stiffness too, from `rungs` if some have been raised."""
        known = frame.analysis if rungs is None or tuple(rungs) == frame.rungs else None
        return self._grow(list(rungs or frame.rungs), list(frame.least_inertia), None, tree_pattern, True, known)

    def repaired(self, rungs: Sequence[int]) -> Frame:
        """From a rung for every group."""
        return self._grow(list(rungs), [0.0] * len(rungs), None, None, stiffen=True)

    def _grow(
        self,
        rungs: list[int],
        least_inertia: list[float],
        reserves: Sequence[float] | None,
        tree_pattern: Array | None,
        stiffen: bool,
        known: CodeAnalysis | None = None,
    ) -> Frame:
        if known is None:
            self._remove_weak_storeys(rungs)
            self._taper(rungs)
        last_strong: Frame | None = None
        uncured: list[Frame] = []
        while True:
            analysis, known = known or CodeAnalysis(self.system, self.design(rungs), tree_pattern), None
            frame, before = Frame(tuple(rungs), tuple(least_inertia), analysis), list(rungs)
            is_exhausted = self._strengthen_members(analysis, rungs, least_inertia)
            if rungs == before:
                self._strengthen_fuses(analysis, rungs)
            if rungs == before and is_exhausted:
                # No section carries some member's forces, and stronger fuses would only add to them.
                return _nearest(last_strong or frame, uncured)
            if rungs == before:
                self._relieve_fuse_members(analysis, rungs, least_inertia, reserves or [1.0] * len(self.fuses))
            if rungs == before and stiffen:
                self._cure_fuse_checks(analysis, rungs)
                uncured += [frame] * (rungs != before)
            if rungs == before and stiffen:
                last_strong, rungs = frame, stiffened(analysis, self.ladders, rungs)
            if rungs == before and stiffen:
                rungs = self.system.mended(analysis, rungs)
            if rungs == before:
                return _nearest(frame, uncured)
            self._remove_weak_storeys(rungs)
            self._taper(rungs)

    def _strengthen_members(self, analysis: CodeAnalysis, rungs: list[int], least_inertia: list[float]) -> bool:
        """Returns whether some group has run out of sections."""
        is_carried = np.maximum(analysis.interaction.max(axis=1), analysis.shear_ratio) <= 1
        overloaded, is_exhausted = (~is_carried).nonzero()[0].tolist(), False
        for index in self.others:
            ladder, rung = self.ladders[index], rungs[index]
            is_strong = ladder.member_set.isdisjoint(overloaded) and ladder.is_allowed(rung, analysis)
            if not is_strong or ladder.inertia[rung] < least_inertia[index]:
                rungs[index] = next(iter(ladder.adequate(analysis, rung + 1, 1, least_inertia[index])), ladder.top)
                is_exhausted |= rung == ladder.top and not is_strong
        return is_exhausted

    def _cure_fuse_checks(self, analysis: CodeAnalysis, rungs: list[int]) -> None:
        """Move each fuse that breaks one of the system's own rules to the next stronger section of more area."""
        broken = {check.member for check in analysis.fuse_checks if not check.passes}
        for index in self.fuses:
            ladder, rung = self.ladders[index], rungs[index]
            if any(f"{self.system.fuse_name} {storey + 1}" in broken for storey in ladder.group.storeys):
                rungs[index] = next(
                    (r for r in range(rung, ladder.top + 1) if ladder.bulk[r] > ladder.bulk[rung]), rung
                )

    def _strengthen_fuses(self, analysis: CodeAnalysis, rungs: list[int]) -> None:
        if not self.system.problem.design.minimum_strength:
            return
        system, before, demands = self.system, list(rungs), analysis.fuse_demands.tolist()
        for index in self.fuses:
            ladder = self.ladders[index]
            demand = max([demands[storey] for storey in ladder.group.storeys])
            if ladder.design_strength[rungs[index]] < demand:
                rungs[index] = max(ladder.fuse_for_code(demand), min(rungs[index] + 1, ladder.top))
        if rungs == before and system.holds_uniformity and math.isfinite(system.elf.overstrength_spread):
            self._even_out_fuses(analysis, rungs)

    def _even_out_fuses(self, analysis: CodeAnalysis, rungs: list[int]) -> None:
        """Raise each fuse no further than the code's limit on the spread of overstrength needs."""
        least = analysis.analysed_fuse_forces * analysis.overstrengths.max() / self.system.elf.overstrength_spread
        for index in self.fuses:
            ladder, rung = self.ladders[index], rungs[index]
            enough = ladder.overstrength_force[rung:] >= least[list(ladder.group.storeys)].max()
            rungs[index] = rung + int(enough.argmax())  # it stays if none is, or all would climb to the top

    def _remove_weak_storeys(self, rungs: list[int]) -> None:
        ratios, tapers = [*self._force_ratios, 0.0], self.system.tapers_fuses
        strengths = [0.0] * len(ratios)  # of the storeys, filled from the top
        for index in reversed(self.fuses * self.system.racks):
            ladder, needed = self.ladders[index], 0.0
            for storey in ladder.group.storeys:
                above = strengths[storey + 1]
                tapered = ratios[storey + 1] * above * tapers * (1 - 1e-12)
                needed = max(needed, ratios[storey] * (asce7.WEAK_STOREY_SHARE * above), tapered)
            if ladder.fuse_strength[rungs[index]] < needed:
                rungs[index] = ladder.fuse_for(needed)
            for storey in ladder.group.storeys:
                strengths[storey] = ladder.fuse_strength.item(rungs[index]) / ratios[storey]

    def _relieve_fuse_members(
        self, analysis: CodeAnalysis, rungs: list[int], least_inertia: list[float], reserves: Sequence[float]
    ) -> None:
        """A stronger section would only load these members more, so first try a stiffer neighbour."""
        is_capacity = analysis.cases.is_capacity
        capacity = analysis.interaction[:, is_capacity].max(axis=1).tolist()
        other = np.maximum(analysis.interaction[:, ~is_capacity].max(axis=1), analysis.shear_ratio)
        overloaded = (other > 1).nonzero()[0].tolist()
        for index, reserve in zip(self.fuses, reserves, strict=True):
            ladder = self.ladders[index]
            overload = max([capacity[member] for member in ladder.member_set], default=0.0)
            fails = not ladder.member_set.isdisjoint(overloaded) or not ladder.is_allowed(rungs[index], analysis)
            if not fails and overload * reserve > 1:
                relieved = self._relieve(analysis, index, overload * reserve, rungs, least_inertia)
                fails = overload > 1 and not relieved
            if fails:
                rungs[index] = next(
                    iter(ladder.adequate(analysis, rungs[index] + 1, 1)), min(rungs[index] + 1, ladder.top)
                )

    def _relieve(
        self, analysis: CodeAnalysis, index: int, overload: float, rungs: list[int], least_inertia: list[float]
    ) -> bool:
        relieved = False
        own = self.ladders[index].inertia[rungs[index]]
        for other in self.relievers[index]:
            ladder = self.ladders[other]
            inertia = ladder.inertia[rungs[other]]
            if inertia > 8 * own:  # it already takes nearly all the moment
                continue
            least_inertia[other] = inertia * (1 + min(1.0, _RELIEF_PER_OVERLOAD * (overload - 1)))
            for rung in ladder.adequate(analysis, rungs[other] + 1, 1, least_inertia[other]):
                rungs[other], relieved = rung, True
            least_inertia[other] = min(least_inertia[other], ladder.inertia[rungs[other]])
        return relieved

    def _taper(self, rungs: list[int]) -> None:
        for above, below in self._splices:
            lower, least = self.ladders[below], self.ladders[above].sections[rungs[above]].mass_per_length
            while rungs[below] < lower.top and lower.sections[rungs[below]].mass_per_length < least:
                rungs[below] += 1
