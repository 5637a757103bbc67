"""What the single analyses return. Each result has a `table`, which `--out` writes as CSV."""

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
    """What the result of every single analysis has.

    Attributes:
        problem: The problem's title.
        units: The units in which the result is shown. Its own values are always in SI units.
        engine: The engine that ran it.
    """

    problem: str
    units: UnitSystem
    engine: str


@dataclass(frozen=True)
class ModalResult(AnalysisResult):
    """A frame's sway modes, with P-delta.

    Attributes:
        periods_s: Their periods, longest first, in seconds.
        mass_shares: Each one's effective mass over the whole.
        shapes: For each mode, the floors' displacements, of which the largest is 1 in size.
    """

    periods_s: Values
    mass_shares: Values
    shapes: tuple[Values, ...]

    @property
    def table(self) -> "DataFrame":
        """The periods, mass shares and shapes, with a row for each mode."""
        floors = _numbered("floor", tuple(zip(*self.shapes, strict=True)))
        return by_storey({"period_s": self.periods_s, "mass_share": self.mass_shares, **floors}).rename_axis("mode")


@dataclass(frozen=True)
class StaticCurve(AnalysisResult):
    """A frame's state at each step of a static analysis. Storeys' series run from the ground up.

    Attributes:
        pattern: The pattern of the lateral forces.
        outcome: "sound" if it reached the end, or else how it failed.
        roof_drift: The roof's drift ratio.
        base_shear_n: The base shear, in newtons.
        storey_drift: Each storey's drift ratio.
        storey_shear_n: Each storey's shear, in newtons.
        fuse_rotation: Each storey's fuse rotation, in radians. Empty where the fuses have a stroke instead.
        fuse_force_n: Each storey's fuse force, in newtons.
        fuse_stroke_m: Each storey's fuse stroke, in metres. Empty where the fuses have a rotation instead.
    """

    pattern: str
    outcome: str
    roof_drift: Values
    base_shear_n: Values
    storey_drift: ByStorey
    storey_shear_n: ByStorey
    fuse_rotation: ByStorey = field(metadata=OPTIONAL)
    fuse_force_n: ByStorey
    fuse_stroke_m: ByStorey = field(default=(), kw_only=True, metadata=OPTIONAL)

    @property
    def fuse_deformation(self) -> tuple[Measure, ByStorey]:
        """The fuses' measure, rotation or stroke, and their series of it."""
        return (STROKE, self.fuse_stroke_m) if self.fuse_stroke_m else (ROTATION, self.fuse_rotation)

    @property
    def table(self) -> "DataFrame":
        """The series, with a row for each step."""
        columns = {"roof_drift": self.roof_drift, "base_shear_n": self.base_shear_n}
        for name in ("storey_drift", "storey_shear_n", "fuse_rotation", "fuse_stroke_m", "fuse_force_n"):
            columns |= _numbered(name, getattr(self, name))
        return data_frame(columns)


@dataclass(frozen=True)
class TargetDisplacement:
    """The roof's target displacement at one hazard level, by the N2 method.

    Attributes:
        level: The level's name.
        roof_m: The displacement, in metres.
        roof_drift: The same, over the roof's height.
        is_reached: Whether the pushover got that far.
    """

    level: str
    roof_m: float
    roof_drift: float
    is_reached: bool


@dataclass(frozen=True)
class PushoverResult(StaticCurve):
    """A pushover curve, with its bilinear fit.

    Attributes:
        yield_drift: The roof drift ratio at the fit's corner.
        yield_shear_n: The base shear there, in newtons.
        peak_shear_n: The greatest base shear, in newtons.
        ultimate_drift: The roof drift ratio at the end, or where a fifth of the strength is lost.
        code_shear_n: The code's design base shear, in newtons.
        overstrength: The peak shear over the code's.
        ductility: The ultimate drift over the yield drift.
        behaviour_factor: The q that the curve shows. Only under EN 1998-1.
        targets: The target displacement at each hazard level. Only under EN 1998-1.
    """

    yield_drift: float
    yield_shear_n: float
    peak_shear_n: float
    ultimate_drift: float
    code_shear_n: float
    overstrength: float
    ductility: float
    behaviour_factor: float | None = field(default=None, kw_only=True, metadata=OPTIONAL)
    targets: tuple[TargetDisplacement, ...] = field(default=(), kw_only=True, metadata=OPTIONAL)


@dataclass(frozen=True)
class CyclicResult(StaticCurve):
    """A frame's response to cycles of roof drift.

    Attributes:
        turning_points: The roof drift ratios that it was pushed to, in turn.
        fuse_energy_j: The energy that each storey's fuses dissipated, in joules.
    """

    turning_points: Values
    fuse_energy_j: Values


@dataclass(frozen=True)
class EnergyResult(AnalysisResult):
    """The energy balance of one response history. Energies are in joules, at each time step.

    Attributes:
        record: The record's name.
        level: The hazard level's name.
        outcome: "sound", or else how the analysis failed.
        imbalance: The largest error in the balance, over the largest energy put in.
        fuse_energy_j: The energy that each storey's fuses had dissipated at the end.
        time_s: The times, in seconds.
        input_j: The energy put in by the earthquake.
        kinetic_j: The kinetic energy.
        strain_j: The elastic strain energy.
        gravity_j: The change in gravity's potential energy, which is negative.
        damping_j: The energy dissipated by viscous damping.
        inelastic_j: The energy dissipated by all the springs.
    """

    record: str
    level: str
    outcome: str
    imbalance: float
    fuse_energy_j: Values
    time_s: Values
    input_j: Values
    kinetic_j: Values
    strain_j: Values
    gravity_j: Values
    damping_j: Values
    inelastic_j: Values

    @property
    def table(self) -> "DataFrame":
        """The energies, with a row for each time step."""
        names = ("time_s", "input_j", "kinetic_j", "strain_j", "gravity_j", "damping_j", "inelastic_j")
        return data_frame({name: getattr(self, name) for name in names})


@dataclass(frozen=True)
class IdaCurve:
    """One record's curve. Intensity is the set's median spectral acceleration, in g.

    Attributes:
        record: The record's name.
        collapse_sa_g: The intensity at which it fails the frame.
        outcome: How the frame failed, or "sound" if it never did.
        sa_g: The intensity of each analysis that did not fail.
        peak_drift: The peak storey drift ratio of each.
    """

    record: str
    collapse_sa_g: float
    outcome: str
    sa_g: Values
    peak_drift: Values


@dataclass(frozen=True)
class IdaResult(AnalysisResult):
    """An incremental dynamic analysis, with the records raised together as in FEMA P-695.

    Attributes:
        period_s: The period at which spectral accelerations are taken, in seconds.
        mce_sa_g: The spectral acceleration of the maximum considered earthquake, in g.
        median_collapse_sa_g: The one at which half of the records fail the frame, in g.
        collapse_margin_ratio: The second over the first.
        fragility_median_sa_g: The median of the fitted lognormal fragility, in g.
        fragility_dispersion: Its logarithmic standard deviation, from record to record alone.
        collapse_probability_at_mce: The probability of failure that it gives at the maximum considered earthquake.
        curves: Each record's curve.
        warnings: What the user should know about the records and the curves.
    """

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
        """The curves, with a row for each analysis that did not fail."""
        return data_frame(
            [
                {"record": curve.record, "sa_g": sa, "peak_drift": drift, "collapse_sa_g": curve.collapse_sa_g}
                for curve in self.curves
                for sa, drift in zip(curve.sa_g, curve.peak_drift, strict=True)
            ]
        )
