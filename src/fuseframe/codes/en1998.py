"""EN 1998-1:2004: spectra, the lateral force and modal methods, second-order effects, N2, and links."""

import math
from typing import NamedTuple

import numpy as np

from fuseframe.sections.shapes import ISection
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

IMPORTANCE_FACTORS = {"I": 0.8, "II": 1.0, "III": 1.2, "IV": 1.4}  # 4.2.5, recalled
DRIFT_REDUCTIONS = {"I": 0.5, "II": 0.5, "III": 0.4, "IV": 0.4}  # nu. 4.4.3.2
DAMAGE_LIMITS = {"brittle": 0.005, "ductile": 0.0075, "isolated": 0.01}  # by kind of partition. 4.4.3.2
IRREGULAR_SHARE = 0.8  # of q, in a building that is not regular in elevation. 4.2.3.1, recalled
OVERSTRENGTH_SPREAD = 1.25  # the greatest Omega over the least. 6.7.3 and 6.8.2
CAPACITY_FACTOR = 1.1  # on gamma_ov*Omega. 6.7.4 and 6.8.3
AMPLIFIED_STABILITY, GREATEST_STABILITY = 0.2, 0.3  # 4.4.2.2
STRONG_COLUMN = 1.3  # the columns' moments at a joint, over the beams'. 4.4.2.3
LINK_HARDENING = 1.5  # in Omega. 6.8.3
LINK_AXIAL_RATIO = 0.15  # N/Npl above which axial force weakens a link. 6.8.2
ROTATION_CAPACITIES = {"DCH": 0.035, "DCM": 0.025}  # of a moment frame's dissipative zones. 6.6.4
FEWEST_RECORDS, RECORDS_FOR_A_MEAN = 3, 7  # 3.2.3.1.2 and 4.3.3.4.3


class Ground(NamedTuple):
    soil_factor: float  # S
    plateau_start: float  # TB
    plateau_end: float  # TC
    displacement_start: float  # TD


def _grounds(displacement_start: float, *rows: tuple[float, float, float]) -> dict[str, Ground]:
    return {name: Ground(*row, displacement_start) for name, row in zip("ABCDE", rows, strict=True)}


# By the spectrum's type. Tables 3.2 and 3.3.
GROUNDS = {
    1: _grounds(2.0, (1.0, 0.15, 0.4), (1.2, 0.15, 0.5), (1.15, 0.2, 0.6), (1.35, 0.2, 0.8), (1.4, 0.15, 0.5)),
    2: _grounds(1.2, (1.0, 0.05, 0.25), (1.35, 0.05, 0.25), (1.5, 0.1, 0.25), (1.8, 0.1, 0.3), (1.6, 0.05, 0.25)),
}


def damping_correction(damping_ratio: float) -> float:
    """eta. Eq 3.6."""
    return max(math.sqrt(10 / (5 + 100 * damping_ratio)), 0.55)


def _shape(periods: Array, ground: Ground, start: float, plateau: float) -> Array:
    periods = np.maximum(periods, 1e-12)
    rising = start + (plateau - start) * np.minimum(periods / ground.plateau_start, 1.0)
    falling = np.minimum(ground.plateau_end / periods, 1.0) * np.minimum(ground.displacement_start / periods, 1.0)
    return ground.soil_factor * rising * falling


def elastic_spectrum(periods: Array, acceleration: float, ground: Ground, damping_ratio: float = 0.05) -> Array:
    """Se, in the unit of ag. 3.2.2.2."""
    return acceleration * _shape(periods, ground, 1.0, 2.5 * damping_correction(damping_ratio))


def design_spectrum(periods: Array, acceleration: float, ground: Ground, behaviour: float, lower_bound: float) -> Array:
    """Sd, for the behaviour factor q and the lower bound beta. 3.2.2.5."""
    floor = lower_bound * (periods >= ground.plateau_end)
    return acceleration * np.maximum(_shape(periods, ground, 2 / 3, 2.5 / behaviour), floor)


def approximate_period(coefficient: float, height: float) -> float:
    """T1 = Ct*H^0.75. Eq 4.6."""
    return coefficient * math.pow(height, 0.75)


def longest_lateral_force_period(ground: Ground) -> float:
    """The longest first period for which the lateral force method may be used. 4.3.3.2.1."""
    return min(4 * ground.plateau_end, 2.0)


def mass_correction(period: float, ground: Ground, storeys: int) -> float:
    """lambda, the factor on the base shear of the lateral force method. 4.3.3.2.2."""
    return 0.85 if period <= 2 * ground.plateau_end and storeys > 2 else 1.0


def modal_correlation(periods: Array, damping_ratio: float = 0.05) -> Array:
    """The correlation rho of the complete quadratic combination, as (modes, modes)."""
    ratio, squared = periods[:, None] / periods, damping_ratio**2
    return 8 * squared * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * squared * ratio * (1 + ratio) ** 2)


def combined_peak(by_mode: Array, periods: Array) -> Array:
    """The peak of each response, from (responses, modes) by CQC. It tends to SRSS as the periods part. 4.3.3.3.2."""
    return np.sqrt(((by_mode @ modal_correlation(periods)) * by_mode).sum(axis=1))


def stability_coefficient(gravity: Array, design_drift: Array, shear: Array) -> Array:
    """theta, from the drift ratio q*de/h. Eq 4.28."""
    return gravity * design_drift / shear


def n2_displacement(period: float, elastic: float, at_yield: float, plateau_end: float) -> float:
    """dt* of the equivalent oscillator, from Se(T*) and Fy*/m* as accelerations. B.5."""
    displacement, reduction = elastic * (period / math.tau) ** 2, elastic / at_yield
    if period >= plateau_end or reduction <= 1:
        return displacement
    return displacement / reduction * (1 + (reduction - 1) * plateau_end / period)


def link_plastic_shear(section: ISection, steel: Steel) -> float:
    """Vp,link. Eq 6.14."""
    return steel.yield_stress / math.sqrt(3) * section.web_thickness * (section.depth - section.flange_thickness)


def link_plastic_moment(section: ISection, steel: Steel) -> float:
    """Mp,link, of the flanges alone. Eq 6.13."""
    flange = section.flange_width * section.flange_thickness
    return steel.yield_stress * flange * (section.depth - section.flange_thickness)


def link_length_bounds(moment_ratio: float) -> tuple[float, float]:
    """The e*Vp/Mp under which a link is short, and over which it is long, by its lesser end moment's share. 6.8.2."""
    return 0.8 * (1 + moment_ratio), 1.5 * (1 + moment_ratio)


def link_rotation_limit(length_ratio: float, moment_ratio: float) -> float:
    """The plastic rotation allowed in a link, from its e*Vp/Mp and the ratio of its end moments. 6.8.2."""
    return float(np.interp(length_ratio, link_length_bounds(moment_ratio), (0.08, 0.02)))


def longest_link_ratio(section: ISection, axial: float, shear: float) -> float:
    """The greatest e*Vp/Mp past N/Npl = 0.15. 6.8.2, recalled."""
    return 1.6 * min(1.0, 1.15 - 0.5 * axial * section.clear_web_area / (shear * section.area))
