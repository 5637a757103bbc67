"""Stiffen a frame at the least weight, guided by each member's share of each storey's drift (virtual work)."""

from collections.abc import Sequence

import numpy as np

from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.groups import stiffening_cost
from fuseframe.sizing.section_lists import SectionList
from fuseframe.units import Array

_REACH = 24  # adequate sections that one pass looks ahead
_OVERSHOOT = 1.002  # a stiffer frame draws more force, so go a little past the limit


def drift_excess(analysis: CodeAnalysis) -> Array:
    """The factor by which each storey's elastic drift is over the tightest of its limits."""
    system, stiffness = analysis.system, analysis.storey_stiffness
    ratios = [
        analysis.stability / analysis.stability_limit,
        system.basis.soft_storey_stiffness(stiffness, extreme=False) / stiffness * system.mechanism.racks,
    ]
    if system.problem.design.minimum_strength:
        ratios.append(analysis.design_drift / system.basis.drift_limit)
        ratios.append(analysis.design_rotation / system.fuse_limits(analysis.design) * system.mechanism.racks)
    return np.max(ratios, axis=0)


def stiffened(analysis: CodeAnalysis, section_lists: Sequence[SectionList], indices: Sequence[int]) -> list[int]:
    """Section indices nearer to the drift limits. Each step removes the most excess drift for its weight."""
    ratio = drift_excess(analysis)
    if ratio.max() <= 1:
        return list(indices)
    # At most a third at a time: the forces, and the P-delta amplifier, change as the frame does.
    excess = analysis.elastic_drift * np.minimum(1 - 1 / (_OVERSHOOT * ratio), 1 / 3)
    axial, bending = _drift_work(analysis)
    options, drifts, costs, ceiling = [], [], [], _overstrength_ceiling(analysis, section_lists)
    for section_list, index in zip(section_lists, indices, strict=True):
        ahead = [index, *section_list.adequate(analysis, index + 1, _REACH)]
        if section_list.group.is_fuse:
            most = ceiling * analysis.analysed_fuse_forces[list(section_list.group.storeys)].min()
            ahead = [index, *(each for each in ahead[1:] if section_list.overstrength_force[each] <= most)]
        ahead += ahead[-1:] * (_REACH + 1 - len(ahead))
        options.append(ahead)
        drifts.append(
            np.outer(1 / section_list.area[ahead], axial[section_list.members].sum(axis=0))
            + np.outer(1 / section_list.inertia[ahead], bending[section_list.members].sum(axis=0))
        )
        if section_list.group.flexibilities:
            in_springs = _spring_work(analysis, section_list.springs)
            drifts[-1] += np.outer(section_list.flexibility[ahead] / section_list.flexibility[index], in_springs)
        costs.append(section_list.mass[ahead] * stiffening_cost(section_list.group))
    places = _greedy_options(np.array(drifts), np.array(costs), excess)
    return [ahead[place] for ahead, place in zip(options, places, strict=True)]


def _overstrength_ceiling(analysis: CodeAnalysis, section_lists: Sequence[SectionList]) -> float:
    """The Omega past which another storey's strongest fuse could not keep the code's limit on their spread."""
    if not analysis.system.design_rules.uniform_overstrength or np.isinf(analysis.system.basis.overstrength_spread):
        return np.inf
    return min(
        float(
            section_list.overstrength_force[-1] / analysis.analysed_fuse_forces[list(section_list.group.storeys)].max()
        )
        for section_list in section_lists
        if section_list.group.is_fuse
    )


def _greedy_options(drifts: Array, costs: Array, excess: Array) -> list[int]:
    """An option for each group, chosen greedily from (groups, options, storeys) drifts and (groups, options) costs."""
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
    """The virtual work terms, each as (members, storeys): a member adds axial/A + bending/I to a storey's drift."""
    frame, model = analysis.frame, analysis.model
    axial, start, end = (frame.member_force @ analysis.drift_causes).T[:, :, None]
    unit_axial, unit_start, unit_end = (frame.member_force[:, :, frame.forces] @ frame.drift.T).transpose(1, 0, 2)
    scale = (model.lengths / [member.steel.elastic_modulus for member in model.members])[:, None]
    bending = ((2 * start + end) * unit_start + (start + 2 * end) * unit_end) / 6
    return scale * axial * unit_axial, scale * bending
