"""Eccentrically braced frames under EN 1998-1 6.8."""

import math
from dataclasses import dataclass
from functools import cached_property

from fuseframe.basis.european.members import class_1_checks
from fuseframe.basis.links import Link, LinkClauses, LinkRules, LinkSection
from fuseframe.codes import aisc341, aisc341_links, en1998
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Stiffeners
from fuseframe.sections.shapes import ISection
from fuseframe.sections.steel import EUROPEAN_GRADES, Steel

LINK_CLAUSE = "EN 1998-1 6.8.2"


@dataclass(frozen=True)
class EurocodeLink(Link):
    clauses = LinkClauses(*[LINK_CLAUSE] * 4)
    negligible_axial_ratio = en1998.LINK_AXIAL_RATIO
    shear_length_ratio = en1998.link_length_bounds(1.0)[0]

    section: ISection
    moment_ratio: float  # the lesser end moment over the greater
    capacity_factor: float  # 1.1*gamma_ov
    gamma_m0: float

    @cached_property
    def hardened_shear(self) -> float:
        return self.capacity_factor * en1998.LINK_HARDENING * self.strength_under(0.0)

    @property
    def overstrength_shear(self) -> float:
        """1.5*Vn with both of its ends hinged, wherever it stands."""
        return en1998.LINK_HARDENING * self.strength

    def plastic_shear(self, axial_ratio: float) -> float:
        left = math.sqrt(max(1 - axial_ratio**2, 1e-6)) if axial_ratio > self.negligible_axial_ratio else 1.0
        return left * en1998.link_plastic_shear(self.section, self.steel)

    def plastic_moment(self, axial_ratio: float) -> float:
        left = max(1 - axial_ratio, 1e-6) if axial_ratio > self.negligible_axial_ratio else 1.0
        return left * en1998.link_plastic_moment(self.section, self.steel)

    def design_shear(self, axial_ratio: float) -> float:
        in_bending = (1 + self.moment_ratio) * self.plastic_moment(axial_ratio) / self.length
        return min(self.plastic_shear(axial_ratio), in_bending) / self.gamma_m0

    def design_moment(self, axial_ratio: float) -> float:
        return self.plastic_moment(axial_ratio) / self.gamma_m0

    @property
    def length_bounds(self) -> tuple[float, float]:
        return en1998.link_length_bounds(self.moment_ratio)

    def longest_ratio(self, axial: float, shear: float) -> float:
        return max(en1998.longest_link_ratio(self.section, axial, shear), 0.0)

    @cached_property
    def rotation_limit(self) -> float:
        return en1998.link_rotation_limit(self.length_ratio, self.moment_ratio)

    def section_checks(self, part: Part, compression: float) -> list[Check]:
        return class_1_checks(part, self.section, self.steel, compression)

    @cached_property
    def least_stiffeners(self) -> Stiffeners:
        """The same rules as in AISC 341, between this code's own bounds on length."""
        section, (short, long) = self.section, self.length_bounds
        least = aisc341_links.i_link_stiffeners(section, self.length_ratio, self.rotation_limit)
        spacing = aisc341.link_stiffener_spacing(section, self.rotation_limit)
        return least._replace(
            end_thickness=max(least.end_thickness, 0.01), thickness=max(least.thickness, 0.01),
            spacing=spacing if self.length_ratio <= long else math.inf, sides=1 if section.depth < 0.6 else 2,
            end_distance=1.5 * section.flange_width if self.length_ratio > short else None,
        )  # fmt: skip


class EurocodeLinkRules(LinkRules):
    rotation_source = LINK_CLAUSE
    usual_shape = "an I shape"
    screens_beam_webs = True

    def __init__(self, capacity_factor: float, gamma_m0: float) -> None:
        self._factors = capacity_factor, gamma_m0

    def link(
        self, section: LinkSection, steel: Steel, length: float, thrust_per_shear: float, *, is_at_column: bool
    ) -> Link:
        assert isinstance(section, ISection)
        # At a column, the far end is taken to have no moment, which is safe for both strength and rotation.
        return EurocodeLink(section, steel, length, thrust_per_shear, float(not is_at_column), *self._factors)

    def material_fault(self, grade: str, *, has_box_links: bool) -> str | None:
        if grade in EUROPEAN_GRADES and not has_box_links:
            return None
        return (
            'frame.steel and frame.beam_shapes must suit EN 1998-1: a grade such as "S355", and I shapes such as "HE".'
        )
