"""What `study` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.results.base import OPTIONAL, FrozenMapping, Result, data_frame
from fuseframe.results.choose import ACCEPTED
from fuseframe.units import UnitSystem

if TYPE_CHECKING:
    from pandas import DataFrame

MEETS_TARGETS, MISSES_TARGETS, NOT_RUN = "meets targets", "misses targets", "not run"


@dataclass(frozen=True)
class StudyCase:
    """One case of a study. Its figures are on the check records, if there are any.

    Attributes:
        name: The name of its folder.
        labels: Its value on each axis.
        method: How it was designed: "optimized", "elf", "pbpd", or either of those two strengthened.
        status: For a search, as a choice's. For another method, "meets targets" or "misses targets". Or "not run".
        verdict: Its verdict in words.
        folder: Where its files are.
        weight_kg: The weight of one frame.
        meets_targets: Whether it passes on the search records, with their margins, and on any check records.
        verified: Whether it also passed both OpenSees checks.
        utilization: The worst ratio of demand to target.
        governing: Its worst broken check or, with none broken, the response nearest its limit.
        period_s: Its first period, with P-delta.
        evaluations: How many designs its search analysed.
        demands: The worst storey's mean demands, under names such as "DBE_drift".
    """

    name: str
    labels: Mapping[str, str | float]
    method: str
    status: str
    verdict: str
    folder: Path
    weight_kg: float | None = None
    meets_targets: bool = False
    verified: bool = False
    utilization: float | None = None
    governing: str | None = None
    period_s: float | None = None
    evaluations: int | None = None
    demands: Mapping[str, float] = field(default_factory=lambda: FrozenMapping({}))

    @property
    def accepted(self) -> bool:
        """Whether its design meets the targets, and no OpenSees check failed or was lost."""
        return self.status in (*ACCEPTED, MEETS_TARGETS)

    holds = accepted  # its released name


@dataclass(frozen=True)
class StudyResult(Result):
    """Every case of a study.

    Attributes:
        problem: The problem's name.
        units: "us" or "si": how results are shown. Every number here is in SI units.
        axes: The names of what the study varies.
        cases: Its cases, with the last axis changing fastest.
        warnings: What the reader should know before relying on the result.
        files: The table and the page that were written.
        error: Which cases are incomplete, if any is.
    """

    problem: str
    units: UnitSystem
    axes: tuple[str, ...]
    cases: tuple[StudyCase, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...]
    error: str | None = field(default=None, metadata=OPTIONAL)

    @property
    def succeeded(self) -> bool:
        """Whether every case ran, and every search is accepted. An ELF or PBPD design may miss: that is a finding."""
        return all(case.accepted or case.status == MISSES_TARGETS for case in self.cases)

    @property
    def exit_status(self) -> int:
        """The command's exit status: 3 if a run is incomplete, or else 0 if it succeeded and 1 if not."""
        return 3 if self.error else int(not self.succeeded)

    @property
    def table(self) -> "DataFrame":
        """A row for each case."""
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
