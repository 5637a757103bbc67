"""The two design methods, from forces to sections."""

from typing import NamedTuple

import numpy as np

from fuseframe.engines.registry import get_engine
from fuseframe.problem.measures import STROKE, fuse_limits
from fuseframe.sizing.pbpd import PbpdForces, force_shares, pbpd_forces
from fuseframe.sizing.pushover import DEFAULT_ROOF_DRIFT, StaticResult, pattern_shares, push_through
from fuseframe.sizing.sizer import Frame, Sizer
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.sizing.system import System
from fuseframe.units import Array, show

_LONG_PERIOD = 4.0  # times the code's estimate


class PbpdDesign(NamedTuple):
    frame: Frame
    forces: PbpdForces
    fuse_demands: Array


def first_mode_pushover(analysis: CodeAnalysis) -> StaticResult | None:
    """On the fast engine. None if the frame cannot stand."""
    if analysis.modes is None:
        return None
    shares = pattern_shares(analysis.model, "first-mode", analysis.strength_forces.storey_forces)
    return push_through(get_engine("fast"), analysis.model, shares, [DEFAULT_ROOF_DRIFT])


def elf_design(system: System) -> Frame:
    """The lightest frame that the code's own forces allow, whether or not the problem keeps that minimum."""
    sizer = Sizer(system.varied(minimum_strength=True))
    return sizer.finished(_least_frame(sizer))


def _least_frame(sizer: Sizer) -> Frame:
    system, period = sizer.system, sizer.system.elf.period_cap
    forces = system.elf.strength_forces(period)
    if system.elf.capacity_factor:  # the modal method can ask for less, and rungs only rise
        forces = system.elf.drift_forces(_LONG_PERIOD * period)
    return sizer.strong_frame(sizer.fuses_for_code(forces.storey_shears * system.fuse_force_ratios))


def require_range(system: System) -> None:
    """Refuse a brief whose code forces are beyond the strongest fuse, if the system can say what to change."""
    if system.remedy is None or not system.problem.design.minimum_strength:
        return
    frame = _least_frame(Sizer(system))
    analysis, is_strongest = frame.analysis, np.zeros(system.storeys, dtype=bool)
    for group, rung in zip(system.groups, frame.rungs, strict=True):
        is_strongest[list(group.storeys)] |= group.is_fuse and rung == len(group.ladder) - 1
    # A fuse lower on its ladder may fall short here too, but sizing has yet to finish with it.
    excess = is_strongest * analysis.fuse_demands / analysis.design_strengths
    if excess[storey := int(excess.argmax())] > 1:
        needed, most = (
            show(forces[storey], "force", system.problem.units)
            for forces in (analysis.fuse_demands, analysis.design_strengths)
        )
        strongest = analysis.design.sections[system.groups[0].role][storey].name
        raise system.problem.error(
            f"storey {storey + 1} needs {system.fuse_name}s of {needed} under the code's forces, and the strongest, "
            f"{strongest}, carries {most}. {system.remedy}"
        )


def pbpd_design(sizer: Sizer, strength_factor: float = 1.0) -> PbpdDesign:
    """`strength_factor` raises the whole pattern of fuse strengths."""
    system, options = sizer.system, sizer.system.problem.design
    period, yield_drift = options.period or system.elf.period_cap, options.yield_drift or system.yield_drift
    stroke_drifts = _stroke_drifts(_least_frame(sizer).analysis) if has_fuse_limits(system) else {}
    if options.second_pass:
        first = _pbpd_pass(sizer, period, yield_drift, stroke_drifts, 1.0).frame.analysis
        if first.modes and (pushed := first_mode_pushover(first)):
            period, yield_drift = float(first.modes.periods[0]), pushed.fit.yield_drift
            if not system.racks:  # the roof's drift is then largely the bending of what holds the fuses
                strokes = [
                    spring.law.yield_force / spring.law.stiffness for spring in first.model.springs if spring.has_target
                ]
                yield_drift = float(first.drifts_at(float(np.mean(strokes))).min())
            stroke_drifts = _stroke_drifts(first) if stroke_drifts else {}
    return _pbpd_pass(sizer, period, yield_drift, stroke_drifts, strength_factor)


def has_fuse_limits(system: System) -> bool:
    return system.measure == STROKE or bool(np.isfinite(system.sample_model.design_limits).any())


def _stroke_drifts(analysis: CodeAnalysis) -> dict[str, float]:
    """By hazard level: the drift at which a frame like this one first reaches a stroke target or a fuse's limit."""
    system = analysis.system
    drifts = {
        name: analysis.drifts_at(fuse_limits(level, analysis.model)).min()
        for name, level in system.problem.targets.items()
    }
    return {name: float(drift) for name, drift in drifts.items() if np.isfinite(drift)}


def _pbpd_pass(
    sizer: Sizer, period: float, yield_drift: float, stroke_drifts: dict[str, float], strength_factor: float
) -> PbpdDesign:
    system, factor = sizer.system, sizer.system.resistance_factor
    forces = pbpd_forces(
        system.problem, period, yield_drift, float(system.kinematic_ratios.max()), system.loop_area_ratio,
        stroke_drifts, system.racks, system.measure.key,
    )  # fmt: skip
    pattern = force_shares(forces.strength_distribution)

    def sized(demands: Array) -> Frame:
        frame = sizer.strong_frame(sizer.fuses_for(demands / factor), tree_pattern=pattern)
        frame = sizer.finished(frame, tree_pattern=pattern)
        return frame._replace(analysis=CodeAnalysis(system, frame.analysis.design))  # the tree is no code check

    # Other hinges share the work, and their strength is known only once the frame is sized.
    demands = strength_factor * system.mechanism_demands(forces, None)
    frame, held = sized(demands), np.zeros(system.storeys)
    while True:
        needed = strength_factor * system.mechanism_demands(forces, frame.analysis.design)
        held = np.maximum(held, needed)
        if sizer.fuses_for(held / factor) == sizer.fuses_for(demands / factor):
            return PbpdDesign(frame, forces, needed)
        demands, frame = held, sized(held)
