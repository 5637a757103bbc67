"""A group's ladder of sections as arrays, so that all of it can be tried against a set of forces at once."""

import numpy as np
from numpy.typing import NDArray

from fuseframe.model.strength import Strength
from fuseframe.systems.base import System
from fuseframe.systems.parts import Group, Part
from fuseframe.systems.statics import CodeAnalysis
from fuseframe.units import Array

_FEEBLE = Strength(*[1e-3] * len(Strength._fields))  # for a section that the clauses do not cover
_BLOCK = 48  # rungs tried together


class Ladder:
    def __init__(self, system: System, group: Group) -> None:
        self.group, self.sections = group, group.ladder
        parts = [Part(group.role, storey) for storey in group.storeys]
        self.members = np.concatenate([system.members_of[part] for part in parts])
        self._duties = list(dict.fromkeys(system.duties[part] for part in parts))
        duties = [system.duties[part] for part in parts for _ in system.members_of[part]]
        by_duty = {duty: [duty.strength(section) or _FEEBLE for section in self.sections] for duty in self._duties}
        self._strengths = np.array([by_duty[duty] for duty in duties]).transpose(1, 0, 2)[:, :, None]
        self.area = np.array([section.area for section in self.sections])
        self.inertia = np.array([section.inertia for section in self.sections])
        self.mass = system.sample_model.lengths[self.members].sum() * np.array(
            [s.mass_per_length for s in self.sections]
        )
        self.fuse_strength: Array = np.array(
            [min(system.fuse_strength(s, storey) for storey in group.storeys) for s in self.sections if group.is_fuse]
        )

    @property
    def top(self) -> int:
        return len(self.sections) - 1

    def is_ductile(self, rung: int, analysis: CodeAnalysis) -> bool:
        compression = max(analysis.compression[self.members].tolist())
        return all(duty.is_ductile(self.sections[rung], compression) for duty in self._duties)

    def adequate(self, analysis: CodeAnalysis, first: int, count: int, least_inertia: float = 0.0) -> list[int]:
        """Up to `count` rungs, from `first` upwards, whose sections carry the forces that the group has now."""
        demands, found = analysis.demands.of(self.members), list[int]()
        offered: NDArray[np.int64] = first + np.flatnonzero(self.inertia[first:] >= least_inertia)
        for start in range(0, len(offered), _BLOCK):
            rungs = offered[start : start + _BLOCK]
            strengths = self._strengths[rungs]
            ratios = np.maximum(demands.interaction(strengths), demands.shear_ratio(strengths)).max(axis=(1, 2))
            for rung in rungs[ratios <= 1].tolist():
                if self.is_ductile(rung, analysis):
                    found.append(rung)
                if len(found) == count:
                    return found
        return found

    def fuse_for(self, strength: float, mass: Array | None = None) -> int:
        """Of the fuses that strong, the one with the least product of weight and strength; else the strongest.

        Spare strength costs weight too, in every member that is designed to resist the fuse.
        """
        first = min(int(np.searchsorted(self.fuse_strength, strength)), self.top)
        return first + int(np.argmin(((self.mass if mass is None else mass) * self.fuse_strength)[first:]))
