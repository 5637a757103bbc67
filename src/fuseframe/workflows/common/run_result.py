"""From a store to a run's result, whether the run is finished, stopped or still going."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fuseframe.assessment.suite import CHECK, SEARCH, Suite
from fuseframe.assessment.verdict import VerdictState
from fuseframe.reporting.html.charts import charted_numbers
from fuseframe.reporting.html.report import report_page
from fuseframe.reporting.verdict_words import describe_carried, describe_error, describe_verdict
from fuseframe.results.base import FrozenMapping
from fuseframe.results.optimize import OptimizeResult, RecommendedDesign, Rejection, Verification
from fuseframe.search.clock import TIMED_OUT
from fuseframe.search.front import front_of
from fuseframe.search.judge import Judge
from fuseframe.search.stopping import SETTLED, STALLED
from fuseframe.sizing.system import System
from fuseframe.store.run_store import RunStore
from fuseframe.units import show
from fuseframe.verification.candidates import Candidate, Verifier, recommended
from fuseframe.verification.checks import Stage
from fuseframe.verification.shortlist import shortlist
from fuseframe.workflows.common.arguments import sized_fields
from fuseframe.workflows.common.assess_result import assess_result, hazard_of
from fuseframe.workflows.common.design_result import pbpd_result
from fuseframe.workflows.common.front import front_design
from fuseframe.workflows.common.run_files import with_file_warnings

_UNFINISHED = "The run had not finished its OpenSees checks."
_ENDINGS = {
    STALLED: "The search stopped early, at {:,} evaluations: it had ceased to find new designs.",
    SETTLED: "The search stopped at {:,} evaluations: its front had not improved within --patience.",
    TIMED_OUT: "The search stopped at {:,} evaluations, to keep within --time.",
    None: "The search is not finished: this is the best of its first {:,} evaluations.",
}


@dataclass(frozen=True)
class Conclusion:
    """A run's result, with the analyses from which its report is drawn."""

    result: OptimizeResult
    candidate: Candidate  # the recommended one
    system: System
    suite: Suite

    def page(self, store: RunStore) -> str:
        """The text of report.html."""
        count = self.result.evaluations
        history = [row for row in store.history(charted_numbers(count)) if row[0] <= count]
        return report_page(self.result, self.candidate, self.suite, pbpd_result(self.system), history)


def reason_not_to_verify(suite: Suite, verify: bool) -> str | None:
    """Why a run will skip its OpenSees checks, whatever the machine. None if it will not."""
    if CHECK not in suite.sets:
        return "There are no check records to try it on."
    return None if verify else "The OpenSees checks were turned off."


def best_so_far(folder: Path, store: RunStore, system: System, suite: Suite, lost: str | None) -> Conclusion:
    """The run's conclusion within seconds: on the fast engine, and on such OpenSees results as are stored.

    `lost` says how the run lost an analysis, if it did.
    """
    verifier = Verifier(Judge(system.problem, suite.sets[SEARCH]), store, suite.sets.get(CHECK))
    return conclude(folder, verifier, suite, lost)


def conclude(folder: Path, verifier: Verifier, suite: Suite, lost: str | None = None) -> Conclusion:
    """Verify the run's shortlist as far as `verifier` can, and give the result."""
    store, system = verifier.store, verifier.judge.system
    with store.reading():
        front, designs, count, ending = front_of(store), shortlist(store), store.count(), store.ending()
    tried = verifier.verify(designs)
    candidate = recommended(tried)
    candidate = replace(candidate, lost=candidate.lost or lost)
    best = _recommended_design(candidate, suite, verifier.judge.engine)
    skipped = reason_not_to_verify(suite, store.fact("verify") is not False) or store.fact("skipped") or _UNFINISHED
    warnings = [*best.on_search.warnings, *_unverified_rivals(tried[:-1], skipped)]
    warnings += [describe_carried(store.fact("carried_from"))] if store.fact("carried_from") else []
    warnings += [_ENDINGS[ending].format(count)] if ending in _ENDINGS else []
    result = OptimizeResult(
        problem=system.problem.title,
        units=system.problem.units,
        run=folder.resolve(),
        seed=store.fact("identity")["the seed"],
        evaluations=count,
        verdict=describe_verdict(candidate.verdict, best, len(tried), skipped),
        recommended=best,
        rungs_tried=len(tried),
        rejected=tuple(rejection for rejection in map(_rejection, tried) if rejection),
        front=tuple(map(front_design, front)),
        warnings=tuple(warnings),
        objectives=system.problem.search.objectives,
        model_version=store.model_version,
        error=describe_error(candidate.verdict),
    )
    return Conclusion(with_file_warnings(result, store), candidate, system, suite)


def _unverified_rivals(cheaper: Sequence[Candidate], skipped: str) -> Iterator[str]:
    for each in cheaper:
        if each.verdict.state is VerdictState.UNVERIFIED:
            analysis = each.on_search.analysis
            weight = show(analysis.model.mass, "weight", analysis.system.problem.units)
            yield f"A better design, of {weight}, meets the targets and awaits verification. {skipped}"


def _rejection(candidate: Candidate) -> Rejection | None:
    analysis, failure = candidate.on_search.analysis, candidate.failure
    if failure is None:
        return None
    return Rejection(**sized_fields(analysis.design, analysis.model.mass), stage=failure[0], governing_check=failure[1])


def _recommended_design(candidate: Candidate, suite: Suite, engine: str) -> RecommendedDesign:
    on_search, governing = assess_result(candidate.on_search, suite, engine), candidate.deciding.governing
    return RecommendedDesign(
        weight_kg=on_search.weight_kg,
        sections=on_search.sections,
        frame=on_search.frame,
        **candidate.verdict.result_fields(),
        governing=governing.label,
        governing_check=governing,
        on_search=on_search,
        on_check=assess_result(candidate.on_check, suite, "fast") if candidate.on_check else None,
        verification=tuple(map(_verification, candidate.stages)),
    )


def _verification(stage: Stage) -> Verification:
    whole = stage.assessment
    return Verification(
        engine=stage.engine,
        passes=stage.passes,
        governing_check=stage.governing,
        checks=tuple(stage.checks),
        hazards=FrozenMapping({level.name: hazard_of(level) for level in whole.levels} if whole else {}),
        engine_cpu_s=whole.response.cpu_time if whole else 0.0,
    )
