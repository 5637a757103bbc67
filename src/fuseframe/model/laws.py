"""Force-deformation laws of springs. Each engine implements every law listed in `Law`."""

import math
from itertools import pairwise
from typing import NamedTuple, TypeAlias

Points: TypeAlias = tuple[tuple[float, float], ...]  # a backbone's corners after the origin: (deformation, force)

_ROUND_OFF = 1e-9
LARGEST_LOG_DAMAGE = 30.0  # of one cycle, so that a frame that runs away still gives a number


class Bilinear(NamedTuple):
    """A spring law that is elastic, then plastic with kinematic hardening.

    Attributes:
        stiffness: The elastic stiffness, in N/m, or in N·m/rad for a rotational spring.
        yield_force: The force at first yield, in N or N·m.
        hardening: The force gained for a unit of inelastic deformation, in the units of `stiffness`.
    """

    stiffness: float
    yield_force: float
    hardening: float

    @property
    def tangent_ratio(self) -> float:
        """The slope after yield over the elastic one."""
        return self.hardening / (self.stiffness + self.hardening)

    def scaled(self, force: float, deformation: float) -> "Bilinear":
        """The law with its forces and its deformations multiplied by these factors."""
        ratio = force / deformation
        return Bilinear(self.stiffness * ratio, self.yield_force * force, self.hardening * ratio)


class Bearing(NamedTuple):
    """A contact that acts one way only, once its gap has closed. What it yields is added to the gap.

    Its gap, stiffness and yield force are magnitudes, whichever way it acts.
    """

    gap: float
    stiffness: float
    yield_force: float
    tangent_ratio: float = 0.0  # the slope after yield over the elastic one; if negative, the force falls to zero

    @property
    def yield_deformation(self) -> float:
        return self.gap + self.yield_force / self.stiffness

    @property
    def spent_at(self) -> float:
        """The deformation at which its force has softened to zero for good. Infinite if it does not soften."""
        if self.tangent_ratio >= 0:
            return math.inf
        return self.yield_deformation - self.yield_force / (self.tangent_ratio * self.stiffness)

    def scaled(self, force: float, deformation: float) -> "Bearing":
        stiffness = self.stiffness * force / deformation
        return Bearing(self.gap * deformation, stiffness, self.yield_force * force, self.tangent_ratio)


class Slack(NamedTuple):
    """A bilinear core in parallel with a bearing in each direction. Its loops pinch as the gaps grow."""

    core: Bilinear
    tension: Bearing
    compression: Bearing

    @property
    def stiffness(self) -> float:
        return self.core.stiffness

    @property
    def yield_force(self) -> float:
        return self.core.yield_force + self.tension.yield_force

    def scaled(self, force: float, deformation: float) -> "Slack":
        return Slack._make(part.scaled(force, deformation) for part in self)


class Multilinear(NamedTuple):
    """A symmetric concave backbone of up to three corners, with kinematic (Masing) loops."""

    points: Points
    final_slope: float = 0.0

    @property
    def stiffness(self) -> float:
        return self.points[0][1] / self.points[0][0]

    @property
    def yield_force(self) -> float:
        return self.points[0][1]

    @property
    def parts(self) -> list[tuple[float, float]]:
        """The (stiffness, yield deformation) of the parallel elastoplastic springs that give this law.

        An elastic spring of the final slope acts beside them.
        """
        drops = [before - after for before, after in pairwise([*_slopes(self.points), self.final_slope])]
        return [(drop, corner) for drop, (corner, _) in zip(drops, self.points, strict=True) if drop > 0]

    def scaled(self, force: float, deformation: float) -> "Multilinear":
        return Multilinear(_scaled(self.points, force, deformation), self.final_slope * force / deformation)

    def validate(self) -> None:
        _validate_backbone(self, self.points, 3)
        slopes = [*_slopes(self.points), self.final_slope]
        if not all(after <= before + _ROUND_OFF * self.stiffness for before, after in pairwise(slopes)):
            raise ValueError(f"{self}: no slope may be steeper than the one before it")


class Flag(NamedTuple):
    """A self-centring law with flag-shaped loops.

    It is elastic up to its activation force, then follows `slope`. It unloads by `height`, and returns along `slope`.
    """

    stiffness: float
    activation: float
    slope: float
    height: float

    @property
    def yield_force(self) -> float:
        return self.activation

    def scaled(self, force: float, deformation: float) -> "Flag":
        ratio = force / deformation
        return Flag(self.stiffness * ratio, self.activation * force, self.slope * ratio, self.height * force)

    def validate(self) -> None:
        if not (0 <= self.slope < self.stiffness and 0 <= self.height < self.activation):
            raise ValueError(f"{self}: it needs 0 <= slope < stiffness and 0 <= height < activation")


class Pinched(NamedTuple):
    """A peak-oriented law with pinched loops, which may soften.

    Each backbone has up to four corners, as magnitudes, and is level after the last. The spring unloads elastically to
    zero force, then reloads through a pinch to the furthest point yet on that backbone.
    """

    tension: Points
    compression: Points
    pinch_deformation: float  # of the way from zero force to where unloading from that point has the pinch's force
    pinch_force: float  # of that point's

    @property
    def stiffness(self) -> float:
        return self.tension[0][1] / self.tension[0][0]

    @property
    def yield_force(self) -> float:
        """The yield force in tension."""
        return self.tension[0][1]

    def scaled(self, force: float, deformation: float) -> "Pinched":
        tension, compression = (_scaled(points, force, deformation) for points in (self.tension, self.compression))
        return self._replace(tension=tension, compression=compression)

    def validate(self) -> None:
        for points in (self.tension, self.compression):
            _validate_backbone(self, points, 4)
            first, *others = _slopes(points)
            if not math.isclose(first, self.stiffness, rel_tol=_ROUND_OFF) or any(each >= first for each in others):
                raise ValueError(f"{self}: both backbones must start at one slope, steeper than all their others")
        if not (0 < self.pinch_deformation < 1 and 0 < self.pinch_force < 1):
            raise ValueError(f"{self}: each share of the pinch must lie between 0 and 1")


class Fatigue(NamedTuple):
    """A low-cycle fatigue curve: N cycles break a spring at an amplitude of intercept - slope*log10(N).

    The amplitude is half the range of d/gauge.
    """

    intercept: float
    slope: float
    threshold: float  # smaller amplitudes do no damage
    is_power: bool = False  # then the amplitude is intercept*N^-slope

    def damage(self, amplitude: float) -> float:
        """The damage from one cycle of this amplitude: 1/N."""
        if amplitude > 0 and amplitude >= self.threshold:
            excess = math.log10(amplitude / self.intercept) if self.is_power else amplitude - self.intercept
            return math.pow(10, min(excess / self.slope, LARGEST_LOG_DAMAGE))
        return 0.0

    def scaled(self, deformation: float) -> "Fatigue":
        """The curve with its amplitudes multiplied by this factor."""
        slope = self.slope if self.is_power else self.slope * deformation
        return Fatigue(self.intercept * deformation, slope, self.threshold * deformation, self.is_power)

    def validate(self) -> None:
        if not (self.intercept > 0 and self.slope > 0 and self.threshold >= 0):
            raise ValueError(f"{self}: its intercept and slope must be positive, and its threshold not negative")


class Degradation(NamedTuple):
    """How a fuse stops hardening and loses strength. The detailed engine models it, and the cautious model in part."""

    cap: float  # the greatest force, over the yield force
    onset: float  # the demand at which the force drops
    residual: float  # the force after the drop, over the yield force


Law: TypeAlias = Bilinear | Slack | Multilinear | Flag | Pinched


def modified_brace_law(tension: Points, compression: Points) -> Law:
    """The law of one half-brace with a reduced section, from its two backbones.

    Its pinch stands in for the pivot rule. docs/reference/engines.md compares them.
    """
    return Pinched(tension, compression, pinch_deformation=0.75, pinch_force=0.02)


def _slopes(points: Points) -> list[float]:
    return [(end[1] - start[1]) / (end[0] - start[0]) for start, end in pairwise(((0.0, 0.0), *points))]


def _scaled(points: Points, force: float, deformation: float) -> Points:
    return tuple((corner[0] * deformation, corner[1] * force) for corner in points)


def _validate_backbone(law: Law, points: Points, most: int) -> None:
    is_ordered = all(start[0] < end[0] < math.inf and end[1] > 0 for start, end in pairwise(((0.0, 0.0), *points)))
    if not (1 <= len(points) <= most and is_ordered):
        raise ValueError(f"{law}: a backbone needs 1 to {most} corners, with rising deformations and positive forces")
