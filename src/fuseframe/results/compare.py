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
    """One design of a comparison, assessed on the check records if there are any.

    Attributes:
        passes: Whether it passes as the optimum must: on the search records with their margins, and the check records.
        base_shear_n: The base shear that its method designed it for.
        strength_n: The peak base shear of its first-mode pushover.
        strength_factor: The factor on all its fuses' strengths, if it was strengthened.
        rotation_cov: The coefficient of variation, over the storeys, of its fuses' mean rotations or strokes.
    """

    passes: bool
    base_shear_n: float | None
    strength_n: float | None
    strength_factor: float | None
    rotation_cov: float


@dataclass(frozen=True)
class CompareResult(Result):
    """ELF, PBPD and the optimum, side by side.

    Attributes:
        problem: The problem's name.
        units: "us" or "si": how results are shown. Every number here is in SI units.
        record_set: "check" or "search": the records of the figures.
        level: The hazard level of `rotation_cov`.
        designs: Each design, by name.
        savings: The optimum's saving, as a share of the weight of each strengthened design that passes.
        notes: Why a design or a saving is missing, and what is known of the optimum's verification.
        warnings: About the records.
        files: The table and the page that were written.
    """

    problem: str
    units: UnitSystem
    record_set: str
    level: str
    designs: Mapping[str, Compared]
    savings: Mapping[str, float]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...]

    @property
    def table(self) -> "DataFrame":
        """A row for each design, with its demands by hazard level and storey."""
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
