"""What a system says about its elastic members, and about the groups of them that share a section."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from fuseframe.codes import aisc341, aisc360
from fuseframe.codes.check import Check, NotCoveredError
from fuseframe.errors import InputError
from fuseframe.model.strength import Strength
from fuseframe.sections.shapes import BoxSection, RoundSection, Section, is_plate, thickest_plate
from fuseframe.sections.steel import (
    EUROPEAN_GRADES,
    HIGH_STRENGTH_GRADES,
    PLATE_GRADES,
    RECTANGULAR_HSS_GRADES,
    ROUND_HSS_GRADES,
    SHAPE_GRADES,
    Steel,
    at_thickness,
)
from fuseframe.sizing.european_members import EuropeanRules

CLOSEST_STIFFENERS = 0.05  # that leave room to weld (assumed)
_SPARE_WEIGHT = 1.35


class Grades(NamedTuple):
    shapes: str
    hollow: str = "A500-C"  # with a European grade for shapes, hollow sections take that too

    def of(self, section: Section) -> Steel:
        return _steel(self, section)


@lru_cache(maxsize=8192)
def _steel(grades: Grades, section: Section) -> Steel:
    if european := (EUROPEAN_GRADES | HIGH_STRENGTH_GRADES).get(grades.shapes):
        return at_thickness(european, thickest_plate(section))
    if isinstance(section, BoxSection) and not section.welded:
        return RECTANGULAR_HSS_GRADES[grades.hollow]
    if isinstance(section, RoundSection):
        return ROUND_HSS_GRADES[grades.hollow]
    return at_thickness((PLATE_GRADES if is_plate(section) else SHAPE_GRADES)[grades.shapes], thickest_plate(section))


class MemberClauses(NamedTuple):
    interaction: str
    shear: str
    slenderness: str
    peak: str


_AMERICAN = MemberClauses("AISC 360-16 H1", "AISC 360-16 G", "AISC 341-16 Table D1.1", "AISC 360-16 H1")
_EUROPEAN = MemberClauses(
    "EN 1993-1-1 6.2.9, 6.3.3",
    "EN 1993-1-1 6.2.8: half of Vpl",
    "EN 1993-1-1 Table 5.2",
    "a bound on EN 1993-1-1 6.3.3",
)


class Duty(NamedTuple):
    """The rules for the members of one role in one storey."""

    grades: Grades
    length: float  # for buckling in the plane of the frame
    weak_length: float
    twist_length: float  # also Lb
    ductility: aisc341.Ductility
    moment_gradient: float = 1.0  # Cb
    is_brace: bool = False
    uses_expected_yield: bool = False  # against the fuses' forces, never against gravity or the code's forces
    capacity_share: float = 1.0  # of the fuses' hardened forces
    european: EuropeanRules | None = None  # EN 1993-1-1 in place of AISC; `moment_gradient` is then C1

    @property
    def clauses(self) -> MemberClauses:
        return _EUROPEAN if self.european else _AMERICAN

    @property
    def expected_yield_ratio(self) -> float:
        """The largest that a section of its grade can have."""
        if not self.uses_expected_yield:
            return 1.0
        return at_thickness(SHAPE_GRADES[self.grades.shapes], math.inf).expected_yield_ratio

    def strength(self, section: Section) -> Strength | None:
        """None where the clauses do not cover the section; `section_checks` then fails it."""
        strength = _strength(self, section)
        return strength if isinstance(strength, Strength) else None

    def section_checks(self, name: str, section: Section, compression: float) -> list[Check]:
        strength = _strength(self, section)
        if isinstance(strength, NotCoveredError):
            return [strength.as_check(name)]
        clause = self.clauses.slenderness
        grade = f"class {self.european.section_class(self, section)}" if self.european else self.ductility.value
        return [
            Check(name, f"{element} slenderness ({grade})", clause, ratio, limit, "proportion")
            for element, ratio, limit in self._slenderness(section, compression)
        ]

    def ladder(self, sections: Iterable[Section]) -> tuple[Section, ...]:
        """Those that can serve, from the lightest."""
        usable = [section for section in sections if self.strength(section) and self.is_ductile(section, 0.0)]
        return tuple(sorted(usable, key=lambda section: (section.mass_per_length, section.inertia)))

    def is_ductile(self, section: Section, compression: float) -> bool:
        return all(element.ratio <= element.limit for element in self._slenderness(section, compression))

    def _slenderness(self, section: Section, compression: float) -> tuple[aisc341.Slenderness, ...]:
        if self.european:
            return self.european.slenderness(self, section, compression)
        steel = self.grades.of(section)
        return aisc341.element_slenderness(section, steel, self.ductility, compression, is_brace=self.is_brace)


@lru_cache(maxsize=65536)
def _strength(duty: Duty, section: Section) -> Strength | NotCoveredError:
    steel = duty.grades.of(section)
    if duty.uses_expected_yield:
        steel = steel.at_expected_strength()
    try:
        if duty.european:
            return duty.european.strength(duty, section)
        compression = aisc360.compressive_strength(section, steel, duty.length, duty.weak_length, duty.twist_length)
        return Strength(
            tension=aisc360.PHI * aisc360.tensile_yield_strength(section, steel),
            compression=aisc360.PHI * compression,
            moment=aisc360.PHI * aisc360.flexural_strength(section, steel, duty.twist_length, duty.moment_gradient),
            shear=aisc360.design_shear_strength(section, steel),
            euler_load=aisc360.euler_load(section, steel, duty.length),
        )
    except NotCoveredError as error:
        return error


class Part(NamedTuple):
    """The members of one role in one storey."""

    role: str
    storey: int

    @property
    def noun(self) -> str:
        return self.role.removesuffix("s").replace("_", " ")

    @property
    def name(self) -> str:
        return f"{self.noun} {self.storey + 1}"


@dataclass(frozen=True)
class Group:
    """Members that share a section, and the sections they may take: from weakest if a fuse, else from lightest."""

    role: str
    storeys: tuple[int, ...]
    ladder: tuple[Section, ...]
    is_fuse: bool = False
    is_column: bool = False  # then it is no heavier than the group below it
    relieved_by: str | None = None  # the role that takes moment off these members when it is made stiffer
    companions: Mapping[str, tuple[Section, ...]] = field(default_factory=dict)  # other roles' sections, by rung
    masses: tuple[float, ...] = ()  # by rung, for devices, whose names give no weight
    # By rung, for stiffening: 1/k of a fuse's springs, in proportion; and an inertia that is not the section's own.
    flexibilities: tuple[float, ...] = ()
    inertias: tuple[float, ...] = ()

    @property
    def parts(self) -> list[Part]:
        return [Part(self.role, storey) for storey in self.storeys]

    def sections_at(self, rung: int) -> dict[str, Section]:
        return {self.role: self.ladder[rung], **{role: ladder[rung] for role, ladder in self.companions.items()}}


@dataclass(frozen=True)
class Detail:
    """One cell of the fuse schedule: text, or a value of one of the kinds of `units.display_unit`."""

    name: str
    value: float | str
    kind: str = "text"


def without_spare_weight(weakest_first: Sequence[Section]) -> tuple[Section, ...]:
    """A ladder of fuses, without those that are far heavier than a stronger one."""
    lightest = [*accumulate((section.mass_per_length for section in reversed(weakest_first)), min)][::-1]
    pairs = zip(weakest_first, lightest, strict=True)
    return tuple(section for section, least in pairs if section.mass_per_length <= _SPARE_WEIGHT * least)


def storey_runs(storeys: int, length: int) -> list[tuple[int, ...]]:
    return [tuple(range(first, min(first + length, storeys))) for first in range(0, storeys, length)]


def section_error(path: Path, role: str, section: Section, words: str) -> InputError:
    """For a section of a design file that cannot take its role. `words` complete the sentence."""
    return InputError(f'{path}: sections.{role} holds "{section.name}", {words}')
