"""From one parent, designs that the model expects to be cheaper and to meet a goal. This runs in a worker."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.codes import asce7
from fuseframe.search.surrogate.annealing import Menu, annealed
from fuseframe.search.surrogate.features import Prior, Traits
from fuseframe.search.surrogate.regression import fit
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.space import Genes
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.units import Array

_RADII = (0.1, 0.45)  # of a proposal's reach, in `Traits.distances`
_NEIGHBOURS = 1  # on each side are within reach, however coarse the ladder
_TRIES = 4  # for a design that is not among the samples
_BOLDNESS, _JITTER = 0.3, 0.2  # in standard deviations of the slopes, and of the residuals
_CAUTION = (-0.3, 0.8)  # the margin kept from every limit, in standard deviations of its residual
_IDLE = -0.7  # a ratio that stays this far under its goal, in logarithms, is left out
_FIRM = 3.0  # the weight of a rule that needs no model


class Goal(NamedTuple):
    """The samples are all of one variant."""

    places: Genes
    rungs: NDArray[np.int64]  # (samples, groups)
    prices: Array
    ratios: tuple[tuple[str, int], ...]  # the family, and the storey or group
    logs: Array  # (samples, ratios), with zero at each limit
    goals: Array  # (ratios)
    most_sections: int | None
    parent: int
    proposals: int
    seed: int


def _ordering_rules(sizer: Sizer) -> list[tuple[int, Array, Array]]:
    """A group, then by rung what it and the group above it add to a sum that may not be over zero."""
    rules, system = [], sizer.system
    for place, (lower, upper) in enumerate(pairwise(sizer.ladders)):
        if lower.group.role == upper.group.role and lower.group.is_column:
            below, above = (np.log([each.mass_per_length for each in ladder.sections]) for ladder in (lower, upper))
            rules.append((place, -below, above))
        elif lower.group.role == upper.group.role and lower.group.is_fuse and system.racks:
            ratios = system.fuse_force_ratios[[lower.group.storeys[-1], upper.group.storeys[0]]]
            share = max(asce7.WEAK_STOREY_SHARE * ratios[0] / ratios[1], system.tapers_fuses)
            rules.append((place, -np.log(lower.fuse_strength), np.log(share * upper.fuse_strength)))
    return rules


class Proposer:
    """For one variant."""

    def __init__(self, sizer: Sizer) -> None:
        self._sizer, self._traits = sizer, Traits(sizer)
        numbers: dict[str, int] = {}
        self._sections = [
            np.array([numbers.setdefault(section.name, len(numbers)) for section in ladder.sections])
            for ladder in sizer.ladders
        ]

    @cached_property
    def _rule_effects(self) -> list[Array]:
        """For each group, (rungs, rules)."""
        rules = _ordering_rules(self._sizer)
        effects = [np.zeros((ladder.top + 1, len(rules))) for ladder in self._sizer.ladders]
        for rule, (group, below, above) in enumerate(rules):
            effects[group][:, rule], effects[group + 1][:, rule] = _FIRM * below, _FIRM * above
        return effects

    def propose(self, aim: Goal) -> list[Genes]:
        chance, traits, parent = np.random.default_rng(aim.seed), self._traits, aim.rungs[aim.parent]
        excesses = aim.logs - aim.goals
        live = excesses.max(axis=0) >= min(_IDLE, excesses.max())
        prior = Prior._make(values[:, live] for values in traits.prior(aim.ratios))
        model = fit(traits.of(aim.rungs), aim.logs[:, live], aim.parent, prior)

        groups, rungs, distances = self._options(parent)
        inputs = np.zeros((len(rungs), traits.starts[-1]))
        for group, (first, last) in enumerate(pairwise(traits.starts)):
            inputs[groups == group, first:last] = traits.tables[group][rungs[groups == group]]
        rules, sections, prices = (
            np.concatenate([table[rungs[groups == group]] for group, table in enumerate(tables)])
            for tables in (self._rule_effects, self._sections, self._prices(aim))
        )
        is_own = rungs == parent[groups]
        most = len(parent) if aim.most_sections is None else aim.most_sections - self._uncounted(parent)

        known, proposals = set(map(tuple, aim.rungs.tolist())), list[Genes]()
        for _ in range(aim.proposals * _TRIES):
            near = distances <= chance.uniform(*_RADII)
            margins = model.scatter * (chance.uniform(*_CAUTION) + _JITTER * chance.standard_normal(len(model.scatter)))
            effects = np.hstack([inputs[near] @ model.drawn(_BOLDNESS, chance), rules[near]], dtype=np.float32)
            excess = np.hstack([excesses[aim.parent, live] + margins, rules[is_own].sum(axis=0)], dtype=np.float32)
            menu = Menu(groups[near], prices[near], effects, sections[near], excess, most)
            found = tuple(rungs[near][annealed(menu, np.flatnonzero(is_own[near]), chance)].tolist())
            if found not in known:
                known.add(found)
                proposals.append(found + aim.places)
            if len(proposals) == aim.proposals:
                break
        return proposals

    def _options(self, parent: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64], Array]:
        """The group, rung and distance of each section that is near the parent's, and ductile under its forces."""
        sizer, options = self._sizer, list[tuple[int, int, float]]()
        analysis = CodeAnalysis(sizer.system, sizer.design(parent.tolist()))
        for group, (ladder, own) in enumerate(zip(sizer.ladders, parent.tolist(), strict=True)):
            distances = self._traits.distances(group, own)
            for side in (slice(own + 1, None), slice(0, own)):
                distances[side][np.argsort(distances[side], kind="stable")[:_NEIGHBOURS]] = 0
            near = np.flatnonzero(distances <= _RADII[1]).tolist()
            options += [
                (group, rung, distances[rung]) for rung in near if rung == own or ladder.is_allowed(rung, analysis)
            ]
        groups, rungs, reaches = zip(*options, strict=True)
        return np.array(groups), np.array(rungs), np.array(reaches)

    def _prices(self, aim: Goal) -> list[Array]:
        """By group and rung, as shares of the parent's. Each group's rate for its mass is fitted to the samples."""
        ladders = self._sizer.ladders
        masses = np.column_stack([ladder.mass[rungs] for ladder, rungs in zip(ladders, aim.rungs.T, strict=True)])
        total, price = masses[aim.parent].sum(), aim.prices[aim.parent]
        changes = (masses - masses[aim.parent]) / total
        surprise = aim.prices / price - 1 - changes.sum(axis=1)
        rates = 1 + np.linalg.solve(changes.T @ changes + 1e-6 * np.eye(len(ladders)), changes.T @ surprise)
        return [max(rate, 0.01) * ladder.mass / total for rate, ladder in zip(rates.tolist(), ladders, strict=True)]

    def _uncounted(self, parent: NDArray[np.int64]) -> int:
        """The sections that come with a group's own, and that annealing does not see."""
        own = {int(numbers[rung]) for numbers, rung in zip(self._sections, parent, strict=True)}
        return self._sizer.design(parent.tolist()).distinct_sections - len(own)
