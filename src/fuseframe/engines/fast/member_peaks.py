"""The members' peak forces over every step of a stretch, without working out most of them.

The range of each coordinate bounds a member's forces through the whole stretch, in all lanes at once. Where that is
over a peak, the knots and deviations of `member_log` bound them in each window. Only a window that is still over is
worked out step by step.
"""

from typing import Any

import numpy as np
from numba import njit

from fuseframe.engines.fast.lanes import LANES, broadcast, compiled, inlined, load, lowest_bit, store, unsigned
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.engines.fast.member_measures import (
    PEAKS,
    Forces,
    between,
    greatest_of,
    measures_of,
    over_peaks,
    raised,
    reported,
    widened,
)
from fuseframe.engines.fast.state import DEVIATIONS, KNOTS, WINDOWS, Log, MemberState, Schedule
from fuseframe.units import Array

_EVERY_WINDOW = (1 << WINDOWS) - 1
_FORCES, _SIZES = 0, 3  # where each starts, in the last axis of `Matrices.member_force`


@njit(**compiled)
def track_members(frame: Matrices, log: Log, members: MemberState, schedule: Schedule) -> None:
    """Raise the members' peaks by the stretch that has just been logged."""
    for member in range(len(frame.members)):
        members.suspect[member] = _bound_stretch(frame, log, members, member)
    for lane in range(LANES):
        if schedule.analysis[lane] >= 0:
            _track_lane(frame, log, members, unsigned(lane))


@njit(**compiled)
def collect_members(frame: Matrices, members: MemberState, lane: int, peaks: Array) -> None:
    """Move a lane's peaks to its analysis's row of `Peaks.members`."""
    for member in range(len(frame.members)):
        for kind in range(PEAKS):
            peaks[frame.members[member], kind], members.peaks[member, kind, lane] = members.peaks[member, kind, lane], 0


@njit(**inlined)
def _bound_stretch(frame: Matrices, log: Log, members: MemberState, member: int) -> int:
    """Store a member's forces at the start of the stretch. Returns a bit for each lane in which a peak may rise."""
    gravity, factors, limits = frame.gravity_member_force[member], frame.member_force[member], frame.limits[member]
    forces = broadcast(gravity[0]), broadcast(gravity[1]), broadcast(gravity[2])
    for coordinate in range(len(factors)):
        forces = _added(forces, factors[coordinate], _FORCES, load(log.first, coordinate))
    for place in range(3):
        store(members.first_forces[member], place, forces[place])
    errors = _no_forces()
    for coordinate in range(len(factors)):
        lowest, highest = load(log.lowest, coordinate), load(log.highest, coordinate)
        forces = _added(forces, factors[coordinate], _FORCES, 0.5 * (highest + lowest))
        errors = _added(errors, factors[coordinate], _SIZES, 0.5 * (highest - lowest))
    peaks = members.peaks[member]
    so_far = load(peaks, 0), load(peaks, 1), load(peaks, 2), load(peaks, 3), load(peaks, 4)
    return int(over_peaks(reported(limits, widened(limits, measures_of(limits, forces), errors)), so_far))


@njit(**compiled)
def _track_lane(frame: Matrices, log: Log, members: MemberState, lane: int) -> None:
    count = 0
    for coordinate in range(len(log.first)):
        members.moving[count] = coordinate
        count += log.lowest[coordinate, lane] != log.highest[coordinate, lane]
    for member in range(len(frame.members)):
        if members.suspect[member] >> np.int64(lane) & 1:
            first, peaks = members.first_forces[member], members.peaks[member]
            forces = broadcast(first[0, lane]), broadcast(first[1, lane]), broadcast(first[2, lane])
            so_far = peaks[0, lane], peaks[1, lane], peaks[2, lane], peaks[3, lane], peaks[4, lane]
            factors, limits = frame.member_force[member], frame.limits[member]
            found = _member_peaks(factors, limits, log.traces[lane], members.moving[:count], forces, so_far)
            peaks[0, lane], peaks[1, lane], peaks[2, lane], peaks[3, lane], peaks[4, lane] = found


@njit(**inlined)
def _member_peaks(factors: Any, limits: Any, trace: Any, moving: Any, first: Forces, peaks: Any) -> Any:
    """One member's peaks in one lane, raised by a stretch. The knots raise them first, which rules out more windows."""
    forces, errors = first, _no_forces()
    for place in range(len(moving)):
        factor, values = factors[moving[place]], trace[moving[place]]
        forces = _added(forces, factor, _FORCES, load(values, KNOTS))
        errors = _added(errors, factor, _SIZES, load(values, DEVIATIONS))
    knots = measures_of(limits, forces)
    bounds = reported(limits, widened(limits, between(knots), errors))
    if not over_peaks(bounds, peaks) & _EVERY_WINDOW:
        return peaks
    highest = raised(reported(limits, knots), peaks)
    windows = over_peaks(bounds, greatest_of(highest)) & _EVERY_WINDOW
    while windows:
        forces, window = first, lowest_bit(windows)
        for place in range(len(moving)):
            forces = _added(forces, factors[moving[place]], _FORCES, load(trace[moving[place]], window))
        highest = raised(reported(limits, measures_of(limits, forces)), highest)
        windows &= windows - 1
    return greatest_of(highest)


@njit(**inlined)
def _added(forces: Forces, factor: Any, first: int, value: Any) -> Forces:
    axial, start, end = forces
    return axial + factor[first] * value, start + factor[first + 1] * value, end + factor[first + 2] * value


@njit(**inlined)
def _no_forces() -> Forces:
    zero = broadcast(np.float32(0))
    return zero, zero, zero
