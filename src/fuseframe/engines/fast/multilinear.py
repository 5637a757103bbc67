"""A multilinear law in the kernel: elastoplastic parts in parallel. Its memory is how far each has slipped."""

import math

from numba import njit

from fuseframe.engines.fast.lanes import compiled
from fuseframe.engines.fast.pieces import OWN, STIFFNESS, Piece
from fuseframe.model.laws import Multilinear
from fuseframe.units import Array

_PARTS = 3  # each has a stiffness and a yield deformation


def encode(law: Multilinear) -> tuple[float, ...]:
    """The law's row of parameters for the kernel."""
    law.validate()
    parts = [*law.parts, *[(0.0, math.inf)] * _PARTS][:_PARTS]
    return (law.stiffness, law.points[0][0], *(value for part in parts for value in part))


@njit(**compiled)
def piece_at(law: Array, memory: Array, deformation: float) -> Piece:
    intercept, tangent, low, high = 0.0, law[STIFFNESS], -math.inf, math.inf
    for part in range(_PARTS):
        stiffness, reach, slip = law[OWN + 2 * part], law[OWN + 2 * part + 1], memory[part]
        if deformation > slip + reach:
            intercept, tangent, low = intercept + stiffness * reach, tangent - stiffness, max(low, slip + reach)
        elif deformation < slip - reach:
            intercept, tangent, high = intercept - stiffness * reach, tangent - stiffness, min(high, slip - reach)
        else:
            intercept, low, high = intercept - stiffness * slip, max(low, slip - reach), min(high, slip + reach)
    return intercept, tangent, low, high


@njit(**compiled)
def commit(law: Array, memory: Array, deformation: float, inelastic: float) -> tuple[float, float]:
    low, high = -math.inf, math.inf
    for part in range(_PARTS):
        reach = law[OWN + 2 * part + 1]
        slip = memory[part] = min(max(memory[part], deformation - reach), deformation + reach)
        low, high = max(low, slip - reach), min(high, slip + reach)
    return law[STIFFNESS] * (low - inelastic), law[STIFFNESS] * (high - inelastic)
