"""`Duty` and `Group` as the first release had them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from fuseframe.basis.american.members import AISC_MEMBERS
from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberClauses, MemberCode, MemberRequirements
from fuseframe.codes.check import Part
from fuseframe.codes.labelled_check import LabelledCheck
from fuseframe.codes.terms import Ductility
from fuseframe.model.strength import Strength
from fuseframe.sections.shapes import Section


class Duty(NamedTuple):
    """The first release's `MemberRequirements`. Its members follow AISC 360-16 and AISC 341-16, whatever the site."""

    grades: Grades
    length: float
    weak_length: float
    twist_length: float
    ductility: Ductility
    moment_gradient: float = 1.0
    is_brace: bool = False
    uses_expected_yield: bool = False
    capacity_share: float = 1.0
    european: MemberCode | None = None  # another code, in place of AISC

    @property
    def clauses(self) -> MemberClauses:
        return requirements_of(self).code.clauses

    @property
    def expected_yield_ratio(self) -> float:
        return requirements_of(self).expected_yield_ratio

    def strength(self, section: Section) -> Strength | None:
        return requirements_of(self).strength(section)

    def section_checks(self, name: str, section: Section, compression: float) -> list[LabelledCheck]:
        checks = requirements_of(self).section_checks(Part(name, 0), section, compression)
        return [LabelledCheck(name, each.rule, each.clause, each.demand, each.capacity, each.kind) for each in checks]

    def ladder(self, sections: Iterable[Section]) -> tuple[Section, ...]:
        return requirements_of(self).usable(sections)

    def is_ductile(self, section: Section, compression: float) -> bool:
        return requirements_of(self).is_ductile(section, compression)


def requirements_of(duty: Duty) -> MemberRequirements:
    """The same requirements in today's form."""
    return MemberRequirements(duty.european or AISC_MEMBERS, *duty[:-1])


@dataclass(frozen=True)
class Group:
    """The first release's `SectionGroup`. `ladder` is its `sections`."""

    role: str
    storeys: tuple[int, ...]
    ladder: tuple[Section, ...]
    is_fuse: bool = False
    is_column: bool = False
    relieved_by: str | None = None
    companions: Mapping[str, tuple[Section, ...]] = field(default_factory=dict)
    masses: tuple[float, ...] = ()
    flexibilities: tuple[float, ...] = ()
    inertias: tuple[float, ...] = ()

    @property
    def parts(self) -> list[Part]:
        return [Part(self.role, storey) for storey in self.storeys]

    def sections_at(self, rung: int) -> dict[str, Section]:
        return {self.role: self.ladder[rung], **{role: own[rung] for role, own in self.companions.items()}}
