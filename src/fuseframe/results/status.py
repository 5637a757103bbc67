"""What `status` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from fuseframe.results.base import Result
from fuseframe.results.design import Sized
from fuseframe.results.optimize import FrontDesign, WithFront
from fuseframe.units import UnitSystem


@dataclass(frozen=True)
class Recommendation(Sized):
    """Both flags are false for a design that the check records have yet to judge."""

    meets_targets: bool
    verified: bool
    holds: bool  # it meets the targets, and no verification that ran has failed


@dataclass(frozen=True)
class Stage:
    name: str
    done: int
    total: int | None


@dataclass(frozen=True)
class StatusResult(Result, WithFront):
    problem: str
    units: UnitSystem
    run: Path
    state: str  # searching, verifying, finished or stopped
    evaluations: int
    budget: int | None
    stage: Stage | None  # this and the next two are of a live run
    rate_per_s: float | None
    time_left_s: float | None
    best_weight_kg: float | None  # of the lightest design that passes on the search records
    blockers: Mapping[str, float]  # the share of the latest evaluations whose worst broken check is each rule
    verdict: str
    recommended: Recommendation | None
    front: tuple[FrontDesign, ...]
    command: str | None  # that resumes
