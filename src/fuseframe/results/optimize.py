"""What `optimize` and `report` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.assessment.verdict import VerdictState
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
    """A design on the Pareto front, as the search judged it: on the search records, with its margins.

    Attributes:
        utilization: The worst ratio of demand to target.
        passes_search: False only for a nearest miss, which then stands alone.
        governing: Its worst broken check or, with none broken, the response nearest its limit.
        governing_ratio: That check's demand over its limit.
        scores: Its value of each objective but weight and utilization, in SI units.
    """

    utilization: float
    passes_search: bool
    governing: str
    governing_ratio: float
    scores: Mapping[str, float] = field(default_factory=lambda: FrozenMapping({}), kw_only=True, metadata=OPTIONAL)

    def score(self, objective: str) -> float:
        """Its value of an objective, by the name in `search.objectives`."""
        key = OBJECTIVES[objective].key
        return float(self.scores[key] if key in self.scores else getattr(self, key))


@dataclass(frozen=True)
class Verification:
    """One of the OpenSees checks, on the check records.

    Attributes:
        engine: "opensees", on the same model, or "detailed".
        passes: Whether all of `checks` pass.
        governing_check: The one nearest its limit, or furthest past it.
        checks: What verification asks of this engine's results.
        hazards: The mean demands by hazard level. Empty if a few of the analyses were enough to reject the design.
        engine_cpu_s: The engine's processor time, in seconds.
    """

    engine: str
    passes: bool
    governing_check: Check
    checks: tuple[Check, ...]
    hazards: Mapping[str, Hazard]
    engine_cpu_s: float


@dataclass(frozen=True)
class JudgedDesign(Sized):
    """A design with its verdict. `status` gives one.

    Attributes:
        meets_targets: Whether it passes on the search records, with their margins, and on any check records.
        verified: Whether it also passed both OpenSees checks.
        verdict_state: "verified", "unverified", "rejected", "nearest_miss" or "incomplete". It is None, and both
            flags are false, for a design that passes the search records and has yet to be judged.
    """

    meets_targets: bool
    verified: bool
    verdict_state: VerdictState | None

    @property
    def accepted(self) -> bool:
        """Whether its state is "verified" or "unverified"."""
        return self.verdict_state is not None and self.verdict_state.accepted


@dataclass(frozen=True)
class RecommendedDesign(JudgedDesign):
    """The design that a run recommends, or its nearest miss, with the evidence.

    Attributes:
        governing: The name of `governing_check`.
        governing_check: Its worst broken check or, with none broken, the response nearest its limit.
        on_search: Its assessment on the search records, with the search's margins.
        on_check: Its assessment on the check records, or None if the problem has none.
        verification: The OpenSees checks that finished.
    """

    governing: str
    governing_check: Check
    on_search: AssessResult
    on_check: AssessResult | None
    verification: tuple[Verification, ...]

    @property
    def holds(self) -> bool:
        """Another name for `accepted`."""
        return self.accepted

    @property
    def deciding(self) -> AssessResult:
        """The assessment that `governing` comes from."""
        return self.on_check if self.on_check and self.on_search.meets_targets else self.on_search

    def __repr__(self) -> str:
        return f"RecommendedDesign(weight_kg={self.weight_kg:.0f}, verdict_state='{self.verdict_state}')"


@dataclass(frozen=True)
class Rejection(Sized):
    """A candidate that verification tried, and that failed.

    Attributes:
        stage: Where it failed: on the "search" or "check" records, or on the "opensees" or "detailed" engine.
        governing_check: Its worst check there.
    """

    stage: str
    governing_check: Check


class WithFront:
    """A result that has a Pareto front."""

    front: tuple[FrontDesign, ...]

    @property
    def front_table(self) -> "DataFrame":
        """The front, with a row for each design and a column for each role and storey."""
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
    """A run's result, from `optimize` or `report`.

    Attributes:
        problem: The problem's name.
        units: "us" or "si": how results are shown. Every number here is in SI units.
        run: The run's folder.
        seed: The search's seed.
        evaluations: How many designs the search has analysed.
        verdict: The verdict in words. Programs should read `recommended.verdict_state`.
        recommended: The cheapest design that passed, or else the nearest miss.
        rungs_tried: How many candidates verification tried.
        rejected: Those of them that failed.
        front: The Pareto front, cheapest first.
        warnings: What the reader should know before relying on the result.
        objectives: What the search minimized.
        design_file: The file that holds the recommended design: design.toml, unless the user has changed that.
        design_file_edited: Whether the sections in design.toml are no longer the run's. The verdict is not for those.
        model_version: The version of the analysis model that gave these results.
        older_model: Whether that is older than today's.
        error: How an analysis was lost, if the verdict is "incomplete".
    """

    problem: str
    units: UnitSystem
    run: Path
    seed: int
    evaluations: int
    verdict: str
    recommended: RecommendedDesign
    rungs_tried: int
    rejected: tuple[Rejection, ...]
    front: tuple[FrontDesign, ...]
    warnings: tuple[str, ...]
    objectives: tuple[str, ...] = field(default=USUAL, kw_only=True)
    design_file: Path = field(default=Path("design.toml"), kw_only=True)
    design_file_edited: bool = field(default=False, kw_only=True)
    model_version: int = field(default=1, kw_only=True)
    older_model: bool = field(default=False, kw_only=True)
    error: str | None = field(default=None, kw_only=True, metadata=OPTIONAL)

    @property
    def exit_status(self) -> int:
        """The command's exit status: 0 if the design is accepted, 3 if the run is incomplete, or else 1."""
        state = self.recommended.verdict_state
        return 1 if state is None else state.exit_status
