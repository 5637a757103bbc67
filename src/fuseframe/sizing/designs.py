"""The two design methods, from forces to sections."""

from typing import NamedTuple

import numpy as np

from fuseframe.problem.measures import STROKE, fuse_limits
from fuseframe.sizing.analysis import CodeAnalysis, resistance_factor
from fuseframe.sizing.pbpd import PbpdForces, force_shares, pbpd_forces
from fuseframe.sizing.pushover import first_mode_pushover
from fuseframe.sizing.selection import sample_model
from fuseframe.sizing.sizer import Frame, Sizer
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import varied
from fuseframe.units import Array, show

_LONG_PERIOD = 4.0  # times the code's estimate


class PbpdDesign(NamedTuple):
    """A frame sized by PBPD, with its forces and the fuse strengths that they require."""

    frame: Frame
    forces: PbpdForces
    fuse_demands: Array


def elf_design(system: System) -> Frame:
    """The lightest frame that the code's own forces allow, whether or not the problem keeps that minimum."""
    sizer = Sizer(varied(system, minimum_strength=True))
    return sizer.finished(_least_frame(sizer))


def _least_frame(sizer: Sizer) -> Frame:
    """A frame whose fuses carry the least forces that the code might ask for, sized for strength alone."""
    system, period = sizer.system, sizer.system.basis.period_cap
    forces = system.basis.strength_forces(period)
    if system.basis.capacity_factor:  # the modal method can ask for less, and sections only grow
        forces = system.basis.drift_forces(_LONG_PERIOD * period)
    return sizer.strong_frame(sizer.fuses_for_code(forces.storey_shears * system.mechanism.fuse_force_ratios))


def require_range(system: System) -> None:
    """Refuse a problem whose code forces are beyond the strongest fuse, if the system can say what to change."""
    if system.design_rules.remedy is None or not system.problem.design.minimum_strength:
        return
    frame = _least_frame(Sizer(system))
    analysis, is_strongest = frame.analysis, np.zeros(system.storeys, dtype=bool)
    for group, index in zip(system.groups, frame.indices, strict=True):
        is_strongest[list(group.storeys)] |= group.is_fuse and index == len(group.sections) - 1
    # A fuse that is not yet the strongest may fall short here too, but sizing has yet to finish with it.
    excess = is_strongest * analysis.fuse_demands / analysis.strengths.design
    if excess[storey := int(excess.argmax())] > 1:
        needed, most = (
            show(forces[storey], "force", system.problem.units)
            for forces in (analysis.fuse_demands, analysis.strengths.design)
        )
        strongest = analysis.design.sections[system.groups[0].role][storey].name
        raise system.problem.error(
            f"storey {storey + 1} needs {system.fuse_type.name}s of {needed} under the code's forces, and the "
            f"strongest, {strongest}, carries {most}. {system.design_rules.remedy}"
        )


def pbpd_design(sizer: Sizer, strength_factor: float = 1.0) -> PbpdDesign:
    """The frame that performance-based plastic design gives. `strength_factor` raises all the fuse strengths."""
    system, options = sizer.system, sizer.system.problem.design
    period, yield_drift = options.period or system.basis.period_cap, options.yield_drift or system.mechanism.yield_drift
    stroke_drifts = _stroke_drifts(_least_frame(sizer).analysis) if has_fuse_limits(system) else {}
    if options.second_pass:
        first = _pbpd_pass(sizer, period, yield_drift, stroke_drifts, 1.0).frame.analysis
        if first.modes and (pushed := first_mode_pushover(first)):
            period, yield_drift = float(first.modes.periods[0]), pushed.fit.yield_drift
            if not system.mechanism.racks:  # the roof's drift is then largely the bending of what holds the fuses
                strokes = [
                    spring.law.yield_force / spring.law.stiffness for spring in first.model.springs if spring.has_target
                ]
                yield_drift = float(first.drifts_at(float(np.mean(strokes))).min())
            stroke_drifts = _stroke_drifts(first) if stroke_drifts else {}
    return _pbpd_pass(sizer, period, yield_drift, stroke_drifts, strength_factor)


def has_fuse_limits(system: System) -> bool:
    """Whether the fuses have a limit of their own, on stroke or rotation, beside the problem's targets."""
    return system.fuse_type.measure == STROKE or bool(np.isfinite(sample_model(system).design_limits).any())


def _stroke_drifts(analysis: CodeAnalysis) -> dict[str, float]:
    """The drift at which a frame like this one first reaches a stroke target or a fuse's limit, by hazard level."""
    system = analysis.system
    drifts = {
        name: analysis.drifts_at(fuse_limits(level, analysis.model)).min()
        for name, level in system.problem.targets.items()
    }
    return {name: float(drift) for name, drift in drifts.items() if np.isfinite(drift)}


def _pbpd_pass(
    sizer: Sizer, period: float, yield_drift: float, stroke_drifts: dict[str, float], strength_factor: float
) -> PbpdDesign:
    system, mechanism, factor = sizer.system, sizer.system.mechanism, resistance_factor(sizer.system)
    forces = pbpd_forces(
        system.problem, period, yield_drift, float(mechanism.kinematic_ratios.max()), mechanism.loop_area_ratio,
        stroke_drifts, mechanism.racks, system.fuse_type.measure.key,
    )  # fmt: skip
    pattern = force_shares(forces.strength_distribution)

    def sized(demands: Array) -> Frame:
        frame = sizer.strong_frame(sizer.fuses_for(demands / factor), tree_pattern=pattern)
        frame = sizer.finished(frame, tree_pattern=pattern)
        return frame._replace(analysis=CodeAnalysis(system, frame.analysis.design))  # the tree is no code check

    # Other hinges share the work, and their strength is known only once the frame is sized.
    demands = strength_factor * system.pbpd_strengths(forces, None)
    frame, held = sized(demands), np.zeros(system.storeys)
    while True:
        needed = strength_factor * system.pbpd_strengths(forces, frame.analysis.design)
        held = np.maximum(held, needed)
        if sizer.fuses_for(held / factor) == sizer.fuses_for(demands / factor):
            return PbpdDesign(frame, forces, needed)
        demands, frame = held, sized(held)
