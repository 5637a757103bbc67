"""Spring laws inside the kernel.

A law is a row of parameters, whose first three are its kind, its elastic stiffness and its yield force, and a row of
memory for each lane. To add one, give it a branch in `encode`, `respond` and `commit`.
"""

import math

from numba import njit

from fuseframe.engines.fast.lanes import inlined
from fuseframe.model.laws import Law
from fuseframe.units import Array

KIND, STIFFNESS, YIELD_FORCE = range(3)
PARAMETERS = 4
MEMORY = 1

_BILINEAR = 1.0
_HARDENING = 3  # its parameter
_PLASTIC = 0  # its memory


def encode(law: Law) -> tuple[float, ...]:
    return (_BILINEAR, law.stiffness, law.yield_force, law.hardening)


@njit(**inlined)
def respond(law: Array, memory: Array, deformation: float) -> tuple[float, float]:
    """Force and tangent at a trial deformation, reached directly from the last committed state."""
    if law[KIND] == _BILINEAR:
        return _bilinear_response(law, memory[_PLASTIC], deformation)
    return math.nan, math.nan


@njit(**inlined)
def commit(law: Array, memory: Array, deformation: float, force: float) -> tuple[float, float]:
    """Remember a converged state. Returns the range of force within which q will now stay constant."""
    if law[KIND] == _BILINEAR:
        memory[_PLASTIC] = deformation - force / law[STIFFNESS]
        centre = law[_HARDENING] * memory[_PLASTIC]
        return centre - law[YIELD_FORCE], centre + law[YIELD_FORCE]
    return math.nan, math.nan


@njit(**inlined)
def _bilinear_response(law: Array, plastic: float, deformation: float) -> tuple[float, float]:
    stiffness, hardening = law[STIFFNESS], law[_HARDENING]
    force = stiffness * (deformation - plastic)
    from_centre = force - hardening * plastic
    excess = abs(from_centre) - law[YIELD_FORCE]
    if excess <= 0:
        return force, stiffness
    softening = stiffness / (stiffness + hardening)
    return force - math.copysign(excess * softening, from_centre), hardening * softening
