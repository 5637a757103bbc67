"""How a frame is idealised in the code's linear analyses."""

from typing import Protocol

import numpy as np

from fuseframe.engines.linear import LinearFrame
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design
from fuseframe.sizing.capacity import BOTH_WAYS
from fuseframe.units import Array


class Analysed(Protocol):
    """A design, its model, and the condensed form of its linear model."""

    design: Design
    model: FrameModel
    frame: LinearFrame


class Idealisation:
    """How springs are represented in the code's linear analyses: elastic, loaded by gravity, and alike both ways.

    A system whose fuses are not, such as tension-only braces, gives a subclass. "Causes" are the loads and inelastic
    deformations from which a `LinearFrame` finds forces.
    """

    def linear_model(self, model: FrameModel) -> FrameModel:
        """The model for the linear analyses, with the same members and springs."""
        return model

    def gravity_causes(self, frame: LinearFrame) -> Array:
        """The causes of dead load and of live load, as (causes, 2)."""
        count = frame.spring_force.shape[1]
        return np.eye(count, 2, 2 - count)

    def both_ways(self, analysis: Analysed, causes: Array) -> Array:
        """An elastic case as the frame sways to the right and to the left, as (causes, 2)."""
        return causes[:, None] * BOTH_WAYS

    def capacity_causes(self, analysis: Analysed, lateral: Array) -> list[Array]:
        """The cases that the code's capacity factor multiplies, from the causes of its lateral forces."""
        return [lateral]

    def mechanism_forces(self, analysis: Analysed, hardened: Array) -> list[Array]:
        """The (springs, 2) forces of each case of capacity design on the mechanism."""
        return [hardened]
