"""AISC 360-16, LRFD. Strengths are nominal unless a name says `design`."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fuseframe.codes.aisc360_angles_and_bars import (
    angle_flexural_strength,
    double_angle_flexural_strength,
    flat_flexural_strength,
)
from fuseframe.codes.check import NotCoveredError, require_covered
from fuseframe.sections.shapes import (
    Angle,
    BoxSection,
    Channel,
    DoubleAngle,
    DoubleChannel,
    Flat,
    ISection,
    PlatedISection,
    RoundSection,
    Section,
)
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

PHI = 0.90

# H1-1a is p + MOMENT_WEIGHT*m, and H1-1b is AXIAL_WEIGHT*p + m.
MOMENT_WEIGHT = 8 / 9
AXIAL_WEIGHT = 1 / 2

# a/ri of the connectors of a pair, over the member's governing Lc/r: the most that E6.2 allows.
CONNECTOR_SHARE = 0.75


def _root(steel: Steel) -> float:
    return math.sqrt(steel.elastic_modulus / steel.yield_stress)


def _between(value: float, low: float, high: float, at_low: float, at_high: float) -> float:
    return at_low + (at_high - at_low) * max(0.0, value - low) / (high - low)


def _webs(section: Section) -> int:
    return 2 if isinstance(section, DoubleAngle | DoubleChannel) else 1


def _unknown_shape(clause: str) -> NotCoveredError:
    return NotCoveredError("this kind of section", clause, 1, 0)


def tensile_yield_strength(section: Section, steel: Steel) -> float:
    """Pn. D2-1. Rupture depends on the connection, and is not checked."""
    return steel.yield_stress * section.area


def euler_load(section: Section, steel: Steel, length: float) -> float:
    """Pe1 in the plane of the frame. A-8-5. Nothing keeps a single angle from bending about its least axis."""
    inertia = section.weak_inertia if isinstance(section, Angle) else section.inertia
    return math.pi**2 * steel.elastic_modulus * inertia / length**2


def flexural_buckling_stress(steel: Steel, slenderness: float) -> float:
    """Fe. E3-4."""
    return math.pi**2 * steel.elastic_modulus / slenderness**2


def torsional_buckling_stress(section: ISection | DoubleChannel, steel: Steel, length: float) -> float:
    """Fe of a doubly symmetric section. E4-2."""
    warping = math.pi**2 * steel.elastic_modulus * section.warping_constant / length**2
    return (warping + steel.shear_modulus * section.torsion_constant) / (section.inertia + section.weak_inertia)


def built_up_slenderness(section: DoubleAngle | DoubleChannel, slenderness: float, piece_slenderness: float) -> float:
    """(Lc/r)m across the gap of a pair, with welded or pretensioned connectors at a/ri = `piece_slenderness`. E6-2."""
    if piece_slenderness <= 40:
        return slenderness
    return math.hypot(slenderness, (0.50 if isinstance(section, DoubleAngle) else 0.75) * piece_slenderness)


def flexural_torsional_buckling_stress(section: DoubleAngle, steel: Steel, flexural: float) -> float:
    """Fe, where `flexural` is Fey. E4-3, without the small term in Cw."""
    torsional = steel.shear_modulus * section.torsion_constant / (section.area * section.polar_radius**2)
    coupling, total = 1 - (section.shear_centre_offset / section.polar_radius) ** 2, flexural + torsional
    # E4-3 as printed subtracts two numbers that are almost equal in a short member.
    return 2 * flexural * torsional / (total + math.sqrt(total**2 - 4 * flexural * torsional * coupling))


def single_angle_slenderness(section: Angle, length: float) -> float:
    """Lc/r about the least axis, or that of an angle loaded through one leg if it is greater. E5-1 and E5-2."""
    geometric = length / section.radius
    eccentric = max(72 + 0.75 * geometric, 32 + 1.25 * geometric)
    require_covered("slenderness of a single angle", "AISC 360-16 E5", eccentric, 200)
    return max(length / section.weak_radius, eccentric)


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

    if isinstance(section, PlatedISection):
        require_covered("slender flange plate", "AISC 360-16 E7", section.plate_slenderness, 1.40 * root)
    if isinstance(section, ISection | DoubleChannel):
        if isinstance(section, ISection) and not section.rolled:
            # The limit of a welded flange is 0.64*sqrt(kc), and kc is never under 0.35.
            require_covered("slender welded flange", "AISC 360-16 E7", section.flange_slenderness, 0.378 * root)
        flanges = 4 * lost(section.flange_slenderness, section.flange_thickness, 0.56 * root, 0.22, 1.49)
        web = lost(section.web_slenderness, section.web_thickness, 1.49 * root, 0.18, 1.31)
        return section.area - flanges - _webs(section) * web
    if isinstance(section, BoxSection):
        walls = ((section.flange_slenderness, section.flange_thickness), (section.web_slenderness, section.wall))
        return section.area - sum(2 * lost(*wall, 1.40 * root, 0.20, 1.38) for wall in walls)
    if isinstance(section, Angle | DoubleAngle):
        legs = 2 * _webs(section)
        return section.area - legs * lost(section.leg_slenderness, section.thickness, 0.45 * root, 0.22, 1.49)
    if isinstance(section, Flat):
        return section.area
    if isinstance(section, RoundSection):
        require_covered("slender round wall", "AISC 360-16 E7.2", section.wall_slenderness, 0.11 * root**2)
        return section.area
    raise _unknown_shape("AISC 360-16 E7")


def _pair_buckling_stress(
    section: DoubleAngle | DoubleChannel, steel: Steel, strong_length: float, weak_length: float, twist_length: float
) -> float:
    """Fe, with the connectors as far apart as they may be. E3, E4 and E6."""
    strong, weak = strong_length / section.radius, weak_length / section.weak_radius
    modified = built_up_slenderness(section, weak, CONNECTOR_SHARE * max(strong, weak))
    flexural = flexural_buckling_stress(steel, max(strong, modified))
    if isinstance(section, DoubleChannel):
        length = max(weak_length, twist_length) or strong_length
        return min(flexural, torsional_buckling_stress(section, steel, length))
    # A pair held along its whole length still twists, so Fey is kept finite.
    across = flexural_buckling_stress(steel, max(modified, 1.0))
    return min(flexural, flexural_torsional_buckling_stress(section, steel, across))


def _buckling_stress(
    section: Section, steel: Steel, strong_length: float, weak_length: float, twist_length: float
) -> float:
    """Fe in the mode that governs."""
    if isinstance(section, DoubleAngle | DoubleChannel):
        return _pair_buckling_stress(section, steel, strong_length, weak_length, twist_length)
    if isinstance(section, Angle):
        require_covered("twisting of a thin angle", "AISC 360-16 E5", section.leg_slenderness, 0.71 * _root(steel))
        return flexural_buckling_stress(steel, single_angle_slenderness(section, max(strong_length, weak_length)))
    stress = flexural_buckling_stress(steel, max(strong_length / section.radius, weak_length / section.weak_radius))
    if isinstance(section, ISection) and twist_length > weak_length:
        return min(stress, torsional_buckling_stress(section, steel, twist_length))
    return stress


def compressive_strength(
    section: Section, steel: Steel, strong_length: float, weak_length: float, twist_length: float = 0.0
) -> float:
    """Pn. E3 to E7. An I twists only where the length for twisting exceeds that for the weak axis."""
    stress = critical_stress(steel, _buckling_stress(section, steel, strong_length, weak_length, twist_length))
    return stress * effective_area(section, steel, stress)


def flat_buckling_strength(section: Flat, steel: Steel, length: float) -> float:
    """Pn about the thin axis, where `length` is Lc. E3."""
    return compressive_strength(section, steel, length, length)


def moment_gradient_factor(largest: float, quarter: float, middle: float, three_quarter: float) -> float:
    """Cb. F1-1."""
    return 12.5 * abs(largest) / (2.5 * abs(largest) + 3 * abs(quarter) + 4 * abs(middle) + 3 * abs(three_quarter))


def plastic_moment(section: Section, steel: Steel) -> float:
    """Mp. F2-1."""
    return steel.yield_stress * section.plastic_modulus


def _limiting_moment(section: Section, steel: Steel) -> float:
    return 0.7 * steel.yield_stress * section.elastic_modulus


def lateral_torsional_strength(section: ISection | Channel, steel: Steel, length: float, gradient: float) -> float:
    """Mn of an I or a channel by yielding and lateral-torsional buckling. F2-1 to F2-8."""
    plastic, strain = plastic_moment(section, steel), 0.7 * steel.yield_stress / steel.elastic_modulus
    flange_spacing = section.depth - section.flange_thickness
    torsion = section.torsion_constant / (section.elastic_modulus * flange_spacing)
    if isinstance(section, Channel):
        torsion *= flange_spacing / 2 * math.sqrt(section.weak_inertia / section.warping_constant)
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
    """Mn by local buckling of the flange. F3-1 and F6-2."""
    root = _root(steel)
    if isinstance(section, PlatedISection):
        require_covered("noncompact flange plate", "AISC 360-16 Table B4.1b", section.plate_slenderness, 1.12 * root)
    limit = root if section.rolled else 0.38 * root
    require_covered("slender flange in bending", "AISC 360-16 F3", section.flange_slenderness, limit)
    return _between(section.flange_slenderness, 0.38 * root, root, plastic, limiting)


def _box_flexural_strength(section: BoxSection, steel: Steel, length: float, gradient: float) -> float:
    """Mn of a box. F7-1, F7-2 and F7.4."""
    root, plastic, limiting = _root(steel), plastic_moment(section, steel), _limiting_moment(section, steel)
    require_covered("noncompact web in bending", "AISC 360-16 F7", section.web_slenderness, 2.42 * root)
    require_covered("slender flange in bending", "AISC 360-16 F7", section.flange_slenderness, 1.40 * root)
    first_yield = steel.yield_stress * section.elastic_modulus
    local = plastic - (plastic - first_yield) * max(0.0, 3.57 * section.flange_slenderness / root - 4)
    rigidity = steel.elastic_modulus * section.weak_radius * math.sqrt(section.torsion_constant * section.area)
    elastic_length = 2 * rigidity / limiting
    require_covered("elastic lateral buckling of a box", "AISC 360-16 F7.4", length, elastic_length)
    return min(local, gradient * _between(length, 0.13 * rigidity / plastic, elastic_length, plastic, limiting))


def _double_channel_flexural_strength(section: DoubleChannel, steel: Steel, length: float, gradient: float) -> float:
    """Two single channels by F2, with no credit for their connectors."""
    root = _root(steel)
    require_covered("noncompact web in bending", "AISC 360-16 F2", section.web_slenderness, 3.76 * root)
    require_covered("noncompact channel flange", "AISC 360-16 F2", section.flange_slenderness, 0.38 * root)
    return 2 * lateral_torsional_strength(section.piece, steel, length, gradient)


def flexural_strength(section: Section, steel: Steel, unbraced_length: float, gradient: float = 1.0) -> float:
    """Mn about the strong axis, with `gradient` as Cb. F2, F3 and F7 to F11."""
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
    if isinstance(section, DoubleChannel):
        return _double_channel_flexural_strength(section, steel, unbraced_length, gradient)
    if isinstance(section, DoubleAngle):
        return double_angle_flexural_strength(section, steel, unbraced_length)
    if isinstance(section, Angle):
        return angle_flexural_strength(section, steel, unbraced_length, gradient)
    if isinstance(section, Flat):
        return flat_flexural_strength(section, steel, unbraced_length, gradient)
    raise _unknown_shape("AISC 360-16 F")


def weak_flexural_strength(section: ISection, steel: Steel) -> float:
    """Mn about the weak axis. F6-1 and F6-2."""
    first_yield = steel.yield_stress * section.weak_elastic_modulus
    plastic = min(steel.yield_stress * section.weak_plastic_modulus, 1.6 * first_yield)
    return _flange_buckling_strength(section, steel, plastic, 0.7 * first_yield)


def design_shear_strength(section: Section, steel: Steel) -> float:
    """phi*Vn of unstiffened webs. G2.1; G3 (recalled), G4 and G5 where the walls yield before they buckle."""
    root, shear_yield = _root(steel), 0.6 * steel.yield_stress
    outstand_limit = 1.10 * math.sqrt(1.2) * root
    if isinstance(section, PlatedISection):
        return design_shear_strength(section.core, steel)
    if isinstance(section, ISection | DoubleChannel):
        yielding = shear_yield * section.depth * section.web_thickness * _webs(section)
        if isinstance(section, ISection) and section.rolled and section.web_slenderness <= 2.24 * root:
            return yielding
        return PHI * yielding * min(1.0, 1.10 * math.sqrt(5.34) * root / section.web_slenderness)
    if isinstance(section, BoxSection):
        require_covered("shear buckling of a box", "AISC 360-16 G4", section.web_slenderness, 1.10 * 5**0.5 * root)
        return PHI * shear_yield * 2 * section.web_flat * section.wall
    if isinstance(section, RoundSection):
        limit = math.pow(0.78 * steel.elastic_modulus / shear_yield, 2 / 3)
        require_covered("shear buckling of a round wall", "AISC 360-16 G5", section.wall_slenderness, limit)
        return PHI * shear_yield * section.area / 2
    if isinstance(section, Angle | DoubleAngle):
        require_covered("shear buckling of a leg", "AISC 360-16 G3", section.leg_slenderness, outstand_limit)
        return PHI * shear_yield * section.leg * section.thickness * _webs(section)
    if isinstance(section, Flat):
        # Chapter G has no clause for a bar. This is first yield at the peak of the parabolic stress.
        require_covered("shear buckling of a flat", "AISC 360-16 G3", section.aspect_ratio, outstand_limit)
        return PHI * shear_yield * section.area / 1.5
    raise _unknown_shape("AISC 360-16 G")


def equivalent_uniform_moment(start: Array, end: Array) -> Array:
    """Cm times the larger end moment. A-8-4. Moments of one sign bend the member in single curvature."""
    return np.maximum(np.abs(0.6 * start + 0.4 * end), np.abs(0.4 * start + 0.6 * end))


def amplified_moment(largest: ArrayLike, uniform: ArrayLike, compression: ArrayLike, euler: ArrayLike) -> Array:
    """B1 times the largest moment, where `uniform` is Cm times it. A-8-3. Infinite once Pr reaches Pe1."""
    reserve = 1 - np.maximum(compression, 0) / np.asarray(euler)
    return np.where(reserve > 0, np.maximum(largest, uniform / np.maximum(reserve, 1e-12)), np.inf)


def interaction(
    axial_ratio: Array | float,
    moment_ratio: Array | float,
    moment_weight: Array | float = MOMENT_WEIGHT,
    axial_weight: Array | float = AXIAL_WEIGHT,
) -> Array:
    """The larger of H1-1a and H1-1b.

    The two lines cross at p = 0.2 on the limit, so this passes exactly the forces that H1-1 passes. Unlike H1-1 it
    has no jump at p = 0.2, which matters when it is averaged over records.
    """
    return np.maximum(axial_ratio + moment_weight * moment_ratio, axial_weight * axial_ratio + moment_ratio)


def moment_share_left(axial_ratio: float) -> float:
    """The moment ratio m that brings H1-1 to 1 beside the axial ratio p."""
    return min((1 - axial_ratio) / MOMENT_WEIGHT, 1 - AXIAL_WEIGHT * axial_ratio)
