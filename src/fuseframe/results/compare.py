"""What `compare` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.results.assess import AssessResult
from fuseframe.results.base import Result, data_frame
from fuseframe.units import UnitSystem

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Compared(AssessResult):
    passes: bool  # as the optimum must: the search records with their margins, and the check records
    base_shear_n: float | None  # that its method designed it for
    strength_n: float | None  # the peak of its first-mode pushover
    strength_factor: float | None  # on all its fuses, if it was strengthened
    rotation_cov: float  # the spread of the fuses' mean rotations or strokes over the storeys


@dataclass(frozen=True)
class CompareResult(Result):
    problem: str
    units: UnitSystem
    record_set: str
    level: str  # of `rotation_cov`
    designs: Mapping[str, Compared]
    savings: Mapping[str, float]  # the optimum's, as a share of the weight of each baseline that passes
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...]

    @property
    def table(self) -> "DataFrame":
        keys = ("weight_kg", "base_shear_n", "strength_n", "rotation_cov", "utilization", "meets_targets", "passes")
        rows = []
        for name, design in self.designs.items():
            row = {"design": name, **{key: getattr(design, key) for key in keys}, "governing": design.governing}
            row["period_s"] = design.periods_s[0] if design.periods_s else None
            for level, hazard in design.hazards.items():
                row[f"{level}_failures"] = hazard.failures
                for key in (measure.field for measure in hazard.measures):
                    row |= {f"{level}_{key}_{storey}": value for storey, value in enumerate(getattr(hazard, key), 1)}
            rows.append(row)
        return data_frame(rows).set_index("design")
