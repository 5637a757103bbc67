"""Verify a shortlist from its cheapest design, until one passes on the check records and in OpenSees."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace

import numpy as np

from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.suite import RecordSet
from fuseframe.assessment.verdict import Verdict, VerdictState
from fuseframe.codes.check import Check
from fuseframe.engines.response import LostAnalysisError, Response
from fuseframe.runtime.tasks import Pool
from fuseframe.search.judge import Judge
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.verification.checks import Stage, agreement_checks, detailed_checks, excess_failures, suspect_analyses
from fuseframe.verification.responses import NotStoredError, Responses, Tracker


@dataclass(frozen=True)
class Candidate:
    """A design, with the evidence for its verdict."""

    on_search: Assessment
    on_check: Assessment | None  # None if the problem has no check records
    stages: tuple[Stage, ...] = ()  # the OpenSees checks that finished
    lost: str | None = None  # how an analysis was lost with its worker, if one was

    @classmethod
    def analysed(cls, judge: Judge, analysis: CodeAnalysis, check_set: RecordSet | None) -> "Candidate":
        """A design analysed on the search records, with their margins, and on any check records."""
        return cls(judge.analyse(analysis), assess_design(analysis, check_set) if check_set else None)

    @property
    def verdict(self) -> Verdict:
        check = self.on_check.meets_targets if self.on_check else None
        by_engine = {stage.engine: stage.passes for stage in self.stages}
        return Verdict(self.on_search.meets_targets, check, **by_engine, lost=self.lost)

    @property
    def deciding(self) -> Assessment:
        """The assessment that holds its governing check: on the check records, unless it failed before them."""
        return self.on_check if self.on_check is not None and self.on_search.meets_targets else self.on_search

    @property
    def without_margins(self) -> Assessment:
        """The assessment that `assess` would give: on the check records or, with none, on the search records."""
        return self.on_check or replace(self.on_search, margins=None)

    @property
    def failure(self) -> tuple[str, Check] | None:
        """Where it failed (a set of records, or an engine), and the worst check there."""
        if not self.verdict.meets_targets:
            return self.deciding.record_set.name, self.deciding.governing
        return next(((stage.engine, stage.governing) for stage in self.stages if not stage.passes), None)


@dataclass(frozen=True)
class Verifier:
    """Takes a run's candidates through the check records and OpenSees, reusing the results that its store holds."""

    judge: Judge
    store: RunStore
    check_set: RecordSet | None
    pool: Pool | None = None  # with none, it goes only as far as the stored OpenSees results
    track: Tracker = lambda *_: nullcontext(lambda: None)

    def verify(self, shortlist: Sequence[Evaluation]) -> list[Candidate]:
        """The candidates up to the first that does not fail.

        If that one stays unverified, a dearer one that the stored results verify is added: a verdict is never dropped.
        """
        waiting = [
            Candidate.analysed(self.judge, self.judge.analysis_of(each.design), self.check_set) for each in shortlist
        ]
        tried = list[Candidate]()
        while waiting and (not tried or tried[-1].failure):
            tried.append(self._in_opensees(len(tried) + 1, waiting.pop(0), waiting))
        if tried[-1].verdict.state is VerdictState.UNVERIFIED:
            as_stored = (replace(self, pool=None)._in_opensees(0, each, ()) for each in waiting)
            tried += [each for each in as_stored if each.verdict.verified][:1]
        return tried

    def _in_opensees(self, number: int, candidate: Candidate, later: Sequence[Candidate]) -> Candidate:
        if (on_check := candidate.on_check) is None or not candidate.verdict.meets_targets:
            return candidate
        responses = Responses(
            on_check, self.store, self.pool, lambda engine, total: self.track(f"Candidate {number} on {engine}", total)
        )

        def rejected_by(analyses: list[int]) -> Stage | None:
            peaks = responses.some("detailed", analyses).peaks if analyses else None
            return excess_failures(on_check, np.array(analyses), peaks) if peaks else None

        stages, lost = list[Stage](), None
        try:
            # The last candidate that could pass is run in full, so that a result always has its evidence.
            if any(each.verdict.meets_targets for each in later):
                with suppress(NotStoredError):
                    if stage := rejected_by(suspect_analyses(on_check)):
                        return replace(candidate, stages=(stage,))
            stages.append(_agreement(on_check, responses.whole("opensees")))
            if stages[0].passes:
                detailed = replace(on_check, response=responses.whole("detailed"))
                stages.append(Stage("detailed", detailed, detailed_checks(detailed)))
        except (NotStoredError, LostAnalysisError) as error:
            # The analyses that did finish may hold too many failures, whatever the others would give.
            if stage := rejected_by(sorted(responses.stored("detailed"))):
                stages.append(stage)
            elif isinstance(error, LostAnalysisError):
                lost = str(error)
        return replace(candidate, stages=tuple(stages), lost=lost)


def _agreement(on_check: Assessment, opensees: Response) -> Stage:
    checks = agreement_checks(on_check.response.peaks, opensees.peaks, on_check.analysis.system.fuse_type.measure.key)
    return Stage("opensees", replace(on_check, response=opensees), checks)


def recommended(tried: Sequence[Candidate]) -> Candidate:
    """The last candidate, unless all failed. Then it is the one that got furthest, and missed by least."""

    def shortfall(candidate: Candidate) -> tuple[float, ...]:
        whole_stages = sum(bool(stage.assessment) for stage in candidate.stages)
        return candidate.deciding.violation, -whole_stages, candidate.failure[1].ratio if candidate.failure else 0.0

    return min(tried, key=shortfall) if tried[-1].failure else tried[-1]
