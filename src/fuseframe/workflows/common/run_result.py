"""From a store to a result and its files, whether the run is finished, stopped or still going."""

from dataclasses import dataclass
from pathlib import Path

from fuseframe.assessment.suite import CHECK, SEARCH, Suite
from fuseframe.parsing.text import read_text, write_text
from fuseframe.problem.design import design_text
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.reporting.html.charts import charted_numbers
from fuseframe.reporting.html.report import report_page
from fuseframe.reporting.wording import describe_check, verdict
from fuseframe.results.base import FrozenMapping
from fuseframe.results.optimize import Candidate, OptimizeResult, Rejection, Verification
from fuseframe.search.front import front_of
from fuseframe.search.judge import Judge
from fuseframe.search.stopping import SETTLED, STALLED
from fuseframe.sizing.system import System
from fuseframe.store.run_store import DESIGN_FILE, FRONT_FILE, REPORT_FILE, RunStore
from fuseframe.units import show
from fuseframe.verification.candidates import Climber, Rung, recommended
from fuseframe.verification.checks import Stage
from fuseframe.verification.shortlist import rungs_of
from fuseframe.workflows.common.arguments import sized_fields
from fuseframe.workflows.common.assess_result import assess_result, hazard_of
from fuseframe.workflows.common.design_result import pbpd_result
from fuseframe.workflows.common.front import front_design

TIMED_OUT = "timed out"
UNFINISHED = "The run had not finished its OpenSees checks."
CUT_SHORT = "The time ran out before the OpenSees checks ended: the same command carries them on."
_LAST_VERIFIED = "last-verified.toml"
_ENDINGS = {
    STALLED: "The search stopped early, at {:,} evaluations: it had ceased to find new designs.",
    SETTLED: "The search stopped at {:,} evaluations: its front had not improved within --patience.",
    TIMED_OUT: "The search stopped at {:,} evaluations, to keep within --time.",
    None: "The search is not finished: this is the best of its first {:,} evaluations.",
}


@dataclass(frozen=True)
class Conclusion:
    result: OptimizeResult
    rung: Rung
    system: System
    suite: Suite

    def write_design(self) -> None:
        """And the front. A verified design is never lost to one that is not."""
        result, best, path = self.result, self.result.recommended, self.result.run / DESIGN_FILE
        if not best.verified and _holds_verified(path):
            write_text(result.run / _LAST_VERIFIED, read_text(path))
        remarks = [
            f"{result.problem}: {show(best.weight_kg, 'weight', result.units)} a frame.",
            result.verdict,
            f"Governing: {describe_check(best.governing_check, result.units)}.",
        ]
        write_text(path, design_text(best.sections, best.frame, remarks))
        write_csv(result.run / FRONT_FILE, result.front_table)

    def page(self, store: RunStore) -> str:
        count = self.result.evaluations
        history = [row for row in store.history(charted_numbers(count)) if row[0] <= count]
        return report_page(self.result, self.rung, self.suite, pbpd_result(self.system), history)

    def write_page(self, page: str) -> None:
        write_text(self.result.run / REPORT_FILE, page)


def _holds_verified(path: Path) -> bool:
    return path.is_file() and b"\n# VERIFIED" in path.read_bytes()


def fixed_obstacle(suite: Suite, verify: bool) -> str | None:
    """Why a run will not be verified, whatever the machine."""
    if CHECK not in suite.sets:
        return "There are no check records to try it on."
    return None if verify else "The OpenSees checks were turned off."


def best_so_far(folder: Path, store: RunStore, system: System, suite: Suite, obstacle: str = UNFINISHED) -> Conclusion:
    """Within seconds: on the fast engine, and on such OpenSees results as are stored."""
    climber = Climber(Judge(system.problem, suite.sets[SEARCH]), store, suite.sets.get(CHECK), verifies=True)
    return conclude(folder, climber, suite, fixed_obstacle(suite, store.fact("verify") is not False) or obstacle)


def conclude(folder: Path, climber: Climber, suite: Suite, obstacle: str | None) -> Conclusion:
    """`obstacle` is why the OpenSees checks did not run, for a rung that lacks them."""
    store, system = climber.store, climber.judge.system
    with store.held_still():
        front, ladder, count, ending = front_of(store), rungs_of(store), store.count(), store.ending()
    rungs = climber.climb(ladder)
    rung = recommended(rungs)
    best = _candidate(rung, suite, climber.judge.engine)
    lost = [words for stage in rung.stages if stage.assessment for words in stage.assessment.response.notes]
    warnings = [*best.on_search.warnings, *lost, *([_ENDINGS[ending].format(count)] if ending in _ENDINGS else ())]
    if not best.verified and any(_holds_verified(folder / name) for name in (DESIGN_FILE, _LAST_VERIFIED)):
        warnings.append(f"An earlier design of this run was verified. It is kept in {_LAST_VERIFIED}.")
    result = OptimizeResult(
        problem=system.problem.title,
        units=system.problem.units,
        run=folder.resolve(),
        seed=store.fact("identity")["the seed"],
        evaluations=count,
        verdict=verdict(best, len(rungs), obstacle),
        recommended=best,
        rungs_tried=len(rungs),
        rejected=tuple(rejection for rejection in map(_rejection, rungs) if rejection),
        front=tuple(map(front_design, front)),
        warnings=tuple(warnings),
        objectives=system.problem.search.objectives,
    )
    return Conclusion(result, rung, system, suite)


def _rejection(rung: Rung) -> Rejection | None:
    analysis, failure = rung.on_search.analysis, rung.failure
    if failure is None:
        return None
    return Rejection(**sized_fields(analysis.design, analysis.model.mass), stage=failure[0], governing_check=failure[1])


def _candidate(rung: Rung, suite: Suite, engine: str) -> Candidate:
    on_search, governing = assess_result(rung.on_search, suite, engine), rung.deciding.governing
    return Candidate(
        weight_kg=on_search.weight_kg,
        sections=on_search.sections,
        frame=on_search.frame,
        meets_targets=rung.meets_targets,
        verified=rung.verified,
        governing=governing.label,
        governing_check=governing,
        on_search=on_search,
        on_check=assess_result(rung.on_check, suite, "fast") if rung.on_check else None,
        verification=tuple(map(_verification, rung.stages)),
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
