"""The `fast` engine's Python side: prepare the kernel's arrays and read its results."""

import time
from collections.abc import Sequence

import numpy as np

from fuseframe.engines.fast.kernel import Queue, run_queue
from fuseframe.engines.fast.lanes import padded
from fuseframe.engines.fast.matrices import Matrices, modal_frame, step_stiffnesses
from fuseframe.engines.fast.pushing import push_frame
from fuseframe.engines.fast.state import new_state
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import Modes, natural_modes, standing
from fuseframe.engines.response import UNSTABLE, History, Peaks, Push, Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array


def modes(model: FrameModel) -> Modes | None:
    return natural_modes(condense(model))


def analyse(model: FrameModel, motions: Sequence[Motion], force_factor: float = 1.0) -> Response:
    started = time.thread_time()
    frame = condense(model)
    found = natural_modes(frame)
    if found is None:
        return Response(Peaks.fallen(model, len(motions)), np.empty(0), time.thread_time() - started, (UNSTABLE,))
    peaks = Peaks.blank(model, len(motions))
    compiling = _run(modal_frame(frame, found, force_factor).matrices, motions, peaks, np.empty((0, 0)))
    peaks.steps[:] //= [motion.substeps for motion in motions]
    return Response(peaks, found.periods, time.thread_time() - started - compiling)


def history(model: FrameModel, motion: Motion) -> Response:
    frame, found = standing(model)
    matrices, shapes = modal_frame(frame, found)
    springs, kept = matrices.coupling.shape
    peaks, rows = Peaks.blank(model, 1), np.zeros((len(motion.acceleration) + 1, 2 * kept + 2 * springs))
    _run(matrices, [motion], peaks, rows)
    modal, velocity, inelastic, force = np.split(rows[: peaks.steps[0] + 1], np.cumsum([kept, kept, springs]), axis=1)
    displacement = frame.displacement @ frame.expected_gravity_causes() + modal @ shapes.T
    states = History(displacement, velocity @ shapes.T, inelastic + force / model.spring_stiffnesses, force)
    return Response(peaks, found.periods, 0.0, history=states)


def push(model: FrameModel, shares: Array, roof_displacements: Array) -> Push:
    frame, found = standing(model)
    return push_frame(frame, modal_frame(frame, found, every_mode=True), shares, roof_displacements)


def _run(matrices: Matrices, motions: Sequence[Motion], peaks: Peaks, history: Array) -> float:
    """Returns the CPU time that went to compiling the kernel, or loading it."""
    queue, state = _queue(matrices, motions), new_state(matrices)
    started = time.thread_time()
    run_queue(matrices, queue._replace(order=queue.order[:0]), state, peaks, history)
    compiling = time.thread_time() - started
    run_queue(matrices, queue, state, peaks, history)
    return compiling


def _queue(matrices: Matrices, motions: Sequence[Motion]) -> Queue:
    # Hazard levels share their records' samples.
    records = {id(motion.acceleration): motion.acceleration for motion in motions}
    starts = dict(zip(records, np.cumsum([0, *map(len, records.values())]), strict=False))
    lengths = np.array([len(motion.acceleration) for motion in motions], dtype=np.int64)
    if not lengths.all():
        raise ValueError("a motion needs at least one sample")
    time_steps, kinds = np.unique([float(motion.time_step) for motion in motions], return_inverse=True)
    return Queue(
        samples=np.concatenate(list(records.values()), dtype=float),
        first_sample=np.array([starts[id(motion.acceleration)] for motion in motions], dtype=np.int64),
        length=lengths,
        scale=np.array([motion.scale for motion in motions], dtype=float),
        step_kind=kinds,
        time_steps=time_steps,
        stiffnesses=padded(step_stiffnesses(matrices, time_steps)),
        order=np.argsort(-lengths, kind="stable"),  # longest first, so that the lanes end together
    )
