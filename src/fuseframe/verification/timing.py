"""How long verification will need, so that a search can leave room for it."""

from dataclasses import replace

import numpy as np

from fuseframe.assessment.suite import RecordSet
from fuseframe.engines.opensees.engine import OpenSeesEngine
from fuseframe.hazard.shortening import shortened
from fuseframe.runtime.tasks import Pool
from fuseframe.sizing.analysis import CodeAnalysis

_SAMPLE_TIME = 3.0  # seconds of shaking
_RESERVED_CANDIDATES = 3  # assumed: most searches verify on their first


def time_to_verify(analysis: CodeAnalysis, check_set: RecordSet, pool: Pool) -> float:
    """An estimate in seconds, from both engines' speed through the strongest shaking of one record."""
    motions = check_set.at_every_level(analysis.system.problem)
    strongest = max(motions, key=lambda motion: motion.scale * np.abs(motion.acceleration).max())
    half, peak = round(_SAMPLE_TIME / strongest.time_step / 2), int(np.abs(strongest.acceleration).argmax())
    sample = replace(strongest, acceleration=strongest.acceleration[max(0, peak - half) : peak + half])
    one_candidate = 0.0
    for engine, as_run in (("opensees", motions), ("detailed", [shortened(motion, 0.0) for motion in motions])):
        cpu_time = OpenSeesEngine(engine, pool, lambda *_: None).analyse(analysis.model, [sample]).cpu_time
        seconds = [cpu_time * len(motion.acceleration) / len(sample.acceleration) for motion in as_run]
        one_candidate += sum(seconds) / pool.size + max(seconds)  # the last analysis may run alone
    return _RESERVED_CANDIDATES * one_candidate
