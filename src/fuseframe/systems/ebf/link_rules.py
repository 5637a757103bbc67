"""The rules that a link must keep, and the sections that keep them."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, cast

from fuseframe.codes import aisc341, aisc341_links, en1998
from fuseframe.codes.aisc341 import LINK_AXIAL_RATIO, SHEAR_LINK_RATIO, Ductility, LinkSection
from fuseframe.codes.check import Check
from fuseframe.sections.shapes import BoxSection, ISection, Section
from fuseframe.sizing.european_members import class_1_checks
from fuseframe.sizing.parts import without_spare_weight
from fuseframe.systems.ebf import european
from fuseframe.systems.ebf.european import EuropeanLink
from fuseframe.systems.ebf.links import Link

_CLAUSES = ("AISC 341-16 F3.5b.2", "AISC 360-16 F2", "AISC 341-16 F3.5b.3")
_NEAREST_MISSES = 10
_UNMODELLED_LOSS = 0.05  # of Vn, to axial force beyond what the link's law allows for (assumed)


class LinkForces(NamedTuple):
    """The largest over the load cases."""

    axial: float
    shear: float
    gravity_moment: float
    gravity_shear: float
    code_shear: float | None  # None if the problem drops the code's minimum strength


def link_ladder(
    sections: Iterable[LinkSection], link_of: Callable[[LinkSection], Link], *, short_only: bool
) -> tuple[Section, ...]:
    """The sections that make a ductile link, from the weakest; if there are none, the nearest misses."""

    def excess(link: Link) -> float:
        must_be_short = short_only or link.axial_ratio > LINK_AXIAL_RATIO
        return max(link.length_ratio / SHEAR_LINK_RATIO * must_be_short, link.section.depth / link.length)

    links = [link_of(section) for section in sections]
    ductile = [link for link in links if all(check.passes for check in _section_checks("", link, 0.0))] or links
    usable = [link for link in ductile if excess(link) <= 1] or sorted(ductile, key=excess)[:_NEAREST_MISSES]
    return without_spare_weight([link.section for link in sorted(usable, key=lambda link: link.strength)])


def _section_checks(name: str, link: Link, compression: float) -> Iterator[Check]:
    if isinstance(link, EuropeanLink):
        yield from class_1_checks(name, link.section, link.steel, compression)
        return
    section, steel, clause = link.section, link.steel, "AISC 341-16 F3.5b.1, Table D1.1"
    flanges, webs = Ductility.MODERATE if link.is_short else Ductility.HIGH, Ductility.HIGH
    if isinstance(section, BoxSection):
        flanges, webs = webs, flanges  # a short box is let off in its webs, as a short I is in its flanges
        flange, web = aisc341_links.box_link_limits(steel, flanges)[0], aisc341_links.box_link_limits(steel, webs)[1]
        least = aisc341_links.LEAST_BOX_INERTIA_RATIO
        yield Check(name, "box link Ix/Iy", clause, section.inertia / section.weak_inertia, 1 / least, "proportion")
    else:
        flange, web = aisc341.flange_limit(steel, flanges), aisc341.web_limit(section, steel, webs, compression)
    yield Check(name, f"flange slenderness ({flanges.value})", clause, section.flange_slenderness, flange, "proportion")
    yield Check(name, f"web slenderness ({webs.value})", clause, section.web_slenderness, web, "proportion")


def link_checks(name: str, link: Link, forces: LinkForces) -> Iterator[Check]:
    depth, is_european = link.section.depth / link.length, isinstance(link, EuropeanLink)
    clause, bending, length = (european.CLAUSE,) * 3 if is_european else _CLAUSES
    rule = f"{'not covered: ' * (depth > 1)}link depth over length"
    yield Check(name, rule, "assumed: braces must frame in", depth, 1.0, "proportion")
    yield from _section_checks(name, link, forces.axial)
    axial_ratio = forces.axial / link.squash_load
    strength, design_strength = link.strength_under(axial_ratio), link.design_strength(axial_ratio)
    yield Check(name, "bending (gravity)", bending, forces.gravity_moment, link.design_moment(axial_ratio), "moment")
    yield Check(name, "shear (gravity)", clause, forces.gravity_shear, design_strength, "force")
    if axial_ratio <= LINK_AXIAL_RATIO:
        return
    unreduced = aisc341.link_length_ratio(link.section, link.steel, link.length)
    longest = aisc341_links.longest_link_ratio(axial_ratio, forces.shear / link.plastic_shear(0.0))
    if is_european:
        unreduced = link.length * link.plastic_shear(0.0) / link.plastic_moment(0.0)
        longest = max(en1998.longest_link_ratio(cast(ISection, link.section), forces.axial, forces.shear), 0.0)
    yield Check(name, "link length e*Vp/Mp under axial force", length, unreduced, longest, "proportion")
    least = (1 - _UNMODELLED_LOSS) * link.strength
    yield Check(name, "strength left by axial force", "assumed: 95 % of the model's", least, strength, "force")
    if forces.code_shear is not None:
        yield Check(name, "minimum strength under axial force", clause, forces.code_shear, design_strength, "force")
