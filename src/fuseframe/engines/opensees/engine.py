"""The `opensees` and `detailed` engines, as seen from the main process."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any

from fuseframe.engines.coarsening import coarse_response, coarse_states
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import Modes, natural_modes
from fuseframe.engines.opensees.history import run_history
from fuseframe.engines.opensees.pushing import run_modes, run_push
from fuseframe.engines.opensees.solver import SETUPS
from fuseframe.engines.opensees.tasks import history_task, opensees_task
from fuseframe.engines.response import LostAnalysisError, Push, Response
from fuseframe.errors import FuseframeError, HaltError
from fuseframe.hazard.record import Motion
from fuseframe.hazard.shortening import shortened
from fuseframe.model.frame import FrameModel, Refinement
from fuseframe.runtime.local import LocalPool
from fuseframe.runtime.tasks import Lost, Pool
from fuseframe.units import Array

_START_UP_TIME = 120.0
_TIME_PER_MEMBER_STEP = {"opensees": 5e-4, "detailed": 1e-2}  # tens of times what each takes
_LONGEST_DETAILED_STEP = 0.02
_STEPS_PER_PERIOD = 40


def _version(ops: Any) -> str:
    return str(ops.version())


def _opened(workers: int | Pool) -> AbstractContextManager[Pool]:
    return nullcontext(workers) if isinstance(workers, Pool) else closing(LocalPool(workers))


def opensees_version(workers: int | Pool = 1) -> str:
    """The workers' version of OpenSees. Raises FuseframeError, with the reason, if it does not load there."""
    with _opened(workers) as pool:
        (result,) = pool.run([opensees_task(_version, (), _START_UP_TIME)])
    if isinstance(result, Lost) and result.cause in ("killed", "hung"):
        raise LostAnalysisError(f"OpenSees could not be started: {result.reason}.")
    if isinstance(result, Lost):
        raise FuseframeError(f"OpenSeesPy does not load here ({result.reason}). The fast engine does not need it.")
    return str(result)


class OpenSeesEngine:
    """An engine that runs each analysis in a worker process, which is timed and can be replaced."""

    def __init__(self, name: str, workers: int | Pool, on_done: Callable[[int, Response], None]) -> None:
        """`on_done` gets each analysis as it ends, with its motion's place."""
        self._setup, self._step_time = SETUPS[name], _TIME_PER_MEMBER_STEP[name]
        self._name, self._workers, self._on_done = name, workers, on_done

    def _refinement(self, model: FrameModel) -> Refinement | None:
        return model.refine(model) if model.refine and self._name == "detailed" else None

    def _timeout(self, model: FrameModel, steps: int) -> float:
        return _START_UP_TIME + self._step_time * len(model.members) * steps

    def _run_one(self, function: Callable[..., Any], model: FrameModel, steps: int, *arguments: Any) -> Any:
        with _opened(self._workers) as pool:
            (result,) = pool.run(
                [opensees_task(function, (self._setup, model, *arguments), self._timeout(model, steps))]
            )
            if isinstance(result, Lost):
                opensees_version(pool)
                raise FuseframeError(f"OpenSees failed: {result.reason}.")
        return result

    def analyse(self, model: FrameModel, motions: Sequence[Motion], force_factor: float = 1.0) -> Response:
        """The peaks under each motion. If one is lost, the others finish before LostAnalysisError is raised."""
        fine, responses = self._refinement(model), dict[int, Response]()
        lost = list[str]()
        if self._name == "detailed" and (modes := natural_modes(condense(model))):
            step = min(_LONGEST_DETAILED_STEP, float(modes.periods[0]) / _STEPS_PER_PERIOD)
            motions = [shortened(motion, step) for motion in motions]
        run = fine.model if fine else model
        tasks = [
            history_task(
                run_history, self._setup, run, motion, force_factor, self._timeout(run, len(motion.acceleration))
            )
            for motion in motions
        ]
        with _opened(self._workers) as pool, closing(pool.results(tasks)) as results:
            for place, result in results:
                if isinstance(result, Lost):
                    lost.append(result.reason)
                    continue
                responses[place] = coarse_response(model, fine, result)
                responses[place].peaks.steps[:] //= motions[place].substeps
                self._on_done(place, responses[place])
            if lost and not responses:
                _require_opensees(pool)
        if lost:
            raise LostAnalysisError(
                f"{len(lost)} of {len(motions)} analyses on {self._name} gave no result: {lost[0]}."
            )
        return Response.joined([responses[place] for place in range(len(motions))])

    def history(self, model: FrameModel, motion: Motion) -> Response:
        fine = self._refinement(model)
        response = self._run_one(
            run_history, fine.model if fine else model, len(motion.acceleration), motion, 1.0, True
        )
        return coarse_response(model, fine, response)

    def modes(self, model: FrameModel) -> Modes | None:
        fine = self._refinement(model)
        return self._run_one(run_modes, fine.model if fine else model, 0)

    def push(self, model: FrameModel, shares: Array, roof_displacements: Array) -> Push:
        fine, steps = self._refinement(model), 5 * len(roof_displacements)
        pushed = self._run_one(run_push, fine.model if fine else model, steps, shares, roof_displacements)
        return coarse_states(model, fine, pushed)


def _require_opensees(pool: Pool) -> None:
    """Where every analysis is lost, names the cause if it is that OpenSees does not load."""
    try:
        opensees_version(pool)
    except HaltError:
        raise
    except FuseframeError as error:
        raise LostAnalysisError(str(error)) from None
