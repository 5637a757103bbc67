"""Performance-based plastic design: the base shear from an energy balance, and its distribution.

Equation numbers are those of Mushtaq (2019), chapter 7.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fuseframe.problem.problem import Problem
from fuseframe.sizing.description import Mechanism
from fuseframe.units import GRAVITY, Array

_CORNER_PERIOD = 0.57


def distribution_exponent(period: float) -> float:
    """The exponent of the shear distribution, for that period in seconds."""
    return 0.75 * period**-0.2


def shear_distribution(weights: Array, heights: Array, exponent: float) -> Array:
    """beta: each storey's shear over the top storey's. Eq 7.3, summed from the storey up."""
    moments_above = np.cumsum((weights * heights)[::-1])[::-1]
    return (moments_above / moments_above[-1]) ** exponent


def force_shares(distribution: Array) -> Array:
    """C: each floor's force over the base shear. Eq 7.2."""
    return -np.diff(distribution, append=0.0) / distribution[0]


def ductility_reduction(ductility: float, period: float) -> float:
    """R_mu of Newmark and Hall."""
    equal_energy = math.sqrt(2 * ductility - 1)
    if period < _CORNER_PERIOD / 10:
        return 1.0
    if period < _CORNER_PERIOD / 4:
        return equal_energy * math.pow(_CORNER_PERIOD / (4 * period), 2.513 * math.log10(1 / equal_energy))
    return max(equal_energy, ductility * min(1.0, period / _CORNER_PERIOD))


def energy_factor(ductility: float, period: float) -> float:
    """gamma, the energy modification factor. Eq 7.5."""
    return (2 * ductility - 1) / ductility_reduction(ductility, period) ** 2


def plastic_work_factor(force_height: float, plastic_drift: float, period: float) -> float:
    """alpha, the dimensionless plastic work, where `force_height` is sum(C_i*h_i). Eq 7.9."""
    return force_height * plastic_drift * 8 * math.pi**2 / (period**2 * GRAVITY)


def base_shear_ratio(alpha: float, gamma: float, spectral_acceleration: float) -> float:
    """V/W. Eq 7.8."""
    return (-alpha + math.sqrt(alpha**2 + 4 * gamma * spectral_acceleration**2)) / 2


@dataclass(frozen=True)
class EnergyBalance:
    """PBPD's energy balance for one target at one hazard level.

    Attributes:
        level: The hazard level's name.
        target: "drift", "rotation" or "stroke".
        sa_g: The spectral acceleration, in g.
        yield_drift: The drift ratio at yield.
        target_drift: The drift ratio at the target.
        ductility: The second over the first.
        ductility_reduction: R_mu.
        gamma: The energy modification factor.
        alpha: The dimensionless plastic work.
        v_over_w: The base shear over the seismic weight.
    """

    level: str
    target: str
    sa_g: float
    yield_drift: float
    target_drift: float
    ductility: float
    ductility_reduction: float
    gamma: float
    alpha: float
    v_over_w: float


def energy_balance(
    level: str,
    target: str,
    sa_g: float,
    period: float,
    force_height: float,
    yield_drift: float,
    target_drift: float,
    loop_area_ratio: float = 1.0,
) -> EnergyBalance:
    """The base shear at which the frame's work up to a target drift equals the earthquake's energy."""
    # A target below the yield drift asks for an elastic frame: V/W is then Sa.
    yield_drift = min(yield_drift, target_drift)
    ductility = target_drift / yield_drift
    gamma = energy_factor(ductility, period)
    alpha = loop_area_ratio * plastic_work_factor(force_height, target_drift - yield_drift, period)
    reduction, ratio = ductility_reduction(ductility, period), base_shear_ratio(alpha, gamma, sa_g)
    return EnergyBalance(level, target, sa_g, yield_drift, target_drift, ductility, reduction, gamma, alpha, ratio)


@dataclass(frozen=True)
class PbpdForces:
    """PBPD's lateral forces on one frame, with the torsion factor."""

    period: float
    balances: tuple[EnergyBalance, ...]
    governing: EnergyBalance
    force_height: float
    distribution: Array
    strength_distribution: Array  # the same, unless the problem asks for another
    storey_forces: Array
    p_delta_forces: Array

    @property
    def base_shear(self) -> float:
        return float(self.storey_forces.sum())


def pbpd_forces(
    problem: Problem,
    period: float,
    yield_drift: float,
    kinematic_ratio: float,
    loop_area_ratio: float = 1.0,
    stroke_drifts: Mapping[str, float] | None = None,
    racks: bool = True,
    measure: str = "stroke",
) -> PbpdForces:
    """PBPD's forces for the target that needs the greatest base shear.

    `kinematic_ratio` is the fuse rotation per unit of plastic drift. Pinched loops scale alpha by their area.
    `stroke_drifts` are the drifts at which the fuses reach a limit on their `measure`, by level. Unless the frame
    `racks`, its floors move as one on the first storey, and their forces follow their weights.
    """
    problem.require_spectrum(period)
    weights, heights = problem.building.frame_weights, problem.building.floor_heights
    heights = heights if racks else np.full(len(heights), heights[0])
    distribution = shear_distribution(weights, heights, distribution_exponent(period) if racks else 1.0)
    shares = force_shares(distribution)
    force_height = float(shares @ heights)
    sa_g = float(problem.site.design_spectrum(period))
    balances = tuple(
        energy_balance(
            name, target, level.scale * sa_g, period, force_height, yield_drift, target_drift, loop_area_ratio
        )
        for name, level in problem.targets.items()
        for target, target_drift in (
            ("drift", level.drift),
            ("rotation", level.rotation and yield_drift + level.rotation / kinematic_ratio),
            (measure, (stroke_drifts or {}).get(name)),
        )
        if target_drift
    )
    governing = max(balances, key=lambda balance: balance.v_over_w)
    base_shear = governing.v_over_w * weights.sum() * problem.building.torsion_factor
    strengths = {
        "pbpd": distribution,
        "triangular": shear_distribution(weights, heights, exponent=1.0),
        "equal": heights[-1] / np.array(problem.building.storey_height),
    }[problem.design.distribution]
    p_delta = weights * governing.target_drift
    return PbpdForces(period, balances, governing, force_height, distribution, strengths, shares * base_shear, p_delta)


def strengths_by_virtual_work(forces: PbpdForces, sways: Array, mechanism: Mechanism, other_work: float = 0.0) -> Array:
    """The fuse strengths whose plastic work balances that of the forces.

    `sways` and `other_work` are per unit of plastic drift. The second is the work of gravity, less that of any hinges
    outside the fuses.
    """
    work = float((forces.storey_forces + forces.p_delta_forces) @ np.cumsum(sways)) + other_work
    # Storey shears follow the distribution, so a taller storey needs a stronger fuse for the same beta.
    pattern = forces.strength_distribution
    return max(work, 0.0) / float(pattern @ sways) * pattern * mechanism.fuse_force_ratios
