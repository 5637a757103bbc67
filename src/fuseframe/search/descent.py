"""The search's first stage: from the PBPD design, follow the surrogate in small batches, so that it learns fast."""

import numpy as np

from fuseframe.search.evaluator import Evaluator
from fuseframe.search.surrogate.goals import GoalSetter
from fuseframe.store.run_store import Evaluation

THOROUGH, BRIEF = 200, 50  # proposals
_MOST_GOALS, _EACH = 4, 3
_CHEAPEST_SHARE = 0.8


def descend(
    evaluator: Evaluator, goal_setter: GoalSetter, first: Evaluation, proposals: int, chance: np.random.Generator
) -> list[Evaluation]:
    """The evaluations of about `proposals` designs, all in the variant of the `first`."""
    known, asked = [first], 0
    while asked < proposals:
        counts = [1, 1] if asked < 4 * _EACH else [_EACH] * min(_MOST_GOALS, max(2, asked // (4 * _EACH)))
        known += evaluator.of_genes(
            "descent", evaluator.proposals(goal_setter.goals(known, counts, _CHEAPEST_SHARE, chance))
        )
        asked += sum(counts)
    return known
