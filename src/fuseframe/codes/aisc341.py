"""AISC 341-16: width-to-thickness limits, and the links of eccentrically braced frames."""

import math
from typing import TypeAlias

import numpy as np

from fuseframe.codes.aisc360 import PHI, plastic_moment
from fuseframe.codes.check import NotCoveredError
from fuseframe.codes.terms import Ductility, Slenderness
from fuseframe.sections.shapes import (
    Angle,
    BoxSection,
    DoubleAngle,
    DoubleChannel,
    Flat,
    ISection,
    PlatedISection,
    RoundSection,
    Section,
)
from fuseframe.sections.steel import Steel

SHEAR_LINK_RATIO = 1.6  # the greatest e*Vp/Mp of a link that yields in shear alone
FLEXURAL_LINK_RATIO = 2.6  # the least of one that yields in bending alone
LINK_AXIAL_RATIO = 0.15  # Pr/Py above which axial force weakens a link. F3.5b.2
LINK_OVERSTRENGTH = 1.25  # strain hardening of an I-shaped link. F3.3
BOX_LINK_OVERSTRENGTH = 1.40  # that of a box link. F3.3
OUTSIDE_BEAM_SHARE = 0.88  # of the adjusted link strength, for the beam outside the link. F3.3
FLAT_ASPECT_LIMIT = 2.5  # width over thickness of the flat bars in a special truss segment. E4.5, recalled

# F3 names I shapes and welded boxes. A pair of channels is treated as the I that it forms.
LinkSection: TypeAlias = ISection | BoxSection | DoubleChannel


def _root(steel: Steel) -> float:
    return math.sqrt(steel.elastic_modulus / steel.expected_yield_stress)


def flange_limit(steel: Steel, ductility: Ductility) -> float:
    """The greatest bf/2tf of an I, bf/tf of a channel or b/t of an angle. Table D1.1."""
    if ductility is Ductility.NONE:
        return math.inf
    return (0.32 if ductility is Ductility.HIGH else 0.40) * _root(steel)


def web_limit(section: ISection | DoubleChannel, steel: Steel, ductility: Ductility, compression: float) -> float:
    """The greatest h/tw of an I or a channel that is a beam, link or column. Table D1.1."""
    if ductility is Ductility.NONE:
        return math.inf
    axial = max(compression, 0.0) / (PHI * steel.expected_yield_stress * section.area)
    if ductility is Ductility.HIGH:
        factor = 2.57 * (1 - 1.04 * axial) if axial <= 0.114 else 0.88 * (2.68 - axial)
    else:
        factor = 3.96 * (1 - 3.04 * axial) if axial <= 0.114 else 1.29 * (2.12 - axial)
    return max(factor, 1.57) * _root(steel)


def element_slenderness(
    section: Section, steel: Steel, ductility: Ductility, compression: float, *, is_brace: bool
) -> tuple[Slenderness, ...]:
    """Each element's width-to-thickness ratio, beside its limit. Table D1.1."""
    if ductility is Ductility.NONE:
        return ()
    root, high = _root(steel), ductility is Ductility.HIGH
    wall_limit = (0.65 if high else 0.76 if is_brace else 1.18) * root
    if isinstance(section, ISection | DoubleChannel):
        web = 1.57 * root if is_brace else web_limit(section, steel, ductility, compression)
        elements = (
            Slenderness("flange", section.flange_slenderness, flange_limit(steel, ductility)),
            Slenderness("web", section.web_slenderness, web),
        )
        if isinstance(section, PlatedISection):
            # The table has no row for a flange plate. Between its welds it is held as the wall of a box is.
            return (*elements, Slenderness("flange plate", section.plate_slenderness, wall_limit))
        return elements
    if isinstance(section, BoxSection):
        return (Slenderness("wall", max(section.flange_slenderness, section.web_slenderness), wall_limit),)
    if isinstance(section, RoundSection):
        return (Slenderness("wall", section.wall_slenderness, (0.053 if high else 0.062) * root**2),)
    if isinstance(section, Angle | DoubleAngle):
        return (Slenderness("leg", section.leg_slenderness, flange_limit(steel, ductility)),)
    if isinstance(section, Flat):
        return (Slenderness("flat bar", section.aspect_ratio, FLAT_ASPECT_LIMIT),)
    raise NotCoveredError("this kind of section", "AISC 341-16 Table D1.1", 1, 0)


def link_plastic_shear(section: LinkSection, steel: Steel) -> float:
    """Vp of a link with little axial force. F3.5b.2."""
    if isinstance(section, BoxSection) and not section.welded:
        raise NotCoveredError("an HSS as a link", "AISC 341-16 F3.5b.1", 1, 0)
    return 0.6 * steel.yield_stress * section.clear_web_area


def link_length_ratio(section: LinkSection, steel: Steel, length: float) -> float:
    """rho = e*Vp/Mp."""
    return length * link_plastic_shear(section, steel) / plastic_moment(section, steel)


def link_shear_strength(section: LinkSection, steel: Steel, length: float) -> float:
    """Vn. F3.5b.2."""
    return min(link_plastic_shear(section, steel), 2 * plastic_moment(section, steel) / length)


def adjusted_link_strength(section: LinkSection, steel: Steel, length: float) -> float:
    """1.25*Ry*Vn, or 1.40*Ry*Vn of a box, which the members around a link must resist. F3.3."""
    hardening = BOX_LINK_OVERSTRENGTH if isinstance(section, BoxSection) else LINK_OVERSTRENGTH
    return hardening * steel.expected_yield_ratio * link_shear_strength(section, steel, length)


def link_rotation_limit(length_ratio: float) -> float:
    """The plastic rotation allowed at the design drift. F3.4a."""
    return float(np.interp(length_ratio, (SHEAR_LINK_RATIO, FLEXURAL_LINK_RATIO), (0.08, 0.02)))


def link_stiffener_spacing(section: ISection, rotation: float) -> float:
    """The greatest spacing of a shear link's intermediate stiffeners. F3.5b.4."""
    return float(np.interp(rotation, (0.02, 0.08), (52, 30))) * section.web_thickness - section.depth / 5
