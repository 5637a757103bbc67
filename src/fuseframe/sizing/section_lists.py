"""A group's sections as arrays, so that all of them can be tried against a set of forces at once."""

import math
from functools import cache, lru_cache

import numpy as np

from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Part
from fuseframe.model.frame import FrameModel
from fuseframe.model.strength import UNLIMITED, Strength
from fuseframe.sections.shapes import Section
from fuseframe.sizing.analysis import CodeAnalysis, member_index
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.selection import sample_model
from fuseframe.sizing.system import System
from fuseframe.units import Array

_NO_STRENGTH = Strength(*[1e-3] * 5)  # for a section that the clauses do not cover
_BLOCK = 48  # sections tried together


def _length_of(model: FrameModel, role: str, storeys: tuple[int, ...]) -> float:
    """The total length of a role's members. A device counts as the length of its section that weighs as much."""
    pieces = [(m.role, m.storey, length) for m, length in zip(model.members, model.lengths.tolist(), strict=True)]
    pieces += [(d.role, d.storey, d.mass / d.section.mass_per_length) for d in model.devices]
    return float(sum(length for own, storey, length in pieces if own == role and storey in storeys))


@lru_cache(maxsize=256)
def _strength_table(required: MemberRequirements, sections: tuple[Section, ...]) -> Array:
    return np.array([required.strength(section) or _NO_STRENGTH for section in sections])


class SectionList:
    """The properties of one group's sections. Each array has an entry for each section, and `last` is the top index."""

    def __init__(self, system: System, group: SectionGroup) -> None:
        self.group, self.sections = group, group.sections
        self.last, self._parts = len(self.sections) - 1, group.parts
        self.members = member_index(system).of_group(group)
        self.member_set = frozenset(self.members.tolist())
        model = sample_model(system)
        requirements = [
            system.requirements.get(Part(group.role, model.members[member].storey)) for member in self.members
        ]
        self._requirements = [required for required in dict.fromkeys(requirements) if required]
        tables: dict[MemberRequirements | None, Array] = {None: np.tile(UNLIMITED, (len(self.sections), 1))}
        tables |= {required: _strength_table(required, tuple(self.sections)) for required in self._requirements}
        table = np.reshape(
            [tables[required] for required in requirements], (len(requirements), len(self.sections), len(_NO_STRENGTH))
        )
        self._strengths = table.transpose(2, 0, 1).copy()  # (Strength fields, members, sections)
        self._is_stocky = cache(lambda index: self._is_ductile(index, math.inf))  # so ductile under any force
        self.area = np.array([section.area for section in self.sections])
        self.inertia = np.array([section.inertia for section in self.sections])
        self.mass: Array = np.sum(
            [
                _length_of(model, role, group.storeys) * np.array([section.mass_per_length for section in own])
                for role, own in {group.role: group.sections, **group.companions}.items()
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
        by_index = [group.sections_at(index) for index in range(len(self.sections) * group.is_fuse)]
        strengths = [[system.fuse_strength(sections, storey) for storey in group.storeys] for sections in by_index]
        least = np.reshape(strengths, (len(by_index), len(group.storeys), 3)).min(axis=1)
        self.fuse_strength, self.design_strength, self.overstrength_force = least.T.copy()

    def _is_ductile(self, index: int, compression: float) -> bool:
        return all(required.is_ductile(self.sections[index], compression) for required in self._requirements)

    def is_allowed(self, index: int, analysis: CodeAnalysis) -> bool:
        """Whether the section at that index is ductile enough, and keeps the system's own rules for its parts."""
        if not (self._is_stocky(index) or self._is_ductile(index, max(analysis.compression[self.members].tolist()))):
            return False
        for part in self._parts:
            for check in analysis.system.part_checks(analysis, part, self.sections[index]):
                if not check.passes:
                    return False
        return True

    def adequate(self, analysis: CodeAnalysis, first: int, count: int, least_inertia: float = 0.0) -> list[int]:
        """The indices of up to `count` sections, from `first` upwards, that carry the forces that the group has now."""
        offered, found = first + (self.inertia[first:] >= least_inertia).nonzero()[0], list[int]()
        for start in range(0, len(offered), _BLOCK):
            indices = offered[start : start + _BLOCK]
            for index in indices[analysis.would_carry(self.members, self._strengths.take(indices, axis=2))].tolist():
                if self.is_allowed(index, analysis):
                    found.append(index)
                if len(found) == count:
                    return found
        return found

    def fuse_for_code(self, demand: float) -> int:
        """The index of the fuse of least mass times strength whose design strength meets `demand`."""
        enough = np.flatnonzero(self.design_strength >= demand)
        return int(enough[(self.mass * self.fuse_strength)[enough].argmin()]) if len(enough) else self.last

    def fuse_for(self, strength: float, mass: Array | None = None) -> int:
        """The index of the fuse of that nominal strength with the least weight times strength; else the strongest.

        Spare strength costs weight too, in every member that is designed to resist the fuse.
        """
        first = min(int(np.searchsorted(self.fuse_strength, strength)), self.last)
        return first + int(np.argmin(((self.mass if mass is None else mass) * self.fuse_strength)[first:]))
