"""AISC 360-16, LRFD. Strengths are nominal unless a name says `design`."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fuseframe.codes.check import NotCoveredError, require_covered
from fuseframe.sections.shapes import BoxSection, ISection, RoundSection, Section
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

PHI = 0.90

# H1-1a is p + MOMENT_WEIGHT*m, and H1-1b is AXIAL_WEIGHT*p + m.
MOMENT_WEIGHT = 8 / 9
AXIAL_WEIGHT = 1 / 2


def _root(steel: Steel) -> float:
    return math.sqrt(steel.elastic_modulus / steel.yield_stress)


def _between(value: float, low: float, high: float, at_low: float, at_high: float) -> float:
    return at_low + (at_high - at_low) * max(0.0, value - low) / (high - low)


def _unknown_shape(clause: str) -> NotCoveredError:
    return NotCoveredError("this kind of section", clause, 1, 0)


def tensile_yield_strength(section: Section, steel: Steel) -> float:
    """Pn. D2-1. Rupture depends on the connection, and is not checked."""
    return steel.yield_stress * section.area


def euler_load(section: Section, steel: Steel, length: float) -> float:
    """Pe1 in the plane of the frame. A-8-5."""
    return math.pi**2 * steel.elastic_modulus * section.inertia / length**2


def flexural_buckling_stress(steel: Steel, slenderness: float) -> float:
    """Fe. E3-4."""
    return math.pi**2 * steel.elastic_modulus / slenderness**2


def torsional_buckling_stress(section: ISection, steel: Steel, length: float) -> float:
    """Fe of a doubly symmetric I. E4-2."""
    warping = math.pi**2 * steel.elastic_modulus * section.warping_constant / length**2
    return (warping + steel.shear_modulus * section.torsion_constant) / (section.inertia + section.weak_inertia)


def critical_stress(steel: Steel, buckling_stress: float) -> float:
    """Fcr. E3-2 and E3-3."""
    ratio = steel.yield_stress / buckling_stress
    return math.pow(0.658, ratio) * steel.yield_stress if ratio <= 2.25 else 0.877 * buckling_stress


def effective_area(section: Section, steel: Steel, stress: float) -> float:
    """Ae at the stress Fcr. E7.1, with the limits of Table B4.1a."""
    root, stress_root = _root(steel), math.sqrt(steel.yield_stress / stress)

    def lost(slenderness: float, thickness: float, limit: float, c1: float, c2: float) -> float:
        if slenderness <= limit * stress_root:
            return 0.0
        share = c2 * limit / slenderness * stress_root
        return slenderness * thickness**2 * max(0.0, 1 - (1 - c1 * share) * share)

    if isinstance(section, ISection):
        if not section.rolled:
            # The limit of a welded flange is 0.64*sqrt(kc), and kc is never under 0.35.
            require_covered("slender welded flange", "AISC 360-16 E7", section.flange_slenderness, 0.378 * root)
        flanges = 4 * lost(section.flange_slenderness, section.flange_thickness, 0.56 * root, 0.22, 1.49)
        return section.area - flanges - lost(section.web_slenderness, section.web_thickness, 1.49 * root, 0.18, 1.31)
    if isinstance(section, BoxSection):
        walls = (section.flange_slenderness, section.web_slenderness)
        return section.area - sum(2 * lost(wall, section.wall, 1.40 * root, 0.20, 1.38) for wall in walls)
    if isinstance(section, RoundSection):
        require_covered("slender round wall", "AISC 360-16 E7.2", section.wall_slenderness, 0.11 * root**2)
        return section.area
    raise _unknown_shape("AISC 360-16 E7")


def compressive_strength(
    section: Section, steel: Steel, strong_length: float, weak_length: float, twist_length: float = 0.0
) -> float:
    """Pn. E3, E7, and E4 where the length for twisting exceeds that for the weak axis."""
    slenderness = max(strong_length / section.radius, weak_length / section.weak_radius)
    buckling_stress = flexural_buckling_stress(steel, slenderness)
    if isinstance(section, ISection) and twist_length > weak_length:
        buckling_stress = min(buckling_stress, torsional_buckling_stress(section, steel, twist_length))
    stress = critical_stress(steel, buckling_stress)
    return stress * effective_area(section, steel, stress)


def moment_gradient_factor(largest: float, quarter: float, middle: float, three_quarter: float) -> float:
    """Cb. F1-1."""
    return 12.5 * abs(largest) / (2.5 * abs(largest) + 3 * abs(quarter) + 4 * abs(middle) + 3 * abs(three_quarter))


def plastic_moment(section: Section, steel: Steel) -> float:
    """Mp. F2-1."""
    return steel.yield_stress * section.plastic_modulus


def _limiting_moment(section: Section, steel: Steel) -> float:
    return 0.7 * steel.yield_stress * section.elastic_modulus


def lateral_torsional_strength(section: ISection, steel: Steel, length: float, gradient: float) -> float:
    """Mn of an I by yielding and lateral-torsional buckling. F2-1 to F2-6."""
    plastic, strain = plastic_moment(section, steel), 0.7 * steel.yield_stress / steel.elastic_modulus
    torsion = section.torsion_constant / (section.elastic_modulus * (section.depth - section.flange_thickness))
    plastic_length = 1.76 * section.weak_radius * _root(steel)
    elastic_length = (
        1.95 * section.effective_radius / strain * math.sqrt(torsion + math.sqrt(torsion**2 + 6.76 * strain**2))
    )
    if length <= elastic_length:
        moment = _between(length, plastic_length, elastic_length, plastic, _limiting_moment(section, steel))
    else:
        slenderness = length / section.effective_radius
        stress = flexural_buckling_stress(steel, slenderness) * math.sqrt(1 + 0.078 * torsion * slenderness**2)
        moment = stress * section.elastic_modulus
    return min(plastic, gradient * moment)


def _flange_buckling_strength(section: ISection, steel: Steel, plastic: float, limiting: float) -> float:
    """F3-1 and F6-2."""
    root = _root(steel)
    limit = root if section.rolled else 0.38 * root
    require_covered("slender flange in bending", "AISC 360-16 F3", section.flange_slenderness, limit)
    return _between(section.flange_slenderness, 0.38 * root, root, plastic, limiting)


def _box_flexural_strength(section: BoxSection, steel: Steel, length: float, gradient: float) -> float:
    """F7-1, F7-2 and F7.4."""
    root, plastic, limiting = _root(steel), plastic_moment(section, steel), _limiting_moment(section, steel)
    require_covered("noncompact web in bending", "AISC 360-16 F7", section.web_slenderness, 2.42 * root)
    require_covered("slender flange in bending", "AISC 360-16 F7", section.flange_slenderness, 1.40 * root)
    first_yield = steel.yield_stress * section.elastic_modulus
    local = plastic - (plastic - first_yield) * max(0.0, 3.57 * section.flange_slenderness / root - 4)
    rigidity = steel.elastic_modulus * section.weak_radius * math.sqrt(section.torsion_constant * section.area)
    elastic_length = 2 * rigidity / limiting
    require_covered("elastic lateral buckling of a box", "AISC 360-16 F7.4", length, elastic_length)
    return min(local, gradient * _between(length, 0.13 * rigidity / plastic, elastic_length, plastic, limiting))


def flexural_strength(section: Section, steel: Steel, unbraced_length: float, gradient: float = 1.0) -> float:
    """Mn about the strong axis, with `gradient` as Cb. F2, F3, F7 and F8."""
    if isinstance(section, ISection):
        require_covered("noncompact web in bending", "AISC 360-16 F2", section.web_slenderness, 3.76 * _root(steel))
        plastic, limiting = plastic_moment(section, steel), _limiting_moment(section, steel)
        return min(
            _flange_buckling_strength(section, steel, plastic, limiting),
            lateral_torsional_strength(section, steel, unbraced_length, gradient),
        )
    if isinstance(section, BoxSection):
        return _box_flexural_strength(section, steel, unbraced_length, gradient)
    if isinstance(section, RoundSection):
        require_covered("noncompact round wall", "AISC 360-16 F8", section.wall_slenderness, 0.07 * _root(steel) ** 2)
        return plastic_moment(section, steel)
    raise _unknown_shape("AISC 360-16 F")


def weak_flexural_strength(section: ISection, steel: Steel) -> float:
    """Mn about the weak axis. F6-1 and F6-2."""
    first_yield = steel.yield_stress * section.weak_elastic_modulus
    plastic = min(steel.yield_stress * section.weak_plastic_modulus, 1.6 * first_yield)
    return _flange_buckling_strength(section, steel, plastic, 0.7 * first_yield)


def design_shear_strength(section: Section, steel: Steel) -> float:
    """phi*Vn of unstiffened webs. G2.1; G4 and G5 where the walls yield before they buckle."""
    root, shear_yield = _root(steel), 0.6 * steel.yield_stress
    if isinstance(section, ISection):
        yielding = shear_yield * section.depth * section.web_thickness
        if section.rolled and section.web_slenderness <= 2.24 * root:
            return yielding
        return PHI * yielding * min(1.0, 1.10 * math.sqrt(5.34) * root / section.web_slenderness)
    if isinstance(section, BoxSection):
        require_covered("shear buckling of a box", "AISC 360-16 G4", section.web_slenderness, 1.10 * 5**0.5 * root)
        return PHI * shear_yield * 2 * section.web_flat * section.wall
    if isinstance(section, RoundSection):
        limit = math.pow(0.78 * steel.elastic_modulus / shear_yield, 2 / 3)
        require_covered("shear buckling of a round wall", "AISC 360-16 G5", section.wall_slenderness, limit)
        return PHI * shear_yield * section.area / 2
    raise _unknown_shape("AISC 360-16 G")


def equivalent_uniform_moment(start: Array, end: Array) -> Array:
    """Cm times the larger end moment. A-8-4. Moments of one sign bend the member in single curvature."""
    return np.maximum(np.abs(0.6 * start + 0.4 * end), np.abs(0.4 * start + 0.6 * end))


def amplified_moment(largest: ArrayLike, uniform: ArrayLike, compression: ArrayLike, euler: ArrayLike) -> Array:
    """B1 times the largest moment, where `uniform` is Cm times it. A-8-3. Infinite once Pr reaches Pe1."""
    reserve = 1 - np.maximum(compression, 0) / np.asarray(euler)
    return np.where(reserve > 0, np.maximum(largest, uniform / np.maximum(reserve, 1e-12)), np.inf)


def interaction(axial_ratio: Array | float, moment_ratio: Array | float) -> Array:
    """The larger of H1-1a and H1-1b.

    The two lines cross at p = 0.2 on the limit, so this passes exactly the forces that H1-1 passes. Unlike H1-1 it
    has no jump at p = 0.2, which matters when it is averaged over records.
    """
    return np.maximum(axial_ratio + MOMENT_WEIGHT * moment_ratio, AXIAL_WEIGHT * axial_ratio + moment_ratio)


def moment_share_left(axial_ratio: float) -> float:
    """The moment ratio m that brings H1-1 to 1 beside the axial ratio p."""
    return min((1 - axial_ratio) / MOMENT_WEIGHT, 1 - AXIAL_WEIGHT * axial_ratio)
