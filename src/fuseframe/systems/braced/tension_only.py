"""The code's linear analyses of modified braces, which keep only the diagonals in tension. INNOSEIS, chapter 9."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fuseframe.engines.linear import LinearFrame
from fuseframe.model.frame import FrameModel
from fuseframe.model.laws import Bilinear
from fuseframe.problem.design import Design
from fuseframe.sizing.capacity import with_spring_forces
from fuseframe.sizing.idealisation import Analysed, Idealisation
from fuseframe.systems.braced import half_brace
from fuseframe.units import Array

SPLITTING_BEAMS = "splitting_beams"
EXTRA_OVERSTRENGTH = 1.15  # rho of Eq 9.21
_ABSENT = 1e-6  # of its stiffness, for a half-brace in compression


def _braces(frame: LinearFrame) -> list[int]:
    return [index for index, spring in enumerate(frame.model.springs) if spring.has_target]


class TensionOnly(Idealisation):
    def __init__(self, buckling_by_storey: Callable[[Design], list[float]], capacity_factor: float) -> None:
        self._buckling_by_storey, self._capacity_factor = buckling_by_storey, capacity_factor

    def linear_model(self, model: FrameModel) -> FrameModel:
        """The model with only its tension diagonals, at their reduced area throughout, and no splitting-beam hinge."""
        springs = list(model.springs)
        for index, spring in enumerate(springs):
            if spring.has_target:
                share = _ABSENT if spring.shear_share < 0 else 2 * half_brace.PIN_LENGTH_SHARE
                springs[index] = spring._replace(law=Bilinear(share * spring.law.stiffness, spring.law.yield_force, 0))
        members = (m._replace(hinged_start=False) if m.role == SPLITTING_BEAMS else m for m in model.members)
        return replace(model, springs=tuple(springs), members=tuple(members))

    def _buckling_forces(self, analysis: Analysed, half: int) -> Array:
        """Nb of each half-brace below the splitting beams (0) or above them (1), and zero for other springs."""
        forces = self._buckling_by_storey(analysis.design)
        return np.array(
            [forces[s.storey] * (s.fuse is not None and s.fuse % 2 == half) for s in analysis.model.springs]
        )

    def capacity_causes(self, analysis: Analysed, lateral: Array) -> list[Array]:
        """The usual case, and those in which a half-brace below, or above, a splitting beam has yet to buckle."""
        frame, cases = analysis.frame, [lateral]
        is_pressed = [spring.shear_share < 0 for spring in frame.model.springs]
        for half in (0, 1):
            cases.append(lateral.copy())
            cases[-1][frame.springs] = (
                self._buckling_forces(analysis, half) * is_pressed / frame.model.spring_stiffnesses
            )
        return [EXTRA_OVERSTRENGTH * causes for causes in cases]

    def both_ways(self, analysis: Analysed, causes: Array) -> Array:
        """The case in both sways. To the left, each half-brace takes the force that its neighbour had."""
        frame, mirrored = analysis.frame, np.zeros(len(causes))
        mirrored[frame.forces] = -causes[frame.forces]
        swapped = (frame.spring_force[_braces(frame)] @ causes).reshape(-1, 2)[:, ::-1].ravel()
        return np.column_stack([causes, with_spring_forces(frame, mirrored, _braces(frame), swapped)])

    def gravity_causes(self, frame: LinearFrame) -> Array:
        """The causes of gravity that the beams and columns carry alone."""
        return with_spring_forces(frame, super().gravity_causes(frame), _braces(frame))

    def mechanism_forces(self, analysis: Analysed, hardened: Array) -> list[Array]:
        """The usual case, and the two unbalanced ones."""
        factor = EXTRA_OVERSTRENGTH * self._capacity_factor
        unbuckled = (-factor * self._buckling_forces(analysis, half)[:, None] for half in (0, 1))
        return [hardened, *(np.where(hardened < 0, np.minimum(hardened, forces), hardened) for forces in unbuckled)]
