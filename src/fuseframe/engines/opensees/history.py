"""One response history in OpenSees. This runs in a worker."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fuseframe.engines.opensees import solver
from fuseframe.engines.opensees.observer import Observer, States
from fuseframe.engines.rainflow import miners_sum
from fuseframe.engines.response import UNSTABLE, History, Outcome, Peaks, Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array

_BLOCK = 50  # steps between looks at the results


def run_history(
    ops: Any, setup: solver.Setup, model: FrameModel, motion: Motion, force_factor: float, keep_history: bool = False
) -> Response:
    """The response to one motion. `ops` is the OpenSees module, and `keep_history` keeps the state at every step."""
    started = time.process_time()
    built, is_balanced, modes = solver.prepare(ops, model, setup)
    if not is_balanced:
        return Response(Peaks.blank(model, 1), np.empty(0), time.process_time() - started)
    if modes is None:
        return Response(Peaks.fallen(model, 1), np.empty(0), time.process_time() - started, (UNSTABLE,))
    observer = Observer(ops, model, built)
    solver.apply_ground_motion(ops, model, motion, setup)

    peaks, kept, velocities = Peaks.blank(model, 1), [observer.at_rest], [[0.0] * len(observer.mass_nodes)]
    accelerations = [np.zeros(len(model.floors))]

    def read() -> list[float]:
        if model.tracks_acceleration:
            accelerations.append(observer.accelerations(motion.scale * motion.acceleration[len(accelerations) - 1]))
        if keep_history:
            velocities.append([ops.nodeVel(node, 1) for node in observer.mass_nodes])
        return observer.read()

    deformations, forces = [observer.at_rest.spring_deformation], [observer.at_rest.spring_force]
    for states in _step_through(ops, setup, motion, observer, read):
        _update_peaks(peaks, states, observer, force_factor)
        kept += [states] * keep_history
        deformations.append(states.spring_deformation)
        forces.append(states.spring_force)
    peaks.acceleration[0] = np.fmax.reduce(np.abs(accelerations[: peaks.steps[0] + 1]))
    _add_travel_and_damage(peaks, model, np.concatenate(deformations), np.concatenate(forces))
    if peaks.outcome[0] == Outcome.SOUND:
        is_whole = peaks.steps[0] == len(motion.acceleration)
        peaks.outcome[0] = _come_to_rest(ops, setup, observer, peaks) if is_whole else Outcome.NOT_CONVERGED
    if peaks.outcome[0] != Outcome.SOUND:
        peaks.residual_drift[:] = peaks.drift
    history = _history(kept, velocities) if keep_history else None
    return Response(peaks, modes.periods, time.process_time() - started, history=history)


def _step_through(
    ops: Any, setup: solver.Setup, motion: Motion, observer: Observer, read: Callable[[], list[float]]
) -> Iterator[States]:
    """Analyse a motion, and yield blocks of states up to the first failure or step that does not converge."""
    rows, total = [], len(motion.acceleration)
    for step in range(1, total + 1):
        converged = ops.analyze(1, motion.time_step) == 0 or solver.retry_step(
            ops, observer.model, setup, step * motion.time_step
        )
        if converged:
            rows.append(read())
        if rows and (not converged or step == total or len(rows) == _BLOCK):
            states, rows = observer.states(rows), []
            if states.outcome.any():
                yield States._make(column[: np.argmax(states.outcome > 0) + 1] for column in states)
                return
            yield states
        if not converged:
            return


def _update_peaks(peaks: Peaks, states: States, observer: Observer, force_factor: float) -> None:
    peaks.outcome[0], peaks.steps[0] = states.outcome[-1], peaks.steps[0] + len(states.outcome)
    for peak, values in (
        (peaks.drift, np.abs(states.drift)),
        (peaks.spring_demand, np.abs(states.spring_demand)),
        (peaks.spring_force, np.abs(states.spring_force)),
        (peaks.members, observer.member_measures(states.member_force, force_factor)),
    ):
        np.fmax(peak[0], np.fmax.reduce(values, axis=0), out=peak[0])


def _add_travel_and_damage(peaks: Peaks, model: FrameModel, deformation: Array, force: Array) -> None:
    inelastic = model.inelastic(deformation, force)
    peaks.travel[0] = np.nansum(np.abs(np.diff(inelastic, axis=0)), axis=0) / model.spring_gauges
    for index, spring in enumerate(model.springs):
        if spring.fatigue:
            peaks.damage[0, index] = miners_sum(deformation[:, index] / spring.gauge, spring.fatigue)


def _come_to_rest(ops: Any, setup: solver.Setup, observer: Observer, peaks: Peaks) -> int:
    if not solver.come_to_rest(ops, observer.model, setup):
        return Outcome.NOT_CONVERGED
    states = observer.states([observer.read()])
    peaks.residual_drift[:] = np.abs(states.drift)
    return int(states.outcome[0])


def _history(blocks: list[States], velocities: list[list[float]]) -> History:
    states = States._make(np.concatenate(column) for column in zip(*blocks, strict=True))
    velocity = np.array(velocities[: len(states.outcome)])
    return History(states.displacement, velocity, states.spring_deformation, states.spring_force)
