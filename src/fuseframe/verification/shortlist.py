"""The shortlist: the few designs that verification may try. Each is one look at the check records."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from fuseframe.problem.objectives import cost_objective_of
from fuseframe.search.front import cautious_front, objectives_of, ranked_utilization, utilization_front
from fuseframe.store.run_store import Evaluation, RunStore

MOST_CANDIDATES = 8


def shortlist(store: RunStore) -> list[Evaluation]:
    """The designs to verify, cheapest first.

    A design that the run has already verified is always included.
    """
    cost = cost_objective_of(objectives_of(store))
    cautious = cautious_front((each.cautiously for each in store.cautious_passes()), cost)
    chosen = _from_both_fronts(utilization_front(store), cautious, cost)
    found = store.find(store.fact("verified") or "")
    if found is None or found[1].design in {each.design for each in chosen}:
        return chosen
    cheaper = [each for each in chosen if each.score(cost) < found[1].score(cost)]
    return [*cheaper[: MOST_CANDIDATES - 1], found[1], *chosen[len(cheaper) :]][:MOST_CANDIDATES]


def _from_both_fronts(usual: list[Evaluation], cautious: list[Evaluation], cost: str) -> list[Evaluation]:
    """The shortlist: cheap designs of the usual front, then half from any cautious front, from its cheapest up."""
    if not cautious:
        return spaced(usual, MOST_CANDIDATES, lambda each: -ranked_utilization(each))

    def log_cost(each: Evaluation) -> float:  # the two fronts' utilizations are of different models
        return math.log(each.score(cost))

    cheaper = [each for each in usual if log_cost(each) < log_cost(cautious[0])]
    upper = spaced(cautious, max(MOST_CANDIDATES // 2, MOST_CANDIDATES - len(cheaper)), log_cost)
    return spaced([*cheaper, cautious[0]], MOST_CANDIDATES - len(upper) + 1, log_cost) + upper[1:]


def spaced(front: Sequence[Evaluation], most: int, position: Callable[[Evaluation], float]) -> list[Evaluation]:
    """At most `most` designs of a front: its first, its last, and others that lie closer together at the cheap end."""
    if len(front) <= most:
        return list(front)
    distances, places = np.array([position(each) for each in front]) - position(front[0]), [0]
    for number in range(1, most):
        nearest = int(np.abs(distances - distances[-1] * (number / (most - 1)) ** 1.5).argmin())
        places.append(min(max(nearest, places[-1] + 1), len(front) - (most - number)))
    return [front[place] for place in places]
