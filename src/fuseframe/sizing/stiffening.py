"""Stiffen a frame at the least weight, guided by each member's share of each storey's drift (virtual work)."""

from collections.abc import Sequence

import numpy as np

from fuseframe.codes import asce7
from fuseframe.sizing.section_lists import Ladder
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.units import Array

_REACH = 24  # adequate rungs that one pass looks ahead
_OVERSHOOT = 1.002  # a stiffer frame draws more force, so aim a little past the limit


def drift_excess(analysis: CodeAnalysis) -> Array:
    """The factor by which each storey's elastic drift is over the tightest of its limits."""
    system, stiffness = analysis.system, analysis.storey_stiffness
    ratios = [
        analysis.stability / analysis.stability_limit,
        asce7.soft_storey_stiffness(stiffness, extreme=False) / stiffness * system.racks,
    ]
    if system.problem.design.minimum_strength:
        ratios.append(analysis.design_drift / system.elf.drift_limit)
        ratios.append(analysis.design_rotation / system.fuse_rotation_limits(analysis.design) * system.racks)
    return np.max(ratios, axis=0)


def stiffened(analysis: CodeAnalysis, ladders: Sequence[Ladder], rungs: Sequence[int]) -> list[int]:
    """Take, one at a time, the step that removes the most excess drift for its weight, with the forces as they are."""
    ratio = drift_excess(analysis)
    if ratio.max() <= 1:
        return list(rungs)
    # At most a third at a time: the forces, and the P-delta amplifier, change as the frame does.
    excess = analysis.elastic_drift * np.minimum(1 - 1 / (_OVERSHOOT * ratio), 1 / 3)
    axial, bending = _drift_work(analysis)
    options, drifts, costs, ceiling = [], [], [], _overstrength_ceiling(analysis, ladders)
    for ladder, rung in zip(ladders, rungs, strict=True):
        ahead = [rung, *ladder.adequate(analysis, rung + 1, _REACH)]
        if ladder.group.is_fuse:
            most = ceiling * analysis.analysed_fuse_forces[list(ladder.group.storeys)].min()
            ahead = [rung, *(each for each in ahead[1:] if ladder.overstrength_force[each] <= most)]
        ahead += ahead[-1:] * (_REACH + 1 - len(ahead))
        options.append(ahead)
        drifts.append(
            np.outer(1 / ladder.area[ahead], axial[ladder.members].sum(axis=0))
            + np.outer(1 / ladder.inertia[ahead], bending[ladder.members].sum(axis=0))
        )
        if ladder.group.flexibilities:
            in_springs = _spring_work(analysis, ladder.springs)
            drifts[-1] += np.outer(ladder.flexibility[ahead] / ladder.flexibility[rung], in_springs)
        costs.append(ladder.mass[ahead] * analysis.system.stiffening_cost(ladder.group))
    places = _greedy_places(np.array(drifts), np.array(costs), excess)
    return [ahead[place] for ahead, place in zip(options, places, strict=True)]


def _overstrength_ceiling(analysis: CodeAnalysis, ladders: Sequence[Ladder]) -> float:
    """Past this Omega, another storey's strongest fuse could not follow, as the code's limit on their spread asks."""
    if not analysis.system.holds_uniformity or np.isinf(analysis.system.elf.overstrength_spread):
        return np.inf
    return min(
        float(ladder.overstrength_force[-1] / analysis.analysed_fuse_forces[list(ladder.group.storeys)].max())
        for ladder in ladders
        if ladder.group.is_fuse
    )


def _greedy_places(drifts: Array, costs: Array, excess: Array) -> list[int]:
    """From (groups, options, storeys) drifts and (groups, options) costs, an option for each group."""
    groups, places = np.arange(len(costs)), np.zeros(len(costs), dtype=int)
    while excess.max() > 0:
        relief = drifts[groups, places][:, None] - drifts
        gain = np.maximum(excess, 0).sum() - np.maximum(excess - relief, 0).sum(axis=2)
        value = gain / np.maximum(costs - costs[groups, places][:, None], 1.0)
        value[np.arange(costs.shape[1]) <= places[:, None]] = 0
        group, place = np.unravel_index(value.argmax(), value.shape)
        if not value[group, place] > 1e-15:
            break
        excess, places[group] = excess - relief[group, place], place
    return list(map(int, places))


def _spring_work(analysis: CodeAnalysis, springs: list[int]) -> Array:
    """What these springs add to each storey's drift."""
    frame, forces = analysis.frame, analysis.frame.spring_force[springs]
    deformations = forces @ analysis.drift_causes / frame.model.spring_stiffnesses[springs]
    return deformations @ forces[:, frame.forces] @ frame.drift.T


def _drift_work(analysis: CodeAnalysis) -> tuple[Array, Array]:
    """(members, storeys): a member adds axial/A + bending/I to a storey's drift."""
    frame, model = analysis.frame, analysis.model
    axial, start, end = (frame.member_force @ analysis.drift_causes).T[:, :, None]
    unit_axial, unit_start, unit_end = (frame.member_force[:, :, frame.forces] @ frame.drift.T).transpose(1, 0, 2)
    scale = (model.lengths / [member.steel.elastic_modulus for member in model.members])[:, None]
    bending = ((2 * start + end) * unit_start + (start + 2 * end) * unit_end) / 6
    return scale * axial * unit_axial, scale * bending
