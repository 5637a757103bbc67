"""What `assess` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fuseframe.problem.measures import ROTATION, STROKE, Measure, measures
from fuseframe.results.base import OPTIONAL, Values, by_storey, data_frame, plain
from fuseframe.results.design import Checked

if TYPE_CHECKING:  # `status` must load quickly
    from pandas import DataFrame


@dataclass(frozen=True)
class ScaledRecord:
    name: str
    scale: float


@dataclass(frozen=True)
class Hazard:
    scale: float
    targets: Mapping[str, float]
    drift: Values
    rotation: Values = field(metadata=OPTIONAL)  # empty where the fuses have a stroke instead
    residual_drift: Values
    failures: int
    allowed_failures: int
    failures_by_kind: Mapping[str, int]
    outcomes: tuple[str, ...]  # by record
    stroke_m: Values = field(default=(), kw_only=True, metadata=OPTIONAL)
    plastic_travel_m: Values = field(default=(), kw_only=True, metadata=OPTIONAL)
    plastic_travel_rad: Values = field(default=(), kw_only=True, metadata=OPTIONAL)
    fatigue_damage: Values = field(default=(), kw_only=True, metadata=OPTIONAL)

    @property
    def measures(self) -> tuple[Measure, Measure, Measure]:
        return measures(STROKE if self.stroke_m else ROTATION)

    @property
    def of_fuses(self) -> Values:
        return self.stroke_m or self.rotation


@dataclass(frozen=True)
class AssessResult(Checked):
    meets_targets: bool
    utilization: float
    engine: str
    record_set: str
    generated_motions: bool
    records: tuple[ScaledRecord, ...]
    hazards: Mapping[str, Hazard]
    steps: int
    engine_cpu_s: float

    @property
    def demand_table(self) -> "DataFrame":
        """Means over the records, by storey, with a (level, demand) column for each."""
        columns: dict[Any, Values] = {
            (name, measure.field): getattr(hazard, measure.field)
            for name, hazard in self.hazards.items()
            for measure in hazard.measures
        }
        return by_storey(columns)

    @property
    def record_table(self) -> "DataFrame":
        return data_frame(plain(self.records)).assign(
            **{name: list(hazard.outcomes) for name, hazard in self.hazards.items()}
        )
