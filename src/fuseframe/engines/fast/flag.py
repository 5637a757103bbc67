"""A flag-shaped law in the kernel. Its memory is how far along the flag it has slid, with a sign."""

import math

from numba import njit

from fuseframe.engines.fast.lanes import compiled
from fuseframe.engines.fast.pieces import OWN, STIFFNESS, YIELD_DEFORMATION, Piece, mirrored, sign_of
from fuseframe.model.laws import Flag
from fuseframe.units import Array

_SLOPE, _RETURN = range(OWN, OWN + 2)  # the second is the deformation at which the lower branch meets the elastic line


def encode(law: Flag) -> tuple[float, ...]:
    """The law's row of parameters for the kernel."""
    law.validate()
    return (law.stiffness, law.activation / law.stiffness, law.slope, (law.activation - law.height) / law.stiffness)


@njit(**compiled)
def piece_at(law: Array, memory: Array, deformation: float) -> Piece:
    sign, slid = sign_of(memory[0]), abs(memory[0])
    stiffness, slope, opening, closing = law[STIFFNESS], law[_SLOPE], law[YIELD_DEFORMATION], law[_RETURN]
    along, lost = sign * deformation, stiffness - slope
    if along > opening + slid:
        piece = lost * opening, slope, opening + slid, math.inf
    elif along < -opening:
        piece = -lost * opening, slope, -math.inf, -opening
    elif slid == 0:
        piece = 0.0, stiffness, -opening, opening
    elif along >= closing + slid:
        piece = -lost * slid, stiffness, closing + slid, opening + slid
    elif along > closing:
        piece = lost * closing, slope, closing, closing + slid
    else:
        piece = 0.0, stiffness, -opening, closing
    return mirrored(piece, sign)


@njit(**compiled)
def commit(law: Array, memory: Array, deformation: float, inelastic: float) -> tuple[float, float]:
    sign, along, opening, closing = sign_of(deformation), abs(deformation), law[YIELD_DEFORMATION], law[_RETURN]
    slid = max(min(sign * memory[0], along - closing), along - opening, 0.0)
    memory[0] = sign * slid
    inner, outer = sign * (closing + slid if slid else -opening), sign * (opening + slid)
    return law[STIFFNESS] * (min(inner, outer) - inelastic), law[STIFFNESS] * (max(inner, outer) - inelastic)
