"""Frames with dissipative devices under EN 1998-1 and EN 1993-1-1."""

import math
from functools import lru_cache

from fuseframe.basis.devices import DeviceClauses, DeviceRules
from fuseframe.basis.european.links import LINK_CLAUSE
from fuseframe.basis.european.members import CLASS_1_CLAUSE, EurocodeMembers, class_1_checks, eurocode_members
from fuseframe.basis.members import MemberDemands, MemberRequirements
from fuseframe.codes import aisc341, en1993, en1993_sections, en1998
from fuseframe.codes.check import Check, NotCoveredError, Part
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel


@lru_cache(maxsize=8192)
def _shear_area(section: Section) -> float:
    try:
        return en1993_sections.shear_area(en1993_sections.covered_shape(section))
    except NotCoveredError:
        return section.area


class EurocodeDeviceRules(DeviceRules):
    clauses = DeviceClauses(CLASS_1_CLAUSE, "EN 1998-1 4.4.2.3", LINK_CLAUSE, "EN 1998-1 6.6.4")
    capacity_margin = en1998.CAPACITY_FACTOR
    strong_column_ratio = en1998.STRONG_COLUMN
    link_axial_ratio = en1998.LINK_AXIAL_RATIO

    relative_slenderness = staticmethod(en1993.relative_slenderness)
    buckling_reduction = staticmethod(en1993.reduction_factor)
    link_plastic_shear = staticmethod(en1998.link_plastic_shear)
    link_plastic_moment = staticmethod(en1998.link_plastic_moment)
    link_stiffener_spacing = staticmethod(aisc341.link_stiffener_spacing)  # EN 1998-1 6.8.2 has the same rule

    @property
    def _members(self) -> EurocodeMembers:
        return eurocode_members(self.gamma_m0, self.gamma_m1)

    @property
    def rotation_capacity(self) -> float:
        return en1998.ROTATION_CAPACITIES[self.ductility_class]

    def class_1_checks(self, part: Part, section: Section, steel: Steel) -> list[Check]:
        return class_1_checks(part, section, steel)

    def is_slender(self, section: Section, steel: Steel) -> bool:
        return en1993.section_class(section, steel, math.inf) > 3

    def shear_area(self, section: Section) -> float:
        return _shear_area(section)

    def interaction(self, member: MemberRequirements, section: Section, demands: MemberDemands) -> float:
        if member.strength(section) is None:
            return math.inf
        return float(self._members.exact_interaction(member, section, demands).max())

    def twist_slenderness(self, member: MemberRequirements, section: Section) -> float:
        return self._members.resistance(member, section).twist_slenderness

    def section_resistance(self, member: MemberRequirements, section: Section) -> tuple[float, float]:
        resistance = self._members.resistance(member, section)
        return resistance.axial, resistance.section_moment

    def reduced_moment(self, member: MemberRequirements, section: Section, axial: float) -> float:
        return en1993.reduced_moment(self._members.resistance(member, section), axial)
