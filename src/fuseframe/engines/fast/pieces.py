"""What the kernel's laws share. All are piecewise linear, and a piece is one straight segment of a law."""

import math

from numba import njit

from fuseframe.engines.fast.lanes import inlined

KIND, STIFFNESS, YIELD_DEFORMATION, OWN = range(4)  # a law's first parameters, and where those of its kind start

# f = intercept + tangent*d, for low <= d <= high, in the order (intercept, tangent, low, high).
Piece = tuple[float, float, float, float]


@njit(**inlined)
def mirrored(piece: Piece, sign: float) -> Piece:
    """The piece itself, or with a negative sign its image through the origin."""
    return piece if sign > 0 else (-piece[0], piece[1], -piece[3], -piece[2])


@njit(**inlined)
def sign_of(value: float) -> float:
    return math.copysign(1.0, value)
