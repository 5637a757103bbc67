"""The forces that foundations and connections must take, under the same load cases as the members."""

from typing import NamedTuple

import numpy as np

from fuseframe.model.frame import Direction
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.units import Array


class Reaction(NamedTuple):
    """The largest reactions of the support at `x`, over the load cases. They need not act together."""

    x: float
    compression: float
    uplift: float
    shear: float
    moment: float


def support_forces(analysis: CodeAnalysis) -> dict[int, Array]:
    """The forces of the ground on each supported node, as (3, load cases) in the order of `Direction`."""
    model, (forces, _) = analysis.model, analysis.factored_forces
    supports: dict[int, Array] = {}
    for member, length, (axial, start, end) in zip(model.members, model.lengths, forces, strict=True):
        along = np.subtract(model.nodes[member.end][:2], model.nodes[member.start][:2]) / length
        on_start = np.outer(along, -axial) + np.outer([-along[1], along[0]], (end - start) / length)
        for node, force in ((member.start, np.vstack([on_start, -start])), (member.end, np.vstack([-on_start, end]))):
            if Direction.Y in model.nodes[node].fixed:
                supports[node] = supports.get(node, 0.0) + force
    for spring, tension in zip(model.springs, analysis.factored_spring_forces, strict=True):
        for node, other in ((spring.start, spring.end), (spring.end, spring.start)):
            if spring.direction is None and node in supports:
                away = np.subtract(model.nodes[node][:2], model.nodes[other][:2])
                supports[node][:2] += np.outer(away / np.linalg.norm(away), tension)
    return supports


def base_reactions(analysis: CodeAnalysis) -> list[Reaction]:
    """The largest reactions of each support."""
    return [
        Reaction(
            analysis.model.nodes[node].x, upward.max(), max(0.0, -upward.min()), abs(shear).max(), abs(moment).max()
        )
        for node, (shear, upward, moment) in support_forces(analysis).items()
    ]


def end_forces(analysis: CodeAnalysis) -> Array:
    """Each member's largest tension, compression, end moment and shear, as (members, 4)."""
    axial, start, end = analysis.factored_forces[0].transpose(1, 0, 2)
    measures = [axial, -axial, np.maximum(abs(start), abs(end)), analysis.demands.shear]
    return np.maximum(np.stack(measures, axis=1).max(axis=2), 0.0)
