"""Measures of a ground motion's strength and length."""

import numpy as np

from fuseframe.hazard.record import Record
from fuseframe.units import Array


def _integral(values: Array, time_step: float) -> Array:
    return np.append(0.0, np.cumsum(values[1:] + values[:-1]) * time_step / 2)


def velocity(record: Record) -> Array:
    """The ground velocity in m/s: from rest, by the trapezoidal rule, with no filter."""
    return _integral(record.acceleration, record.time_step)


def significant_duration(record: Record) -> float:
    """D5-95: the time from 5 to 95 % of the Arias intensity."""
    energy = _integral((record.acceleration / np.abs(record.acceleration).max()) ** 2, 1.0)
    start, end = np.interp([0.05 * energy[-1], 0.95 * energy[-1]], energy, np.arange(len(energy)))
    return float(end - start) * record.time_step
