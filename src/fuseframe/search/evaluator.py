"""Evaluate designs within a budget: each distinct one once, on the workers, and into the store."""

import hashlib
from collections.abc import Callable, Sequence
from typing import Any

from joblib import Parallel, delayed

from fuseframe.search.judge import Judge, run_batch
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.systems.genome import Genes

Report = Callable[[int, float | None], None]  # evaluations so far, and the lightest passing weight


class BudgetSpentError(Exception):
    """Ends the search, wherever it is."""


class Evaluator:
    """A design that an earlier run left in the store counts as evaluated when this one reaches it.

    The search does not depend on its budget, so running it again retraces the earlier run without analysing anything.
    """

    def __init__(self, judge: Judge, store: RunStore, workers: Parallel, budget: int, report: Report) -> None:
        self._judge, self._store, self._workers, self._report = judge, store, workers, report
        self._packed = judge.packed()
        self._budget, self._room = budget, budget - store.count()
        self._seen: set[bytes] = set()
        self._lightest: float | None = None

    @property
    def count(self) -> int:
        return len(self._seen)

    def of_genes(self, origin: str, genes: Sequence[Genes]) -> list[Evaluation]:
        return self.of_designs(origin, self._map("decode", genes))

    def of_designs(self, origin: str, designs: Sequence[str]) -> list[Evaluation]:
        known = {design: self._store.find(design) for design in designs}
        wanted = [design for design, evaluation in known.items() if evaluation is None]
        fresh = self._map("evaluate", wanted[: max(self._room, 0)])
        self._store.add(origin, fresh)
        self._room -= len(fresh)
        found = {each.design: each for each in (*known.values(), *fresh) if each is not None}
        self._seen.update(hashlib.blake2b(design.encode(), digest_size=8).digest() for design in found)
        for each in found.values():
            if each.passes and (self._lightest is None or each.weight_kg < self._lightest):
                self._lightest = each.weight_kg
        self._report(min(self.count, self._budget), self._lightest)
        if self._room <= 0:
            raise BudgetSpentError
        return [found[design] for design in designs]

    def _map(self, method: str, inputs: Sequence[Any]) -> list[Any]:
        jobs = min(self._workers.n_jobs, len(inputs))
        if jobs <= 1:
            return list(map(getattr(self._judge, method), inputs))
        results: list[Any] = [None] * len(inputs)
        batches = self._workers(delayed(run_batch)(self._packed, method, inputs[job::jobs]) for job in range(jobs))
        for job, batch in enumerate(batches):
            results[job::jobs] = batch
        return results
