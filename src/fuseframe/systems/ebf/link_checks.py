"""The checks of a link, and the sections that pass them."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from fuseframe.basis.links import Link, LinkSection
from fuseframe.codes.check import Check, Part
from fuseframe.sections.shapes import Section
from fuseframe.sizing.groups import without_spare_weight
from fuseframe.systems.ebf.links import LINKS

_NEAREST_MISSES = 10
_UNMODELLED_LOSS = 0.05  # of Vn, to axial force beyond what the link's law allows for (assumed)


class LinkForces(NamedTuple):
    """A link's largest forces over the load cases."""

    axial: float
    shear: float
    gravity_moment: float
    gravity_shear: float
    code_shear: float | None  # None if the problem drops the code's minimum strength


def link_sections(
    sections: Iterable[LinkSection], link_of: Callable[[LinkSection], Link], *, short_only: bool
) -> tuple[Section, ...]:
    """The sections that make a ductile link, weakest first; if there are none, the nearest misses."""

    def excess(link: Link) -> float:
        must_be_short = short_only or link.axial_ratio > link.negligible_axial_ratio
        return max(link.length_ratio / link.shear_length_ratio * must_be_short, link.section.depth / link.length)

    links, part = [link_of(section) for section in sections], Part(LINKS, 0)
    ductile = [link for link in links if all(check.passes for check in link.section_checks(part, 0.0))] or links
    usable = [link for link in ductile if excess(link) <= 1] or sorted(ductile, key=excess)[:_NEAREST_MISSES]
    return without_spare_weight([link.section for link in sorted(usable, key=lambda link: link.strength)])


def link_checks(part: Part, link: Link, forces: LinkForces) -> Iterator[Check]:
    """The checks of a link's proportions, of its strength under gravity, and of the effects of axial force."""
    depth, clauses = link.section.depth / link.length, link.clauses
    rule = f"{'not covered: ' * (depth > 1)}link depth over length"
    yield part.check(rule, "assumed: braces must frame in", depth, 1.0, "proportion")
    yield from link.section_checks(part, forces.axial)
    axial_ratio = forces.axial / link.squash_load
    shear, moment = link.design_shear(axial_ratio), link.design_moment(axial_ratio)
    yield part.check("bending (gravity)", clauses.bending, forces.gravity_moment, moment, "moment")
    yield part.check("shear (gravity)", clauses.shear, forces.gravity_shear, shear, "force")
    if axial_ratio <= link.negligible_axial_ratio:
        return
    unreduced, longest = link.length_ratio_under(0.0), link.longest_ratio(forces.axial, forces.shear)
    yield part.check("link length e*Vp/Mp under axial force", clauses.length, unreduced, longest, "proportion")
    least, left = (1 - _UNMODELLED_LOSS) * link.strength, link.strength_under(axial_ratio)
    yield part.check("strength left by axial force", "assumed: 95 % of the model's", least, left, "force")
    if forces.code_shear is not None:
        yield part.check("minimum strength under axial force", clauses.shear, forces.code_shear, shear, "force")
