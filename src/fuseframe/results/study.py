"""What `study` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.results.base import FrozenMapping, Result, data_frame
from fuseframe.results.choose import FAILED, NEAREST_MISS, VERIFICATION_FAILED
from fuseframe.units import UnitSystem

if TYPE_CHECKING:
    from pandas import DataFrame

MEETS_TARGETS, MISSES_TARGETS, NOT_RUN = "meets targets", "misses targets", "not run"


@dataclass(frozen=True)
class StudyCase:
    name: str
    labels: Mapping[str, str | float]  # by axis
    method: str
    status: str
    verdict: str
    folder: Path
    weight_kg: float | None = None
    meets_targets: bool = False
    verified: bool = False
    utilization: float | None = None  # this and the rest are on the check records, if there are any
    governing: str | None = None
    period_s: float | None = None
    evaluations: int | None = None
    demands: Mapping[str, float] = field(default_factory=lambda: FrozenMapping({}))  # such as "DBE_drift"

    @property
    def holds(self) -> bool:
        return self.meets_targets and self.status != VERIFICATION_FAILED


@dataclass(frozen=True)
class StudyResult(Result):
    problem: str
    units: UnitSystem
    axes: tuple[str, ...]
    cases: tuple[StudyCase, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...]

    @property
    def succeeded(self) -> bool:
        """A code or PBPD design that misses the targets is a finding, and no failure."""
        return not any(case.status in (FAILED, NOT_RUN, NEAREST_MISS, VERIFICATION_FAILED) for case in self.cases)

    @property
    def table(self) -> "DataFrame":
        first = ("method", "status", "weight_kg", "meets_targets", "verified", "utilization", "governing", "period_s")
        demands = dict.fromkeys(name for case in self.cases for name in case.demands)
        rows = [
            {"case": case.name, **case.labels}
            | {name: getattr(case, name) for name in first}
            | {name: case.demands.get(name) for name in demands}
            | {"evaluations": case.evaluations, "verdict": case.verdict}
            for case in self.cases
        ]
        return data_frame(rows).astype({"evaluations": "Int64"}).set_index("case")
