"""Groups of members that share a section, and the sections that each may take."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path

from fuseframe.codes.check import Part
from fuseframe.errors import InputError
from fuseframe.sections.shapes import Section

_SPARE_WEIGHT = 1.35
FUSE_STIFFENING_COST = 20.0  # a stronger fuse makes every member below and around it heavier too


@dataclass(frozen=True)
class SectionGroup:
    """The members of one role, in some storeys, that share a section. It is one variable of sizing and the search."""

    role: str
    storeys: tuple[int, ...]
    sections: tuple[Section, ...]  # to choose from: weakest first for a fuse, otherwise lightest first
    is_fuse: bool = False
    is_column: bool = False  # then it is no heavier than the group below it
    relieved_by: str | None = None  # the role that takes moment off these members when it is made stiffer
    # The next four have an entry for each of `sections`.
    companions: Mapping[str, tuple[Section, ...]] = field(default_factory=dict)  # other roles' sections that go with it
    masses: tuple[float, ...] = ()  # of the whole group, for devices, whose names give no weight
    flexibilities: tuple[float, ...] = ()  # for stiffening: in proportion to 1/k of the fuse's springs
    inertias: tuple[float, ...] = ()  # for stiffening, where the section's own is not the member's
    stiffening_cost: float | None = None  # on its weight; by default 20 for a fuse and 1 for any other group
    starts_stiff: bool = False  # sizing first tries its heaviest section, since a light one would shed its load

    @property
    def parts(self) -> list[Part]:
        return [Part(self.role, storey) for storey in self.storeys]

    def sections_at(self, index: int) -> dict[str, Section]:
        """The section at that index, and those that go with it, by role."""
        return {self.role: self.sections[index], **{role: own[index] for role, own in self.companions.items()}}


def stiffening_cost(group: SectionGroup) -> float:
    """The factor on a group's weight when sizing chooses what to stiffen."""
    if group.stiffening_cost is not None:
        return group.stiffening_cost
    return FUSE_STIFFENING_COST if group.is_fuse else 1.0


def without_spare_weight(weakest_first: Sequence[Section]) -> tuple[Section, ...]:
    """These fuse sections, without any that is far heavier than a stronger one."""
    lightest = [*accumulate((section.mass_per_length for section in reversed(weakest_first)), min)][::-1]
    pairs = zip(weakest_first, lightest, strict=True)
    return tuple(section for section, least in pairs if section.mass_per_length <= _SPARE_WEIGHT * least)


def storey_runs(storeys: int, length: int) -> list[tuple[int, ...]]:
    """The storeys in consecutive sets of that length, from the ground up."""
    return [tuple(range(first, min(first + length, storeys))) for first in range(0, storeys, length)]


def section_error(path: Path, role: str, section: Section, words: str) -> InputError:
    """The error for a section of a design file that cannot take its role. `words` complete the sentence."""
    return InputError(f'{path}: sections.{role} holds "{section.name}", {words}')
