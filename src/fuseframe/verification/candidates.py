"""Try the rungs from the cheapest, until one holds on the check records and in OpenSees."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.suite import RecordSet
from fuseframe.codes.check import Check
from fuseframe.runtime.tasks import Pool
from fuseframe.search.judge import Judge
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.verification.checks import Stage, excess_failures, is_verified, suspect_analyses, verify
from fuseframe.verification.responses import NotStoredError, Responses, Tracker


@dataclass(frozen=True)
class Rung:
    """A design that the search met, analysed afresh on the search records and, if there are any, the check records."""

    on_search: Assessment
    on_check: Assessment | None
    stages: list[Stage]

    @property
    def meets_targets(self) -> bool:
        return self.on_search.meets_targets and (self.on_check is None or self.on_check.meets_targets)

    @property
    def verified(self) -> bool:
        return self.meets_targets and self.on_check is not None and is_verified(self.stages)

    @property
    def deciding(self) -> Assessment:
        return self.on_check if self.on_check is not None and self.on_search.meets_targets else self.on_search

    @property
    def failure(self) -> tuple[str, Check] | None:
        """Where it failed (a set of records, or an engine), and the worst check there."""
        if not self.meets_targets:
            return self.deciding.record_set.name, self.deciding.governing
        return next(((stage.engine, stage.governing) for stage in self.stages if not stage.passes), None)


@dataclass(frozen=True)
class Climber:
    judge: Judge
    store: RunStore
    check_set: RecordSet | None
    verifies: bool
    pool: Pool | None = None  # with none, it goes only as far as the stored OpenSees results
    track: Tracker = lambda *_: nullcontext(lambda: None)

    def climb(self, designs: list[Evaluation]) -> list[Rung]:
        """The rungs up to the first that holds."""
        ladder, rungs = [self._on_fast(evaluation) for evaluation in designs], list[Rung]()
        for number, rung in enumerate(ladder, 1):
            if rung.meets_targets and rung.on_check is not None:
                # The last hope is tried in full, so that a result always has its evidence.
                has_successor = any(later.meets_targets for later in ladder[number:])
                rung = self._in_opensees(f"Rung {number}", rung, rung.on_check, has_successor)
            rungs.append(rung)
            if rung.failure is None:
                break
        return rungs

    def _on_fast(self, evaluation: Evaluation) -> Rung:
        on_search = self.judge.assess(evaluation.design)
        return Rung(on_search, assess_design(on_search.analysis, self.check_set) if self.check_set else None, [])

    def _in_opensees(self, name: str, rung: Rung, on_check: Assessment, screens: bool) -> Rung:
        """When it is not verifying, it gains no stages; but a failure that an earlier run found still stands."""
        responses = Responses(on_check, self.store, self.pool, partial(self._track, name))

        def failed_by(analyses: list[int]) -> list[Stage]:
            peaks = responses.some("detailed", analyses).peaks if analyses else None
            stage = peaks and excess_failures(on_check, np.array(analyses), peaks)
            return [stage] if stage else []

        with suppress(NotStoredError):
            if screens and (stages := failed_by(suspect_analyses(on_check))):
                return replace(rung, stages=stages)
        try:
            stages = verify(on_check, responses.whole)
        except NotStoredError:
            stages = failed_by(sorted(responses.stored("detailed")))
        return replace(rung, stages=stages) if self.verifies or not is_verified(stages) else rung

    def _track(self, name: str, engine: str, total: int) -> AbstractContextManager[Callable[[], None]]:
        return self.track(f"{name} on {engine}", total)


def recommended(rungs: list[Rung]) -> Rung:
    """The rung that held; or else the one that got furthest, and missed by least."""

    def shortfall(rung: Rung) -> tuple[float, ...]:
        if rung.failure is None:
            return (-1.0,)
        return (rung.deciding.violation, -sum(bool(stage.assessment) for stage in rung.stages), rung.failure[1].ratio)

    return min(rungs, key=shortfall)
