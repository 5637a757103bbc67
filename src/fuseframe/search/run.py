"""A whole search: the starting designs, a guided descent, then NSGA-II."""

from collections.abc import Callable

import numpy as np

from fuseframe.model.cautious import cautious_model
from fuseframe.search.caution import CautiousSearch
from fuseframe.search.descent import BRIEF, THOROUGH, descend
from fuseframe.search.dispatch import Dispatcher
from fuseframe.search.evaluator import BudgetSpentError, Evaluator
from fuseframe.search.evolution import Evolution
from fuseframe.search.guide.aiming import Aimer
from fuseframe.search.judge import Judge
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.systems.designs import elf_design, pbpd_design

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
    aimer, pbpd = Aimer(judge.space, options), pbpd_design(judge.sizer).frame.analysis
    cautious = CautiousSearch(evaluator, store, judge.space, options, is_wanted=bool(cautious_model(pbpd.model)))
    evolution = Evolution(evaluator, store, judge.space, aimer, cautious, options, seed)
    try:
        if not evolution.resume():
            evolution.start_from(_starts(judge, evaluator, aimer, pbpd.design.key, np.random.default_rng([seed, 1])))
        return evolution.run(patience)
    except BudgetSpentError:
        return SPENT


def _starts(
    judge: Judge, evaluator: Evaluator, aimer: Aimer, pbpd_key: str, chance: np.random.Generator
) -> list[Evaluation]:
    pbpd = evaluator.of_start("pbpd", pbpd_key)
    known = [evaluator.of_start("elf", elf_design(judge.system).analysis.design.key)]
    known += descend(evaluator, aimer, pbpd, THOROUGH, chance)
    for sizer in judge.space.sizers.values():
        if sizer is not judge.sizer:
            (first,) = evaluator.of_designs("descent", [pbpd_design(sizer).frame.analysis.design.key])
            known += descend(evaluator, aimer, first, BRIEF, chance)
    return known
