"""The `fast` engine's Python side, which prepares the kernel's arrays and reads its results.

The module itself is an `Engine` that runs on one thread.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.fast.batches import split_batch, thread_count
from fuseframe.engines.fast.kernel import Queue, run_queue
from fuseframe.engines.fast.lanes import padded
from fuseframe.engines.fast.matrices import Matrices, modal_frame, step_stiffnesses
from fuseframe.engines.fast.pushing import push_frame
from fuseframe.engines.fast.state import State, new_state
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import Modes, natural_modes, stable_frame
from fuseframe.engines.response import UNSTABLE, History, Peaks, Push, Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array


def modes(model: FrameModel) -> Modes | None:
    """The natural modes, or None if gravity alone makes the frame unstable."""
    return natural_modes(condense(model))


def analyse(model: FrameModel, motions: Sequence[Motion], force_factor: float = 1.0, jobs: int = 1) -> Response:
    """The peaks under each motion, on up to `jobs` threads. They are the same to the bit for any `jobs`.

    The CPU time is that of all the threads together, without compiling or loading the kernel.
    """
    started = time.thread_time()
    frame = condense(model)
    found = natural_modes(frame)
    if found is None:
        return Response(Peaks.fallen(model, len(motions)), np.empty(0), time.thread_time() - started, (UNSTABLE,))
    peaks, matrices = Peaks.blank(model, len(motions)), modal_frame(frame, found, force_factor).matrices
    cpu_time = time.thread_time() - started
    cpu_time += _run(matrices, motions, peaks, np.empty((0, 0)), jobs)
    peaks.steps[:] //= [motion.substeps for motion in motions]
    return Response(peaks, found.periods, cpu_time)


def history(model: FrameModel, motion: Motion) -> Response:
    """The response to one motion, with the state at every step."""
    frame, found = stable_frame(model)
    matrices, shapes = modal_frame(frame, found)
    springs, kept = matrices.coupling.shape
    peaks, rows = Peaks.blank(model, 1), np.zeros((len(motion.acceleration) + 1, 2 * kept + 2 * springs))
    _run(matrices, [motion], peaks, rows)
    modal, velocity, inelastic, force = np.split(rows[: peaks.steps[0] + 1], np.cumsum([kept, kept, springs]), axis=1)
    displacement = frame.displacement @ frame.expected_gravity_causes() + modal @ shapes.T
    states = History(displacement, velocity @ shapes.T, inelastic + force / model.spring_stiffnesses, force)
    return Response(peaks, found.periods, 0.0, history=states)


def push(model: FrameModel, shares: Array, roof_displacements: Array) -> Push:
    """A static analysis under control of the roof's displacement."""
    frame, found = stable_frame(model)
    return push_frame(frame, modal_frame(frame, found, every_mode=True), shares, roof_displacements)


@dataclass(frozen=True)
class ThreadedEngine:
    """The engine of this module, with each batch of motions split among up to `jobs` threads."""

    jobs: int

    history, modes, push = staticmethod(history), staticmethod(modes), staticmethod(push)

    def analyse(self, model: FrameModel, motions: Sequence[Motion], force_factor: float = 1.0) -> Response:
        return analyse(model, motions, force_factor, self.jobs)


def _run(matrices: Matrices, motions: Sequence[Motion], peaks: Peaks, history: Array, jobs: int = 1) -> float:
    """Fill in `peaks`, and `history` if it has rows. Returns the CPU seconds, without compiling or loading the kernel.

    Threads run the kernel and nothing else, so they reach no cache. Each has its own state and its own rows of `peaks`.
    """
    started = time.thread_time()
    queue = _queue(matrices, motions)
    threads = thread_count(jobs, len(motions), int(queue.length.sum()) * sum(matrices.coupling.shape))
    states = [new_state(matrices) for _ in range(threads)]
    preparing = time.thread_time() - started
    run_queue(matrices, queue._replace(order=queue.order[:0]), states[0], peaks, history)  # compiles, or loads

    def run_part(part: tuple[NDArray[np.int64], State]) -> float:
        began, (order, state) = time.thread_time(), part
        run_queue(matrices, queue._replace(order=order), state, peaks, history)
        return time.thread_time() - began

    if threads == 1:
        return preparing + run_part((queue.order, states[0]))
    from fuseframe.runtime.threads import map_in_threads  # joblib is slow to import, and workers never need it

    return preparing + sum(map_in_threads(run_part, list(zip(split_batch(queue.order, threads), states, strict=True))))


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
