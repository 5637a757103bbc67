"""Analyse a design on a set of records, and judge it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from fuseframe.assessment.levels import LevelResult, Margins
from fuseframe.assessment.suite import RecordSet
from fuseframe.codes.check import Check, worst
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Response
from fuseframe.model.frame import FrameModel
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import buildability_checks, code_checks

_LARGEST_EXCESS = 100.0


@dataclass(frozen=True)
class Assessment:
    """A design's response to one set of records, with every check.

    With `margins` it is the search's judgement, which includes the buildability rules too.
    """

    analysis: CodeAnalysis
    record_set: RecordSet
    response: Response
    margins: Margins | None = None
    model: FrameModel | None = None  # the one that was analysed, if not the design's own

    @cached_property
    def levels(self) -> list[LevelResult]:
        system, model, count = self.analysis.system, self.model or self.analysis.model, len(self.record_set.records)
        return [
            LevelResult(
                name, level, system, model, self.response.peaks.rows(slice(i * count, (i + 1) * count)), self.margins
            )
            for i, (name, level) in enumerate(system.problem.targets.items())
        ]

    @cached_property
    def target_checks(self) -> list[Check]:
        return [check for level in self.levels for check in level.target_checks()]

    @cached_property
    def force_checks(self) -> list[Check]:
        return [check for level in self.levels for check in level.force_checks()]

    @cached_property
    def checks(self) -> list[Check]:
        return [
            *self.target_checks,
            *(level.failure_check() for level in self.levels),
            *self.force_checks,
            *code_checks(self.analysis),
            *(buildability_checks(self.analysis) if self.margins else ()),
        ]

    @cached_property
    def broken(self) -> list[Check]:
        return [check for check in self.checks if not check.passes]

    @property
    def meets_targets(self) -> bool:
        return not self.broken

    @property
    def utilization(self) -> float:
        """The worst ratio of demand to target. Peak forces count, so that a safer design has safer members too."""
        return worst([*self.target_checks, *self.force_checks]).ratio

    @property
    def governing(self) -> Check:
        """The worst broken check; or, with none broken, the response nearest its limit."""
        return worst(self.broken or [*self.target_checks, *self.force_checks])

    @property
    def violation(self) -> float:
        """How far the design is from passing: zero if, and only if, it meets the targets."""
        return sum(
            (check.demand - check.capacity) / len(self.record_set.records)
            if check.kind == "count"
            else min(max(check.ratio - 1, 1e-12), _LARGEST_EXCESS)
            for check in self.broken
        )


def assess_design(
    analysis: CodeAnalysis,
    record_set: RecordSet,
    engine: str = "fast",
    margins: Margins | None = None,
    jobs: int = 1,
    on_done: Callable[[], None] = lambda: None,
    model: FrameModel | None = None,
) -> Assessment:
    """Analyse a design under every record at every hazard level. `model` stands in for its own, if it is given."""
    problem = analysis.system.problem
    motions, factor = record_set.at_every_level(problem), problem.analysis.force_factor
    response = get_engine(engine, jobs, on_done).analyse(model or analysis.model, motions, factor)
    return Assessment(analysis, record_set, response, margins, model)
