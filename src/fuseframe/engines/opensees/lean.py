"""The baseline for speed: the quickest fair way to run a FrameModel in OpenSees. Benchmarks run it in a worker."""

import time
from typing import Any

from fuseframe.engines.opensees import solver
from fuseframe.errors import FuseframeError
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel

_SYSTEMS = ("BandSPD", "ProfileSPD", "SparseSYM")  # the first is quickest for braced frames, the last for tall trusses
_TRIAL_STEPS = 30
_TRIALS = 3  # of each, since one that is interrupted would pass the choice to a slower solver


def time_lean_history(ops: Any, model: FrameModel, motion: Motion, steps: int, frequency: float) -> float:
    """The CPU seconds that OpenSees takes for the first `steps` steps of a motion, with its quickest solver.

    Modal damping, recorders and retries would slow OpenSees and flatter the ratio. So damping is proportional to mass,
    at `frequency` in rad/s, and a step that Newton's method cannot take is finished off the clock.
    """
    trial = min(steps, _TRIAL_STEPS)
    quickest = min(_SYSTEMS * _TRIALS, key=lambda system: _time(ops, model, motion, trial, frequency, system))
    return _time(ops, model, motion, steps, frequency, quickest)


def _time(ops: Any, model: FrameModel, motion: Motion, steps: int, frequency: float, system: str) -> float:
    setup = solver.PLAIN._replace(system=system, first=solver.NEWTON._replace(iterations=10))
    setup.define(ops, model)
    solver.balance(ops, model, setup)
    ops.rayleigh(2 * model.damping.ratio * float(frequency), 0.0, 0.0, 0.0)
    solver.apply_ground_motion(ops, model, motion, setup)
    spent = 0.0
    while left := steps - round(ops.getTime() / motion.time_step):
        started = time.process_time()
        status = ops.analyze(left, motion.time_step)
        spent += time.process_time() - started
        if status != 0 and not solver.retry_step(ops, model, setup, ops.getTime() + motion.time_step):
            raise FuseframeError("the lean analysis did not converge")
    return spent
