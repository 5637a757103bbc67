"""A user's own sections, from their dimensions."""

import re
from dataclasses import replace

from fuseframe.sections import european
from fuseframe.sections.shapes import Section, welded_box, welded_i

ROLLED_I, WELDED_I, WELDED_BOX = "I", "welded I", "welded box"
COLD_BOX, HOT_BOX, COLD_TUBE, HOT_TUBE = "box", "hot-finished box", "tube", "hot-finished tube"
# The dimensions that each shape needs. A rolled I may have a radius too.
SHAPES = {
    **dict.fromkeys((ROLLED_I, WELDED_I), ("depth", "width", "web", "flange")),
    **dict.fromkeys((COLD_BOX, HOT_BOX, WELDED_BOX), ("depth", "width", "wall")),
    **dict.fromkeys((COLD_TUBE, HOT_TUBE), ("depth", "wall")),
}
_BY_SERIES = {
    **dict.fromkeys(("W", "HP", "HE", "HEA", "HEB", "HEM", "HD", "IPE", "UB", "UC", "UKB", "UKC"), ROLLED_I),
    **dict.fromkeys(("SHS", "RHS"), COLD_BOX),
    "CHS": COLD_TUBE,
}


def shape_of_series(name: str) -> str | None:
    """The shape that a name such as "UB457X191X67" or "457x191x67 UB" implies, or None.

    A hollow section is taken as cold formed.
    """
    return next((_BY_SERIES[word] for word in re.findall("[A-Z]+", name.upper()) if word in _BY_SERIES), None)


def own_section(name: str, shape: str, sizes: dict[str, float]) -> Section:
    """A section of one of SHAPES, from its sizes in m. A ValueError's message is written to follow its name."""
    depth, width, radius = sizes["depth"], sizes.get("width", sizes["depth"]), sizes.get("radius", 0.0)
    if shape in (ROLLED_I, WELDED_I):
        web, flange = sizes["web"], sizes["flange"]
        if 2 * (flange + radius) >= depth or web + 2 * radius >= width:
            raise ValueError("has plates too thick for its depth or its width. Check their units.")
        if shape == ROLLED_I:
            return european.rolled_i(name, depth, width, web, flange, radius)
        return replace(welded_i(depth, width, web, flange), name=name)
    wall = sizes["wall"]
    if 5 * wall > min(depth, width):
        raise ValueError("has a wall over a fifth of its depth or its width. Check its unit.")
    if shape == WELDED_BOX:
        return replace(welded_box(depth, width, wall), name=name)
    build = european.hollow_box if shape in (COLD_BOX, HOT_BOX) else european.tube
    return build(name, depth, width, wall, hot_finished=shape in (HOT_BOX, HOT_TUBE))
