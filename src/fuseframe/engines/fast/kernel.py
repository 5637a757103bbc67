"""Run a queue of analyses through the lanes. A lane takes the next one when its own has ended."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fuseframe.engines.fast.fatigue import SPRING, count_step, finish_count, start_count
from fuseframe.engines.fast.lanes import LANES, compiled, inlined, load, lowest_bit, store, unsigned
from fuseframe.engines.fast.matrices import Matrices
from fuseframe.engines.fast.member_log import close_window, log_step, open_stretch
from fuseframe.engines.fast.member_peaks import collect_members, track_members
from fuseframe.engines.fast.pieces import STIFFNESS
from fuseframe.engines.fast.state import STRETCH, WINDOWS, Schedule, State
from fuseframe.engines.fast.stepping import advance_modes, apply_increments, trial_forces
from fuseframe.engines.fast.tracking import (
    deformation_of,
    track_accelerations,
    track_demands,
    track_drifts,
    track_forces,
    track_strokes,
)
from fuseframe.engines.fast.yielding import reset_springs, solve_springs
from fuseframe.engines.response import Outcome, Peaks
from fuseframe.model.frame import COLLAPSE_DRIFT
from fuseframe.units import Array

_SOUND, _FUSE_FAILED, _COLLAPSED, _NOT_CONVERGED = (int(outcome) for outcome in list(Outcome)[:4])


class Queue(NamedTuple):
    """The motions of a batch, as arrays. Those without a comment have an entry for each analysis."""

    samples: Array  # the records, end to end
    first_sample: NDArray[np.int64]
    length: NDArray[np.int64]
    scale: Array
    step_kind: NDArray[np.int64]
    time_steps: Array  # the distinct ones, which `step_kind` indexes
    stiffnesses: Array  # G, padded, for each time step and then for static balance
    order: NDArray[np.int64]  # the analyses that this call runs, in the order in which they start


@njit(**compiled)
def _run(frame: Matrices, queue: Queue, state: State, peaks: Peaks, history: Array) -> None:
    """Run the analyses in `queue.order`, and fill in their rows of `peaks`.

    If `history` has rows, the first lane writes x, x', q and f there at each step. An analysis starts only with a
    stretch, so its windows do not depend on what shares its lanes.
    """
    schedule, started, busy = state.schedule, 0, 0
    while started < len(queue.order) or busy:
        for lane in range(LANES):
            if not busy >> lane & 1:
                schedule.analysis[lane] = queue.order[started] if started < len(queue.order) else -1
                if schedule.analysis[lane] >= 0:
                    _start(frame, queue, state, peaks, lane)
                    started, busy = started + 1, busy | 1 << lane
        _plan_stretch(queue, schedule)
        open_stretch(state.modes, state.springs, state.log)
        for window in range(WINDOWS):
            busy = _run_window(frame, queue, state, peaks, history, window, busy)
            close_window(state.log, schedule, window)
        track_members(frame, state.log, state.members, schedule)
        for lane in range(LANES):
            if schedule.analysis[lane] >= 0 and not busy >> lane & 1:
                collect_members(frame, state.members, lane, peaks.members[schedule.analysis[lane]])


@njit(**compiled)
def _plan_stretch(queue: Queue, schedule: Schedule) -> None:
    """Fill in each lane's ground accelerations for the next stretch, and the step at which its record ends."""
    for row in range(STRETCH):
        store(schedule.ground, row, 0.0)
        schedule.endings[row] = 0
    for lane in range(LANES):
        analysis = schedule.analysis[lane]
        if analysis >= 0:
            schedule.first_step[lane] += schedule.length[lane]
            left = queue.length[analysis] - schedule.first_step[lane]
            first, scale = queue.first_sample[analysis] + schedule.first_step[lane], queue.scale[analysis]
            schedule.length[lane] = min(left, STRETCH)
            for step in range(schedule.length[lane]):
                schedule.ground[step, lane] = scale * queue.samples[unsigned(first + step)]
            if left <= STRETCH:
                schedule.endings[left - 1] |= 1 << lane


@njit(**compiled)
def _run_window(
    frame: Matrices, queue: Queue, state: State, peaks: Peaks, history: Array, window: int, busy: int
) -> int:
    """Take one window's time steps. `busy` has a bit for each running lane, and the result for each that still is."""
    schedule = state.schedule
    if len(history) and not window:
        _record(state, history[schedule.first_step[0]])
    for step in range(window * LANES + 1, (window + 1) * LANES + 1):
        if not busy:
            break
        ended = (_step(frame, queue, state, peaks, step, busy) | schedule.endings[step - 1]) & busy
        if len(history):
            _record(state, history[schedule.first_step[0] + step])
        busy ^= ended
        while ended:
            schedule.length[lowest_bit(ended)] = step
            _finish(frame, queue, state, peaks, lowest_bit(ended))
            ended &= ended - 1
    return busy


@njit(**inlined)
def _step(frame: Matrices, queue: Queue, state: State, peaks: Peaks, step: int, busy: int) -> int:
    """Take one time step in all lanes. Returns a bit for each lane whose analysis fails."""
    modes, springs, schedule = state.modes, state.springs, state.schedule
    advance_modes(frame, modes, load(schedule.ground, step - 1))
    yielding = trial_forces(frame, modes, springs) & busy
    ended = _yield(frame, queue, state, peaks, yielding) if yielding else 0
    schedule.yielded[0] = yielding
    in_window = (step - 1) % LANES + 1
    log_step(modes, springs, state.log, in_window)
    track_forces(springs)
    track_accelerations(frame, modes, state.floors, load(schedule.ground, step - 1))
    collapsed = track_drifts(frame, state.floors, state.log, in_window) & busy
    broken = track_strokes(frame, springs) & busy
    for row in range(len(frame.fatigue)):
        deformation = deformation_of(frame, springs, int(frame.fatigue[row, SPRING]))
        count_step(frame.fatigue, state.rainflow, row, deformation, busy)
    failed = collapsed | broken
    if failed:
        for lane in range(LANES):
            if failed >> lane & 1 and peaks.outcome[schedule.analysis[lane]] == _SOUND:
                peaks.outcome[schedule.analysis[lane]] = _FUSE_FAILED if broken >> lane & 1 else _COLLAPSED
    return int(ended | failed)


@njit(**inlined)
def _yield(frame: Matrices, queue: Queue, state: State, peaks: Peaks, yielding: int) -> int:
    """Correct the step in the lanes that yield. Returns a bit for each whose analysis ends there."""
    schedule, stuck, waiting = state.schedule, 0, yielding
    while waiting:
        lane = lowest_bit(waiting)
        stiffness, carries_on = queue.stiffnesses[queue.step_kind[schedule.analysis[lane]]], schedule.yielded[0] >> lane
        if not solve_springs(frame.laws, stiffness, state.springs, state.sets, lane, carries_on & 1 == 1):
            stuck |= 1 << lane
        waiting &= waiting - 1
    apply_increments(frame, state.modes, state.springs)
    ended = stuck | (track_demands(frame, state.springs) & yielding)
    if ended:
        for lane in range(LANES):
            if ended >> lane & 1:
                peaks.outcome[schedule.analysis[lane]] = _NOT_CONVERGED if stuck >> lane & 1 else _FUSE_FAILED
    return int(ended)


@njit(**compiled)
def _clear(rows: Any, lane: int) -> None:
    for row in range(len(rows)):
        rows[row, lane] = 0


@njit(**compiled)
def _start(frame: Matrices, queue: Queue, state: State, peaks: Peaks, lane: int) -> None:
    """Begin an analysis in a lane, at rest under gravity."""
    modes, springs, schedule = state.modes, state.springs, state.schedule
    analysis, schedule.first_step[lane], schedule.length[lane] = schedule.analysis[lane], 0, 0
    schedule.yielded[0] &= ~(1 << lane)
    rate = 2 / queue.time_steps[queue.step_kind[analysis]]
    modes.rate[0, lane] = rate
    for mode in range(len(frame.damping)):
        modes.flexibility[mode, lane] = 1 / (frame.squared_frequency[mode] + rate * (rate + frame.damping[mode]))
    for spring in range(len(frame.laws)):
        springs.force[spring, lane] = frame.gravity_force[spring]
    reset_springs(frame.laws, queue.stiffnesses[-1], springs, state.sets, lane)
    for rows in (springs.inelastic, springs.peak_demand, springs.peak_force, state.floors.peak_acceleration):
        _clear(rows, lane)
    _clear(state.floors.peak_drift, lane)
    peaks.outcome[analysis] = _settle(frame, queue, state, lane)
    _clear(springs.travel, lane)
    for row in range(len(frame.fatigue)):
        spring = int(frame.fatigue[row, SPRING])
        elastic = springs.force[spring, lane] / frame.laws[spring, STIFFNESS]
        start_count(state.rainflow, row, lane, springs.inelastic[spring, lane] + elastic)


@njit(**compiled)
def _settle(frame: Matrices, queue: Queue, state: State, lane: int) -> int:
    """Bring a lane to static balance, and return its outcome.

    It goes through the laws, because some change q as they unload.
    """
    modes, springs = state.modes, state.springs
    for mode in range(len(frame.damping)):
        change = modes.spring_load[mode, lane] / frame.squared_frequency[mode] - modes.displacement[mode, lane]
        for spring in range(len(frame.laws)):
            springs.force[spring, lane] += frame.coupling[spring, mode] * change
    converged = solve_springs(frame.laws, queue.stiffnesses[-1], springs, state.sets, lane, False)
    apply_increments(frame, modes, springs)
    _rest(frame, state, lane)
    if not converged:
        return _NOT_CONVERGED
    failed = track_demands(frame, springs) | track_strokes(frame, springs)
    return _FUSE_FAILED if failed >> lane & 1 else _SOUND


@njit(**inlined)
def _rest(frame: Matrices, state: State, lane: int) -> None:
    modes = state.modes
    for mode in range(len(frame.damping)):
        modes.displacement[mode, lane] = modes.spring_load[mode, lane] / frame.squared_frequency[mode]
        modes.velocity[mode, lane] = modes.acceleration[mode, lane] = 0.0


@njit(**compiled)
def _finish(frame: Matrices, queue: Queue, state: State, peaks: Peaks, lane: int) -> None:
    """End a lane's analysis: find its residual drift, and write its peaks, other than the members'."""
    modes, springs, floors, schedule = state.modes, state.springs, state.floors, state.schedule
    analysis = schedule.analysis[lane]
    peaks.steps[analysis] = schedule.first_step[lane] + schedule.length[lane]
    for spring in range(len(frame.laws)):
        peaks.spring_demand[analysis, spring] = springs.peak_demand[spring, lane] / frame.gauge[spring]
        peaks.spring_force[analysis, spring] = springs.peak_force[spring, lane]
        peaks.travel[analysis, spring] = springs.travel[spring, lane] / frame.gauge[spring]
    for row in range(len(frame.fatigue)):
        peaks.damage[analysis, int(frame.fatigue[row, SPRING])] = finish_count(frame.fatigue, state.rainflow, row, lane)
    if peaks.outcome[analysis] == _SOUND:
        peaks.outcome[analysis] = _settle(frame, queue, state, lane)
    for storey in range(len(frame.drift)):
        residual = np.float64(frame.gravity_drift[storey])
        for mode in range(len(frame.damping)):
            residual += frame.drift[storey, mode] * modes.displacement[mode, lane]
        if peaks.outcome[analysis] == _SOUND and not abs(residual) <= COLLAPSE_DRIFT:
            peaks.outcome[analysis] = _COLLAPSED
        peaks.drift[analysis, storey] = floors.peak_drift[storey, lane]
        peaks.acceleration[analysis, storey] = floors.peak_acceleration[storey, lane]
        peaks.residual_drift[analysis, storey] = abs(residual)
    if peaks.outcome[analysis] != _SOUND:
        for storey in range(len(frame.drift)):
            peaks.residual_drift[analysis, storey] = peaks.drift[analysis, storey]
    # An idle lane keeps stepping. At exactly zero it cannot decay into slow denormal numbers.
    for rows in (schedule.ground, modes.spring_load, modes.displacement, modes.velocity, modes.acceleration):
        _clear(rows, lane)


@njit(**compiled)
def _record(state: State, row: Array) -> None:
    place = 0
    for rows in (state.modes.displacement, state.modes.velocity, state.springs.inelastic, state.springs.force):
        for index in range(len(rows)):
            row[place] = rows[index, 0]
            place += 1


def _source_digest() -> int:
    """A hash of the sources that the compiled kernel depends on."""
    package = Path(__file__).parents[2]
    sources = sorted([*package.glob("engines/fast/*.py"), *package.glob("model/*.py"), package / "engines/response.py"])
    return int(hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:15], 16)


def _cached_entry(digest: int) -> Callable[[Matrices, Queue, State, Peaks, Array], int]:
    # numba's disk cache notices edits to this file only, but it is keyed on closure variables too.
    def run(frame: Matrices, queue: Queue, state: State, peaks: Peaks, history: Array) -> int:
        _run(frame, queue, state, peaks, history)
        return digest

    entry: Callable[[Matrices, Queue, State, Peaks, Array], int] = njit(cache=True, nogil=True, _nrt=False)(run)
    return entry


SOURCE_DIGEST = _source_digest()
run_queue = _cached_entry(SOURCE_DIGEST)
