"""From one parent, designs that the surrogate expects to be cheaper and to meet a goal. This runs in a worker."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.search.surrogate.annealing import Options, annealed
from fuseframe.search.surrogate.features import Features, Prior
from fuseframe.search.surrogate.regression import fit
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.space import Genes
from fuseframe.units import Array

_RADII = (0.1, 0.45)  # of a proposal's reach, in `Features.distances`
_NEIGHBOURS = 1  # on each side are within reach, however coarse the section list
_TRIES = 4  # for a design that is not among the samples
_EXPLORATION, _JITTER = 0.3, 0.2  # in standard deviations of the slopes, and of the residuals
_CAUTION = (-0.3, 0.8)  # the margin kept from every limit, in standard deviations of its residual
_IDLE = -0.7  # a ratio that stays this far under its goal, in logarithms, is left out
_FIRM = 3.0  # the weight of a rule that needs no surrogate


class Goal(NamedTuple):
    """What a worker needs to propose designs: samples of one variant, a parent among them, and each ratio's goal."""

    options: Genes
    indices: NDArray[np.int64]  # (samples, groups)
    costs: Array
    ratios: tuple[tuple[str, int], ...]  # the family, and the storey or group
    logs: Array  # (samples, ratios), with zero at each limit
    goals: Array  # (ratios)
    most_sections: int | None
    parent: int
    proposals: int
    seed: int


def _ordering_rules(sizer: Sizer) -> list[tuple[int, Array, Array]]:
    """The rules on the order of columns and fuses.

    Each is a group's number, and what each section of it and of the group above adds to a sum that may not pass zero.
    """
    rules, system = [], sizer.system
    for place, (lower, upper) in enumerate(pairwise(sizer.section_lists)):
        if lower.group.role == upper.group.role and lower.group.is_column:
            below, above = (
                np.log([each.mass_per_length for each in section_list.sections]) for section_list in (lower, upper)
            )
            rules.append((place, -below, above))
        elif lower.group.role == upper.group.role and lower.group.is_fuse and system.mechanism.racks:
            ratios = system.mechanism.fuse_force_ratios[[lower.group.storeys[-1], upper.group.storeys[0]]]
            share = max(system.basis.weak_storey_share * ratios[0] / ratios[1], system.design_rules.tapers_fuses)
            rules.append((place, -np.log(lower.fuse_strength), np.log(share * upper.fuse_strength)))
    return rules


class Proposer:
    """Proposes designs of one variant."""

    def __init__(self, sizer: Sizer) -> None:
        self._sizer, self._features = sizer, Features(sizer)
        numbers: dict[str, int] = {}
        self._sections = [
            np.array([numbers.setdefault(section.name, len(numbers)) for section in section_list.sections])
            for section_list in sizer.section_lists
        ]

    @cached_property
    def _rule_effects(self) -> list[Array]:
        """Each group's part in the ordering rules, as (sections, rules)."""
        rules = _ordering_rules(self._sizer)
        effects = [np.zeros((section_list.last + 1, len(rules))) for section_list in self._sizer.section_lists]
        for rule, (group, below, above) in enumerate(rules):
            effects[group][:, rule], effects[group + 1][:, rule] = _FIRM * below, _FIRM * above
        return effects

    def propose(self, goal: Goal) -> list[Genes]:
        """The genes of new designs near the goal's parent."""
        rng, features, parent = np.random.default_rng(goal.seed), self._features, goal.indices[goal.parent]
        excesses = goal.logs - goal.goals
        live = excesses.max(axis=0) >= min(_IDLE, excesses.max())
        prior = Prior._make(values[:, live] for values in features.prior(goal.ratios))
        surrogate = fit(features.of(goal.indices), goal.logs[:, live], goal.parent, prior)

        groups, indices, distances = self._options(parent)
        inputs = np.zeros((len(indices), features.starts[-1]))
        for group, (first, last) in enumerate(pairwise(features.starts)):
            inputs[groups == group, first:last] = features.tables[group][indices[groups == group]]
        rules, sections, costs = (
            np.concatenate([table[indices[groups == group]] for group, table in enumerate(tables)])
            for tables in (self._rule_effects, self._sections, self._costs(goal))
        )
        is_own = indices == parent[groups]
        most = len(parent) if goal.most_sections is None else goal.most_sections - self._uncounted(parent)

        known, proposals = set(map(tuple, goal.indices.tolist())), list[Genes]()
        for _ in range(goal.proposals * _TRIES):
            near = distances <= rng.uniform(*_RADII)
            margins = surrogate.scatter * (
                rng.uniform(*_CAUTION) + _JITTER * rng.standard_normal(len(surrogate.scatter))
            )
            effects = np.hstack([inputs[near] @ surrogate.drawn(_EXPLORATION, rng), rules[near]], dtype=np.float32)
            excess = np.hstack([excesses[goal.parent, live] + margins, rules[is_own].sum(axis=0)], dtype=np.float32)
            options = Options(groups[near], costs[near], effects, sections[near], excess, most)
            found = tuple(indices[near][annealed(options, np.flatnonzero(is_own[near]), rng)].tolist())
            if found not in known:
                known.add(found)
                proposals.append(found + goal.options)
            if len(proposals) == goal.proposals:
                break
        return proposals

    def _options(self, parent: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64], Array]:
        """The group, index and distance of each section that is near the parent's, and allowed under its forces."""
        sizer, options = self._sizer, list[tuple[int, int, float]]()
        analysis = CodeAnalysis(sizer.system, sizer.design(parent.tolist()))
        for group, (section_list, own) in enumerate(zip(sizer.section_lists, parent.tolist(), strict=True)):
            distances = self._features.distances(group, own)
            for side in (slice(own + 1, None), slice(0, own)):
                distances[side][np.argsort(distances[side], kind="stable")[:_NEIGHBOURS]] = 0
            near = np.flatnonzero(distances <= _RADII[1]).tolist()
            options += [
                (group, index, distances[index])
                for index in near
                if index == own or section_list.is_allowed(index, analysis)
            ]
        groups, indices, reaches = zip(*options, strict=True)
        return np.array(groups), np.array(indices), np.array(reaches)

    def _costs(self, goal: Goal) -> list[Array]:
        """Each group's cost with each section, over the parent's. Its cost per mass is fitted to the samples."""
        section_lists = self._sizer.section_lists
        masses = np.column_stack(
            [section_list.mass[indices] for section_list, indices in zip(section_lists, goal.indices.T, strict=True)]
        )
        total, cost = masses[goal.parent].sum(), goal.costs[goal.parent]
        changes = (masses - masses[goal.parent]) / total
        surprise = goal.costs / cost - 1 - changes.sum(axis=1)
        rates = 1 + np.linalg.solve(changes.T @ changes + 1e-6 * np.eye(len(section_lists)), changes.T @ surprise)
        return [
            max(rate, 0.01) * section_list.mass / total
            for rate, section_list in zip(rates.tolist(), section_lists, strict=True)
        ]

    def _uncounted(self, parent: NDArray[np.int64]) -> int:
        """The number of distinct sections that only go with a group's own, which annealing does not see."""
        own = {int(numbers[index]) for numbers, index in zip(self._sections, parent, strict=True)}
        return self._sizer.design(parent.tolist()).distinct_sections - len(own)
