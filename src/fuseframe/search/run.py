"""A whole search: the starting designs, a guided descent, then NSGA-II."""

from collections.abc import Callable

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
    """From wherever the store's run stands. Returns why it ended."""
    if budget is not None and store.count() >= budget:
        return SPENT
    evaluator, options = Evaluator(judge.space, dispatcher, store, budget, on_stored), judge.system.problem.search
    goal_setter, pbpd = GoalSetter(judge.space, options), pbpd_design(judge.sizer).frame.analysis
    cautious = CautiousSearch(evaluator, store, judge.space, options, is_wanted=bool(cautious_model(pbpd.model)))
    evolution = Evolution(evaluator, store, judge.space, goal_setter, cautious, options, seed)
    try:
        if not evolution.resume():
            evolution.start_from(
                _starts(judge, evaluator, goal_setter, pbpd.design.key, np.random.default_rng([seed, 1]))
            )
        return evolution.run(patience)
    except BudgetSpentError:
        return SPENT


def _starts(
    judge: Judge, evaluator: Evaluator, goal_setter: GoalSetter, pbpd_key: str, chance: np.random.Generator
) -> list[Evaluation]:
    pbpd = evaluator.of_start("pbpd", pbpd_key)
    known = [evaluator.of_start("elf", elf_design(judge.system).analysis.design.key)]
    known += descend(evaluator, goal_setter, pbpd, THOROUGH, chance)
    for sizer in judge.space.sizers.values():
        if sizer is not judge.sizer:
            (first,) = evaluator.of_designs("descent", [pbpd_design(sizer).frame.analysis.design.key])
            known += descend(evaluator, goal_setter, first, BRIEF, chance)
    return known
