"""The peaks that are tracked at every step, on all lanes at once: those of floors and springs."""

from typing import Any

import numpy as np
from numba import njit

from fuseframe.engines.fast.lanes import broadcast, exceeds, inlined, load, magnitude, maximum, update
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.engines.fast.pieces import STIFFNESS
from fuseframe.engines.fast.state import FloorState, Log, ModeState, SpringState
from fuseframe.model.frame import COLLAPSE_DRIFT


@njit(**inlined)
def track_drifts(frame: Matrices, floors: FloorState, log: Log, step: int) -> int:
    """Raise the peak drifts. Returns a bit for each lane that has collapsed, or whose state is no longer a number."""
    largest = broadcast(np.float32(0))
    for storey in range(len(frame.drift)):
        drift = broadcast(frame.gravity_drift[storey])
        for mode in range(len(frame.damping)):
            drift = drift + frame.drift[storey, mode] * load(log.steps[mode], step)
        _raise(floors.peak_drift, storey, magnitude(drift))
        largest = maximum(largest, magnitude(drift))  # a NaN in any mode is in the last drift too
    return int(exceeds(largest, COLLAPSE_DRIFT))


@njit(**inlined)
def track_accelerations(frame: Matrices, modes: ModeState, floors: FloorState, ground: Any) -> None:
    """Raise the floors' peak total accelerations, if the model tracks them."""
    for floor in range(len(frame.floor_shapes)):
        acceleration = ground
        for mode in range(len(frame.damping)):
            acceleration = acceleration + frame.floor_shapes[floor, mode] * load(modes.acceleration, mode)
        _raise(floors.peak_acceleration, floor, magnitude(acceleration))


@njit(**inlined)
def track_forces(springs: SpringState) -> None:
    """Raise the springs' peak forces."""
    for spring in range(len(springs.force)):
        _raise(springs.peak_force, spring, magnitude(load(springs.force, spring)))


@njit(**inlined)
def track_demands(frame: Matrices, springs: SpringState) -> int:
    """Raise the springs' peak demands. Returns a bit for each lane in which a spring has failed."""
    excess = broadcast(0.0)
    for spring in range(len(frame.coupling)):
        demand = load(springs.inelastic, spring)
        for place in range(2):
            if frame.partner_factors[spring, place]:
                partner = load(springs.inelastic, frame.partners[spring, place])
                demand = demand + frame.partner_factors[spring, place] * partner
        _raise(springs.peak_demand, spring, magnitude(demand))
        excess = maximum(magnitude(demand) - frame.failure[spring], excess)
    return int(exceeds(excess, 0.0))


@njit(**inlined)
def track_strokes(frame: Matrices, springs: SpringState) -> int:
    """As `track_demands`, for the springs whose demand is a stroke, which changes in an elastic step too."""
    failed = 0
    for place in range(len(frame.strokes)):
        spring = frame.strokes[place]
        stroke = magnitude(deformation_of(frame, springs, spring))
        _raise(springs.peak_demand, spring, stroke)
        failed |= exceeds(stroke, frame.failure[spring])
    return failed


@njit(**inlined)
def deformation_of(frame: Matrices, springs: SpringState, spring: int) -> Any:
    """A spring's deformation d, in all lanes."""
    return load(springs.inelastic, spring) + load(springs.force, spring) * (1 / frame.laws[spring, STIFFNESS])


@njit(**inlined)
def _raise(peaks: Any, row: int, value: Any) -> None:
    update(peaks, row, maximum(value, load(peaks, row)))
