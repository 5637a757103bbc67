"""A second front, of designs that also pass in the cautious model. It gives the shortlist its safer half."""

from collections.abc import Sequence

import numpy as np

from fuseframe.problem.objectives import COST_OBJECTIVES, UTILIZATION
from fuseframe.problem.schema import Search
from fuseframe.search.evaluator import Evaluator
from fuseframe.search.front import cautious_front
from fuseframe.search.judge import evaluate_cautiously
from fuseframe.search.surrogate.goals import WINDOW, GoalSetter, shared_among_goals
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.space import Space
from fuseframe.store.run_store import Evaluation, RunStore

FIRST_AT = 1_000  # evaluations, by which the cheap end of the front has nearly settled
_SHARE = 0.25  # of the population, proposed in each generation beside its own
_CHEAPEST_SHARE = 0.4
_NEAREST_MISSES = 20
# On PBPD's strength (assumed). From below, the surrogate stalls among frames that fail a record too many.
_STRONG = (2.0, 3.0, 4.5, 7.0, 10.0)


class CautiousSearch:
    """The search for the cautious front. Only the surrogate proposes its designs, and on the search records."""

    def __init__(self, evaluator: Evaluator, store: RunStore, space: Space, options: Search, is_wanted: bool) -> None:
        self._evaluator, self._store, self._space, self._cost = evaluator, store, space, options.objectives[0]
        self._is_wanted = is_wanted and self._cost in COST_OBJECTIVES
        self._counts = shared_among_goals(max(1, round(_SHARE * options.population)))
        self._goal_setter = GoalSetter(space, options.model_copy(update={"objectives": (self._cost, UTILIZATION)}))
        self._known = dict[int, Evaluation]()  # by number, as the cautious model judged them

    @property
    def remembered(self) -> list[int]:
        """The numbers of the evaluations that it remembers, for the checkpoint."""
        return list(self._known)

    def resume(self, remembered: Sequence[int]) -> None:
        self._known = dict(zip(remembered, (each.cautiously for each in self._store.numbered(remembered)), strict=True))

    def advance(self, population: Sequence[Evaluation], chance: np.random.Generator) -> list[Evaluation]:
        """Evaluate one batch. The first is a strong PBPD design, in the variant that leads the main population."""
        evaluator = self._evaluator
        if not self._is_wanted or evaluator.count < FIRST_AT:
            return []
        if not self._known:
            return self._begin(min(population, key=lambda each: (each.violation, each.score(self._cost))))
        goals = self._goal_setter.goals(list(self._known.values()), self._counts, _CHEAPEST_SHARE, chance)
        found = evaluator.of_genes("cautious", evaluator.proposals(goals), evaluate_cautiously)
        self._keep({self._store.number_of(each.design): each.cautiously for each in found if each.cautious})
        return found

    def _begin(self, leader: Evaluation) -> list[Evaluation]:
        sizer = self._space.sizers[self._space.genes_of(leader.design)[self._space.group_count :]]
        for factor in _STRONG:  # the lightest sections may have more than twice the strength
            design = pbpd_design(sizer, factor).frame.analysis.design.key
            if not self._evaluator.has_met(design):
                break
        (first,) = self._evaluator.of_designs("cautious", [design], evaluate_cautiously)
        self._keep({self._store.number_of(design): first.cautiously})
        return [first]

    def _keep(self, new: dict[int, Evaluation]) -> None:
        """Remember the latest evaluations, and the best of all."""
        known = dict(sorted((self._known | new).items()))
        best = cautious_front(known.values(), self._cost)
        best = best or sorted(known.values(), key=lambda each: each.violation)[:_NEAREST_MISSES]
        kept = {each.design for each in (*best, *list(known.values())[-WINDOW:])}
        self._known = {number: each for number, each in known.items() if each.design in kept}
