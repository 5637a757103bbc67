"""The cautious model: a frame for the fast engine, whose fuses approximate those of the detailed engine."""

import math
from dataclasses import replace

from fuseframe.model.frame import FrameModel, Spring
from fuseframe.model.laws import Bilinear, Law, Multilinear

_ROUND_OFF = 1e-9


def cautious_model(model: FrameModel) -> FrameModel | None:
    """A copy whose fuses stop hardening at their caps, and fail where they would lose strength.

    None if the copy would be the same as the model.
    """
    springs = tuple(map(_cautious, model.springs))
    return None if springs == model.springs else replace(model, springs=springs)


def _cautious(spring: Spring) -> Spring:
    if (degradation := spring.degradation) is None:
        return spring
    failure = spring.failure if math.isinf(spring.failure) else min(spring.failure, degradation.onset)
    return spring._replace(law=_capped(spring.law, degradation.cap, degradation.onset * spring.gauge), failure=failure)


def _capped(law: Law, cap: float, reach: float) -> Law:
    """The law, levelled at `cap` times its yield force.

    Only a bilinear law changes, and only if it comes to the cap within `reach` of inelastic deformation.
    """
    if not isinstance(law, Bilinear):
        return law
    gain = (cap - 1) * law.yield_force
    if not 0 < gain < (1 - _ROUND_OFF) * law.hardening * reach:
        return law
    yielding = law.yield_force / law.stiffness
    return Multilinear(((yielding, law.yield_force), (cap * yielding + gain / law.hardening, cap * law.yield_force)))
