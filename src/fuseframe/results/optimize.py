"""What `optimize` and `report` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.codes.check import Check
from fuseframe.problem.objectives import OBJECTIVES, USUAL
from fuseframe.results.assess import AssessResult, Hazard
from fuseframe.results.base import OPTIONAL, FrozenMapping, Result, data_frame
from fuseframe.results.design import Sized
from fuseframe.units import UnitSystem

if TYPE_CHECKING:  # `status` must load quickly
    from pandas import DataFrame


@dataclass(frozen=True)
class FrontDesign(Sized):
    """As the search judged it, with its margins."""

    utilization: float
    passes_search: bool
    governing: str
    governing_ratio: float
    # Those of the problem's objectives that are not fields above.
    scores: Mapping[str, float] = field(default_factory=lambda: FrozenMapping({}), kw_only=True, metadata=OPTIONAL)

    def score(self, objective: str) -> float:
        key = OBJECTIVES[objective].key
        return float(self.scores[key] if key in self.scores else getattr(self, key))


@dataclass(frozen=True)
class Verification:
    """One of the OpenSees checks, on the check records."""

    engine: str
    passes: bool
    governing_check: Check
    checks: tuple[Check, ...]
    hazards: Mapping[str, Hazard]  # empty if a few of the analyses were enough to fail it
    engine_cpu_s: float


@dataclass(frozen=True)
class Candidate(Sized):
    """A rung, with the verdict of the check records."""

    meets_targets: bool
    verified: bool
    governing: str
    governing_check: Check
    on_search: AssessResult
    on_check: AssessResult | None
    verification: tuple[Verification, ...]  # those that ran

    @property
    def holds(self) -> bool:
        """It meets the targets, and no verification that ran has failed."""
        return self.meets_targets and all(stage.passes for stage in self.verification)

    @property
    def deciding(self) -> AssessResult:
        """The assessment that `governing` comes from."""
        return self.on_check if self.on_check and self.on_search.meets_targets else self.on_search

    def __repr__(self) -> str:
        return (
            f"Candidate(weight_kg={self.weight_kg:.0f}, meets_targets={self.meets_targets}, verified={self.verified})"
        )


@dataclass(frozen=True)
class Rejection(Sized):
    """A rung that was tried and did not hold."""

    stage: str  # "search" or "check" records, or the "opensees" or "detailed" engine
    governing_check: Check


class WithFront:
    front: tuple[FrontDesign, ...]

    @property
    def front_table(self) -> "DataFrame":
        rows = []
        for design in self.front:
            row = design.to_dict()
            sections, frame = row.pop("sections"), row.pop("frame")
            row |= row.pop("scores", {})
            row |= {name: frame.get(name, "as the problem") for each in self.front for name in each.frame}
            rows.append(
                row | {f"{role}_{n}": name for role, names in sections.items() for n, name in enumerate(names, 1)}
            )
        return data_frame(rows)


@dataclass(frozen=True)
class OptimizeResult(Result, WithFront):
    problem: str
    units: UnitSystem
    run: Path
    seed: int
    evaluations: int
    verdict: str
    recommended: Candidate
    rungs_tried: int
    rejected: tuple[Rejection, ...]
    front: tuple[FrontDesign, ...]
    warnings: tuple[str, ...]
    objectives: tuple[str, ...] = field(default=USUAL, kw_only=True)
