"""A link under EN 1998-1 6.8."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import cast

from fuseframe.codes import en1998
from fuseframe.codes.aisc341 import LINK_AXIAL_RATIO
from fuseframe.sections.shapes import ISection
from fuseframe.systems.ebf.links import Link

CLAUSE = "EN 1998-1 6.8.2"


@dataclass(frozen=True, kw_only=True)
class EuropeanLink(Link):
    moment_ratio: float  # the lesser end moment over the greater
    capacity_factor: float  # 1.1*gamma_ov
    gamma_m0: float

    @cached_property
    def hardened_shear(self) -> float:
        return self.capacity_factor * en1998.LINK_HARDENING * self.strength_under(0.0)

    def plastic_shear(self, axial_ratio: float) -> float:
        left = math.sqrt(max(1 - axial_ratio**2, 1e-6)) if axial_ratio > LINK_AXIAL_RATIO else 1.0
        return left * en1998.link_plastic_shear(cast(ISection, self.section), self.steel)

    def plastic_moment(self, axial_ratio: float) -> float:
        left = max(1 - axial_ratio, 1e-6) if axial_ratio > LINK_AXIAL_RATIO else 1.0
        return left * en1998.link_plastic_moment(cast(ISection, self.section), self.steel)

    def design_strength(self, axial_ratio: float) -> float:
        in_bending = (1 + self.moment_ratio) * self.plastic_moment(axial_ratio) / self.length
        return min(self.plastic_shear(axial_ratio), in_bending) / self.gamma_m0

    def design_moment(self, axial_ratio: float) -> float:
        return self.plastic_moment(axial_ratio) / self.gamma_m0

    @property
    def length_bounds(self) -> tuple[float, float]:
        return en1998.link_length_bounds(self.moment_ratio)

    @cached_property
    def rotation_limit(self) -> float:
        return en1998.link_rotation_limit(self.length_ratio, self.moment_ratio)
