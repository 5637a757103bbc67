"""The members' peak forces over every step of a stretch, without working out most of them.

Forces are found at the knots: the ends of each window. Between two knots a coordinate stays within its bow of a
straight line, which bounds the forces there. Only a window whose bound is over a peak is worked out step by step.
"""

from typing import Any

import numpy as np
from numba import njit

from fuseframe.engines.fast.lanes import (
    LANES,
    broadcast,
    compiled,
    inlined,
    load,
    lowest_bit,
    magnitude,
    maximum,
    store,
    unsigned,
)
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.engines.fast.member_measures import (
    Forces,
    between,
    interaction_of,
    measures_of,
    over_peaks,
    raise_peaks,
    widened,
)
from fuseframe.engines.fast.state import STRETCH, WINDOWS, Log, Schedule, Trace
from fuseframe.units import Array

_EVERY_WINDOW = (1 << WINDOWS) - 1


@njit(**compiled)
def track_members(frame: Matrices, log: Log, trace: Trace, schedule: Schedule, peaks: Array) -> None:
    """`peaks` is `Peaks.members`."""
    for lane in range(LANES):
        if schedule.analysis[lane] >= 0:
            _hold_last_state(log, lane, schedule.length[lane])
    _find_bows(log)
    _find_first_forces(frame, log)
    for lane in range(LANES):
        if schedule.analysis[lane] >= 0:
            own = peaks[schedule.analysis[lane]]
            moving = _turn_knots(log, trace, lane)
            _find_suspects(frame, log, trace, lane, moving, own)
            for window in range(WINDOWS):
                if trace.suspect_counts[window]:
                    _work_out(frame, log, trace, lane, moving, window, own)


@njit(**inlined)
def _hold_last_state(log: Log, lane: int, length: int) -> None:
    count = len(log.reach)
    for row in range((length + 1) * count, (STRETCH + 1) * count):
        log.steps[unsigned(row), lane] = log.steps[unsigned(row - count), lane]


@njit(**compiled)
def _find_bows(log: Log) -> None:
    count = len(log.reach)
    for coordinate in range(count):
        store(log.reach, coordinate, 0.0)
    for window in range(WINDOWS):
        for coordinate in range(count):
            row = window * LANES * count + coordinate
            start = load(log.steps, row)
            rise, bow = load(log.steps, row + LANES * count) - start, broadcast(np.float32(0))
            for step in range(1, LANES):
                bow = maximum(bow, magnitude(load(log.steps, row + step * count) - start - step / LANES * rise))
            store(log.bows, window * count + coordinate, bow)
            store(log.reach, coordinate, load(log.reach, coordinate) + bow + magnitude(rise))


@njit(**compiled)
def _find_first_forces(frame: Matrices, log: Log) -> None:
    for member in range(len(frame.members)):
        gravity, factors = frame.gravity_member_force[member], frame.member_force[member]
        axial, start, end = broadcast(gravity[0]), broadcast(gravity[1]), broadcast(gravity[2])
        for coordinate in range(len(log.reach)):
            value, factor = load(log.steps, coordinate), factors[coordinate]
            axial, start, end = axial + factor[0] * value, start + factor[1] * value, end + factor[2] * value
        store(log.first_forces, 3 * member, axial)
        store(log.first_forces, 3 * member + 1, start)
        store(log.first_forces, 3 * member + 2, end)


@njit(**inlined)
def _turn_knots(log: Log, trace: Trace, lane: int) -> int:
    """Returns how many coordinates move."""
    count, moving = len(log.reach), 0
    for coordinate in range(count):
        if log.reach[coordinate, lane] != 0:
            trace.coordinates[moving] = coordinate
            for window in range(WINDOWS):
                knot = log.steps[unsigned((window + 1) * LANES * count + coordinate), lane]
                trace.knots[moving, window + 1] = knot - log.steps[coordinate, lane]
                trace.bows[moving, window] = log.bows[unsigned(window * count + coordinate), lane]
            moving += 1
    return moving


@njit(**inlined)
def _combined(factors: Any, first: int, trace: Trace, rows: Any, moving: int, forces: Forces) -> Forces:
    axial, start, end = forces
    for place in range(moving):
        value, factor = load(rows, place), factors[trace.coordinates[place]]
        axial, start = axial + factor[first] * value, start + factor[first + 1] * value
        end = end + factor[first + 2] * value
    return axial, start, end


@njit(**inlined)
def _first_forces(log: Log, member: int, lane: int) -> Forces:
    forces, row = log.first_forces, unsigned(3) * unsigned(member)
    axial, start, end = forces[row, lane], forces[row + unsigned(1), lane], forces[row + unsigned(2), lane]
    return broadcast(axial), broadcast(start), broadcast(end)


@njit(**compiled)
def _find_suspects(frame: Matrices, log: Log, trace: Trace, lane: int, moving: int, peaks: Array) -> None:
    """The knots raise the peaks first, which clears most windows."""
    zero, lane = broadcast(np.float32(0)), unsigned(lane)
    for member in range(len(frame.members)):
        factors, limits, own = frame.member_force[member], frame.limits[member], peaks[unsigned(frame.members[member])]
        knots = measures_of(limits, _combined(factors, 0, trace, trace.knots, moving, _first_forces(log, member, lane)))
        bounds = widened(limits, between(knots), _combined(factors, 3, trace, trace.bows, moving, (zero, zero, zero)))
        interaction = interaction_of(limits, bounds)
        if over_peaks(own, bounds, interaction):
            raise_peaks(limits, own, knots)
            windows = over_peaks(own, bounds, interaction) & _EVERY_WINDOW
            while windows:
                window = unsigned(lowest_bit(windows))
                trace.suspects[window, unsigned(trace.suspect_counts[window])] = member
                trace.suspect_counts[window] += 1
                windows &= windows - 1


@njit(**compiled)
def _work_out(frame: Matrices, log: Log, trace: Trace, lane: int, moving: int, window: int, peaks: Array) -> None:
    count, lane = len(log.reach), unsigned(lane)
    for place in range(moving):
        coordinate = np.int64(trace.coordinates[place])
        for step in range(LANES):
            trace.window[place, step] = log.steps[unsigned((window * LANES + step + 1) * count + coordinate), lane]
        store(trace.window, place, load(trace.window, place) - log.steps[coordinate, lane])
    for place in range(trace.suspect_counts[window]):
        member = trace.suspects[window, place]
        factors, limits, own = frame.member_force[member], frame.limits[member], peaks[unsigned(frame.members[member])]
        forces = _combined(factors, 0, trace, trace.window, moving, _first_forces(log, member, lane))
        measures = measures_of(limits, forces)
        if over_peaks(own, measures, interaction_of(limits, measures)):
            raise_peaks(limits, own, measures)
    trace.suspect_counts[window] = 0
