"""What the public functions return. Fields are the JSON keys, in SI units; tables are built afresh on each use."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from fuseframe.codes.check import Check
from fuseframe.problem.measures import ROTATION, STROKE, Measure, measures
from fuseframe.problem.objectives import OBJECTIVES, USUAL
from fuseframe.units import UnitSystem

if TYPE_CHECKING:  # `status` must load quickly
    from pandas import DataFrame

    from fuseframe.methods.pbpd import EnergyBalance
    from fuseframe.systems.parts import Detail

Values = tuple[float, ...]
Value = TypeVar("Value")
OPTIONAL = {"optional": True}  # a field that only some systems fill: where it is empty, the JSON has no such key


class FrozenMapping(Mapping[str, Value]):
    """Read-only, like a mapping proxy, but it can be pickled."""

    def __init__(self, entries: Mapping[str, Value]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, key: str) -> Value:
        return self._entries[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return repr(self._entries)


def plain(value: Any) -> Any:
    """As JSON data. A number that is not finite becomes null."""
    if is_dataclass(value):
        keys = [each.name for each in fields(value) if "optional" not in each.metadata or getattr(value, each.name)]
        keys += ["ratio", "passes"] if isinstance(value, Check) else []
        return {key: plain(getattr(value, key)) for key in keys}
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [plain(entry) for entry in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return str(value) if isinstance(value, Path) else value


def data_frame(rows: Any) -> "DataFrame":
    import pandas

    return pandas.DataFrame(rows)


def by_storey(columns: Mapping[str, Any]) -> "DataFrame":
    table = data_frame({name: list(column) for name, column in columns.items()})
    return table.set_axis(range(1, len(table) + 1)).rename_axis("storey")


def _check_table(checks: tuple[Check, ...]) -> "DataFrame":
    return data_frame([plain(check) | {"ratio": check.ratio} for check in checks])


@dataclass(frozen=True)
class Result:
    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return dict(plain(self))


@dataclass(frozen=True)
class Sized(Result):
    weight_kg: float
    sections: Mapping[str, tuple[str, ...]]
    frame: Mapping[str, Any] = field(default_factory=lambda: FrozenMapping({}), kw_only=True)  # as in the design file

    @property
    def section_table(self) -> "DataFrame":
        return by_storey(self.sections)


@dataclass(frozen=True)
class Checked(Sized):
    problem: str
    units: UnitSystem
    periods_s: Values
    governing: str
    governing_check: Check
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    weights_kg: Mapping[str, float] = field(kw_only=True)  # by metal
    fuses: tuple[tuple["Detail", ...], ...] = field(kw_only=True)  # the fuse schedule, by storey
    assumptions: tuple[str, ...] = field(kw_only=True)  # of the system's model, which the built frame must match

    @property
    def fuse_table(self) -> "DataFrame":
        return by_storey({cells[0].name: [cell.value for cell in cells] for cells in zip(*self.fuses, strict=True)})

    @property
    def check_table(self) -> "DataFrame":
        return _check_table(self.checks)


@dataclass(frozen=True)
class DesignResult(Checked):
    method: str
    passes_checks: bool
    period_s: float
    seismic_weight_n: float
    torsion_factor: float
    base_shear_n: float
    storey_forces_n: Values
    fuse_demands_n: Values
    fuse_strengths_n: Values

    @property
    def storey_table(self) -> "DataFrame":
        forces = {"force_n": self.storey_forces_n, "fuse_demand_n": self.fuse_demands_n}
        return by_storey({**forces, "fuse_strength_n": self.fuse_strengths_n, **self.sections})


@dataclass(frozen=True)
class ElfResult(DesignResult):
    period_cap_s: float
    cs: float
    k: float
    redundancy: float
    is_modal: bool = False  # then `k` is NaN, and the forces are those that give the combined storey shears


@dataclass(frozen=True)
class PbpdResult(DesignResult):
    distribution: str
    second_pass: bool
    energy_balance: "EnergyBalance"
    energy_balances: tuple["EnergyBalance", ...]
    force_height_m: float
    beta: Values
    p_delta_forces_n: Values
    loop_area_ratio: float = 1.0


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


def is_same_design(first: Sized, second: Sized) -> bool:
    return (first.sections, first.frame) == (second.sections, second.frame)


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


@dataclass(frozen=True)
class Example(Result):
    name: str
    system: str
    description: str


@dataclass(frozen=True)
class NewResult(Result):
    problem: Path
    files: tuple[Path, ...]
    command: str = "optimize"  # the one to run next


@dataclass(frozen=True)
class EngineStatus:
    available: bool
    detail: str


@dataclass(frozen=True)
class DoctorResult(Result):
    version: str
    python: str
    cores: int
    engines: Mapping[str, EngineStatus]
