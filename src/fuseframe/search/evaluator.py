"""Evaluate designs within a budget: each distinct one once, on the workers, and into the store."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing

from fuseframe.search.dispatch import Dispatcher, Work
from fuseframe.search.judge import decode_all, evaluate_all, propose_all
from fuseframe.search.surrogate.proposals import Goal
from fuseframe.sizing.space import Genes, Space
from fuseframe.store.run_store import Evaluation, RunStore

_SAVE_INTERVAL = 10.0  # seconds, within a generation


class BudgetSpentError(Exception):
    """The store holds as many evaluations as the budget allows. It ends the search, wherever that is."""


class Evaluator:
    """Evaluates designs into the store, in the order asked for: a broken run is the start of an unbroken one."""

    def __init__(
        self, space: Space, dispatcher: Dispatcher, store: RunStore, budget: int | None, on_stored: Callable[[], None]
    ) -> None:
        self._dispatcher, self._store, self._budget, self._on_stored = dispatcher, store, budget, on_stored
        self._space, self._latest = space, dict[int, Evaluation]()
        self.count = 0  # the evaluations up to this point of the search, though the store may be further on

    def of_start(self, origin: str, design: str) -> Evaluation:
        """A starting design's evaluation, made in this process whatever the time, so that a run has one to show."""
        self._keep(origin, self._dispatcher.here(evaluate_all, self._wanted([design])))
        (found,) = self._found([design])
        # An earlier release did not keep all that the surrogate needs.
        return found if found.other_ratios else self._dispatcher.here(evaluate_all, [design])[0]

    def proposals(self, goals: Sequence[Goal]) -> list[Genes]:
        return [genes for proposed in self._dispatcher.map(propose_all, goals) for genes in proposed]

    def of_genes(self, origin: str, genes: Sequence[Genes], work: Work = evaluate_all) -> list[Evaluation]:
        """The evaluations of these genes, each repaired unless it names a design that was already met."""
        designs = {each: self._space.as_chosen(each).key for each in genes}
        new = [each for each, design in designs.items() if not self.has_met(design)]
        designs.update(zip(new, self._dispatcher.map(decode_all, new), strict=True))
        return self.of_designs(origin, [designs[each] for each in genes], work)

    def latest(self, count: int) -> list[Evaluation]:
        """The last `count` evaluations up to this point of the search."""
        numbers = range(max(0, self.count - count) + 1, self.count + 1)
        unread = [number for number in numbers if number not in self._latest]
        read = self._latest | dict(zip(unread, self._store.numbered(unread), strict=True))
        self._latest = {number: read[number] for number in numbers}
        return list(self._latest.values())

    def has_met(self, design: str) -> bool:
        """Whether the search has evaluated this design by this point."""
        return 0 < self._store.number_of(design) <= self.count

    def of_designs(self, origin: str, designs: Sequence[str], work: Work = evaluate_all) -> list[Evaluation]:
        """The evaluations of these designs, analysing only those that are not stored."""
        with closing(self._dispatcher.map(work, self._wanted(designs))) as evaluations:
            self._keep(origin, evaluations)
        return self._found(designs)

    def _wanted(self, designs: Sequence[str]) -> list[str]:
        room = None if self._budget is None else max(0, self._budget - self._store.count())
        return [design for design in dict.fromkeys(designs) if not self._store.number_of(design)][:room]

    def _keep(self, origin: str, evaluations: Iterable[Evaluation]) -> None:
        unsaved, saved_at = [], time.monotonic()
        try:
            for each in evaluations:
                unsaved.append(each)
                if time.monotonic() - saved_at > _SAVE_INTERVAL:
                    self._store.add(origin, unsaved)
                    unsaved, saved_at = [], time.monotonic()
                    self._on_stored()
        finally:
            self._store.add(origin, unsaved)
        self._on_stored()

    def _found(self, designs: Sequence[str]) -> list[Evaluation]:
        if self._budget is not None and self._store.count() >= self._budget:
            raise BudgetSpentError
        rows = [row for row in map(self._store.find, designs) if row]
        self.count = max([self.count, *(number for number, _ in rows)])
        return [evaluation for _, evaluation in rows]
