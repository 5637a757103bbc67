"""Tests of what unlabelled columns of numbers are, from their values."""

import numpy as np

from fuseframe.units import FOOT, GRAVITY, INCH, Array

# Between the units of a series and of its integral.
_LENGTHS = np.array([1.0, 0.01, 0.001, INCH, FOOT])
_CONVERSIONS = np.concatenate([GRAVITY / _LENGTHS, [1, 10, 100, 1000, 0.1, 0.01, 0.001]])
_SMOOTHER = 0.6
_ENOUGH = 20  # rows, for a pattern to be no accident


def rises(column: Array) -> bool:
    """Whether a column rises as time does, allowing for a few gaps or mistakes."""
    steps = np.diff(column)
    if len(steps) < 2:
        return False
    return bool((steps > 0).mean() >= 0.9 or ((steps >= 0).all() and (steps > 0).mean() > 0.05))


def is_axis(column: Array) -> bool:
    """Whether a column is long and rises strictly, which no ground motion does."""
    return len(column) >= _ENOUGH and bool((np.diff(column) > 0).all())


def is_counter(column: Array) -> bool:
    """Whether a column counts the rows."""
    return len(column) > 2 and bool((np.diff(column) == 1).all())


def runs_down(table: Array) -> bool:
    """Whether values follow one another down the columns more closely than along the rows."""
    return len(table) > 2 and _roughness(table.T) < _SMOOTHER * _roughness(table.ravel())


def runs_along(table: Array) -> bool:
    """Whether values follow one another along the rows more closely than down the columns."""
    return len(table) > 2 and _roughness(table.ravel()) < _SMOOTHER * _roughness(table.T)


def _roughness(values: Array) -> float:
    return float(np.mean(np.diff(values) ** 2))


def is_integral(column: Array, of: Array, time_step: float) -> bool:
    """Whether a column is the time integral of another, as velocity is of acceleration, in any usual units."""
    slope, mean = np.diff(column) / time_step, (of[1:] + of[:-1]) / 2
    if len(slope) < _ENOUGH or not slope.any() or not mean.any():
        return False
    ratio = slope @ mean / (mean @ mean)
    fits = np.sum((slope - ratio * mean) ** 2) < 0.2 * (slope @ slope)
    return bool(fits and (np.abs(ratio / _CONVERSIONS - 1) < 0.1).any())
