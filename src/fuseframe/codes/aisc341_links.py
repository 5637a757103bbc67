"""AISC 341-16 F3: links under axial force, their stiffeners and their lateral bracing."""

import math

from fuseframe.codes.aisc341 import (
    FLEXURAL_LINK_RATIO,
    LINK_AXIAL_RATIO,
    SHEAR_LINK_RATIO,
    link_stiffener_spacing,
)
from fuseframe.codes.terms import Ductility, Stiffeners
from fuseframe.sections.shapes import BoxSection, ISection
from fuseframe.sections.steel import Steel
from fuseframe.units import INCH

UNSTIFFENED_LINK_RATIO = 5.0
LEAST_BOX_INERTIA_RATIO = 0.67  # Iy/Ix. F3.5b.1, recalled
_LEAST_PLATE = 3 / 8 * INCH
_ONE_SIDED_DEPTH = 25 * INCH


def shear_left(axial_ratio: float) -> float:
    """The factor on Vp, where `axial_ratio` is Pr/Py. F3.5b.2."""
    return 1.0 if axial_ratio <= LINK_AXIAL_RATIO else math.sqrt(max(1 - axial_ratio**2, 0.0))


def moment_left(axial_ratio: float) -> float:
    """The factor on Mp. F3.5b.2."""
    return 1.0 if axial_ratio <= LINK_AXIAL_RATIO else max(1 - axial_ratio, 0.0) / 0.85


def longest_link_ratio(axial_ratio: float, shear_ratio: float) -> float:
    """The greatest e*Vp/Mp, on unreduced strengths, past Pr/Py = 0.15. `shear_ratio` is Vr/Vy. F3.5b.3.

    It is the lesser of the 2005 form, in which (Pr/Vr)*(Aw/A) is n/(0.6*Vr/Vy), and the recalled 2016 one, which is
    on reduced strengths.
    """
    relative = axial_ratio / max(shear_ratio, 1e-9)
    older = min(1.0, 1.15 - 0.5 * relative / 0.6)
    newer = min(1.0, 1.15 - 0.3 * relative) * moment_left(axial_ratio) / max(shear_left(axial_ratio), 1e-9)
    return SHEAR_LINK_RATIO * max(min(older, newer), 0.0)


def box_link_limits(steel: Steel, ductility: Ductility) -> tuple[float, float]:
    """The greatest b/t of a welded box link's flanges, and h/t of its webs. Table D1.1."""
    root = math.sqrt(steel.elastic_modulus / steel.expected_yield_stress)
    flange, web = (0.65, 0.67) if ductility is Ductility.HIGH else (0.76, 1.75)
    return flange * root, web * root


def i_link_stiffeners(section: ISection, length_ratio: float, rotation: float) -> Stiffeners:
    """The least stiffeners of an I-shaped link. F3.5b.4. The intermediate thickness and the 1.5*bf are recalled."""
    web = section.web_thickness
    return Stiffeners(
        end_thickness=max(0.75 * web, _LEAST_PLATE),
        end_width=section.flange_width - 2 * web,
        thickness=max(web, _LEAST_PLATE),
        spacing=link_stiffener_spacing(section, rotation) if length_ratio <= FLEXURAL_LINK_RATIO else math.inf,
        end_distance=1.5 * section.flange_width if SHEAR_LINK_RATIO < length_ratio < UNSTIFFENED_LINK_RATIO else None,
        sides=1 if section.depth < _ONE_SIDED_DEPTH else 2,
    )


def box_link_stiffeners(section: BoxSection, steel: Steel, length_ratio: float) -> Stiffeners:
    """The least stiffeners of a box link, on one side of each web. F3.5b.5, recalled."""
    web, thickness = section.wall, max(0.75 * section.wall, INCH / 2)
    is_stocky = section.web_slenderness < box_link_limits(steel, Ductility.HIGH)[1]
    spacing = math.inf if is_stocky or length_ratio > SHEAR_LINK_RATIO else 20 * web - section.web_flat / 8
    return Stiffeners(thickness, section.flange_flat / 2, thickness, spacing, None, 2)


def lateral_brace_force(steel: Steel, plastic_modulus: float, flange_distance: float) -> float:
    """The force to brace on each flange at each end of a link. F3.4b and D1.2c."""
    return 0.06 * steel.expected_yield_stress * plastic_modulus / flange_distance
