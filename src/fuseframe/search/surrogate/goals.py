"""Draw goals along the front, and give each the parent that comes nearest to it."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fuseframe.problem.objectives import COST_OBJECTIVES, RESPONSES, SECTIONS, UTILIZATION, cost_objective_of
from fuseframe.problem.schema import Search
from fuseframe.search.front import SAFE_ENOUGH
from fuseframe.search.surrogate import families
from fuseframe.search.surrogate.proposals import Goal
from fuseframe.sizing.space import Genes, Space
from fuseframe.store.run_store import Evaluation
from fuseframe.units import Array

WINDOW = 400  # of the latest evaluations
_RATIOS = (0.3, 3.0)  # beyond which they count as no more than that
_PARENTS = 20  # of the best, and mostly the first few
_MISS_PENALTY = 1.5  # the share of its cost that a parent is charged for each share that it is over a goal
_SHORTLIST_SHARE = 0.4  # of the goals that only ask for more safety, which give candidates to verify
_IMPROVEMENT = (0.9, 1.02)  # an objective's goal, over its value in a design that passes
_LEAST_RESPONSE = 1e-5
_EACH_GOAL = 8


def shared_among_goals(proposals: int) -> list[int]:
    """The number of proposals for each goal, when that many are wanted in all."""
    return [len(part) for part in np.array_split(range(proposals), math.ceil(proposals / _EACH_GOAL))]


class _Sample(NamedTuple):
    genes: Genes
    ratios: tuple[tuple[str, int], ...]
    logs: Array


class _Limits(NamedTuple):
    """The cost objective to minimize, and the most that utilization and each other objective may be."""

    cost_objective: str
    utilization: float
    others: dict[str, float]


class GoalSetter:
    """Draws goals from the evaluations so far."""

    def __init__(self, space: Space, options: Search) -> None:
        self._space, self._options = space, options
        self._responses = [name for name in options.objectives if name in RESPONSES]
        self._samples = dict[str, _Sample]()
        self._names = lru_cache(maxsize=None)(lambda sizes: tuple((name, at) for name, n in sizes for at in range(n)))

    def goals(
        self, known: Sequence[Evaluation], counts: Sequence[int], cheapest_share: float, rng: np.random.Generator
    ) -> list[Goal]:
        """A goal for each count of proposals. A share of them asks only for the cheapest design that passes."""
        known = list({each.design: each for each in known if each.other_ratios}.values())
        self._samples = {each.design: self._samples.get(each.design) or self._sample(each) for each in known}
        drawn = [self._draw_limits(known, rng.random() < cheapest_share, rng) for _ in counts] if known else []
        return [self._goal(known, limits, count, rng) for limits, count in zip(drawn, counts, strict=False)]

    def _sample(self, evaluation: Evaluation) -> _Sample:
        ratios = {families.DEMAND: evaluation.storey_utilization, families.FORCE: evaluation.group_force_ratios}
        ratios |= evaluation.other_ratios
        responses = [max(evaluation.score(name), _LEAST_RESPONSE) for name in self._responses]
        sizes = (*((name, len(values)) for name, values in ratios.items()), *((name, 1) for name in self._responses))
        logs = np.log(np.append(np.clip(np.concatenate(list(ratios.values())), *_RATIOS), responses))
        return _Sample(self._space.genes_of(evaluation.design), self._names(sizes), logs)

    def _draw_limits(self, known: Sequence[Evaluation], is_cheapest: bool, rng: np.random.Generator) -> _Limits:
        objectives, passing = self._options.objectives, [each for each in known if each.passes]
        if is_cheapest or not passing:
            return _Limits(cost_objective_of(objectives), 1.0, {})
        safer = 1 - (1 - SAFE_ENOUGH) * rng.random() ** 1.5
        costs = [name for name in objectives if name in COST_OBJECTIVES] or [cost_objective_of(objectives)]
        others = [name for name in objectives if name not in (*COST_OBJECTIVES, UTILIZATION)]
        if rng.random() < _SHORTLIST_SHARE or len(others) + len(costs) == 1:
            return _Limits(costs[0], safer, {})
        goals = {}
        for name in others:
            values = sorted(each.score(name) for each in passing)
            goals[name] = values[int(len(values) * rng.random() ** 2)] * rng.uniform(*_IMPROVEMENT)
        return _Limits(costs[rng.integers(len(costs))], safer if UTILIZATION in objectives else 1.0, goals)

    def _goal(self, known: Sequence[Evaluation], limits: _Limits, count: int, rng: np.random.Generator) -> Goal:
        samples = [self._samples[each.design] for each in known]
        goals = {ratios: _goal_logs(ratios, limits) for ratios in {id(s.ratios): s.ratios for s in samples}.values()}
        by_id, most = {id(ratios): logs for ratios, logs in goals.items()}, self._options.distinct_sections
        misses = np.array([(sample.logs - by_id[id(sample.ratios)]).max(initial=0) for sample in samples])
        if SECTIONS in limits.others:
            wanted = max(1, round(limits.others[SECTIONS]))
            most = min(most or wanted, wanted)
            misses += np.log(np.maximum([each.score(SECTIONS) / most for each in known], 1))
        costs = np.array([each.score(limits.cost_objective) for each in known])
        merits = np.log(costs) + _MISS_PENALTY * misses + [each.violation for each in known]
        place = int(np.argsort(merits, kind="stable")[int(min(_PARENTS, len(known) / 3) * rng.random() ** 3)])

        parent, split = samples[place], self._space.group_count
        alike = [
            at
            for at, sample in enumerate(samples)
            if sample.ratios is parent.ratios and sample.genes[split:] == parent.genes[split:]
        ]
        return Goal(
            options=parent.genes[split:],
            indices=np.array([samples[at].genes[:split] for at in alike]),
            costs=costs[alike],
            ratios=parent.ratios,
            logs=np.array([samples[at].logs for at in alike]),
            goals=goals[parent.ratios],
            most_sections=most,
            parent=alike.index(place),
            proposals=count,
            seed=int(rng.integers(2**63)),
        )


def _goal_logs(ratios: Sequence[tuple[str, int]], limits: _Limits) -> Array:
    goals = (
        dict.fromkeys(families.IN_UTILIZATION, limits.utilization) | dict.fromkeys(RESPONSES, math.inf) | limits.others
    )
    return np.log([max(goals.get(family, 1.0), _LEAST_RESPONSE) for family, _ in ratios])
