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
    """One ground motion of a set.

    Attributes:
        name: The record's name.
        scale: The factor on it at the site spectrum. A hazard level multiplies this by its own scale.
    """

    name: str
    scale: float


@dataclass(frozen=True)
class Hazard:
    """The response at one hazard level. Demands are means over the records, by storey from the ground up.

    Attributes:
        scale: The level's multiple of the site spectrum.
        targets: Its targets, by key, in SI units.
        drift: The peak drift ratio.
        rotation: The fuses' peak plastic rotation, in radians. Empty where they have a stroke instead.
        residual_drift: The drift ratio that is left at the end.
        failures: The number of analyses that failed.
        allowed_failures: The number that may.
        failures_by_kind: The number that ended in each way.
        outcomes: How each record's analysis ended.
        stroke_m: The fuses' peak stroke, in metres. Empty where they have a rotation instead.
        plastic_travel_m: Their cumulative plastic stroke, in metres. Empty where they have a rotation instead.
        plastic_travel_rad: Their cumulative plastic rotation, in radians. Empty where they have a stroke instead.
        fatigue_damage: Miner's sum, where they have a fatigue line.
    """

    scale: float
    targets: Mapping[str, float]
    drift: Values
    rotation: Values = field(metadata=OPTIONAL)
    residual_drift: Values
    failures: int
    allowed_failures: int
    failures_by_kind: Mapping[str, int]
    outcomes: tuple[str, ...]
    stroke_m: Values = field(default=(), kw_only=True, metadata=OPTIONAL)
    plastic_travel_m: Values = field(default=(), kw_only=True, metadata=OPTIONAL)
    plastic_travel_rad: Values = field(default=(), kw_only=True, metadata=OPTIONAL)
    fatigue_damage: Values = field(default=(), kw_only=True, metadata=OPTIONAL)

    @property
    def measures(self) -> tuple[Measure, Measure, Measure]:
        """The three kinds of demand that it has."""
        return measures(STROKE if self.stroke_m else ROTATION)

    @property
    def of_fuses(self) -> Values:
        """The fuses' stroke or rotation, whichever they have."""
        return self.stroke_m or self.rotation


@dataclass(frozen=True)
class AssessResult(Checked):
    """A frame analysed on one set of records, and judged.

    Attributes:
        meets_targets: Whether it passes every check.
        utilization: The worst ratio of a response to its target or strength.
        engine: The engine that analysed it.
        record_set: "search" or "check".
        generated_motions: Whether the motions were generated, and not recorded.
        records: The records, with their scale factors.
        hazards: The response at each hazard level, by name.
        steps: The number of time steps in all the analyses.
        engine_cpu_s: The processor time that they took, in seconds.
    """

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
        """The records, with a row for each: its scale factor, and how it ended at each level."""
        return data_frame(plain(self.records)).assign(
            **{name: list(hazard.outcomes) for name, hazard in self.hazards.items()}
        )
