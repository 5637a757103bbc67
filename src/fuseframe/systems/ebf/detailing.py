"""A link's stiffeners and lateral bracing: the least that the code allows, and checks of those that a user gives."""

import math
from collections.abc import Iterator

from fuseframe.basis.links import Link
from fuseframe.codes.check import Check, Part
from fuseframe.sizing.description import CLOSEST_STIFFENERS, Detail


def stiffener_checks(part: Part, link: Link, spacing: float | None, thickness: float | None) -> Iterator[Check]:
    """The checks of a link's stiffeners: those that the user gives, or else that there is room for the least."""
    least, source = link.least_stiffeners, link.clauses.stiffeners
    if least.spacing < link.length:
        clause = source if spacing else f"{source}; assumed room to weld"
        yield part.check("stiffener spacing", clause, spacing or CLOSEST_STIFFENERS, least.spacing, "size")
    if thickness:
        yield part.check("stiffener thickness", source, max(least.thickness, least.end_thickness), thickness, "size")


def link_details(link: Link, spacing: float | None, thickness: float | None) -> list[Detail]:
    """A link's row of the fuse schedule."""
    section, least = link.section, link.least_stiffeners
    panels = max(1, math.ceil(link.length / (spacing or max(least.spacing, CLOSEST_STIFFENERS)) - 1e-9))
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
        Detail("lateral brace, each flange and end", link.lateral_brace_force, "force"),
    ]
