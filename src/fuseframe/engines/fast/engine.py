"""The `fast` engine's Python side: prepare the kernel's arrays and read its results."""

import time
from collections.abc import Sequence

import numpy as np

from fuseframe.engines.fast.kernel import Queue, run_queue
from fuseframe.engines.fast.matrices import Matrices, modal_frame, step_stiffnesses
from fuseframe.engines.fast.state import new_state
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import natural_modes
from fuseframe.engines.response import UNSTABLE, History, Peaks, Response
from fuseframe.errors import FuseframeError
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array


def analyse(model: FrameModel, motions: Sequence[Motion], force_factor: float = 1.0) -> Response:
    """`force_factor` multiplies the seismic part of the member forces."""
    started = time.thread_time()
    frame = condense(model)
    modes = natural_modes(frame)
    if modes is None:
        return Response(Peaks.fallen(model, len(motions)), np.empty(0), time.thread_time() - started, (UNSTABLE,))
    peaks = Peaks.blank(model, len(motions))
    compiling = _run(modal_frame(frame, modes, force_factor).matrices, motions, peaks, np.empty((0, 0)))
    return Response(peaks, modes.periods, time.thread_time() - started - compiling)


def response_history(model: FrameModel, motion: Motion) -> tuple[Peaks, History]:
    frame = condense(model)
    modes = natural_modes(frame)
    if modes is None:
        raise FuseframeError(UNSTABLE)
    matrices, floor_shapes = modal_frame(frame, modes, 1.0)
    springs, kept = matrices.coupling.shape
    peaks, rows = Peaks.blank(model, 1), np.zeros((len(motion.acceleration) + 1, 2 * kept + 2 * springs))
    _run(matrices, [motion], peaks, rows)
    modal, velocity, inelastic, force = np.split(rows[: peaks.steps[0] + 1], np.cumsum([kept, kept, springs]), axis=1)
    return peaks, History(
        time=motion.time_step * np.arange(len(modal), dtype=np.float64),
        floor_displacement=modal @ floor_shapes.T,
        floor_velocity=velocity @ floor_shapes.T,
        spring_deformation=inelastic + force / [spring.law.stiffness for spring in model.springs],
        spring_force=force,
    )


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
        stiffnesses=step_stiffnesses(matrices, time_steps),
        order=np.argsort(-lengths, kind="stable"),  # longest first, so that the lanes end together
    )
