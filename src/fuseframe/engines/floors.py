"""The matrices that depend only on the floors: masses, drifts and P-delta."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fuseframe.model.layout import Layout
from fuseframe.units import Array


class FloorMatrices(NamedTuple):
    masses: Array  # floor by floor, one on each column line
    floor_masses: Array
    floor_mean: Array  # (floors, masses)
    drift: Array  # (storeys, masses)
    geometric_stiffness: Array  # (masses, masses)


@lru_cache(maxsize=32)
def floor_matrices(layout: Layout) -> FloorMatrices:
    """The floor matrices of a layout. They are cached, so never write to them."""
    floor_masses, lines = np.array([floor.mass for floor in layout.floors]), len(layout.floors[0].nodes)
    masses = np.repeat(floor_masses, lines) / lines
    floor_mean = np.repeat(np.eye(len(floor_masses)) / lines, lines, axis=1)
    drift = np.diff(floor_mean, axis=0, prepend=0) / layout.storey_heights[:, None]
    # P-delta, as a spring of -P/h across each storey of each column line.
    sway = np.eye(len(masses)) - np.eye(len(masses), k=-lines)
    springs = np.repeat(-layout.storey_gravity / layout.storey_heights, lines) / lines
    return FloorMatrices(masses, floor_masses, floor_mean, drift, sway.T @ (springs[:, None] * sway))
