"""`fuseframe assess`."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.api.common import PathLike, checked_fields, choice, open_problem, worker_count
from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.levels import LevelResult
from fuseframe.assessment.statistics import mean_demand
from fuseframe.assessment.suite import CHECK, SEARCH, Suite, build_suite
from fuseframe.engines.registry import ENGINES
from fuseframe.engines.response import Outcome
from fuseframe.problem.design import load_design, validate_design
from fuseframe.reporting.progress import progress_bar
from fuseframe.reporting.results import AssessResult, FrozenMapping, Hazard, ScaledRecord, Sized
from fuseframe.systems.sizing import Sizer
from fuseframe.systems.statics import CodeAnalysis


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
    engine, records, jobs = (
        choice("engine", engine, ENGINES),
        choice("records", records, (SEARCH, CHECK)),
        worker_count(jobs),
    )
    system = open_problem(problem)
    if isinstance(design, Sized):
        source = Path("the design")
        chosen = validate_design({"sections": design.to_dict()["sections"]}, source, system.roles, system.storeys)
    else:
        source = Path(design)
        chosen = load_design(source, system.roles, system.storeys)
    system.validate_design(chosen, source)
    with threadpool_limits(1):
        suite = build_suite(Sizer(system))
        if records not in suite.sets:
            raise system.problem.error(
                "[records] gives no check set. Add files and set records.check, or use --records search."
            )
        total = len(suite.sets[records].records) * len(system.problem.targets)
        with progress_bar("Analyses", total, progress and engine != "fast") as bar:
            assessment = assess_design(
                CodeAnalysis(system, chosen), suite.sets[records], engine, None, jobs, bar.advance
            )
    return assess_result(assessment, suite, engine)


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
        hazards=FrozenMapping({level.name: _hazard(level) for level in assessment.levels}),
        steps=response.record_steps(record_set.at_every_level(analysis.system.problem)),
        engine_cpu_s=response.cpu_time,
    )


def _hazard(result: LevelResult) -> Hazard:
    return Hazard(
        scale=result.level.scale,
        targets=FrozenMapping(result.targets),
        **{key: tuple(mean_demand(values, result.failed).tolist()) for key, values in result.by_record.items()},
        failures=int(result.failed.sum()),
        allowed_failures=result.allowed,
        outcomes=tuple(Outcome(outcome).label for outcome in result.peaks.outcome),
    )
