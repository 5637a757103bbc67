"""What `status` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from fuseframe.results.base import OPTIONAL, Result
from fuseframe.results.optimize import FrontDesign, JudgedDesign, WithFront
from fuseframe.units import UnitSystem


@dataclass(frozen=True)
class Recommendation(JudgedDesign):
    """The design that a run would recommend now.

    Attributes:
        holds: Another name for `accepted`.
    """

    holds: bool = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "holds", self.accepted)


@dataclass(frozen=True)
class Stage:
    """What a live run is doing: `done` of `total` evaluations or analyses. With no budget, `total` is None."""

    name: str
    done: int
    total: int | None


@dataclass(frozen=True)
class StatusResult(Result, WithFront):
    """How a run stands.

    Attributes:
        problem: The problem's name.
        units: "us" or "si": how results are shown. Every number here is in SI units.
        run: The run's folder.
        state: "searching", "verifying", "finished" or "stopped".
        evaluations: How many designs the search has analysed.
        budget: How many it may analyse, or None if only time limits it.
        stage: What a live run is doing.
        rate_per_s: A live run's evaluations or analyses a second.
        time_left_s: The seconds that a live run's stage is likely to need.
        best_weight_kg: The weight of the lightest design that passes on the search records.
        blockers: For each rule, the share of the latest evaluations whose worst broken check it is.
        verdict: The verdict in words. Programs should read `recommended.verdict_state`.
        recommended: The design that the run last wrote, or else the front's first. None before any evaluation.
        front: The Pareto front, cheapest first.
        command: The command that resumes the run or, if its analysis model is older, carries it on.
        warnings: About an edited design.toml, or an older analysis model.
        design_file_edited: Whether the sections in design.toml are no longer the run's. The verdict is not for those.
        model_version: The version of the analysis model that gave these results.
        older_model: Whether that is older than today's.
        error: How an analysis was lost, if the run stopped as "incomplete".
    """

    problem: str
    units: UnitSystem
    run: Path
    state: str
    evaluations: int
    budget: int | None
    stage: Stage | None
    rate_per_s: float | None
    time_left_s: float | None
    best_weight_kg: float | None
    blockers: Mapping[str, float]
    verdict: str
    recommended: Recommendation | None
    front: tuple[FrontDesign, ...]
    command: str | None
    warnings: tuple[str, ...]
    design_file_edited: bool
    model_version: int
    older_model: bool
    error: str | None = field(metadata=OPTIONAL)

    @property
    def exit_status(self) -> int:
        """The command's exit status: the verdict's, for a run that is finished or incomplete, or else 0."""
        state = self.recommended and self.recommended.verdict_state
        return state.exit_status if state and (self.state == "finished" or self.error) else 0
