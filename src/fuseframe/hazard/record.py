"""A recorded or generated ground motion, and the form in which the engines take it."""

import hashlib
import math
from dataclasses import dataclass

import numpy as np

from fuseframe.units import Array


@dataclass(frozen=True, eq=False)
class Record:
    """One component of a ground motion, with its time step in s and its accelerations in m/s2."""

    name: str
    station: str
    time_step: float
    acceleration: Array  # m/s2
    vertical: bool = False

    def digest(self) -> str:
        """A hash of the samples and the time step, which is the same for any copy."""
        return hashlib.sha256(np.append(self.acceleration, self.time_step).astype("<f8").tobytes()).hexdigest()


@dataclass(frozen=True, eq=False)
class Motion:
    """The ground motion of one analysis. The frame starts at rest, and step k ends under `scale * acceleration[k]`."""

    time_step: float
    acceleration: Array
    scale: float = 1.0
    substeps: int = 1  # steps to each sample of the record

    def scaled(self, factor: float) -> "Motion":
        """The motion multiplied by a factor. It shares this one's samples."""
        return Motion(self.time_step, self.acceleration, self.scale * factor, self.substeps)


def subdivide(samples: Array, parts: int) -> Array:
    """Linear interpolation at `parts` points a sample, rising from zero before the first."""
    if parts == 1:
        return samples
    times = np.arange(1, len(samples) * parts + 1) / parts
    return np.interp(times, np.arange(len(samples) + 1), np.append(0.0, samples))


def motion_of(record: Record, longest_step: float, free_vibration: float) -> Motion:
    """The record with a quiet tail, its step divided until it is no longer than `longest_step`."""
    parts = max(1, math.ceil(record.time_step / longest_step - 1e-9))
    samples = np.append(record.acceleration, np.zeros(math.ceil(free_vibration / record.time_step)))
    return Motion(record.time_step / parts, subdivide(samples, parts), substeps=parts)
