"""A design of a system, analysed as its code asks."""

from collections.abc import Sequence
from functools import cached_property, singledispatch

import numpy as np

from fuseframe.codes.check import Check
from fuseframe.problem.design import Design
from fuseframe.sizing.caching import per_system
from fuseframe.sizing.member_index import MemberIndex
from fuseframe.sizing.selection import sample_model
from fuseframe.sizing.statics import FuseStrengths, Statics
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import variant
from fuseframe.units import Array


@singledispatch
@per_system
def member_index(system: System) -> MemberIndex:
    """Which members belong to each of a system's parts and groups."""
    return MemberIndex(sample_model(system), system.groups, system.requirements)


@singledispatch
def fuse_strengths(system: System, design: Design) -> FuseStrengths:
    """The strengths of each storey's fuses in a design."""
    by_storey = [system.fuse_strength(design.at(storey), storey) for storey in range(system.storeys)]
    nominal, factored, overstrength = map(np.array, zip(*by_storey, strict=True))
    return FuseStrengths(nominal, factored, overstrength, storey_strengths(system, nominal))


def storey_strengths(system: System, nominal: Array) -> Array:
    """The storey shears that fuses of these nominal strengths resist."""
    mechanism = system.mechanism
    return nominal / mechanism.fuse_force_ratios if mechanism.racks else np.cumsum(nominal[::-1])[::-1]


def resistance_factor(system: System) -> float:
    """The factor on the fuses' nominal strength in PBPD."""
    return system.design_rules.resistance_factor or system.basis.resistance_factor


class CodeAnalysis(Statics):
    """The statics of a design. `system` is the variant that the design's own keys of [frame] give."""

    def __init__(self, system: System, design: Design, tree_pattern: Array | None = None) -> None:
        self.system = variant(system, design.frame)
        super().__init__(self.system, design, self.system.build_model(design), tree_pattern)

    @cached_property
    def members(self) -> MemberIndex:
        return member_index(self.system)

    @cached_property
    def strengths(self) -> FuseStrengths:
        return fuse_strengths(self.system, self.design)

    @cached_property
    def fuse_checks(self) -> Sequence[Check]:
        """The system's own checks of its fuses."""
        return self.system.fuse_checks(self)
