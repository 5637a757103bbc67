"""Static analyses of a frame: a pushover with its bilinear fit, and cycles of roof drift."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fuseframe.engines.modes import stable_frame
from fuseframe.engines.registry import Engine, get_engine
from fuseframe.engines.response import Outcome, Push
from fuseframe.errors import FuseframeError
from fuseframe.model.frame import FrameModel
from fuseframe.sizing.statics import Statics
from fuseframe.units import Array

PATTERNS = ("first-mode", "uniform", "code")
DEFAULT_ROOF_DRIFT = 0.04
_DRIFT_STEP = 1e-4
_FEWEST_STEPS = 50
_SECANT_SHARE = 0.6  # of the yield strength, where the fit's first line meets the curve
_STRENGTH_LEFT = 0.8  # of the peak, at the ultimate drift


def pattern_shares(model: FrameModel, pattern: str, code_forces: Array) -> Array:
    """Each floor's share of the base shear, in one of the `PATTERNS`."""
    forces = code_forces if pattern == "code" else np.array([floor.mass for floor in model.floors])
    if pattern == "first-mode":
        frame, modes = stable_frame(model)
        forces = forces * (frame.floor_mean @ modes.shapes[:, modes.sway[0]])
    return forces / float(forces.sum())


class BilinearFit(NamedTuple):
    yield_drift: float
    yield_shear: float
    end_drift: float
    end_shear: float


def bilinear_fit(drift: Array, shear: Array) -> BilinearFit:
    """Two lines with the curve's area and end point, the first through the curve at 0.6 of their corner's height."""
    area, rising = float(np.trapezoid(shear, drift)), slice(0, int(shear.argmax()) + 1)
    end_drift, end_shear, strength = float(drift[-1]), float(shear[-1]), 1e-3 * float(shear.max())
    # A curve that hardens steeply has several such corners. Rising from below finds the first.
    for _ in range(50):
        meeting = _SECANT_SHARE * strength
        stiffness = meeting / float(np.interp(meeting, np.maximum.accumulate(shear[rising]), drift[rising]))
        lever = end_drift - end_shear / stiffness
        if lever < 1e-3 * end_drift:  # it never yields
            return BilinearFit(end_drift, end_shear, end_drift, end_shear)
        strength = min((2 * area - end_shear * end_drift) / lever, float(shear.max()))
    return BilinearFit(strength / stiffness, strength, end_drift, end_shear)


@dataclass(frozen=True)
class StaticResult:
    """A model, and its state at each step of a pushover or of cycles."""

    model: FrameModel
    push: Push

    @cached_property
    def roof_drift(self) -> Array:
        """The roof's drift ratio at each step, from the state under gravity."""
        heights = self.model.storey_heights
        return (self.push.drift - self.push.drift[0]) @ heights / heights.sum()

    @property
    def fuse_loops(self) -> tuple[Array, Array]:
        """The deformation and force of each storey's fuse, each as (steps, storeys)."""
        return self.model.fuse_loops(self.push.spring_deformation, self.push.spring_force)

    @property
    def fuse_rotation(self) -> Array:
        """The signed deformation of each storey's fuse, as (steps, storeys)."""
        return self.fuse_loops[0]

    @cached_property
    def fit(self) -> BilinearFit:
        """The bilinear fit of the curve up to its last step, or to where a fifth of the strength is lost."""
        shear = self.push.base_shear
        peaks = np.maximum.accumulate(shear)
        spent = np.flatnonzero((shear < _STRENGTH_LEFT * peaks) & (peaks > 1e-6 * peaks[-1]))
        end = int(spent[0]) + 1 if len(spent) else len(shear)
        return bilinear_fit(self.roof_drift[:end], shear[:end])

    @property
    def behaviour_factor(self) -> float:
        """q: the fit's ductility, times its yield strength over the shear at which a spring first yields."""
        inelastic = self.model.inelastic(self.push.spring_deformation, self.push.spring_force)
        sizes = [spring.law.yield_force / spring.law.stiffness for spring in self.model.springs]
        is_yield = np.abs(self.push.spring_force) > 0.9 * self.model.spring_stiffnesses * sizes  # and not buckling
        has_yielded = (is_yield & (np.abs(inelastic - inelastic[0]) > 1e-6 * np.array(sizes))).any(axis=1)
        first = float(self.push.base_shear[max(int(has_yielded.argmax()), 1) if has_yielded.any() else -1])
        return self.fit.end_drift / self.fit.yield_drift * self.fit.yield_shear / first


def push_through(engine: Engine, model: FrameModel, shares: Array, roof_drifts: Sequence[float]) -> StaticResult:
    """Push the roof to each of these drifts in turn, in small steps."""
    step = min(_DRIFT_STEP, max(map(abs, roof_drifts)) / _FEWEST_STEPS)
    legs = [
        np.linspace(start, end, max(1, round(abs(end - start) / step)) + 1)[1:]
        for start, end in zip([0.0, *roof_drifts], roof_drifts, strict=False)
    ]
    push = engine.push(model, shares, np.concatenate(legs) * model.floors[-1].height)
    if len(push.base_shear) < 2:
        raise FuseframeError(f"The frame cannot be pushed: its first step ends as {Outcome(push.outcome).label}.")
    return StaticResult(model, push)


def cycle_protocol(amplitudes: Sequence[float], cycles: int) -> list[float]:
    """The turning points of that many cycles at each amplitude, ending at zero."""
    return [*(sign * amplitude for amplitude in amplitudes for _ in range(cycles) for sign in (1, -1)), 0.0]


def first_mode_pushover(analysis: Statics) -> StaticResult | None:
    """A pushover in the shape of the first mode, on the fast engine. None if the frame cannot stand."""
    if analysis.modes is None:
        return None
    shares = pattern_shares(analysis.model, "first-mode", analysis.strength_forces.storey_forces)
    return push_through(get_engine("fast"), analysis.model, shares, [DEFAULT_ROOF_DRIFT])
