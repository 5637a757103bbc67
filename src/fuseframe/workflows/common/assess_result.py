"""From an assessment to the result that `assess` and the other commands show."""

from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.levels import LevelResult
from fuseframe.assessment.suite import Suite
from fuseframe.engines.response import Outcome
from fuseframe.problem.measures import STROKE, measures
from fuseframe.results.assess import AssessResult, Hazard, ScaledRecord
from fuseframe.results.base import FrozenMapping
from fuseframe.workflows.common.arguments import (
    checked_fields,
)


def assess_result(assessment: Assessment, suite: Suite, engine: str) -> AssessResult:
    """An assessment, as the public result."""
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
    """One hazard level's mean demands and failures, as the public result."""
    outcomes = tuple(Outcome(outcome).label for outcome in result.peaks.endings)
    measure, model = result.system.fuse_type.measure, result.model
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
