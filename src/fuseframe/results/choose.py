"""What `choose` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuseframe.results.base import Result, Values, data_frame
from fuseframe.results.optimize import OptimizeResult
from fuseframe.units import UnitSystem

if TYPE_CHECKING:
    from pandas import DataFrame

VERIFIED, NOT_VERIFIED, VERIFICATION_FAILED = "verified", "not verified", "verification failed"
NEAREST_MISS, OUT_OF_RANGE, FAILED = "nearest miss", "out of range", "failed"


@dataclass(frozen=True)
class Scope:
    """What the weight of a design covers, and what it leaves to others."""

    bays_m: Values
    column_lines: int
    floor_share: float  # of the building's floors, that all its frames carry together
    weightless: tuple[str, ...]  # the parts of its model that weigh nothing
    leans_on: tuple[str, ...]  # those of them that take force to the ground
    devices: int
    devices_kg: float
    grades_kg: Mapping[str, float]
    pieces: int  # members and devices
    base: str
    base_compression_n: float  # these four are the largest at any one support
    base_uplift_n: float
    base_shear_n: float
    base_moment_nm: float


@dataclass(frozen=True)
class Choice:
    system: str
    status: str
    verdict: str
    notes: Mapping[str, str]  # on its weight, by topic
    scope: Scope | None = None  # these three are None for a choice with no design
    problem_file: Path | None = None
    optimized: OptimizeResult | None = None

    @property
    def holds(self) -> bool:
        return self.status in (VERIFIED, NOT_VERIFIED)


@dataclass(frozen=True)
class ChooseResult(Result):
    problem: str
    units: UnitSystem
    verdict: str
    lightest: str | None  # of the verified designs; None if there are none, or if they are unlike
    unlike: tuple[str, ...]  # why weights cannot be ranked
    left_out: tuple[str, ...]  # of every weight
    choices: Mapping[str, Choice]
    records: str
    warnings: tuple[str, ...]
    files: tuple[Path, ...]

    @property
    def succeeded(self) -> bool:
        """Some design holds, and no choice broke off."""
        choices = self.choices.values()
        return any(each.holds for each in choices) and all(each.status != FAILED for each in choices)

    @property
    def table(self) -> "DataFrame":
        """In the order of the problem file: it is no ranking."""
        rows = [
            {"choice": name, "system": each.system, "status": each.status, **_figures(each)}
            for name, each in self.choices.items()
        ]
        words = [
            {
                "verdict": each.verdict,
                "unlike": " ".join(self.unlike),
                "notes": " ".join([*each.notes.values(), *self.left_out]),
            }
            for each in self.choices.values()
        ]
        return data_frame(rows).join(data_frame(words)).set_index("choice")


def _figures(choice: Choice) -> dict[str, Any]:
    if choice.optimized is None or choice.scope is None:
        return {"weight_kg": float("nan")}
    best, scope = choice.optimized.recommended, choice.scope
    row = {
        "weight_kg": best.weight_kg,
        "governing": best.governing,
        "governing_ratio": best.governing_check.ratio,
        "period_s": best.deciding.periods_s[0] if best.deciding.periods_s else None,
        "evaluations": choice.optimized.evaluations,
        "bays": len(scope.bays_m),
        "span_m": sum(scope.bays_m),
    }
    row |= {key: value for key, value in vars(scope).items() if isinstance(value, int | float | str)}
    for level, hazard in best.deciding.hazards.items():
        row |= {f"{level}_{measure.field}": max(getattr(hazard, measure.field)) for measure in hazard.measures}
        row[f"{level}_failures"] = hazard.failures
    return row
