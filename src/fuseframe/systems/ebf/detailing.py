"""A link's stiffeners and lateral bracing: the least that the code allows, and checks of those that a user gives."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import cast

from fuseframe.codes import aisc341_links
from fuseframe.codes.aisc341 import link_stiffener_spacing
from fuseframe.codes.aisc341_links import Stiffeners
from fuseframe.codes.check import Check
from fuseframe.sections.shapes import BoxSection, DoubleChannel, ISection
from fuseframe.sizing.parts import CLOSEST_STIFFENERS, Detail
from fuseframe.systems.ebf import european
from fuseframe.systems.ebf.european import EuropeanLink
from fuseframe.systems.ebf.links import Link

_CLAUSE = "AISC 341-16 F3.5b.4"


@lru_cache(maxsize=4096)
def least_stiffeners(link: Link) -> Stiffeners:
    """For the link's whole rotation capacity. Each of two channels is taken as half of an I (assumed)."""
    section = link.section
    if isinstance(section, BoxSection):
        return aisc341_links.box_link_stiffeners(section, link.steel, link.length_ratio)
    least = aisc341_links.i_link_stiffeners(cast(ISection, section), link.length_ratio, link.rotation_limit)
    if isinstance(link, EuropeanLink):  # the same rules, between its own bounds on length
        short, long = link.length_bounds
        spacing = link_stiffener_spacing(cast(ISection, section), link.rotation_limit)
        return least._replace(
            end_thickness=max(least.end_thickness, 0.01), thickness=max(least.thickness, 0.01),
            spacing=spacing if link.length_ratio <= long else math.inf, sides=1 if section.depth < 0.6 else 2,
            end_distance=1.5 * section.flange_width if link.length_ratio > short else None,
        )  # fmt: skip
    if isinstance(section, DoubleChannel):
        return least._replace(end_width=2 * (section.flange_width - section.web_thickness), sides=2)
    return least


def stiffener_checks(name: str, link: Link, spacing: float | None, thickness: float | None) -> Iterator[Check]:
    least, source = least_stiffeners(link), european.CLAUSE if isinstance(link, EuropeanLink) else _CLAUSE
    if least.spacing < link.length:
        clause = source if spacing else f"{source}; assumed room to weld"
        yield Check(name, "stiffener spacing", clause, spacing or CLOSEST_STIFFENERS, least.spacing, "size")
    if thickness:
        yield Check(name, "stiffener thickness", source, max(least.thickness, least.end_thickness), thickness, "size")


def link_details(link: Link, spacing: float | None, thickness: float | None) -> list[Detail]:
    section, least = link.section, least_stiffeners(link)
    panels = max(1, math.ceil(link.length / (spacing or max(least.spacing, CLOSEST_STIFFENERS)) - 1e-9))
    bracing = aisc341_links.lateral_brace_force(
        link.steel, section.plastic_modulus, section.depth - section.flange_thickness
    )
    kind = "shear" if link.is_short else "intermediate" if link.length_ratio < link.length_bounds[1] else "flexural"
    return [
        Detail("section", section.name),
        Detail("length", link.length, "size"),
        Detail("type", kind),
        Detail("e*Vp/Mp", link.length_ratio, "proportion"),
        Detail("Pr/Py in its law", link.axial_ratio, "proportion"),
        Detail("Vn", link.strength, "force"),
        Detail("hardened shear", link.hardened_shear, "force"),
        Detail("rotation limit", link.rotation_limit, "rotation"),
        Detail("end stiffeners, thickness", thickness or least.end_thickness, "size"),
        Detail("end stiffeners, total width", least.end_width, "size"),
        Detail("inner stiffeners, evenly spaced", panels - 1, "count"),
        Detail("their spacing", link.length / panels, "size"),
        Detail("their thickness", thickness or least.thickness, "size"),
        Detail("their sides", least.sides, "count"),
        Detail("one more from each end, at", least.end_distance or "none", "size" if least.end_distance else "text"),
        Detail("lateral brace, each flange and end", bracing, "force"),
    ]
