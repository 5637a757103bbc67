"""What `choose` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuseframe.assessment.verdict import VerdictState
from fuseframe.results.base import OPTIONAL, Result, Values, data_frame
from fuseframe.results.optimize import OptimizeResult
from fuseframe.units import UnitSystem

if TYPE_CHECKING:
    from pandas import DataFrame

VERIFIED, NOT_VERIFIED, VERIFICATION_FAILED = "verified", "not verified", "verification failed"
NEAREST_MISS, OUT_OF_RANGE, FAILED = "nearest miss", "out of range", "failed"
INCOMPLETE = "incomplete"
# The `status` of a choice, or of a study's case, for each state of its verdict.
STATUSES = {
    VerdictState.VERIFIED: VERIFIED,
    VerdictState.UNVERIFIED: NOT_VERIFIED,
    VerdictState.INCOMPLETE: INCOMPLETE,
    VerdictState.REJECTED: VERIFICATION_FAILED,
    VerdictState.NEAREST_MISS: NEAREST_MISS,
}
ACCEPTED = tuple(status for state, status in STATUSES.items() if state.accepted)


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
    """One of the systems that `choose` tried.

    Attributes:
        system: Its system's name.
        status: "verified", "not verified", "verification failed", "nearest miss" or "incomplete"; or, with no design,
            "out of range" or "failed".
        verdict: Its verdict in words.
        notes: What to know about its weight, by topic.
        scope: What its weight covers. This and the next two are None for a choice with no design.
        problem_file: Its own problem, for the other commands.
        optimized: The result of its run.
    """

    system: str
    status: str
    verdict: str
    notes: Mapping[str, str]
    scope: Scope | None = None
    problem_file: Path | None = None
    optimized: OptimizeResult | None = None

    @property
    def accepted(self) -> bool:
        """Whether its design meets the targets, and no OpenSees check failed or was lost."""
        return self.status in ACCEPTED

    holds = accepted  # its released name


@dataclass(frozen=True)
class ChooseResult(Result):
    """Several systems, optimized on the same records.

    Attributes:
        problem: The problem's name.
        units: "us" or "si": how results are shown. Every number here is in SI units.
        verdict: The ranking, in words.
        lightest: The name of the lightest verified choice. None if there is none, or if they cannot be ranked.
        unlike: Why their weights cannot be ranked, if they cannot.
        left_out: What none of the weights includes.
        choices: Each choice, by name.
        records: The records that all of them met, in words.
        warnings: What the reader should know before relying on the result.
        files: The table and the page that were written.
        error: Which choices are incomplete, if any is.
    """

    problem: str
    units: UnitSystem
    verdict: str
    lightest: str | None
    unlike: tuple[str, ...]
    left_out: tuple[str, ...]
    choices: Mapping[str, Choice]
    records: str
    warnings: tuple[str, ...]
    files: tuple[Path, ...]
    error: str | None = field(default=None, metadata=OPTIONAL)

    @property
    def succeeded(self) -> bool:
        """Whether some design is accepted, and no choice broke off."""
        choices = self.choices.values()
        return any(each.accepted for each in choices) and all(
            each.status not in (FAILED, INCOMPLETE) for each in choices
        )

    @property
    def exit_status(self) -> int:
        """The command's exit status: 3 if a run is incomplete, or else 0 if it succeeded and 1 if not."""
        return 3 if self.error else int(not self.succeeded)

    @property
    def table(self) -> "DataFrame":
        """A row for each choice, in the order of the problem file: it is no ranking."""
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
