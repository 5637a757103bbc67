"""One response history in OpenSees, reduced to its peaks. This runs in a worker."""

import time
from typing import Any

import numpy as np

from fuseframe.engines.opensees import build
from fuseframe.engines.response import UNSTABLE, Outcome, Peaks, Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import COLLAPSE_DRIFT, FrameModel
from fuseframe.model.strength import beam_column_ratio, largest_moment, largest_shear
from fuseframe.units import Array

_BLOCK = 200  # steps between looks at the results
# What to try, in turn, on a step that does not converge: an algorithm, and the parts to cut the step into.
_RETRIES = (("KrylovNewton", 1), ("NewtonLineSearch", 1), ("Newton", 4), ("KrylovNewton", 20))


class _Observer:
    """Reads the state after each step, and folds blocks of states into peaks."""

    def __init__(self, ops: Any, model: FrameModel, force_factor: float) -> None:
        self.ops, self.model, self.force_factor = ops, model, force_factor
        self.peaks = Peaks.blank(model, 1, Outcome.SOUND)
        self._nodes = [node + 1 for floor in model.floors for node in floor.nodes]
        self._members = range(1, len(model.members) + 1)
        self._springs = range(len(model.members) + 1, len(model.members) + len(model.springs) + 1)
        self._gravity_forces = self._split([self.read()])[-1]

    def read(self) -> list[float]:
        ops = self.ops
        row = [ops.nodeDisp(node, 1) for node in self._nodes]
        for tag in self._springs:
            row += ops.basicDeformation(tag) + ops.basicForce(tag)
        for tag in self._members:
            row += ops.basicForce(tag)
        return row

    def _split(self, rows: list[list[float]]) -> tuple[Array, Array, Array, Array]:
        """Drifts, spring demands, spring forces and (steps, members, 3) member forces."""
        model, steps = self.model, len(rows)
        nodes, springs, members = np.split(
            np.array(rows), np.cumsum([len(self._nodes), 2 * len(model.springs)]), axis=1
        )
        floors = nodes.reshape(steps, len(model.floors), -1).mean(axis=2)
        deformation, force = springs[:, 0::2], springs[:, 1::2]
        inelastic = deformation - force / [spring.law.stiffness for spring in model.springs]
        return (
            np.abs(np.diff(floors, axis=1, prepend=0) / model.storey_heights),
            np.abs(inelastic) / [spring.gauge for spring in model.springs],
            np.abs(force),
            members.reshape(steps, -1, 3) * [1, -1, 1],
        )

    def _outcomes(self, drift: Array, demand: Array) -> Array:
        broken = (demand > [spring.failure for spring in self.model.springs]).any(axis=1)
        fallen = ~(drift <= COLLAPSE_DRIFT).all(axis=1)
        return np.select([broken, fallen], [Outcome.FUSE_FAILED, Outcome.COLLAPSED], Outcome.SOUND)

    def fold(self, rows: list[list[float]]) -> None:
        """Take in the steps up to the first failure."""
        drift, demand, force, members = self._split(rows)
        outcomes = self._outcomes(drift, demand)
        count = int(np.argmax(outcomes > 0)) + 1 if outcomes.any() else len(rows)
        peaks = self.peaks
        peaks.outcome[0], peaks.steps[0] = outcomes[count - 1], peaks.steps[0] + count
        for peak, values in zip(
            (peaks.drift, peaks.spring_demand, peaks.spring_force, peaks.members),
            (drift, demand, force, self._member_measures(members)),
            strict=True,
        ):
            np.fmax(peak[0], np.fmax.reduce(values[:count], axis=0), out=peak[0])

    def _member_measures(self, forces: Array) -> Array:
        model, span = self.model, self.model.expected_span_moments
        factored = self._gravity_forces + self.force_factor * (forces - self._gravity_forces)
        axial, start, end = factored.transpose(2, 0, 1)
        counted = start * [not member.hinged_start for member in model.members]
        ratio = beam_column_ratio(axial, counted, end, span, model.strength_table())
        shear = largest_shear(start, end, span, model.lengths)
        return np.stack([axial, -axial, largest_moment(start, end, span), shear, ratio], axis=2)

    def come_to_rest(self) -> None:
        self.ops.remove("loadPattern", build.GROUND_PATTERN)
        if not build.balance(self.ops, self.model):
            self.peaks.outcome[0] = Outcome.NOT_CONVERGED
            return
        drift, demand, _, _ = self._split([self.read()])
        self.peaks.outcome[:], self.peaks.residual_drift[:] = self._outcomes(drift, demand), drift


def run_history(ops: Any, model: FrameModel, motion: Motion, force_factor: float) -> Response:
    started = time.process_time()
    build.define_frame(ops, model)
    modes = build.find_modes(ops, model)
    if modes is None:
        return Response(Peaks.fallen(model, 1), np.empty(0), time.process_time() - started, (UNSTABLE,))
    periods = 2 * np.pi / modes[1]
    if not build.apply_gravity(ops, model):
        return Response(Peaks.blank(model, 1), periods, time.process_time() - started)
    observer = _Observer(ops, model, force_factor)
    build.start_shaking(ops, model, motion, "BandGeneral")
    build.apply_modal_damping(ops, model.damping.ratios(*modes))
    _shake(ops, motion, observer)
    peaks = observer.peaks
    if peaks.outcome[0] == Outcome.SOUND:
        observer.come_to_rest()
    if peaks.outcome[0] != Outcome.SOUND:
        peaks.residual_drift[:] = peaks.drift
    return Response(peaks, periods, time.process_time() - started)


def _shake(ops: Any, motion: Motion, observer: _Observer) -> None:
    outcome, total = observer.peaks.outcome, len(motion.acceleration)
    for first in range(0, total, _BLOCK):
        rows, wanted = list[list[float]](), min(_BLOCK, total - first)
        while len(rows) < wanted and _advance(ops, motion.time_step, first + len(rows) + 1):
            rows.append(observer.read())
        if rows:
            observer.fold(rows)
        if outcome[0] == Outcome.SOUND and len(rows) < wanted:
            outcome[0] = Outcome.NOT_CONVERGED
        if outcome[0] != Outcome.SOUND:
            return


def _advance(ops: Any, time_step: float, step: int) -> bool:
    if ops.analyze(1, time_step) == 0:
        return True
    for algorithm, parts in _RETRIES:
        ops.algorithm(algorithm)
        # Some parts of an earlier try may have converged.
        if ops.analyze(parts, (step * time_step - ops.getTime()) / parts) == 0:
            ops.algorithm("Newton")
            return True
    return False
