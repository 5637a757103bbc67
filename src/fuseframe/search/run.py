"""A whole search: the starting designs, a descent on the surrogate, then NSGA-II."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from fuseframe.model.cautious import cautious_model
from fuseframe.search.caution import CautiousSearch
from fuseframe.search.descent import BRIEF, THOROUGH, descend
from fuseframe.search.dispatch import Dispatcher
from fuseframe.search.evaluator import BudgetSpentError, Evaluator
from fuseframe.search.evolution import Evolution
from fuseframe.search.judge import Judge
from fuseframe.search.surrogate.goals import GoalSetter
from fuseframe.sizing.designs import elf_design, pbpd_design
from fuseframe.sizing.space import Genes, Space
from fuseframe.store.run_store import Evaluation, RunStore

SPENT = "spent"


def search(
    judge: Judge,
    store: RunStore,
    dispatcher: Dispatcher,
    budget: int | None,
    patience: int | None,
    seed: int,
    on_stored: Callable[[], None],
) -> str:
    """Search on from wherever the store's run stands, and return why the search ended."""
    if budget is not None and store.count() >= budget:
        return SPENT
    evaluator, options = Evaluator(judge.space, dispatcher, store, budget, on_stored), judge.system.problem.search
    goal_setter, pbpd = GoalSetter(judge.space, options), pbpd_design(judge.sizer).frame.analysis
    cautious = CautiousSearch(evaluator, store, judge.space, options, is_wanted=bool(cautious_model(pbpd.model)))
    evolution = Evolution(evaluator, store, judge.space, goal_setter, cautious, options, seed)
    try:
        if not evolution.resume():
            carried, chance = store.fact("carried") or (), np.random.default_rng([seed, 1])
            evolution.start_from(_starts(judge, evaluator, goal_setter, pbpd.design.key, carried, chance))
        return evolution.run(patience)
    except BudgetSpentError:
        return SPENT


def _starts(
    judge: Judge,
    evaluator: Evaluator,
    goal_setter: GoalSetter,
    pbpd_key: str,
    carried: Sequence[str],
    chance: np.random.Generator,
) -> list[Evaluation]:
    """The first population: both methods' designs, any from an older model's run, and a descent in each variant."""
    pbpd = evaluator.of_start("pbpd", pbpd_key)
    known = [evaluator.of_start("elf", elf_design(judge.system).analysis.design.key)]
    known += evaluator.of_genes("carried", _still_offered(judge.space, carried)) if carried else []
    known += descend(evaluator, goal_setter, pbpd, THOROUGH, chance)
    for sizer in judge.space.sizers.values():
        if sizer is not judge.sizer:
            (first,) = evaluator.of_designs("descent", [pbpd_design(sizer).frame.analysis.design.key])
            known += descend(evaluator, goal_setter, first, BRIEF, chance)
    return known


def _still_offered(space: Space, designs: Sequence[str]) -> list[Genes]:
    """The genes of those designs whose sections the search may still choose."""
    genes = []
    for design in designs:
        with suppress(KeyError):
            genes.append(space.genes_of(design))
    return genes
