"""A bilinear law in the kernel, alone or as the core of a slack one."""

import math

from numba import njit

from fuseframe.engines.fast.lanes import inlined
from fuseframe.engines.fast.pieces import OWN, STIFFNESS, YIELD_DEFORMATION, Piece
from fuseframe.model.laws import Bearing, Bilinear, Slack
from fuseframe.units import Array

_YIELD_FORCE, _HARDENING, _TANGENT, _CORE_SLOPE = range(OWN, OWN + 4)
_TENSION, _COMPRESSION = OWN + 4, OWN + 10  # where each bearing's parameters start
_GAP, _CONTACT, _PER_CONTACT, _SLOPE, _KNEE, _SPENT = range(6)
_ABSENT = (math.inf, 1.0, 1.0, 0.0, 0.0, math.inf)

_PLASTIC, _TENSION_SET, _COMPRESSION_SET = range(3)  # the core's inelastic deformation, and what each gap has gained


def encode(law: Bilinear | Slack) -> tuple[float, ...]:
    """The law's row of parameters for the kernel."""
    if isinstance(law, Slack):
        return (*encode(law.core), *_encode_bearing(law.tension), *_encode_bearing(law.compression))
    stiffness, force, hardening = law
    return (stiffness, force / stiffness, force, hardening, law.tangent_ratio * stiffness, hardening / stiffness)


def _encode_bearing(bearing: Bearing) -> tuple[float, ...]:
    if not bearing.yield_force:
        return _ABSENT
    slope = bearing.tangent_ratio * bearing.stiffness
    return (bearing.gap, bearing.stiffness, 1 / bearing.stiffness, slope, bearing.yield_deformation, bearing.spent_at)


@njit(**inlined)
def piece_at(law: Array, memory: Array, deformation: float, is_slack: bool) -> Piece:
    """The straight piece that holds a deformation: the core's, plus those of any bearings."""
    intercept, tangent, low, high = _core_piece(law, memory[_PLASTIC], deformation)
    if is_slack:
        pulled = _bearing_piece(law, _TENSION, memory[_TENSION_SET], deformation)
        pushed = _bearing_piece(law, _COMPRESSION, memory[_COMPRESSION_SET], -deformation)
        intercept, tangent = intercept + pulled[0] - pushed[0], tangent + pulled[1] + pushed[1]
        low, high = max(low, pulled[2], -pushed[3]), min(high, pulled[3], -pushed[2])
    return intercept, tangent, low, high


@njit(**inlined)
def commit(law: Array, memory: Array, deformation: float, inelastic: float, is_slack: bool) -> tuple[float, float]:
    """Remember a converged state, and return the elastic range of force. It is empty while a bearing is in contact."""
    pull_gap = push_gap = math.inf
    if is_slack:
        pull_gap = _commit_bearing(law, _TENSION, memory, _TENSION_SET, deformation)
        push_gap = _commit_bearing(law, _COMPRESSION, memory, _COMPRESSION_SET, -deformation)
        if deformation > pull_gap or -deformation > push_gap:
            intercept, tangent, _, _ = _core_piece(law, memory[_PLASTIC], deformation)
            if tangent != law[STIFFNESS]:
                memory[_PLASTIC] = deformation - (intercept + tangent * deformation) / law[STIFFNESS]
            return math.inf, -math.inf
    memory[_PLASTIC] = inelastic
    centre = law[_HARDENING] * inelastic
    return (
        max(centre - law[_YIELD_FORCE], -law[STIFFNESS] * (push_gap + inelastic)),
        min(centre + law[_YIELD_FORCE], law[STIFFNESS] * (pull_gap - inelastic)),
    )


@njit(**inlined)
def _core_piece(law: Array, plastic: float, deformation: float) -> Piece:
    centre = plastic + law[_CORE_SLOPE] * plastic
    low, high = centre - law[YIELD_DEFORMATION], centre + law[YIELD_DEFORMATION]
    intercept = law[_YIELD_FORCE] - law[_TANGENT] * law[YIELD_DEFORMATION]
    if deformation > high:
        return intercept, law[_TANGENT], high, math.inf
    if deformation < low:
        return -intercept, law[_TANGENT], -math.inf, low
    return -law[STIFFNESS] * plastic, law[STIFFNESS], low, high


@njit(**inlined)
def _bearing_piece(law: Array, first: int, gained: float, closing: float) -> Piece:
    """A bearing's piece, with deformation and force positive in the direction that closes it."""
    gap, contact, slope = law[first + _GAP] + gained, law[first + _CONTACT], law[first + _SLOPE]
    if closing <= gap:
        return 0.0, 0.0, -math.inf, gap
    knee = law[first + _KNEE] + gained * contact / (contact - slope)
    if closing <= knee:
        return -contact * gap, contact, gap, knee
    if closing <= law[first + _SPENT]:
        return contact * (knee - gap) - slope * knee, slope, knee, law[first + _SPENT]
    return 0.0, 0.0, law[first + _SPENT], math.inf


@njit(**inlined)
def _commit_bearing(law: Array, first: int, memory: Array, place: int, closing: float) -> float:
    """Add what a bearing has yielded to its gap. Returns the gap, which is infinite once it has lost all strength."""
    if closing >= law[first + _SPENT]:
        memory[place] = math.inf
    elif closing > law[first + _KNEE]:
        gained = (closing - law[first + _KNEE]) * (1 - law[first + _SLOPE] * law[first + _PER_CONTACT])
        memory[place] = max(memory[place], gained)
    return float(law[first + _GAP] + memory[place])
