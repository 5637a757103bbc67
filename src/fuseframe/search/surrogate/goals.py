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
_MISS_PRICE = 1.5  # the share of its price that a parent is charged for each share that it is over a goal
_LADDER_SHARE = 0.4  # of the safer goals, where utilization is not an objective
_BETTERING = (0.9, 1.02)  # an objective's goal, over its value in a design that passes
_LEAST_RESPONSE = 1e-5
_EACH_GOAL = 8


def shared_among_goals(proposals: int) -> list[int]:
    return [len(part) for part in np.array_split(range(proposals), math.ceil(proposals / _EACH_GOAL))]


class _Sample(NamedTuple):
    genes: Genes
    ratios: tuple[tuple[str, int], ...]
    logs: Array


class _Limits(NamedTuple):
    price: str
    utilization: float
    others: dict[str, float]


class GoalSetter:
    def __init__(self, space: Space, options: Search) -> None:
        self._space, self._options = space, options
        self._responses = [name for name in options.objectives if name in RESPONSES]
        self._samples = dict[str, _Sample]()
        self._names = lru_cache(maxsize=None)(lambda sizes: tuple((name, at) for name, n in sizes for at in range(n)))

    def goals(
        self, known: Sequence[Evaluation], counts: Sequence[int], cheapest_share: float, chance: np.random.Generator
    ) -> list[Goal]:
        """One for each count of proposals. A share of them asks only for the cheapest design that passes."""
        known = list({each.design: each for each in known if each.other_ratios}.values())
        self._samples = {each.design: self._samples.get(each.design) or self._sample(each) for each in known}
        goals = [self._goal(known, chance.random() < cheapest_share, chance) for _ in counts] if known else []
        return [self._aim(known, goal, count, chance) for goal, count in zip(goals, counts, strict=False)]

    def _sample(self, evaluation: Evaluation) -> _Sample:
        ratios = {families.DEMAND: evaluation.storey_utilization, families.FORCE: evaluation.group_force_ratios}
        ratios |= evaluation.other_ratios
        responses = [max(evaluation.score(name), _LEAST_RESPONSE) for name in self._responses]
        sizes = (*((name, len(values)) for name, values in ratios.items()), *((name, 1) for name in self._responses))
        logs = np.log(np.append(np.clip(np.concatenate(list(ratios.values())), *_RATIOS), responses))
        return _Sample(self._space.genes_of(evaluation.design), self._names(sizes), logs)

    def _goal(self, known: Sequence[Evaluation], is_cheapest: bool, chance: np.random.Generator) -> _Limits:
        objectives, passing = self._options.objectives, [each for each in known if each.passes]
        if is_cheapest or not passing:
            return _Limits(cost_objective_of(objectives), 1.0, {})
        safer = 1 - (1 - SAFE_ENOUGH) * chance.random() ** 1.5
        prices = [name for name in objectives if name in COST_OBJECTIVES] or [cost_objective_of(objectives)]
        others = [name for name in objectives if name not in (*COST_OBJECTIVES, UTILIZATION)]
        if chance.random() < _LADDER_SHARE or len(others) + len(prices) == 1:
            return _Limits(prices[0], safer, {})
        goals = {}
        for name in others:
            values = sorted(each.score(name) for each in passing)
            goals[name] = values[int(len(values) * chance.random() ** 2)] * chance.uniform(*_BETTERING)
        return _Limits(prices[chance.integers(len(prices))], safer if UTILIZATION in objectives else 1.0, goals)

    def _aim(self, known: Sequence[Evaluation], goal: _Limits, count: int, chance: np.random.Generator) -> Goal:
        samples = [self._samples[each.design] for each in known]
        goals = {ratios: _goal_logs(ratios, goal) for ratios in {id(s.ratios): s.ratios for s in samples}.values()}
        by_id, most = {id(ratios): logs for ratios, logs in goals.items()}, self._options.distinct_sections
        misses = np.array([(sample.logs - by_id[id(sample.ratios)]).max(initial=0) for sample in samples])
        if SECTIONS in goal.others:
            wanted = max(1, round(goal.others[SECTIONS]))
            most = min(most or wanted, wanted)
            misses += np.log(np.maximum([each.score(SECTIONS) / most for each in known], 1))
        prices = np.array([each.score(goal.price) for each in known])
        merits = np.log(prices) + _MISS_PRICE * misses + [each.violation for each in known]
        place = int(np.argsort(merits, kind="stable")[int(min(_PARENTS, len(known) / 3) * chance.random() ** 3)])

        parent, split = samples[place], self._space.group_count
        alike = [
            at
            for at, sample in enumerate(samples)
            if sample.ratios is parent.ratios and sample.genes[split:] == parent.genes[split:]
        ]
        return Goal(
            places=parent.genes[split:],
            rungs=np.array([samples[at].genes[:split] for at in alike]),
            prices=prices[alike],
            ratios=parent.ratios,
            logs=np.array([samples[at].logs for at in alike]),
            goals=goals[parent.ratios],
            most_sections=most,
            parent=alike.index(place),
            proposals=count,
            seed=int(chance.integers(2**63)),
        )


def _goal_logs(ratios: Sequence[tuple[str, int]], goal: _Limits) -> Array:
    goals = dict.fromkeys(families.IN_UTILIZATION, goal.utilization) | dict.fromkeys(RESPONSES, math.inf) | goal.others
    return np.log([max(goals.get(family, 1.0), _LEAST_RESPONSE) for family, _ in ratios])
