"""Newmark's average-acceleration step, on all lanes at once. The equations are in `matrices`."""

from typing import Any

from numba import njit

from fuseframe.engines.fast.lanes import broadcast, compiled, exceeds, inlined, load, magnitude, maximum, store
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.engines.fast.state import ModeState, SpringState


@njit(**inlined)
def advance_modes(frame: Matrices, modes: ModeState, ground: Any) -> None:
    """Advance the modal coordinates by one time step, with q held constant."""
    rate = load(modes.rate, 0)
    for mode in range(len(frame.damping)):
        displacement, velocity = load(modes.displacement, mode), load(modes.velocity, mode)
        acceleration = load(modes.acceleration, mode)
        force = load(modes.spring_load, mode) - frame.participation[mode] * ground
        momentum = (rate + rate + frame.damping[mode]) * velocity + acceleration
        change = (force - frame.squared_frequency[mode] * displacement + momentum) * load(modes.flexibility, mode)
        next_velocity = rate * change - velocity
        store(modes.change, mode, change)
        store(modes.displacement, mode, displacement + change)
        store(modes.velocity, mode, next_velocity)
        store(modes.acceleration, mode, rate * (next_velocity - velocity) - acceleration)


@njit(**inlined)
def trial_forces(frame: Matrices, modes: ModeState, springs: SpringState) -> int:
    """Update the spring forces for that step. Returns a bit for each lane in which one has left its elastic range."""
    excess = broadcast(0.0)
    for spring in range(len(frame.coupling)):
        force = load(springs.force, spring)
        for mode in range(len(frame.damping)):
            force = force + frame.coupling[spring, mode] * load(modes.change, mode)
        store(springs.force, spring, force)
        excess = maximum(excess, maximum(force - load(springs.highest, spring), load(springs.lowest, spring) - force))
    return int(exceeds(excess, 0.0))


@njit(**compiled)
def apply_increments(frame: Matrices, modes: ModeState, springs: SpringState) -> None:
    """Correct the modes for the springs that moved. A lane with no increment gains an exact zero."""
    rate, count = load(modes.rate, 0), 0
    for spring in range(len(frame.coupling)):
        springs.movers[count] = spring
        count += springs.moved[spring]
    for mode in range(len(frame.damping)):
        force = broadcast(0.0)
        for place in range(count):
            spring = springs.movers[place]
            force = force + frame.coupling[spring, mode] * load(springs.increment, spring)
        change = force * load(modes.flexibility, mode)
        store(modes.spring_load, mode, load(modes.spring_load, mode) + force)
        store(modes.displacement, mode, load(modes.displacement, mode) + change)
        store(modes.velocity, mode, load(modes.velocity, mode) + rate * change)
        store(modes.acceleration, mode, load(modes.acceleration, mode) + rate * rate * change)
    for place in range(count):
        spring = springs.movers[place]
        store(springs.travel, spring, load(springs.travel, spring) + magnitude(load(springs.increment, spring)))
        store(springs.increment, spring, 0.0)
        springs.moved[spring] = False
