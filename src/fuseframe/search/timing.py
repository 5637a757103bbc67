"""Keep a run within its time: the deadline, and how long verification will need."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from fuseframe.assessment.suite import RecordSet
from fuseframe.engines.opensees.engine import OpenSeesEngine
from fuseframe.hazard.shortening import shortened
from fuseframe.runtime.interruption import raise_if_interrupted
from fuseframe.runtime.tasks import Pool
from fuseframe.sizing.statics import CodeAnalysis

_SAMPLE_TIME = 3.0  # seconds of shaking
_RESERVED_RUNGS = 3  # assumed: most searches verify on their first


class OutOfTimeError(Exception):
    pass


@dataclass
class Clock:
    deadline: float = math.inf  # on the wall clock, which goes on while a machine sleeps

    @property
    def left(self) -> float:
        return self.deadline - time.time()

    def watch(self) -> None:
        raise_if_interrupted()
        if self.left <= 0:
            raise OutOfTimeError


def time_to_verify(analysis: CodeAnalysis, check_set: RecordSet, pool: Pool) -> float:
    """An estimate in seconds, from both engines' speed through the strongest shaking of one record."""
    motions = check_set.at_every_level(analysis.system.problem)
    strongest = max(motions, key=lambda motion: motion.scale * np.abs(motion.acceleration).max())
    half, peak = round(_SAMPLE_TIME / strongest.time_step / 2), int(np.abs(strongest.acceleration).argmax())
    sample = replace(strongest, acceleration=strongest.acceleration[max(0, peak - half) : peak + half])
    rung = 0.0
    for engine, as_run in (("opensees", motions), ("detailed", [shortened(motion, 0.0) for motion in motions])):
        cpu_time = OpenSeesEngine(engine, pool, lambda *_: None).analyse(analysis.model, [sample]).cpu_time
        seconds = [cpu_time * len(motion.acceleration) / len(sample.acceleration) for motion in as_run]
        rung += sum(seconds) / pool.size + max(seconds)  # the last analysis may run alone
    return _RESERVED_RUNGS * rung
