"""Spring laws as OpenSees materials. A material that holds others takes its own copies of them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from fuseframe.model.frame import Spring
from fuseframe.model.laws import Bearing, Bilinear, Flag, Law, Multilinear, Pinched, Points, Slack

_NEVER = 1e9  # times a law's strength
_TINY = 1e-12
_LEAST_STRAIN = 1e-15  # ElasticPP can leap to its other limit from one of exactly zero
_ENVELOPE_POINTS = 7  # all that HystereticSM takes


class Materials(NamedTuple):
    """A maker of OpenSees materials. Each method defines one, and returns its tag."""

    ops: Any
    tags: Iterator[int]
    length: float = 1.0  # a truss element's strain is its deformation over this

    def define(self, kind: str, *arguments: float | str) -> int:
        tag = next(self.tags)
        self.ops.uniaxialMaterial(kind, tag, *arguments)
        return tag

    def of_law(self, law: Law) -> int:
        """A material that follows a law."""
        if isinstance(law, Bilinear):
            stiffness = float(law.stiffness * self.length)
            return self.define("Steel01", float(law.yield_force), stiffness, float(law.tangent_ratio))
        if not isinstance(law, Slack):
            law.validate()
            law = law.scaled(1.0, 1 / self.length)
            if isinstance(law, Multilinear):
                return self._multilinear(law)
            return self._flag(law) if isinstance(law, Flag) else self._pinched(law)
        bearings = [self._bearing(bearing, sign) for bearing, sign in _bearings(law)]
        return self.define("Parallel", self.of_law(law.core), *bearings)

    def of_spring(self, spring: Spring) -> int:
        """A spring's material in the detailed model: it stops hardening at its cap, and loses strength for good."""
        law, degradation = spring.detailed_law or spring.law, spring.degradation
        if degradation is None:
            return self.of_law(law)
        greatest = degradation.cap * law.yield_force
        whole, kept = self._capped(law, greatest), float(degradation.residual / degradation.cap)
        elastic = 0.0 if spring.is_stroke else greatest / law.stiffness
        drop = float((degradation.onset * spring.gauge + elastic) / self.length)
        lost = self.define("MinMax", whole, "-min", -drop, "-max", drop)
        return self.define("Parallel", whole, lost, "-factors", kept, 1 - kept)

    def _capped(self, law: Law, greatest: float) -> int:
        """A material for a law whose force stops at `greatest`. A flag or a pinched law keeps its own backbone."""
        if isinstance(law, Flag | Pinched):
            return self.of_law(law)
        if isinstance(law, Multilinear):
            law.validate()
            return self._multilinear(_levelled(law, greatest).scaled(1.0, 1 / self.length))
        capping = _deformation_at(law, greatest)
        if isinstance(law, Bilinear):
            return self.define("Parallel", *self._capped_core(law, capping))
        bearings = [self._capped_bearing(bearing, sign, capping) for bearing, sign in _bearings(law)]
        return self.define("Parallel", *self._capped_core(law.core, capping), *bearings)

    def _multilinear(self, law: Multilinear) -> int:
        parts = [self.define("ElasticPP", float(stiffness), float(reach)) for stiffness, reach in law.parts]
        return self.define("Parallel", *parts, self.define("Elastic", float(law.final_slope)))

    def _flag(self, law: Flag) -> int:
        """A flag-shaped material: an elastic spring, less what each side has slid.

        A side has slid by how far it is past its return point, beyond what a slider holds. SelfCentering has this
        shape, but keeps a stale state after a step that leaps the return, or a rejected trial.
        """
        stiffness, activation, slope, height = map(float, law)
        lost, closing, width = stiffness - slope, (activation - height) / stiffness, height / stiffness
        sides = []
        for sign in (1.0, -1.0):
            past = self.define("ElasticPPGap", lost, sign * _NEVER * activation, sign * closing, 0.0)
            if height:
                reach = sorted((sign * width, -sign * _LEAST_STRAIN), reverse=True)
                slider = self.define("ElasticPP", lost, *reach, -sign * width / 2)
                slid = self.define("Parallel", past, slider, "-factors", sign, -sign)
            else:
                slid = self.define("Parallel", past, "-factors", sign)
            for _ in range(3):  # each lets 1e-4 of a negative force through
                slid = self.define("TensionOnly", slid)
            sides.append(slid)
        return self.define("Parallel", self.define("Elastic", stiffness), *sides, "-factors", 1.0, -1.0, 1.0)

    def _pinched(self, law: Pinched) -> int:
        tension, compression = _envelope(law.tension, 1), _envelope(law.compression, -1)
        pinch = float(law.pinch_deformation), float(law.pinch_force)
        tag = self.define("HystereticSM", "-posEnv", *tension, "-negEnv", *compression, "-pinch", *pinch)
        # It jumps to its backbone if a step passes the furthest point yet, even an elastic one. So it is first taken to
        # both yield points, then to just past zero: at zero itself it would have no stiffness.
        pulled, pushed = float(law.tension[0][0]), float(law.compression[0][0])
        for shift in (pulled, -pulled - pushed, pushed + _TINY * pulled):
            tag = self.define("InitStrainMaterial", tag, shift)
        return tag

    def _bearing(self, bearing: Bearing, sign: int) -> int:
        gap, stiffness, force, ratio = map(float, bearing)
        tag = self.define(
            "ElasticPPGap", stiffness * self.length, sign * force, sign * gap / self.length, ratio, "damage"
        )
        return self._until(tag, sign, bearing.spent_at)

    def _until(self, material: int, sign: int, deformation: float) -> int:
        if math.isinf(deformation):
            return material
        return self.define("MinMax", material, "-max" if sign > 0 else "-min", float(sign * deformation / self.length))

    def _capped_core(self, law: Bilinear, capping: float) -> list[int]:
        if math.isinf(capping) or law.hardening <= 0:
            return [self.of_law(law)]
        slope = law.tangent_ratio * law.stiffness
        parts = ((law.stiffness - slope, law.yield_force / law.stiffness), (slope, capping))
        return [self.define("ElasticPP", float(k * self.length), float(limit / self.length)) for k, limit in parts]

    def _capped_bearing(self, bearing: Bearing, sign: int, capping: float) -> int:
        """A material for a bearing that stops hardening at the deformation `capping`.

        A bearing that does not harden takes over at the cap. Until then, its force is subtracted again.
        """
        hardening = self._bearing(bearing, sign)
        if math.isinf(capping) or bearing.tangent_ratio <= 0:
            return hardening
        beyond_yield = max(capping - bearing.yield_deformation, 0.0)
        force = bearing.yield_force + bearing.tangent_ratio * bearing.stiffness * beyond_yield
        gap = bearing.gap + (1 - bearing.tangent_ratio) * beyond_yield
        flat = self._bearing(Bearing(gap, bearing.stiffness, force), sign)
        difference = self.define("Parallel", hardening, flat, "-factors", 1.0, -1.0)
        return self.define("Parallel", flat, self._until(difference, sign, bearing.yield_deformation + beyond_yield))


def _bearings(law: Slack) -> list[tuple[Bearing, int]]:
    return [(bearing, sign) for bearing, sign in ((law.tension, 1), (law.compression, -1)) if bearing.yield_force]


def _envelope(points: Points, sign: int) -> list[float]:
    """A backbone as HystereticSM takes it. Its second segment must rise, and a last that rises would never end."""
    (first, strength), (last, residual) = points[0], points[-1]
    corners = [points[0], (first * (1 + 2 * _TINY), strength * (1 + _TINY)), *points[1:]]
    corners += [(last * (2 + extra), residual) for extra in range(_ENVELOPE_POINTS - len(corners))]
    return [float(sign * value) for deformation, force in corners for value in (force, deformation)]


def _levelled(law: Multilinear, force: float) -> Multilinear:
    """The law, made level from where it first reaches a force."""
    corners = ((0.0, 0.0), *law.points)
    for index, (start, end) in enumerate(pairwise(corners)):
        if end[1] >= force:
            reached = start[0] + (end[0] - start[0]) * (force - start[1]) / (end[1] - start[1])
            return Multilinear((*law.points[:index], (reached, force)) if reached > start[0] else law.points[:index])
    reached = corners[-1][0] + (force - corners[-1][1]) / law.final_slope if law.final_slope > 0 else math.inf
    if math.isinf(reached):
        return law
    return Multilinear((*law.points, (reached, force)) if reached > corners[-1][0] else law.points)


def _deformation_at(law: Bilinear | Slack, force: float) -> float:
    """The deformation at which a first pull reaches a force, with every part yielded. Infinite without hardening."""
    core = law if isinstance(law, Bilinear) else law.core
    parts = [(core.yield_force / core.stiffness, core.tangent_ratio * core.stiffness)]
    if isinstance(law, Slack) and law.tension.yield_force:
        parts.append((law.tension.yield_deformation, law.tension.tangent_ratio * law.tension.stiffness))
    total = sum(slope for _, slope in parts)
    return (force - law.yield_force + sum(start * slope for start, slope in parts)) / total if total > 0 else math.inf
