"""When NSGA-II has nothing more to give. It is judged by evaluations, so that time and workers have no say."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fuseframe.problem.objectives import UTILIZATION
from fuseframe.search.front import ranked_scores
from fuseframe.store.run_store import Evaluation

STALLED, SETTLED = "stalled", "settled"
_STALL_GENERATIONS = 20
_STALL_SHARE = 0.05  # of new designs among the offspring
_GAIN, _UTILIZATION_GAIN, _VIOLATION_GAIN = 0.001, 0.005, 0.01  # the least that count as improvements


@dataclass
class Progress:
    """The search's recent progress, as plain data for the checkpoint."""

    counts: list[int] = field(default_factory=list)  # of evaluations, after each of the latest generations
    improved_at: int = 0
    marks: list[list[float]] = field(default_factory=list)  # the scores of improvements that stand
    least_violation: float | None = None

    def note(self, generation: Sequence[Evaluation], count: int, objectives: Sequence[str]) -> None:
        """Take in one generation, after which there are `count` evaluations."""
        self.counts = [*self.counts[-_STALL_GENERATIONS:], count]
        shares = [1.0 if name == UTILIZATION else 1 - _GAIN for name in objectives]
        steps = [_UTILIZATION_GAIN * (name == UTILIZATION) for name in objectives]
        for each in generation:
            if self.least_violation is None or each.violation < (1 - _VIOLATION_GAIN) * self.least_violation:
                self.least_violation, self.improved_at = each.violation, count
            scores, marks = ranked_scores(each, objectives), np.reshape(self.marks, (-1, len(objectives)))
            if each.passes and (scores < marks * shares - steps).any(axis=1).all():
                self.marks, self.improved_at = [*marks[(marks < scores).any(axis=1)].tolist(), scores], count

    def reason_to_stop(self, population: int, patience: int | None) -> str | None:
        """SETTLED if the front has stopped improving, STALLED if few designs are new, or else None."""
        if self.counts and patience is not None and self.counts[-1] - self.improved_at >= patience:
            return SETTLED
        is_stalled = (
            len(self.counts) > _STALL_GENERATIONS
            and self.counts[-1] - self.counts[0] < _STALL_SHARE * _STALL_GENERATIONS * population
        )
        return STALLED if is_stalled else None
