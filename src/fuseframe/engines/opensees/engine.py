"""The `opensees` engine, as seen from the main process."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fuseframe.engines.opensees.history import run_history
from fuseframe.engines.opensees.pool import Lost, Task, run_tasks
from fuseframe.engines.response import Peaks, Response
from fuseframe.errors import FuseframeError
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel

_START_UP_TIME = 120.0
_TIME_PER_MEMBER_STEP = 5e-4  # tens of times what it takes


def _version(ops: Any) -> str:
    return str(ops.version())


def opensees_version() -> str:
    """Raises FuseframeError, with the reason, if OpenSees does not load here."""
    (result,) = run_tasks([Task(_version, (), _START_UP_TIME)], 1)
    if isinstance(result, Lost):
        raise FuseframeError(f"OpenSeesPy does not load here ({result.reason}). The fast engine does not need it.")
    return str(result)


def analyse(
    model: FrameModel,
    motions: Sequence[Motion],
    force_factor: float = 1.0,
    jobs: int = 1,
    on_done: Callable[[], None] = lambda: None,
) -> Response:
    """An analysis whose worker is lost counts as not converged."""
    opensees_version()
    tasks = [
        Task(
            run_history,
            (model, motion, force_factor),
            _START_UP_TIME + _TIME_PER_MEMBER_STEP * len(model.members) * len(motion.acceleration),
        )
        for motion in motions
    ]
    responses = [
        Response(Peaks.blank(model, 1), np.empty(0), 0.0, (f"An OpenSees analysis was lost: {result.reason}.",))
        if isinstance(result, Lost)
        else result
        for result in run_tasks(tasks, jobs, on_done)
    ]
    return Response(
        peaks=Peaks.joined([response.peaks for response in responses]),
        periods=max((response.periods for response in responses), key=len),
        cpu_time=sum(response.cpu_time for response in responses),
        notes=tuple(dict.fromkeys(note for response in responses for note in response.notes)),
    )
