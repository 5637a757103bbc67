"""A group's ladder of sections as arrays, so that all of it can be tried against a set of forces at once."""

import math
from functools import cache, lru_cache

import numpy as np

from fuseframe.model.frame import FrameModel
from fuseframe.model.strength import UNLIMITED, Strength
from fuseframe.sections.shapes import Section
from fuseframe.sizing.parts import Duty, Group, Part
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.sizing.system import System
from fuseframe.units import Array

_FEEBLE = Strength(*[1e-3] * 5)  # for a section that the clauses do not cover
_BLOCK = 48  # rungs tried together


def _length_of(model: FrameModel, role: str, storeys: tuple[int, ...]) -> float:
    """A device counts as the length of its section that weighs as much."""
    pieces = [(m.role, m.storey, length) for m, length in zip(model.members, model.lengths.tolist(), strict=True)]
    pieces += [(d.role, d.storey, d.mass / d.section.mass_per_length) for d in model.devices]
    return float(sum(length for own, storey, length in pieces if own == role and storey in storeys))


@lru_cache(maxsize=256)
def _strength_table(duty: Duty, sections: tuple[Section, ...]) -> Array:
    return np.array([duty.strength(section) or _FEEBLE for section in sections])


class Ladder:
    def __init__(self, system: System, group: Group) -> None:
        self.group, self.sections = group, group.ladder
        self.top, self._parts = len(self.sections) - 1, group.parts
        self.members = system.members_in(group)
        self.member_set = frozenset(self.members.tolist())
        model = system.sample_model
        duties = [system.duties.get(Part(group.role, model.members[index].storey)) for index in self.members]
        self._duties = [duty for duty in dict.fromkeys(duties) if duty]
        by_duty: dict[Duty | None, Array] = {None: np.tile(UNLIMITED, (len(self.sections), 1))}
        by_duty |= {duty: _strength_table(duty, tuple(self.sections)) for duty in self._duties}
        table = np.reshape([by_duty[duty] for duty in duties], (len(duties), len(self.sections), len(_FEEBLE)))
        self._strengths = table.transpose(2, 0, 1).copy()  # (Strength fields, members, rungs)
        self._is_stocky = cache(lambda rung: self._is_ductile(rung, math.inf))  # so ductile under any force
        self.area = np.array([section.area for section in self.sections])
        self.inertia = np.array([section.inertia for section in self.sections])
        self.mass: Array = np.sum(
            [
                _length_of(model, role, group.storeys) * np.array([section.mass_per_length for section in ladder])
                for role, ladder in {group.role: group.ladder, **group.companions}.items()
            ],
            axis=0,
        )
        if group.inertias:
            self.inertia = np.array(group.inertias)
        self.flexibility = np.array(group.flexibilities or [0.0] * len(self.sections))
        self.springs = [i for i, s in enumerate(model.springs) if s.has_target and s.storey in group.storeys]
        if group.masses:
            self.mass = np.array(group.masses)
        self.bulk = np.arange(len(self.sections)) if group.masses else self.area
        rungs = [group.sections_at(rung) for rung in range(len(self.sections) * group.is_fuse)]
        self.fuse_strength, self.design_strength, self.overstrength_force = (
            np.array([min(strength(sections, storey) for storey in group.storeys) for sections in rungs])
            for strength in (system.fuse_strength, system.design_strength, system.overstrength_force)
        )

    def _is_ductile(self, rung: int, compression: float) -> bool:
        return all(duty.is_ductile(self.sections[rung], compression) for duty in self._duties)

    def is_allowed(self, rung: int, analysis: CodeAnalysis) -> bool:
        """Whether the section is ductile enough, and keeps the system's own rules for its parts."""
        if not (self._is_stocky(rung) or self._is_ductile(rung, max(analysis.compression[self.members].tolist()))):
            return False
        for part in self._parts:
            for check in analysis.system.part_checks(analysis, part, self.sections[rung]):
                if not check.passes:
                    return False
        return True

    def adequate(self, analysis: CodeAnalysis, first: int, count: int, least_inertia: float = 0.0) -> list[int]:
        """Up to `count` rungs, from `first` upwards, whose sections carry the forces that the group has now."""
        offered, found = first + (self.inertia[first:] >= least_inertia).nonzero()[0], list[int]()
        for start in range(0, len(offered), _BLOCK):
            rungs = offered[start : start + _BLOCK]
            for rung in rungs[analysis.would_carry(self.members, self._strengths.take(rungs, axis=2))].tolist():
                if self.is_allowed(rung, analysis):
                    found.append(rung)
                if len(found) == count:
                    return found
        return found

    def fuse_for_code(self, demand: float) -> int:
        """As `fuse_for`, by design strength."""
        enough = np.flatnonzero(self.design_strength >= demand)
        return int(enough[(self.mass * self.fuse_strength)[enough].argmin()]) if len(enough) else self.top

    def fuse_for(self, strength: float, mass: Array | None = None) -> int:
        """Of the fuses that strong, the one with the least product of weight and strength; else the strongest.

        Spare strength costs weight too, in every member that is designed to resist the fuse.
        """
        first = min(int(np.searchsorted(self.fuse_strength, strength)), self.top)
        return first + int(np.argmin(((self.mass if mass is None else mass) * self.fuse_strength)[first:]))
