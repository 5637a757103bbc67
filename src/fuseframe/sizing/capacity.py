"""Capacity design: the causes (see `LinearFrame`) under which the fuses carry their hardened forces."""

from collections.abc import Sequence

import numpy as np

from fuseframe.engines.linear import LinearFrame
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array

BOTH_WAYS = np.array([1.0, -1.0])
_TREE_MISMATCH = 1.15  # how far past the pattern a fuse is taken to pull on the column tree (assumed)


def hardened_forces(model: FrameModel, signs: Array) -> Array:
    """The springs' hardened forces as (springs, 2): in the sway that gives them these signs, then in the other."""
    forces = [(s.hardened_force or 0.0, s.hardened_compression or s.hardened_force or 0.0) for s in model.springs]
    both_ways, by_sense = signs[:, None] * BOTH_WAYS, np.array(forces)
    return both_ways * np.where(both_ways > 0, by_sense[:, :1], by_sense[:, 1:])


def tree_forces(model: FrameModel, hardened: Array, needed: Array) -> Array:
    """The springs' forces on the column tree: hardened, but less for a fuse that `needed` would not yield."""
    overstrengths = np.abs(model.fuse_shear @ hardened[:, 0]) / needed[[storey for storey, _ in model.fuses]]
    overstrengths[overstrengths == 0] = np.inf  # statics sets such a fuse's force
    # Other hinges are left out: theirs grow with the column, which would then be sized to chase its own strength.
    delivered = np.zeros(len(hardened))
    for springs, overstrength in zip(model.fuses.values(), overstrengths, strict=True):
        # A fuse far stronger than the pattern needs never yields, so it cannot deliver its strength.
        delivered[springs] = min(1.0, _TREE_MISMATCH * overstrengths.min() / overstrength)
    return delivered[:, None] * hardened


def overloaded_springs(frame: LinearFrame, causes: Array) -> list[int]:
    """The spring of each fuse that these loads and gravity take furthest past a yield that it may reach."""
    springs = frame.model.springs
    if not any(spring.may_yield for spring in springs):
        return []
    forces = np.abs(frame.spring_force @ (causes + frame.expected_gravity_causes()[:, None])).max(axis=1)
    loads = forces * [spring.may_yield / spring.law.yield_force for spring in springs]
    worst = (own[int(loads[own].argmax())] for own in frame.model.fuses.values())
    return [index for index in worst if loads[index] > 1]


def with_spring_forces(frame: LinearFrame, causes: Array, springs: Sequence[int], forces: Array | float = 0.0) -> Array:
    """These causes, with the inelastic deformations added that leave these forces in these springs."""
    rows, columns, changed = frame.spring_force[springs], frame.springs.start + np.array(springs), causes.copy()
    changed[columns] += np.linalg.solve(rows[:, columns], forces - rows @ causes)
    return changed


def mechanism_causes(
    frame: LinearFrame, spring_forces: Array, floor_pattern: Array | None = None, also_yielding: Sequence[int] = ()
) -> Array:
    """The causes that give the yielding springs these (springs, ...) forces. The other springs stay elastic.

    With no pattern, each floor's force holds it against sway. With one, forces in that pattern keep equilibrium.
    """
    yielding = [index for index, spring in enumerate(frame.model.springs) if spring.hardened_force is not None]
    yielding += also_yielding
    sway = frame.floor_mean @ frame.displacement
    spread = frame.floor_mean.T
    patterns, held = (spread, sway) if floor_pattern is None else (spread @ floor_pattern[:, None], sway[-1:])
    springs, count = np.array(yielding, dtype=np.int64), len(held)
    basis = np.zeros((sway.shape[1], count + len(springs)))
    basis[frame.forces, :count] = patterns
    basis[frame.springs.start + springs, np.arange(count, count + len(springs))] = 1
    wanted = np.concatenate([np.zeros((count, *spring_forces.shape[1:])), spring_forces[springs]])
    return basis @ np.linalg.solve(np.concatenate([held, frame.spring_force[springs]]) @ basis, wanted)
