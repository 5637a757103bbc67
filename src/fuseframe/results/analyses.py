"""What the analyses, `compare` and `export` return. Each analysis has a `table`, which `--out` writes as CSV."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from fuseframe.problem.measures import ROTATION, STROKE, Measure
from fuseframe.results.base import OPTIONAL, Result, Values, by_storey, data_frame
from fuseframe.units import UnitSystem

if TYPE_CHECKING:
    from pandas import DataFrame

ByStorey = tuple[Values, ...]  # a series for each storey, from the bottom up


def _numbered(name: str, series: ByStorey) -> dict[str, Values]:
    return {f"{name}_{number}": values for number, values in enumerate(series, 1)}


@dataclass(frozen=True)
class AnalysisResult(Result):
    problem: str
    units: UnitSystem
    engine: str


@dataclass(frozen=True)
class ModalResult(AnalysisResult):
    periods_s: Values
    mass_shares: Values
    shapes: tuple[Values, ...]  # for each mode, the floors' displacements, the largest being 1 in size

    @property
    def table(self) -> "DataFrame":
        floors = _numbered("floor", tuple(zip(*self.shapes, strict=True)))
        return by_storey({"period_s": self.periods_s, "mass_share": self.mass_shares, **floors}).rename_axis("mode")


@dataclass(frozen=True)
class StaticCurve(AnalysisResult):
    pattern: str
    outcome: str  # "sound" if it reached the end
    roof_drift: Values
    base_shear_n: Values
    storey_drift: ByStorey
    storey_shear_n: ByStorey
    fuse_rotation: ByStorey = field(metadata=OPTIONAL)  # empty where the fuses have a stroke instead
    fuse_force_n: ByStorey
    fuse_stroke_m: ByStorey = field(default=(), kw_only=True, metadata=OPTIONAL)

    @property
    def fuse_deformation(self) -> tuple[Measure, ByStorey]:
        return (STROKE, self.fuse_stroke_m) if self.fuse_stroke_m else (ROTATION, self.fuse_rotation)

    @property
    def table(self) -> "DataFrame":
        columns = {"roof_drift": self.roof_drift, "base_shear_n": self.base_shear_n}
        for name in ("storey_drift", "storey_shear_n", "fuse_rotation", "fuse_stroke_m", "fuse_force_n"):
            columns |= _numbered(name, getattr(self, name))
        return data_frame(columns)


@dataclass(frozen=True)
class TargetDisplacement:
    """By the N2 method."""

    level: str
    roof_m: float
    roof_drift: float
    is_reached: bool  # the pushover got that far


@dataclass(frozen=True)
class PushoverResult(StaticCurve):
    yield_drift: float
    yield_shear_n: float
    peak_shear_n: float
    ultimate_drift: float
    code_shear_n: float
    overstrength: float
    ductility: float
    # These two are for EN 1998-1.
    behaviour_factor: float | None = field(default=None, kw_only=True, metadata=OPTIONAL)
    targets: tuple[TargetDisplacement, ...] = field(default=(), kw_only=True, metadata=OPTIONAL)


@dataclass(frozen=True)
class CyclicResult(StaticCurve):
    turning_points: Values
    fuse_energy_j: Values  # by storey


@dataclass(frozen=True)
class EnergyResult(AnalysisResult):
    record: str
    level: str
    outcome: str
    imbalance: float
    fuse_energy_j: Values  # by storey, at the end
    time_s: Values
    input_j: Values
    kinetic_j: Values
    strain_j: Values
    gravity_j: Values
    damping_j: Values
    inelastic_j: Values

    @property
    def table(self) -> "DataFrame":
        names = ("time_s", "input_j", "kinetic_j", "strain_j", "gravity_j", "damping_j", "inelastic_j")
        return data_frame({name: getattr(self, name) for name in names})


@dataclass(frozen=True)
class IdaCurve:
    record: str
    collapse_sa_g: float
    outcome: str
    sa_g: Values
    peak_drift: Values


@dataclass(frozen=True)
class IdaResult(AnalysisResult):
    period_s: float
    mce_sa_g: float
    median_collapse_sa_g: float
    collapse_margin_ratio: float
    fragility_median_sa_g: float
    fragility_dispersion: float
    collapse_probability_at_mce: float
    curves: tuple[IdaCurve, ...]
    warnings: tuple[str, ...]

    @property
    def table(self) -> "DataFrame":
        return data_frame(
            [
                {"record": curve.record, "sa_g": sa, "peak_drift": drift, "collapse_sa_g": curve.collapse_sa_g}
                for curve in self.curves
                for sa, drift in zip(curve.sa_g, curve.peak_drift, strict=True)
            ]
        )
