"""`fuseframe assess`."""

from threadpoolctl import threadpool_limits

from fuseframe.api.common import PathLike, checked_fields, choice, open_design, open_problem, worker_count
from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.levels import LevelResult
from fuseframe.assessment.suite import CHECK, SEARCH, RecordSet, Suite, build_suite
from fuseframe.engines.registry import ENGINES
from fuseframe.engines.response import Outcome
from fuseframe.problem.measures import STROKE, measures
from fuseframe.reporting.progress import progress_bar
from fuseframe.reporting.results import AssessResult, FrozenMapping, Hazard, ScaledRecord, Sized
from fuseframe.systems.base import System
from fuseframe.systems.sizing import Sizer


def assess(
    problem: PathLike,
    design: PathLike | Sized,
    *,
    engine: str = "fast",
    records: str = SEARCH,
    jobs: int | None = None,
    progress: bool = False,
) -> AssessResult:
    """Analyse a design against the targets. `design` is a design file, or a design that another function returned."""
    engine, jobs = choice("engine", engine, ENGINES), worker_count(jobs)
    with threadpool_limits(1):
        analysis = open_design(open_problem(problem, needs_records=True), design)
        suite, record_set = open_records(analysis.system, records)
        total = len(record_set.records) * len(analysis.system.problem.targets)
        with progress_bar("Analyses", total, progress and engine != "fast") as bar:
            assessment = assess_design(analysis, record_set, engine, None, jobs, bar.advance)
    return assess_result(assessment, suite, engine)


def open_records(system: System, name: str) -> tuple[Suite, RecordSet]:
    """The problem's own, whatever variant of it the system is."""
    name, suite = choice("records", name, (SEARCH, CHECK)), build_suite(Sizer(system.variant({})))
    if name not in suite.sets:
        raise system.problem.error(
            "[records] gives no check set. Add files and set records.check, or use --records search."
        )
    return suite, suite.sets[name]


def assess_result(assessment: Assessment, suite: Suite, engine: str) -> AssessResult:
    response, record_set, analysis = assessment.response, assessment.record_set, assessment.analysis
    periods = response.periods.tolist()
    warnings = [*suite.warnings, *suite.period_warnings(periods), *response.notes]
    return AssessResult(
        **checked_fields(analysis, assessment.checks, assessment.governing, periods, warnings),
        meets_targets=assessment.meets_targets,
        utilization=assessment.utilization,
        engine=engine,
        record_set=record_set.name,
        generated_motions=suite.generated,
        records=tuple(
            ScaledRecord(r.name, m.scale) for r, m in zip(record_set.records, record_set.motions, strict=True)
        ),
        hazards=FrozenMapping({level.name: hazard_of(level) for level in assessment.levels}),
        steps=int(response.peaks.steps.sum()),
        engine_cpu_s=response.cpu_time,
    )


def hazard_of(result: LevelResult) -> Hazard:
    outcomes = tuple(Outcome(outcome).label for outcome in result.peaks.endings)
    measure, model = result.system.measure, result.model
    by_record = {each.field: result.by_record[each.key] for each in measures(measure)}
    by_record |= {
        "plastic_travel_m" if measure == STROKE else "plastic_travel_rad": model.by_storey(result.peaks.travel)
    }
    by_record |= {"fatigue_damage": model.by_storey(result.peaks.damage)} if result.has_fatigue else {}
    means = {name: tuple(result.typical(values).tolist()) for name, values in by_record.items()}
    return Hazard(
        scale=result.level.scale,
        targets=FrozenMapping(result.targets),
        **{"rotation": (), **means},
        failures=int(result.failed.sum()),
        allowed_failures=result.allowed,
        failures_by_kind=FrozenMapping({kind.label: outcomes.count(kind.label) for kind in Outcome if kind}),
        outcomes=outcomes,
    )
