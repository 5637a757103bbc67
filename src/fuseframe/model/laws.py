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


Law: TypeAlias = Bilinear
