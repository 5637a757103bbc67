"""A pinched law in the kernel. Each side is worked in its own direction, in which its forces are positive."""

import math

from numba import njit

from fuseframe.engines.fast.lanes import inlined
from fuseframe.engines.fast.pieces import OWN, STIFFNESS, YIELD_DEFORMATION, Piece, mirrored, sign_of
from fuseframe.model.laws import Pinched, Points
from fuseframe.units import Array

_PINCH_DEFORMATION, _PINCH_FORCE, _BACKBONES = range(OWN, OWN + 3)
_CORNERS = 4  # of each backbone, tension first
_MOVED = 1e-8  # a change of q, in yield deformations, that is more than round-off

# q; then for each side the furthest deformation yet, and the one at which its reloading left zero force.
_INELASTIC, _FURTHEST, _RELEASE = 0, 1, 3

Point = tuple[float, float]


def encode(law: Pinched) -> tuple[float, ...]:
    """The law's row of parameters for the kernel."""
    law.validate()
    backbones = (*_encode_backbone(law.tension), *_encode_backbone(law.compression))
    return (law.stiffness, law.tension[0][0], law.pinch_deformation, law.pinch_force, *backbones)


def _encode_backbone(points: Points) -> list[float]:
    level = [(math.inf, points[-1][1])] * (_CORNERS - len(points))
    return [value for point in (*points, *level) for value in point]


@njit(**inlined)
def piece_at(law: Array, memory: Array, deformation: float) -> Piece:
    sign = sign_of(deformation - memory[_INELASTIC])
    side, along, inelastic = int(sign < 0), sign * deformation, sign * memory[_INELASTIC]
    knee, release, pinch, peak = _reloading(law, memory, side, inelastic)
    if along <= knee[0]:
        piece = -law[STIFFNESS] * inelastic, law[STIFFNESS], inelastic, knee[0]
    elif along <= peak[0]:
        # From points that stay put, so that the tangent keeps its last bit and the solver its factors.
        intercept, tangent, low, high = _between((release, 0.0), pinch) if along <= pinch[0] else _between(pinch, peak)
        piece = intercept, tangent, max(low, knee[0]), high
    else:
        intercept, tangent, low, high = _backbone_piece(law, side, along)
        piece = intercept, tangent, max(low, peak[0]), high
    return mirrored(piece, sign)


@njit(**inlined)
def commit(law: Array, memory: Array, deformation: float, inelastic: float) -> tuple[float, float]:
    """Remember a converged state, and return the elastic range of force.

    After first yield that range ends at zero force, because a change of sign must be remembered.
    """
    sign = sign_of(deformation - inelastic)
    side = int(sign < 0)
    is_on_path = abs(inelastic - memory[_INELASTIC]) > _MOVED * law[YIELD_DEFORMATION]
    memory[_INELASTIC], memory[_RELEASE + 1 - side] = inelastic, -sign * inelastic
    memory[_FURTHEST + side] = max(memory[_FURTHEST + side], sign * deformation)
    pulled, pushed = _corner(law, 0, 0), _corner(law, 1, 0)
    if memory[_FURTHEST] <= pulled[0] and memory[_FURTHEST + 1] <= pushed[0]:
        return -pushed[1], pulled[1]
    if is_on_path:
        limit = law[STIFFNESS] * (deformation - inelastic)
    else:
        limit = sign * _reloading(law, memory, side, sign * inelastic)[0][1]
    return min(limit, 0.0), max(limit, 0.0)


@njit(**inlined)
def _reloading(law: Array, memory: Array, side: int, inelastic: float) -> tuple[Point, float, Point, Point]:
    """The reloading path: where the elastic line meets it, its deformation at zero force, its pinch and its peak."""
    flexibility, release = 1 / law[STIFFNESS], min(memory[_RELEASE + side], inelastic)
    furthest = max(memory[_FURTHEST + side], _corner(law, side, 0)[0])
    intercept, tangent, _, _ = _backbone_piece(law, side, furthest)
    peak = furthest, intercept + tangent * furthest
    force = law[_PINCH_FORCE] * peak[1]
    pinch = release + law[_PINCH_DEFORMATION] * (furthest - (peak[1] - force) * flexibility - release), force
    at_pinch, at_peak = pinch[0] - force * flexibility, furthest - peak[1] * flexibility  # their values of q
    if inelastic < at_pinch:
        force *= (inelastic - release) / (at_pinch - release)
        return (inelastic + force * flexibility, force), release, pinch, peak
    if inelastic >= at_peak:
        return peak, release, pinch, peak
    force += (peak[1] - force) * (inelastic - at_pinch) / (at_peak - at_pinch)
    return (inelastic + force * flexibility, force), release, pinch, peak


@njit(**inlined)
def _backbone_piece(law: Array, side: int, along: float) -> Piece:
    """The backbone's piece at a deformation beyond its first corner."""
    for corner in range(1, _CORNERS):
        if along <= _corner(law, side, corner)[0]:
            return _between(_corner(law, side, corner - 1), _corner(law, side, corner))
    deformation, force = _corner(law, side, _CORNERS - 1)
    return force, 0.0, deformation, math.inf


@njit(**inlined)
def _corner(law: Array, side: int, corner: int) -> Point:
    first = _BACKBONES + 2 * (_CORNERS * side + corner)
    return law[first], law[first + 1]


@njit(**inlined)
def _between(start: Point, end: Point) -> Piece:
    tangent = (end[1] - start[1]) / (end[0] - start[0])
    return start[1] - tangent * start[0], tangent, start[0], end[0]
