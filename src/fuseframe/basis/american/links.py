"""Eccentrically braced frames under AISC 341-16 F3."""

from collections.abc import Iterator
from functools import cached_property
from typing import cast

from fuseframe.basis.links import Link, LinkClauses, LinkRules, LinkSection
from fuseframe.codes import aisc341, aisc341_links, aisc360
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility, Stiffeners
from fuseframe.sections.shapes import BoxSection, DoubleChannel, ISection
from fuseframe.sections.steel import Steel


class AiscLink(Link):
    clauses = LinkClauses("AISC 341-16 F3.5b.2", "AISC 360-16 F2", "AISC 341-16 F3.5b.3", "AISC 341-16 F3.5b.4")
    section_clause = "AISC 341-16 F3.5b.1, Table D1.1"
    negligible_axial_ratio = aisc341.LINK_AXIAL_RATIO
    shear_length_ratio = aisc341.SHEAR_LINK_RATIO

    @cached_property
    def hardened_shear(self) -> float:
        return aisc341.adjusted_link_strength(self.section, self.steel, self.length)

    def plastic_shear(self, axial_ratio: float) -> float:
        return aisc341.link_plastic_shear(self.section, self.steel) * aisc341_links.shear_left(axial_ratio)

    def plastic_moment(self, axial_ratio: float) -> float:
        return aisc360.plastic_moment(self.section, self.steel) * aisc341_links.moment_left(axial_ratio)

    def design_shear(self, axial_ratio: float) -> float:
        return aisc360.PHI * self.strength_under(axial_ratio)

    def design_moment(self, axial_ratio: float) -> float:
        return aisc360.PHI * self.plastic_moment(axial_ratio)

    @property
    def length_bounds(self) -> tuple[float, float]:
        return aisc341.SHEAR_LINK_RATIO, aisc341.FLEXURAL_LINK_RATIO

    def longest_ratio(self, axial: float, shear: float) -> float:
        return aisc341_links.longest_link_ratio(axial / self.squash_load, shear / self.plastic_shear(0.0))

    @cached_property
    def rotation_limit(self) -> float:
        return aisc341.link_rotation_limit(self.length_ratio)

    def section_checks(self, part: Part, compression: float) -> Iterator[Check]:
        section, steel, clause = self.section, self.steel, self.section_clause
        flanges, webs = Ductility.MODERATE if self.is_short else Ductility.HIGH, Ductility.HIGH
        if isinstance(section, BoxSection):
            flanges, webs = webs, flanges  # a short box is let off in its webs, as a short I is in its flanges
            flange, web = (
                aisc341_links.box_link_limits(steel, flanges)[0],
                aisc341_links.box_link_limits(steel, webs)[1],
            )
            least = aisc341_links.LEAST_BOX_INERTIA_RATIO
            yield part.check("box link Ix/Iy", clause, section.inertia / section.weak_inertia, 1 / least, "proportion")
        else:
            flange, web = aisc341.flange_limit(steel, flanges), aisc341.web_limit(section, steel, webs, compression)
        yield part.check(
            f"flange slenderness ({flanges.value})", clause, section.flange_slenderness, flange, "proportion"
        )
        yield part.check(f"web slenderness ({webs.value})", clause, section.web_slenderness, web, "proportion")

    @cached_property
    def least_stiffeners(self) -> Stiffeners:
        """The least web stiffeners that the link needs. Each of two channels is taken as half of an I (assumed)."""
        section = self.section
        if isinstance(section, BoxSection):
            return aisc341_links.box_link_stiffeners(section, self.steel, self.length_ratio)
        least = aisc341_links.i_link_stiffeners(cast(ISection, section), self.length_ratio, self.rotation_limit)
        if isinstance(section, DoubleChannel):
            return least._replace(end_width=2 * (section.flange_width - section.web_thickness), sides=2)
        return least


class AiscLinkRules(LinkRules):
    rotation_source = "AISC 341-16"
    usual_shape = "a W shape"
    allows_box_links = True
    beam_and_brace_ductility = Ductility.MODERATE
    column_ductility = Ductility.HIGH
    beam_uses_expected_yield = True
    beam_capacity_share = reduced_column_share = aisc341.OUTSIDE_BEAM_SHARE

    def link(
        self, section: LinkSection, steel: Steel, length: float, thrust_per_shear: float, *, is_at_column: bool
    ) -> Link:
        return AiscLink(section, steel, length, thrust_per_shear)
