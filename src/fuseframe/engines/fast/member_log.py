"""A log of the coordinates through a stretch, transposed so that each lane's vectors run through time.

A window's knots are the values at its two ends. Its deviation bounds how far a coordinate strays from the straight line
between them.
"""

import numpy as np
from numba import njit

from fuseframe.engines.fast.lanes import (
    LANES,
    broadcast,
    compiled,
    inlined,
    load,
    magnitude,
    maximum,
    minimum,
    store,
    transpose,
    unsigned,
    update,
)
from fuseframe.engines.fast.state import DEVIATIONS, KNOTS, WINDOWS, Log, ModeState, Schedule, SpringState


@njit(**inlined)
def log_step(modes: ModeState, springs: SpringState, log: Log, step: int) -> None:
    """Log x and q after a step, which counts from the start of the window."""
    count = len(modes.displacement)
    for mode in range(count):
        store(log.steps[mode], step, load(modes.displacement, mode))
    for spring in range(len(springs.inelastic)):
        store(log.steps[unsigned(count + spring)], step, load(springs.inelastic, spring))


@njit(**inlined)
def open_stretch(modes: ModeState, springs: SpringState, log: Log) -> None:
    """Start the log of a stretch from the present state."""
    log_step(modes, springs, log, 0)
    for coordinate in range(len(log.steps)):
        store(log.first, coordinate, load(log.steps[coordinate], 0))
        store(log.lowest, coordinate, 0.0)
        store(log.highest, coordinate, 0.0)


@njit(**compiled)
def close_window(log: Log, schedule: Schedule, window: int) -> None:
    """Find a finished window's knots and deviations, and move its steps into the traces."""
    for lane in range(LANES):
        if schedule.analysis[lane] >= 0:
            _hold_last_state(log, lane, max(schedule.length[lane] - window * LANES, 0))
    for coordinate in range(len(log.steps)):
        _measure_window(log, coordinate, window)
        transpose(log.changes, log.traces[:, coordinate, window])
        if window == WINDOWS - 1:
            transpose(log.knots[coordinate], log.traces[:, coordinate, KNOTS])
            transpose(log.deviations[coordinate], log.traces[:, coordinate, DEVIATIONS])


@njit(**inlined)
def _hold_last_state(log: Log, lane: int, length: int) -> None:
    """Repeat a lane's last state through the steps of the window that follow the end of its analysis."""
    for step in range(length, LANES):
        for coordinate in range(len(log.steps)):
            log.steps[coordinate, step + 1, lane] = log.steps[coordinate, step, lane]


@njit(**inlined)
def _measure_window(log: Log, coordinate: int, window: int) -> None:
    steps, first = log.steps[coordinate], load(log.first, coordinate)
    start, end, deviation = load(steps, 0) - first, load(steps, LANES) - first, broadcast(np.float32(0))
    for step in range(1, LANES + 1):
        change = load(steps, step) - first
        store(log.changes, step - 1, change)
        deviation = maximum(magnitude(change - start - step / LANES * (end - start)), deviation)
    store(steps, 0, load(steps, LANES))
    store(log.knots[coordinate], window + 1, end)
    store(log.deviations[coordinate], window, deviation)
    update(log.lowest, coordinate, minimum(minimum(start, end) - deviation, load(log.lowest, coordinate)))
    update(log.highest, coordinate, maximum(maximum(start, end) + deviation, load(log.highest, coordinate)))
