"""EN 1993-1-1:2005 5.5 and 6.2: the class of a cross-section, and what it resists. No partial factor is applied."""

import math

from fuseframe.codes.check import NotCoveredError, require_covered
from fuseframe.codes.terms import Slenderness
from fuseframe.sections.shapes import BoxSection, DoubleChannel, ISection, PlatedISection, RoundSection, Section
from fuseframe.sections.steel import Steel

Shape = ISection | BoxSection | RoundSection | DoubleChannel

# Table 5.2, by class.
_OUTSTAND = {1: 9, 2: 10, 3: 14}
_COMPRESSED = {1: 33, 2: 38, 3: 42}
_BENT = {1: 72, 2: 83, 3: 124}
_TUBE = {1: 50, 2: 70, 3: 90}

_ETA = 1.2  # as EN 1993-1-5 recommends


def covered_shape(section: Section) -> Shape:
    """The section, if these clauses cover its shape. Otherwise it raises NotCoveredError."""
    if isinstance(section, PlatedISection) or not isinstance(section, Shape):
        raise NotCoveredError("this kind of section", "EN 1993-1-1 Table 5.2", 1, 0)
    return section


def epsilon(steel: Steel) -> float:
    """sqrt(235 MPa/fy). Table 5.2."""
    return math.sqrt(235e6 / steel.yield_stress)


def _root_radius(section: ISection) -> float:
    return (section.depth - section.web_height) / 2 - section.flange_thickness


def web_limit(steel: Steel, section_class: int, web_load: float, section_load: float) -> float:
    """The greatest c/t of a web in bending, under N/(c*tw*fy) = `web_load` and N/(A*fy) = `section_load`. Table 5.2."""
    if web_load <= 0:
        return _BENT[section_class] * epsilon(steel)
    if section_class == 3:
        stress_ratio = min(1.0, 2 * section_load - 1)
        return 42 * epsilon(steel) / (0.67 + 0.33 * stress_ratio)
    compressed_share = min(1.0, (1 + web_load) / 2)
    return 12 * _COMPRESSED[section_class] * epsilon(steel) / (13 * compressed_share - 1)


def slenderness_limits(
    section: Section, steel: Steel, section_class: int, compression: float
) -> tuple[Slenderness, ...]:
    """c/t of each plate and its limit, in strong-axis bending. Infinite `compression` is uniform. Table 5.2."""
    if section_class not in _OUTSTAND:
        raise NotCoveredError("section class", "EN 1993-1-1 5.5.2", section_class, 3)
    shape, scale = covered_shape(section), epsilon(steel)
    if isinstance(shape, RoundSection):
        return (Slenderness("wall", shape.wall_slenderness, _TUBE[section_class] * scale**2),)
    if isinstance(shape, BoxSection):
        flange = Slenderness("flange", shape.flange_slenderness, _COMPRESSED[section_class] * scale)
    else:
        # A channel takes no credit for its fillet, whose radius is not kept.
        outstand = shape.flange_width - shape.web_thickness
        if isinstance(shape, ISection):
            outstand = outstand / 2 - _root_radius(shape)
        flange = Slenderness("flange", outstand / shape.flange_thickness, _OUTSTAND[section_class] * scale)
    webs = 1 if isinstance(shape, ISection) else 2
    yielded_area, web_area = compression / steel.yield_stress, webs * shape.web_slenderness * shape.web_thickness**2
    limit = web_limit(steel, section_class, yielded_area / web_area, yielded_area / shape.area)
    return flange, Slenderness("web", shape.web_slenderness, limit)


def section_class(section: Section, steel: Steel, compression: float) -> int:
    """The class of the worst plate, from 1 to 4. 5.5.2."""
    for number in (1, 2, 3):
        if all(plate.ratio <= plate.limit for plate in slenderness_limits(section, steel, number, compression)):
            return number
    return 4


def shear_area(section: Shape) -> float:
    """Av along the web, with eta = 1. A channel takes no credit for the r*tf of its fillet. 6.2.6(3)."""
    if isinstance(section, RoundSection):
        return 2 * section.area / math.pi
    if isinstance(section, BoxSection):
        hollow = section.area * section.depth / (section.depth + section.width)
        return section.clear_web_area if section.welded else hollow
    width, flange, web = section.flange_width, section.flange_thickness, section.web_thickness
    if isinstance(section, DoubleChannel):
        return section.area - 2 * (2 * width - web) * flange
    rolled = section.area - (2 * width - web - 2 * _root_radius(section)) * flange
    return rolled if section.rolled else section.clear_web_area


def plastic_shear(section: Shape, steel: Steel) -> float:
    """Vpl,Rk. 6.2.6(2)."""
    return shear_area(section) * steel.yield_stress / math.sqrt(3)


def web_buckling_shear(section: Shape, steel: Steel) -> float:
    """Vbw,Rk of a web past 72*eps/eta, with chi_w = 0.83/lambda_w. 6.2.6(6), and EN 1993-1-5 5.3 (recalled)."""
    if isinstance(section, RoundSection):
        return math.inf
    slenderness, limit = (section.depth - 2 * section.flange_thickness) / section.web_thickness, 72 * epsilon(steel)
    require_covered("shear buckling of a web", "EN 1993-1-1 6.2.6(6)", slenderness, limit)
    if slenderness <= limit / _ETA:
        return math.inf
    return 0.83 * 86.4 * epsilon(steel) / slenderness * section.clear_web_area * steel.yield_stress / math.sqrt(3)


def web_share(section: Shape) -> float:
    """a of 6.2.9.1(5). It is 0, which makes N and M add linearly, for the shapes that the clause does not name."""
    if isinstance(section, ISection | BoxSection):
        return min(0.5, 1 - 2 * section.flange_width * section.flange_thickness / section.area)
    return 0.0


def shear_area_shares(section: Shape) -> tuple[float, float]:
    """The shares of A and of Wpl that lose strength under high shear. 6.2.8(3) and (5), and 6.2.10(3)."""
    if isinstance(section, RoundSection):
        return 1.0, 1.0
    area = shear_area(section)
    if isinstance(section, ISection):
        modulus = section.clear_web_area**2 / (4 * section.web_thickness)
    else:
        modulus = area * section.depth / 4
    return area / section.area, min(1.0, modulus / section.plastic_modulus)
