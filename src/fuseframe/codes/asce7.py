"""ASCE 7-16: the design spectrum, equivalent lateral forces, drift, stability and irregularity."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fuseframe.codes.terms import Combination, SystemCoefficients
from fuseframe.units import FOOT, Array

RiskCategory: TypeAlias = Literal["I", "II", "III", "IV"]

LEAST_SD1_NEAR_FAULT = 0.32  # where S1 is 0.6, on rock with Fv = 0.8
WEAK_STOREY_SHARE = 0.8  # of the strength of the storey above. Table 12.3-2, type 5a


class SiteParameters(NamedTuple):
    sds: float
    sd1: float
    s1: float
    long_period: float  # TL
    risk_category: RiskCategory


GRAVITY_COMBINATIONS = (Combination("1.4D", 1.4, 0.0), Combination("1.2D + 1.6L", 1.2, 1.6))


def seismic_combinations(sds: float, live_factor: float) -> tuple[Combination, Combination]:
    """The gravity loads that go with E, its vertical effect included. 2.3.6."""
    return Combination("heavy", 1.2 + 0.2 * sds, live_factor), Combination("light", 0.9 - 0.2 * sds, 0.0)


def design_spectrum(periods: Array, sds: float, sd1: float, long_period: float) -> Array:
    """Sa in g. 11.4.6."""
    plateau_start = 0.2 * sd1 / sds
    periods = np.maximum(periods, 1e-12)
    rising = sds * np.minimum(1.0, 0.4 + 0.6 * periods / plateau_start)
    return np.minimum(rising, sd1 / periods * np.minimum(1.0, long_period / periods))


def importance_factor(risk_category: RiskCategory) -> float:
    """Ie. Table 1.5-2."""
    return {"I": 1.0, "II": 1.0, "III": 1.25, "IV": 1.5}[risk_category]


def design_category(site: SiteParameters) -> str:
    """The seismic design category. 11.6."""
    essential = site.risk_category == "IV"
    if site.s1 >= 0.75:
        return "F" if essential else "E"
    band = max(
        sum(site.sds >= limit for limit in (0.167, 0.33, 0.50)), sum(site.sd1 >= limit for limit in (0.067, 0.133, 0.2))
    )
    return ("ACDD" if essential else "ABCD")[band]


def default_redundancy(category: str) -> float:
    """rho, for a layout that is not shown to earn 1.0. 12.3.4."""
    return 1.3 if category in "DEF" else 1.0


def period_cap(system: SystemCoefficients, height: float, sd1: float) -> float:
    """Cu*Ta. 12.8.2 and Table 12.8-1."""
    approximate = system.period_coefficient * (height / FOOT) ** system.period_exponent
    return float(np.interp(sd1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)) * approximate)


def response_coefficient(
    site: SiteParameters, system: SystemCoefficients, period: float, *, for_drift: bool = False
) -> float:
    """Cs. 12.8.1.1. Forces for drift drop the minimum of Eq 12.8-5, but not that of Eq 12.8-6 (12.8.6.1)."""
    importance = importance_factor(site.risk_category)
    reduction = system.response_modification / importance
    coefficient = min(site.sds, site.sd1 / period * min(1.0, site.long_period / period)) / reduction
    if not for_drift:
        coefficient = max(coefficient, 0.044 * site.sds * importance, 0.01)
    if site.s1 >= 0.6:
        coefficient = max(coefficient, 0.5 * site.s1 / reduction)
    return coefficient


def distribution_exponent(period: float) -> float:
    """k. 12.8.3."""
    return min(2.0, max(1.0, 0.75 + period / 2))


def vertical_distribution(weights: Array, heights: Array, exponent: float) -> Array:
    """Cvx. Eq 12.8-12."""
    shares: Array = weights * heights**exponent
    return shares / float(shares.sum())


def drift_limit(risk_category: RiskCategory) -> float:
    """The allowable drift ratio of "all other structures". Table 12.12-1."""
    return {"I": 0.02, "II": 0.02, "III": 0.015, "IV": 0.01}[risk_category]


def stability_coefficient(gravity: Array, elastic_drift: Array, shear: Array) -> Array:
    """theta, from the elastic drift ratio under `shear`. Eq 12.8-16, in which Cd and Ie cancel."""
    return gravity * elastic_drift / shear


def stability_limit(system: SystemCoefficients, shear_ratio: Array) -> Array:
    """theta_max, where `shear_ratio` is beta: storey shear over storey strength. Eq 12.8-17."""
    return np.minimum(0.5 / (np.minimum(shear_ratio, 1.0) * system.deflection_amplification), 0.25)


def p_delta_amplifier(stability: Array) -> Array:
    """1/(1 - theta) past 0.10. 12.8.7. It stops growing at 0.5, twice the highest theta that can pass."""
    return np.where(stability > 0.10, 1 / (1 - np.minimum(stability, 0.5)), 1.0)


def soft_storey_stiffness(stiffness: Array, *, extreme: bool) -> Array:
    """The stiffness under which each storey is soft. Table 12.3-2, types 1a and 1b."""
    of_next, of_three = (0.6, 0.7) if extreme else (0.7, 0.8)
    least = of_next * np.append(stiffness[1:], 0.0)
    least[:-3] = np.maximum(least[:-3], of_three * (stiffness[1:-2] + stiffness[2:-1] + stiffness[3:]) / 3)
    return least


def weak_storey_strength(strength: Array, *, extreme: bool) -> Array:
    """The strength under which each storey is weak. Table 12.3-2, types 5a and 5b."""
    return (0.65 if extreme else WEAK_STOREY_SHARE) * np.append(strength[1:], 0.0)
