"""The frame that remains when the fuses are taken out."""

import numpy as np

from fuseframe.engines.linear import LinearFrame
from fuseframe.sizing.capacity import with_spring_forces
from fuseframe.units import Array


def _fuses(frame: LinearFrame) -> list[int]:
    return [index for index, spring in enumerate(frame.model.springs) if spring.fuse is not None]


def without_fuses(frame: LinearFrame, causes: Array) -> Array:
    """These causes, with the inelastic deformations added that leave no force in any fuse."""
    return with_spring_forces(frame, causes, _fuses(frame))


def swaying_causes(frame: LinearFrame) -> tuple[Array, Array]:
    """The (causes, floors) of a unit sway of each floor, and the (floors, floors) forces that hold it."""
    fuses, floors = _fuses(frame), len(frame.model.floors)
    slips = np.eye(frame.displacement.shape[1])[:, frame.springs][:, fuses]
    basis = np.hstack([frame.lateral_causes(np.eye(floors)), slips])
    conditions = np.vstack([frame.floor_mean @ frame.displacement, frame.spring_force[fuses]]) @ basis
    found = np.linalg.solve(conditions, np.eye(len(conditions), floors))
    return basis @ found, found[:floors].astype(float)


def remainder_shears(frame: LinearFrame, drifts: Array) -> Array:
    """The storey shears that it carries at those drifts, cut so that no hinge does more work than its strength can."""
    (causes, stiffness), heights = swaying_causes(frame), frame.model.storey_heights
    sways = np.cumsum(drifts * heights)
    shears = np.cumsum((stiffness @ sways)[::-1])[::-1]
    moments = np.abs(frame.spring_force @ causes @ sways)
    beyond = np.maximum(moments - [spring.law.yield_force for spring in frame.model.springs], 0.0).sum()
    return shears * float(np.clip(1 - beyond / max(shears @ heights, 1.0), 0.0, 1.0))


def remainder_instability(frame: LinearFrame) -> float:
    """Gravity over the load at which the frame without its fuses would buckle in sway."""
    model, (_, stiffness) = frame.model, swaying_causes(frame)
    sway = np.eye(len(stiffness)) - np.eye(len(stiffness), k=-1)
    toppling = sway.T @ ((model.storey_gravity / model.storey_heights)[:, None] * sway)
    return float(np.linalg.eigvals(np.linalg.solve(stiffness, toppling)).real.max())
