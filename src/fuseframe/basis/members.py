"""What is required of a member that must stay elastic, and what a steel code must say about it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.basis.grades import Grades
from fuseframe.codes.check import Check, NotCoveredError, Part
from fuseframe.codes.terms import Ductility, Slenderness
from fuseframe.model.strength import Strength
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import SHAPE_GRADES, at_thickness
from fuseframe.units import Array


class MemberDemands(NamedTuple):
    """Factored forces, each as (members, load cases). Tension and sagging are positive."""

    axial: Array
    start: Array  # moment
    end: Array
    span_moment: Array  # wL^2/8
    shear: Array
    strength_factor: Array  # Ry, where a strength at Ry*Fy meets a case that must be met at Fy

    def of(self, members: NDArray[np.int64]) -> "MemberDemands":
        """The rows of these members."""
        return MemberDemands(*[forces.take(members, axis=0) for forces in self])


class MemberClauses(NamedTuple):
    """The citations for a member's checks."""

    interaction: str
    shear: str
    slenderness: str
    peak: str  # for the peak forces of a response history


class MemberCode(ABC):
    """A steel code's rules for members. Results are cached by instance, so equal codes should share one."""

    clauses: MemberClauses

    @abstractmethod
    def strength(self, member: "MemberRequirements", section: Section) -> Strength:
        """The design strengths. Raises NotCoveredError for a section that the clauses do not cover."""

    @abstractmethod
    def slenderness(
        self, member: "MemberRequirements", section: Section, compression: float
    ) -> tuple[Slenderness, ...]:
        """The width-to-thickness ratio and limit of each plate, under that axial force."""

    @abstractmethod
    def ductility_class(self, member: "MemberRequirements", section: Section) -> str:
        """The code's name for the class that `slenderness` holds the section to."""


class BoundedMemberCode(MemberCode):
    """A code whose `Strength` gives only a safe bound on its ratio for axial force and bending."""

    @abstractmethod
    def exact_interaction(self, member: "MemberRequirements", section: Section, demands: MemberDemands) -> Array:
        """The code's own ratios for axial force and bending."""


class MemberRequirements(NamedTuple):
    """What the members of one role in one storey must meet. Lengths are in metres."""

    code: MemberCode  # the design basis's `members`
    grades: Grades
    length: float  # for buckling in the plane of the frame
    weak_length: float  # for buckling out of it
    twist_length: float  # also Lb
    ductility: Ductility
    moment_gradient: float = 1.0  # Cb, or C1
    is_brace: bool = False
    uses_expected_yield: bool = False  # against the fuses' forces, never against gravity or the code's forces
    capacity_share: float = 1.0  # of the fuses' hardened forces
    elastic_section: bool = False  # its moment is held to first yield, in a code that has such a class

    @property
    def expected_yield_ratio(self) -> float:
        """The Ry in its strengths, or 1. It is the largest that a section of its grade can have."""
        if not self.uses_expected_yield:
            return 1.0
        return at_thickness(SHAPE_GRADES[self.grades.shapes], math.inf).expected_yield_ratio

    def strength(self, section: Section) -> Strength | None:
        """A section's design strengths. None where the clauses do not cover it; `section_checks` then fails it."""
        strength = _strength(self, section)
        return strength if isinstance(strength, Strength) else None

    def section_checks(self, part: Part, section: Section, compression: float) -> list[Check]:
        """The checks of a section's width-to-thickness ratios, under that axial force."""
        strength, code = _strength(self, section), self.code
        if isinstance(strength, NotCoveredError):
            return [strength.as_check(part)]
        name = code.ductility_class(self, section)
        return [
            part.check(f"{element} slenderness ({name})", code.clauses.slenderness, ratio, limit, "proportion")
            for element, ratio, limit in code.slenderness(self, section, compression)
        ]

    def is_ductile(self, section: Section, compression: float) -> bool:
        """Whether every plate of a section is within its width-to-thickness limit, under that axial force."""
        return all(plate.ratio <= plate.limit for plate in self.code.slenderness(self, section, compression))

    def usable(self, sections: Iterable[Section]) -> tuple[Section, ...]:
        """The sections that the clauses cover and that are ductile enough with no axial force, lightest first."""
        usable = [section for section in sections if self.strength(section) and self.is_ductile(section, 0.0)]
        return tuple(sorted(usable, key=lambda section: (section.mass_per_length, section.inertia)))


@lru_cache(maxsize=65536)
def _strength(member: MemberRequirements, section: Section) -> Strength | NotCoveredError:
    try:
        return member.code.strength(member, section)
    except NotCoveredError as error:
        return error
