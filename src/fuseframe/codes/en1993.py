"""EN 1993-1-1:2005 6.2 and 6.3 with Annex B: members under axial force, bending and shear.

Values are the recommended ones. The steel is that of the section's thickest plate: see `steel.at_thickness`.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fuseframe.codes.check import require_covered
from fuseframe.codes.en1993_sections import (
    Shape,
    covered_shape,
    plastic_shear,
    shear_area_shares,
    web_buckling_shear,
    web_share,
)
from fuseframe.codes.en1993_sections import section_class as section_class
from fuseframe.codes.en1993_sections import slenderness_limits as slenderness_limits
from fuseframe.sections.european import is_hot_finished
from fuseframe.sections.shapes import (
    BoxSection,
    Channel,
    DoubleChannel,
    ISection,
    RoundSection,
    Section,
    thickest_plate,
)
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

_IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # alpha, Tables 6.1 and 6.3
_TWIST_PLATEAU = 0.4  # lambda_LT,0
_TINY = 1e-12


class PartialFactors(NamedTuple):
    section: float = 1.0  # gamma_M0
    member: float = 1.0  # gamma_M1


_RECOMMENDED = PartialFactors()


class Resistance(NamedTuple):
    """Design values, and the constants that combine them."""

    axial: float  # Npl,Rd
    strong_buckling: float  # Nb,y,Rd
    weak_buckling: float  # Nb,z,Rd, or torsional buckling if that is less
    section_moment: float  # Mc,Rd
    moment: float  # Mb,Rd, and no more than Mc,Rd
    weak_moment: float  # Mz,Rk/gamma_M1
    shear: float  # Vpl,Rd, or Vbw,Rd if that is less
    weak_slenderness: float
    torsional_slenderness: float  # lambda_T
    twist_slenderness: float  # lambda_LT
    amplification_slope: float  # kyy = Cmy*(1 + slope*ny)
    weak_amplification_slope: float  # the same for kzz
    is_plastic: bool  # takes Annex B's factors for classes 1 and 2
    can_twist: bool  # Table B.2, not B.1
    twists_end_to_end: bool  # so that the member's own end moments give CmLT
    web_share: float  # a
    axial_exponent: float  # of n in 6.2.9.1
    shear_area_shares: tuple[float, float]  # of A and of W


def relative_slenderness(steel: Steel, length: float, radius: float) -> float:
    """Lambda-bar for flexural buckling. 6.50."""
    return length / (math.pi * radius) * math.sqrt(steel.yield_stress / steel.elastic_modulus)


def _reduction(slenderness: float, curve: str, plateau: float, beta: float) -> float:
    if slenderness <= plateau:
        return 1.0
    phi = (1 + _IMPERFECTION[curve] * (slenderness - plateau) + beta * slenderness**2) / 2
    return 1 / (phi + math.sqrt(phi**2 - beta * slenderness**2))


def reduction_factor(slenderness: float, curve: str) -> float:
    """Chi. 6.49, which is also chi_LT in the general case, 6.56."""
    return _reduction(slenderness, curve, 0.2, 1.0)


def rolled_twist_reduction_factor(slenderness: float, curve: str, moment_factor: float) -> float:
    """Chi_LT,mod of a rolled I. 6.57 and 6.58, with kc = C1^-0.5."""
    correction = 1 / math.sqrt(max(moment_factor, 1.0))
    modification = min(1 - (1 - correction) * (1 - 2 * (slenderness - 0.8) ** 2) / 2, 1.0)
    return min(_reduction(slenderness, curve, _TWIST_PLATEAU, 0.75) / modification, 1 / max(slenderness, 1.0) ** 2)


def _depth_over_width(section: ISection | BoxSection) -> float:
    """h/b, rounded because HEB360 and IPE200 sit exactly on a limit."""
    return round(section.depth / section.flange_width, 9)


def buckling_curves(section: Shape, steel: Steel) -> tuple[str, str]:
    """The buckling curves for the strong and the weak axis, with flanges up to 100 mm. Table 6.2."""
    is_s460 = steel.name == "S460"
    if isinstance(section, ISection):
        is_thin = round(section.flange_thickness, 9) <= 0.040
        if not section.rolled:
            return ("b", "c") if is_thin else ("c", "d")
        if is_thin and _depth_over_width(section) > 1.2:
            return ("a0", "a0") if is_s460 else ("a", "b")
        return ("a", "a") if is_s460 else ("b", "c")
    if isinstance(section, BoxSection) and section.welded:
        # The welds are not known, so they are taken as thick wherever the table lets that matter.
        return ("c", "c") if min(section.flange_slenderness, section.web_slenderness) < 30 else ("b", "b")
    if is_hot_finished(section):
        return ("a0", "a0") if is_s460 else ("a", "a")
    return "c", "c"


def torsional_buckling_load(section: ISection | DoubleChannel, steel: Steel, length: float) -> float:
    """Ncr,T of a doubly symmetric section, for 6.3.1.4."""
    if length == 0:
        return math.inf
    warping = math.pi**2 * steel.elastic_modulus * section.warping_constant / length**2
    return (steel.shear_modulus * section.torsion_constant + warping) / (section.radius**2 + section.weak_radius**2)


def critical_moment(
    section: ISection | Channel | BoxSection, steel: Steel, length: float, moment_factor: float = 1.0
) -> float:
    """Mcr between fork supports, loaded at the shear centre, with `moment_factor` as C1. For 6.3.2.2(2)."""
    if length == 0:
        return math.inf
    euler = math.pi**2 * steel.elastic_modulus * section.weak_inertia / length**2
    warping = 0.0 if isinstance(section, BoxSection) else section.warping_constant / section.weak_inertia
    return moment_factor * euler * math.sqrt(warping + steel.shear_modulus * section.torsion_constant / euler)


def _twist(section: Shape, steel: Steel, moment: float, length: float, moment_factor: float) -> tuple[float, float]:
    """Lambda_LT and chi_LT, where `moment` is W*fy. 6.3.2, with Tables 6.4 and 6.5."""
    if isinstance(section, RoundSection) or (isinstance(section, BoxSection) and section.depth <= section.width):
        return 0.0, 1.0
    if isinstance(section, DoubleChannel):
        slenderness = math.sqrt(moment / (2 * critical_moment(section.piece, steel, length, moment_factor)))
        return slenderness, reduction_factor(slenderness, "d")
    slenderness = math.sqrt(moment / critical_moment(section, steel, length, moment_factor))
    if isinstance(section, BoxSection):
        # 6.3.2.1(2) exempts only square boxes. A deep one is exempt while it is stocky, by 6.3.2.2(4).
        return slenderness, 1.0 if slenderness <= _TWIST_PLATEAU else reduction_factor(slenderness, "d")
    is_deep = _depth_over_width(section) > 2
    if section.rolled:
        return slenderness, rolled_twist_reduction_factor(slenderness, "c" if is_deep else "b", moment_factor)
    return slenderness, reduction_factor(slenderness, "d" if is_deep else "c")


def amplification_slope(section: Shape, slenderness: float, is_plastic: bool, is_weak_axis: bool = False) -> float:
    """The s in kyy or kzz = Cm*(1 + s*n). Table B.1, without its relief of very stocky members."""
    elastic = 0.6 * min(slenderness, 1.0)
    if not is_plastic:
        return elastic
    if is_weak_axis and isinstance(section, ISection | DoubleChannel):
        plastic = min(2 * slenderness - 0.6, 1.4)
    else:
        plastic = min(slenderness - 0.2, 0.8)
    # The table does not name channels, so they take the worse of its two columns.
    return max(plastic, elastic if isinstance(section, DoubleChannel) else 0.0)


def member_resistance(
    section: Section,
    steel: Steel,
    length: float,
    weak_length: float,
    twist_length: float,
    moment_factor: float = 1.0,
    factors: PartialFactors = _RECOMMENDED,
    section_class: int = 2,
) -> Resistance:
    """A member's resistances by 6.2 and 6.3, with `moment_factor` as C1. A length of 0 is a continuous restraint.

    The class is confirmed here for bending alone: check `slenderness_limits` under the member's compression.
    Each of two channels buckles sideways on its own, so their battens need only make them twist together.
    """
    if not all(0 <= size < math.inf for size in (length, weak_length, twist_length)):
        raise ValueError(f"Buckling lengths {length}, {weak_length}, {twist_length} must be finite and not negative.")
    if not all(0 < factor < math.inf for factor in (moment_factor, *factors)):
        raise ValueError(f"C1 = {moment_factor} and {factors} must be finite and positive.")
    shape = covered_shape(section)
    require_covered("plate thickness in mm", "EN 1993-1-1 Table 3.1", round(thickest_plate(shape) * 1e3, 6), 80)
    for plate in slenderness_limits(shape, steel, section_class, 0.0):
        require_covered(f"{plate.element} beyond class {section_class}", "EN 1993-1-1 Table 5.2", *plate[1:])

    is_plastic, is_pair = section_class <= 2, isinstance(shape, DoubleChannel)
    squash = shape.area * steel.yield_stress
    moment = steel.yield_stress * (shape.plastic_modulus if is_plastic else shape.elastic_modulus)
    piece, pieces = (shape.piece, 2) if isinstance(shape, DoubleChannel) else (shape, 1)
    weak_modulus = pieces * (piece.weak_plastic_modulus if is_plastic else piece.weak_elastic_modulus)

    strong = relative_slenderness(steel, length, shape.radius)
    weak = relative_slenderness(steel, weak_length, piece.weak_radius)
    torsional = 0.0
    if isinstance(shape, ISection | DoubleChannel):
        torsional = math.sqrt(squash / torsional_buckling_load(shape, steel, twist_length))
    strong_curve, weak_curve = buckling_curves(shape, steel)
    twist, twist_reduction = _twist(shape, steel, moment, twist_length, moment_factor)
    return Resistance(
        axial=squash / factors.section,
        strong_buckling=reduction_factor(strong, strong_curve) * squash / factors.member,
        weak_buckling=reduction_factor(max(weak, torsional), weak_curve) * squash / factors.member,
        section_moment=moment / factors.section,
        moment=min(twist_reduction / factors.member, 1 / factors.section) * moment,
        weak_moment=weak_modulus * steel.yield_stress / factors.member,
        shear=min(plastic_shear(shape, steel) / factors.section, web_buckling_shear(shape, steel) / factors.member),
        weak_slenderness=weak,
        torsional_slenderness=torsional,
        twist_slenderness=twist,
        amplification_slope=amplification_slope(shape, strong, is_plastic),
        weak_amplification_slope=amplification_slope(shape, weak, is_plastic, is_weak_axis=True),
        is_plastic=is_plastic and not is_pair,
        can_twist=isinstance(shape, ISection | DoubleChannel) or twist_reduction < 1,
        twists_end_to_end=math.isclose(twist_length, length),
        web_share=web_share(shape) if is_plastic else 0.0,
        axial_exponent=1.7 if is_plastic and isinstance(shape, RoundSection) else 1.0,
        shear_area_shares=shear_area_shares(shape),
    )


def reduced_moment(resistance: Resistance, axial: float) -> float:
    """MN,Rd under low shear. 6.2.9.1(5) and (6), or 6.2.9.2 for class 3."""
    left = 1 - math.pow(abs(axial) / resistance.axial, resistance.axial_exponent)
    return resistance.section_moment * min(max(left, 0.0) / (1 - resistance.web_share / 2), 1.0)


def section_ratio(resistance: Resistance, axial: ArrayLike, moment: ArrayLike, shear: ArrayLike) -> Array:
    """M <= MN,Rd, rearranged to stay finite at N = Npl. 6.2.9, with 6.2.8 and 6.2.10.

    Shear alone counts as 2*V/Vpl - 1, which is nothing up to half of Vpl and 1 at Vpl.
    """
    axial_ratio, moment_ratio = np.abs(axial) / resistance.axial, np.abs(moment) / resistance.section_moment
    excess = np.abs(shear) * (2 / resistance.shear) - 1
    share: Array | float = resistance.web_share
    if (excess > 0).any():
        rho = np.clip(excess, 0, 1) ** 2
        area_lost, modulus_lost = (rho * part for part in resistance.shear_area_shares)
        area_left = np.maximum(1 - area_lost, _TINY)
        axial_ratio, moment_ratio = axial_ratio / area_left, moment_ratio / np.maximum(1 - modulus_lost, _TINY)
        share = np.maximum(share - area_lost, 0) / area_left
    combined = axial_ratio**resistance.axial_exponent + (1 - share / 2) * moment_ratio
    return np.maximum(np.maximum(axial_ratio, moment_ratio), np.maximum(combined, excess))


def uniform_moment_factor(start: ArrayLike, end: ArrayLike) -> Array:
    """Cm of a linear moment diagram. Moments of one sign bend the member in single curvature. Table B.3."""
    # The small terms make psi 1 where both ends are free of moment.
    ratio = (np.multiply(start, end) + _TINY) / (np.maximum(np.square(start), np.square(end)) + _TINY)
    return np.maximum(0.6 + 0.4 * ratio, 0.4)


def _crossed_factor(
    resistance: Resistance, weak_ratio: Array | float, strong_factor: Array | float, twist_uniform: Array | float
) -> Array | float:
    """kzy, where `strong_factor` is kyy and `twist_uniform` is CmLT. Tables B.1 and B.2."""
    if not resistance.can_twist:
        return (0.6 if resistance.is_plastic else 0.8) * strong_factor
    slope = (0.1 if resistance.is_plastic else 0.05) * min(resistance.weak_slenderness, 1.0)
    # Past nz = 1 the formula would turn negative, and let a moment help.
    factor = 1 - slope * np.minimum(weak_ratio, 1.0) / (twist_uniform - 0.25)
    slenderness = max(resistance.weak_slenderness, resistance.torsional_slenderness)
    return np.minimum(factor, 0.6 + slenderness) if resistance.is_plastic and slenderness < 0.4 else factor


def buckling_ratios(
    resistance: Resistance,
    compression: Array | float,
    moment: Array | float,
    uniform: Array | float,
    twist_uniform: Array | float,
) -> tuple[Array | float, Array | float]:
    """The left sides of 6.61 and 6.62 without Mz. `uniform` is Cmy, and `twist_uniform` is CmLT."""
    strong, weak = compression / resistance.strong_buckling, compression / resistance.weak_buckling
    bending, strong_factor = moment / resistance.moment, uniform * (1 + resistance.amplification_slope * strong)
    crossed_factor = _crossed_factor(resistance, weak, strong_factor, twist_uniform)
    return strong + strong_factor * bending, weak + crossed_factor * bending


def weak_bending_terms(
    resistance: Resistance, compression: float, weak_moment: float, uniform: float
) -> tuple[float, float]:
    """What Mz adds to 6.61 and 6.62, through kyz and kzz. `uniform` is Cmz. Table B.1."""
    factor = uniform * (1 + resistance.weak_amplification_slope * compression / resistance.weak_buckling)
    term = factor * abs(weak_moment) / resistance.weak_moment
    return (0.6 if resistance.is_plastic else 1.0) * term, term


def member_ratio(
    resistance: Resistance,
    axial: ArrayLike,
    start: ArrayLike,
    end: ArrayLike,
    largest: ArrayLike,
    is_loaded: ArrayLike,
    shear: ArrayLike,
) -> Array:
    """The greatest of `section_ratio`, 6.54, 6.61 and 6.62, with Mz = 0. It is 1 at the limit.

    Tension is positive, and `start` and `end` are sagging moments that already include the effects of sway.
    """
    moment = np.maximum(np.abs(largest), np.maximum(np.abs(start), np.abs(end)))
    uniform = np.where(is_loaded, 1.0, uniform_moment_factor(start, end))
    compression = np.maximum(np.negative(axial), 0.0)
    twist_uniform = uniform if resistance.twists_end_to_end else 1.0
    strong, weak = buckling_ratios(resistance, compression, moment, uniform, twist_uniform)
    section = section_ratio(resistance, axial, moment, shear)
    return np.maximum(np.maximum(strong, weak), np.maximum(section, moment / resistance.moment))
