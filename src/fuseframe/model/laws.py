"""Force-deformation laws of springs. Each engine implements every law listed in `Law`."""

from typing import NamedTuple, TypeAlias


class Bilinear(NamedTuple):
    """Elastic, then plastic with kinematic hardening."""

    stiffness: float
    yield_force: float
    hardening: float  # force gained per unit of inelastic deformation

    @property
    def tangent_ratio(self) -> float:
        """The slope after yield over the elastic one."""
        return self.hardening / (self.stiffness + self.hardening)


class Degradation(NamedTuple):
    """How a fuse stops hardening and loses strength. Only the detailed engine models it."""

    cap: float  # the greatest force, over the yield force
    onset: float  # the demand at which the force drops
    residual: float  # the force after the drop, over the yield force


Law: TypeAlias = Bilinear
