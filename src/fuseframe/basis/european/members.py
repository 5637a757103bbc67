"""Members under EN 1993-1-1."""

import math
from functools import cache, lru_cache

from fuseframe.basis.members import BoundedMemberCode, MemberClauses, MemberDemands, MemberRequirements
from fuseframe.codes import en1993
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility, Slenderness
from fuseframe.model.strength import Strength, largest_moment
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

CLASS_1_CLAUSE = "EN 1998-1 Table 6.3"


def class_1_checks(part: Part, section: Section, steel: Steel, compression: float = 0.0) -> list[Check]:
    """The checks that a dissipative section is of class 1."""
    return [
        part.check(f"{element} slenderness (class 1)", CLASS_1_CLAUSE, ratio, limit, "proportion")
        for element, ratio, limit in en1993.slenderness_limits(section, steel, 1, compression)
    ]


class EurocodeMembers(BoundedMemberCode):
    clauses = MemberClauses(
        "EN 1993-1-1 6.2.9, 6.3.3",
        "EN 1993-1-1 6.2.8: half of Vpl",
        "EN 1993-1-1 Table 5.2",
        "a bound on EN 1993-1-1 6.3.3",
    )

    def __init__(self, factors: en1993.PartialFactors) -> None:
        self.resistance = lru_cache(maxsize=65536)(self._resistance)
        self._factors = factors

    def _resistance(self, member: MemberRequirements, section: Section) -> en1993.Resistance:
        steel, lengths = member.grades.of(section), (member.length, member.weak_length, member.twist_length)
        section_class = _section_class(member, section)
        return en1993.member_resistance(section, steel, *lengths, member.moment_gradient, self._factors, section_class)

    def strength(self, member: MemberRequirements, section: Section) -> Strength:
        """A bound on 6.2.9, 6.61 and 6.62 that the engines can track: N/Nb + M/Mb, with M amplified as by kyy."""
        found = self.resistance(member, section)
        compression = min(found.axial, found.strong_buckling, found.weak_buckling)
        amplifying = found.strong_buckling / max(found.amplification_slope, 1e-6)
        return Strength(found.axial, compression, found.moment, found.shear / 2, amplifying, 1.0, 1.0)

    def slenderness(self, member: MemberRequirements, section: Section, compression: float) -> tuple[Slenderness, ...]:
        steel, axial = member.grades.of(section), math.inf if member.is_brace else compression
        return en1993.slenderness_limits(section, steel, _section_class(member, section), axial)

    def ductility_class(self, member: MemberRequirements, section: Section) -> str:
        return f"class {_section_class(member, section)}"

    def exact_interaction(self, member: MemberRequirements, section: Section, demands: MemberDemands) -> Array:
        axial, start, end, span_moment, shear, _ = demands
        largest = largest_moment(start, end, span_moment)
        return en1993.member_ratio(self.resistance(member, section), axial, start, end, largest, span_moment > 0, shear)


@cache
def eurocode_members(gamma_m0: float, gamma_m1: float) -> EurocodeMembers:
    """The one instance for these partial factors."""
    return EurocodeMembers(en1993.PartialFactors(gamma_m0, gamma_m1))


@lru_cache(maxsize=65536)
def _section_class(member: MemberRequirements, section: Section) -> int:
    """The class that a section's resistance presumes, and that it must keep under its axial force."""
    if member.ductility is Ductility.HIGH:
        return 1
    own = en1993.section_class(section, member.grades.of(section), math.inf if member.is_brace else 0.0)
    return 3 if member.elastic_section else min(max(own, 2), 3)
