"""What `design` returns, and the fields that every result about one frame shares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fuseframe.codes.check import Check
from fuseframe.results.base import FrozenMapping, Result, Values, by_storey, data_frame, plain
from fuseframe.units import UnitSystem

if TYPE_CHECKING:  # `status` must load quickly
    from pandas import DataFrame

    from fuseframe.sizing.description import Detail
    from fuseframe.sizing.pbpd import EnergyBalance


def _check_table(checks: tuple[Check, ...]) -> "DataFrame":
    return data_frame([plain(check) | {"ratio": check.ratio} for check in checks]).astype({"storey": "Int64"})


@dataclass(frozen=True)
class Sized(Result):
    """One frame's sections. It can be given wherever a function takes a design.

    Attributes:
        weight_kg: The mass of one frame's metal, in kg.
        sections: The names of each role's sections, by storey from the ground up.
        frame: The keys of `[frame]` that replace the problem's, as the design file has them.
    """

    weight_kg: float
    sections: Mapping[str, tuple[str, ...]]
    frame: Mapping[str, Any] = field(default_factory=lambda: FrozenMapping({}), kw_only=True)

    @property
    def section_table(self) -> "DataFrame":
        """The sections, with a row for each storey and a column for each role."""
        return by_storey(self.sections)


@dataclass(frozen=True)
class Checked(Sized):
    """A frame with its checks.

    Attributes:
        problem: The problem's title.
        units: The units in which the result is shown. Its own values are always in SI units.
        periods_s: The periods of the sway modes, in seconds. Empty if the frame cannot stand.
        governing: The label of `governing_check`.
        governing_check: The check that fails by most or, if none fails, is nearest to its limit.
        checks: Every check.
        warnings: What the user should know, though it fails no check.
        weights_kg: The mass of each metal, in kg.
        fuses: The fuse schedule: a row of cells for each storey.
        assumptions: What the system's model assumes, and the built frame must match.
    """

    problem: str
    units: UnitSystem
    periods_s: Values
    governing: str
    governing_check: Check
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    weights_kg: Mapping[str, float] = field(kw_only=True)
    fuses: tuple[tuple["Detail", ...], ...] = field(kw_only=True)
    assumptions: tuple[str, ...] = field(kw_only=True)

    @property
    def fuse_table(self) -> "DataFrame":
        """The fuse schedule, with a row for each storey, in SI units."""
        return by_storey({cells[0].name: [cell.value for cell in cells] for cells in zip(*self.fuses, strict=True)})

    @property
    def check_table(self) -> "DataFrame":
        """The checks, with a row for each."""
        return _check_table(self.checks)


@dataclass(frozen=True)
class DesignResult(Checked):
    """A frame sized by one method. Sequences are by storey, from the ground up.

    Attributes:
        method: "pbpd" or "elf".
        passes_checks: Whether it passes every check that needs no response history.
        period_s: The period at which the forces were found, in seconds.
        seismic_weight_n: One frame's share of the seismic weight, in newtons.
        torsion_factor: The factor on the forces for accidental torsion.
        base_shear_n: The design base shear of one frame, in newtons.
        storey_forces_n: The lateral force at each floor, in newtons.
        fuse_demands_n: The force that each storey's fuse must carry, in newtons.
        fuse_strengths_n: Its design strength, in newtons.
    """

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
        """The forces, fuse strengths and sections, with a row for each storey."""
        forces = {"force_n": self.storey_forces_n, "fuse_demand_n": self.fuse_demands_n}
        return by_storey({**forces, "fuse_strength_n": self.fuse_strengths_n, **self.sections})


@dataclass(frozen=True)
class ElfResult(DesignResult):
    """A frame sized for the code's equivalent lateral forces.

    Attributes:
        period_cap_s: The longest period at which the code lets the forces for strength be found, in seconds.
        cs: The base shear over the seismic weight, before the torsion factor.
        k: The exponent of the vertical distribution. NaN for the modal method.
        redundancy: The redundancy factor.
        is_modal: Whether the modal method was used. The forces are then those that give the combined storey shears.
    """

    period_cap_s: float
    cs: float
    k: float
    redundancy: float
    is_modal: bool = False


@dataclass(frozen=True)
class PbpdResult(DesignResult):
    """A frame sized by performance-based plastic design.

    Attributes:
        distribution: How fuse strength is spread over the height: "pbpd", "triangular" or "equal".
        second_pass: Whether it was sized again, with the period and yield drift of a first design.
        energy_balance: The one that needs the greatest base shear.
        energy_balances: One for each target at each hazard level.
        force_height_m: The height of the lateral forces' resultant, in metres.
        beta: Each storey's shear over the top storey's.
        p_delta_forces_n: The force added at each floor for P-delta, in newtons.
        loop_area_ratio: The area of the hysteresis loops over that of elastic-plastic ones.
    """

    distribution: str
    second_pass: bool
    energy_balance: "EnergyBalance"
    energy_balances: tuple["EnergyBalance", ...]
    force_height_m: float
    beta: Values
    p_delta_forces_n: Values
    loop_area_ratio: float = 1.0


def is_same_design(first: Sized, second: Sized) -> bool:
    """Whether two results have the same sections and the same keys of [frame]."""
    return (first.sections, first.frame) == (second.sections, second.frame)
