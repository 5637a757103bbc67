"""Members under AISC 360-16 (LRFD), with the width-to-thickness limits of AISC 341-16."""

from fuseframe.basis.members import MemberClauses, MemberCode, MemberRequirements
from fuseframe.codes import aisc341, aisc360
from fuseframe.codes.terms import Slenderness
from fuseframe.model.strength import Strength
from fuseframe.sections.shapes import Section


class AiscMembers(MemberCode):
    clauses = MemberClauses("AISC 360-16 H1", "AISC 360-16 G", "AISC 341-16 Table D1.1", "AISC 360-16 H1")

    def strength(self, member: MemberRequirements, section: Section) -> Strength:
        steel = member.grades.of(section)
        if member.uses_expected_yield:
            steel = steel.at_expected_strength()
        lengths, gradient = (member.length, member.weak_length, member.twist_length), member.moment_gradient
        compression = aisc360.compressive_strength(section, steel, *lengths)
        return Strength(
            tension=aisc360.PHI * aisc360.tensile_yield_strength(section, steel),
            compression=aisc360.PHI * compression,
            moment=aisc360.PHI * aisc360.flexural_strength(section, steel, member.twist_length, gradient),
            shear=aisc360.design_shear_strength(section, steel),
            euler_load=aisc360.euler_load(section, steel, member.length),
        )

    def slenderness(self, member: MemberRequirements, section: Section, compression: float) -> tuple[Slenderness, ...]:
        steel = member.grades.of(section)
        return aisc341.element_slenderness(section, steel, member.ductility, compression, is_brace=member.is_brace)

    def ductility_class(self, member: MemberRequirements, section: Section) -> str:
        return member.ductility.value


AISC_MEMBERS = AiscMembers()
