"""Gaussian elimination with row pivoting, on the leading block of a matrix. Most blocks are too small for LAPACK."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fuseframe.engines.fast.lanes import LANES, inlined, load, store, unsigned
from fuseframe.units import Array

_SINGULAR = 1e-30  # stands for a pivot of zero, so that a mechanism shows as a huge step along itself
_PREFERENCE = 4.0  # a pivot gives way only to one this many times its size


@njit(**inlined)
def factorise(upper: Array, lower: Array, swaps: NDArray[np.int64], size: int) -> int:
    """Factorise the matrix in `upper` as LU, in place, and return the sign of its determinant.

    U is left with its pivots inverted. The rows of `upper` are padded to whole vectors, and L is kept apart in `lower`,
    so that they can be reduced a vector at a time.
    """
    sign, used = 1, (size + LANES - 1) // LANES
    for pivot in range(size):
        best = pivot
        for row in range(pivot + 1, size):
            if abs(upper[unsigned(row), pivot]) > _PREFERENCE * abs(upper[unsigned(best), pivot]):
                best = row
        swaps[pivot] = best
        if best != pivot:
            sign = -sign
            for column in range(size):
                upper[pivot, column], upper[best, column] = upper[best, column], upper[pivot, column]
                lower[pivot, column], lower[best, column] = lower[best, column], lower[pivot, column]
        if upper[pivot, pivot] < 0:
            sign = -sign
        inverse = 1 / (upper[pivot, pivot] if upper[pivot, pivot] != 0 else _SINGULAR)
        for row in range(pivot + 1, size):
            lower[unsigned(row), pivot] = upper[unsigned(row), pivot] * inverse
        for block in range((pivot + 1) // LANES, used):
            top = load(upper[pivot], block)
            for row in range(pivot + 1, size):
                store(upper[row], block, load(upper[row], block) - lower[unsigned(row), pivot] * top)
        upper[pivot, pivot] = inverse
    return sign


@njit(**inlined)
def substitute(upper: Array, lower: Array, swaps: NDArray[np.int64], vector: Array, size: int) -> None:
    """Replace a right-hand side by the solution."""
    for row in range(size):
        value, vector[swaps[row]] = vector[swaps[row]], vector[row]
        for column in range(row):
            value -= lower[row, column] * vector[column]
        vector[row] = value
    for row in range(size - 1, -1, -1):
        value = vector[row]
        for column in range(size - 1, row, -1):
            value -= upper[unsigned(row), unsigned(column)] * vector[unsigned(column)]
        vector[row] = value * upper[row, row]
