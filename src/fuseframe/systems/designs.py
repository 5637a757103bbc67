"""The two design methods, from forces to sections."""

from typing import NamedTuple

import numpy as np

from fuseframe.codes.aisc360 import PHI
from fuseframe.methods.pbpd import PbpdForces, force_shares, pbpd_forces
from fuseframe.systems.base import System
from fuseframe.systems.sizing import Frame, Sizer
from fuseframe.systems.statics import CodeAnalysis
from fuseframe.units import Array


class PbpdDesign(NamedTuple):
    frame: Frame
    forces: PbpdForces
    fuse_demands: Array


def elf_design(system: System) -> Frame:
    """The lightest frame that the code's own forces allow, whether or not the problem keeps that minimum."""
    options = system.problem.design.model_copy(update={"minimum_strength": True})
    sizer = Sizer(type(system)(system.problem.model_copy(update={"design": options})))
    least = system.elf.strength_forces(system.elf.period_cap).storey_shears * system.fuse_force_ratios
    return sizer.finished(sizer.strong_frame(sizer.fuses_for(least / PHI)))


def pbpd_design(sizer: Sizer, strength_factor: float = 1.0) -> PbpdDesign:
    """`strength_factor` raises the whole pattern of fuse strengths."""
    system, options = sizer.system, sizer.system.problem.design
    period, yield_drift = options.period or system.elf.period_cap, options.yield_drift or system.yield_drift
    forces = pbpd_forces(system.problem, period, yield_drift, float(system.kinematic_ratios.max()))

    pattern = force_shares(forces.strength_distribution)

    def sized(demands: Array) -> Frame:
        frame = sizer.strong_frame(sizer.fuses_for(demands / PHI), tree_pattern=pattern)
        frame = sizer.finished(frame, tree_pattern=pattern)
        return frame._replace(analysis=CodeAnalysis(system, frame.analysis.design))  # the tree is no code check

    # Other hinges share the work, and their strength is known only once the frame is sized.
    demands = strength_factor * system.mechanism_demands(forces, None)
    frame, held = sized(demands), np.zeros(system.storeys)
    while True:
        needed = strength_factor * system.mechanism_demands(forces, frame.analysis.design)
        held = np.maximum(held, needed)
        if sizer.fuses_for(held / PHI) == sizer.fuses_for(demands / PHI):
            return PbpdDesign(frame, forces, needed)
        demands, frame = held, sized(held)
