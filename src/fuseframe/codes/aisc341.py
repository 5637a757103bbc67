"""AISC 341-16: width-to-thickness limits, and the links of eccentrically braced frames."""

import math
from enum import Enum
from typing import NamedTuple

import numpy as np

from fuseframe.codes.aisc360 import PHI, plastic_moment
from fuseframe.codes.check import NotCoveredError
from fuseframe.sections.shapes import BoxSection, ISection, RoundSection, Section
from fuseframe.sections.steel import Steel

SHEAR_LINK_RATIO = 1.6  # the greatest e*Vp/Mp of a link that yields in shear alone
LINK_AXIAL_RATIO = 0.15  # Pr/Py above which axial force weakens a link. F3.5b.2
LINK_OVERSTRENGTH = 1.25  # strain hardening of an I-shaped link. F3.3
OUTSIDE_BEAM_SHARE = 0.88  # of the adjusted link strength, for the beam outside the link. F3.3


class Ductility(Enum):
    HIGH = "highly ductile"
    MODERATE = "moderately ductile"


class Slenderness(NamedTuple):
    element: str
    ratio: float
    limit: float


def _root(steel: Steel) -> float:
    return math.sqrt(steel.elastic_modulus / steel.expected_yield_stress)


def flange_limit(steel: Steel, ductility: Ductility) -> float:
    """The greatest bf/2tf of an I. Table D1.1."""
    return (0.32 if ductility is Ductility.HIGH else 0.40) * _root(steel)


def web_limit(section: ISection, steel: Steel, ductility: Ductility, compression: float) -> float:
    """The greatest h/tw of an I that is a beam, link or column. Table D1.1."""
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
    root, high = _root(steel), ductility is Ductility.HIGH
    if isinstance(section, ISection):
        web = 1.57 * root if is_brace else web_limit(section, steel, ductility, compression)
        return (
            Slenderness("flange", section.flange_slenderness, flange_limit(steel, ductility)),
            Slenderness("web", section.web_slenderness, web),
        )
    if isinstance(section, BoxSection):
        factor = 0.65 if high else 0.76 if is_brace else 1.18
        return (Slenderness("wall", max(section.flange_slenderness, section.web_slenderness), factor * root),)
    if isinstance(section, RoundSection):
        return (Slenderness("wall", section.wall_slenderness, (0.053 if high else 0.062) * root**2),)
    raise NotCoveredError("this kind of section", "AISC 341-16 Table D1.1", 1, 0)


def link_plastic_shear(section: ISection, steel: Steel) -> float:
    """Vp of a link with little axial force. F3.5b.2."""
    return 0.6 * steel.yield_stress * section.clear_web_area


def link_length_ratio(section: ISection, steel: Steel, length: float) -> float:
    """rho = e*Vp/Mp."""
    return length * link_plastic_shear(section, steel) / plastic_moment(section, steel)


def link_shear_strength(section: ISection, steel: Steel, length: float) -> float:
    """Vn. F3.5b.2."""
    return min(link_plastic_shear(section, steel), 2 * plastic_moment(section, steel) / length)


def adjusted_link_strength(section: ISection, steel: Steel, length: float) -> float:
    """1.25*Ry*Vn, which the members around a link must resist. F3.3."""
    return LINK_OVERSTRENGTH * steel.expected_yield_ratio * link_shear_strength(section, steel, length)


def link_rotation_limit(length_ratio: float) -> float:
    """The plastic rotation allowed at the design drift. F3.4a."""
    return float(np.interp(length_ratio, (SHEAR_LINK_RATIO, 2.6), (0.08, 0.02)))


def link_stiffener_spacing(section: ISection, rotation: float) -> float:
    """The greatest spacing of a shear link's intermediate stiffeners. F3.5b.4."""
    return float(np.interp(rotation, (0.02, 0.08), (52, 30))) * section.web_thickness - section.depth / 5
