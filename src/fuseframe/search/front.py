"""A run's Pareto front, and the fronts of cost against utilization from which its shortlist is drawn."""

from collections.abc import Iterable, Sequence

import numpy as np

from fuseframe.problem.objectives import COST_OBJECTIVES, USUAL, UTILIZATION, WEIGHT, cost_objective_of, front_axes
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.units import Array

SAFE_ENOUGH = 0.75  # no weight is worth spending on a utilization below this


def ranked_utilization(evaluation: Evaluation) -> float:
    """The utilization as the search ranks it: all that are safe enough count as equal."""
    return max(evaluation.utilization, SAFE_ENOUGH)


def ranked_scores(evaluation: Evaluation, objectives: Sequence[str]) -> list[float]:
    """An evaluation's objectives, as the search ranks them."""
    return [ranked_utilization(evaluation) if name == UTILIZATION else evaluation.score(name) for name in objectives]


def passing_front(ranked: Iterable[Evaluation]) -> list[Evaluation]:
    """Each passing design that is safer than all before it, among evaluations sorted by violation and then by cost."""
    front: list[Evaluation] = []
    for each in ranked:
        if not each.passes:
            break
        if not front or ranked_utilization(each) < ranked_utilization(front[-1]):
            front.append(each)
    return front


def undominated(scores: Array) -> list[int]:
    """The rows of (designs, objectives) that no other row dominates. Of equal rows, the first."""
    left, kept = np.lexsort(scores.T[::-1]), list[int]()
    while len(left):
        kept.append(int(left[0]))
        left = left[(scores[left] < scores[left[0]]).any(axis=1)]
    return kept


def objectives_of(store: RunStore) -> tuple[str, ...]:
    return tuple(store.fact("objectives") or USUAL)


def front_of(store: RunStore) -> list[Evaluation]:
    """The front of the run's objectives, cheapest first. With no passing design, it is the nearest miss alone."""
    return _front(store, front_axes(objectives_of(store)))


def utilization_front(store: RunStore) -> list[Evaluation]:
    """The front of cost against utilization: among all designs or, with no cost objective, among the front's."""
    objectives = objectives_of(store)
    if objectives[0] in COST_OBJECTIVES:
        return _front(store, (objectives[0], UTILIZATION))
    front = front_of(store)
    return passing_front(front) or front


def _front(store: RunStore, objectives: tuple[str, ...]) -> list[Evaluation]:
    if objectives == USUAL or not (rows := store.passing_scores(objectives)):
        leaders = store.leaders()
        return passing_front(leaders) or leaders
    table = np.array(rows)
    scores = np.maximum(table[:, 1:], [SAFE_ENOUGH * (name == UTILIZATION) for name in objectives])
    front = store.numbered(table[undominated(scores), 0].astype(int).tolist())
    return sorted(
        front, key=lambda each: (each.score(cost_objective_of(objectives)), each.utilization, each.score(WEIGHT))
    )


def cautious_front(judged: Iterable[Evaluation], cost: str) -> list[Evaluation]:
    """The front of cost against utilization, among evaluations as the cautious model judged them."""
    return passing_front(sorted(judged, key=lambda each: (each.violation, each.score(cost), each.utilization)))
