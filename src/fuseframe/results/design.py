"""What `design` returns, and the fields that every result about one frame shares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fuseframe.codes.check import Check
from fuseframe.results.base import FrozenMapping, Result, Values, by_storey, data_frame, plain
from fuseframe.units import UnitSystem

if TYPE_CHECKING:  # `status` must load quickly
    from pandas import DataFrame

    from fuseframe.sizing.parts import Detail
    from fuseframe.sizing.pbpd import EnergyBalance


def _check_table(checks: tuple[Check, ...]) -> "DataFrame":
    return data_frame([plain(check) | {"ratio": check.ratio} for check in checks])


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


def is_same_design(first: Sized, second: Sized) -> bool:
    return (first.sections, first.frame) == (second.sections, second.frame)
