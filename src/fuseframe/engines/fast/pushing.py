"""Static push under control of the roof's displacement, on the same matrices and laws as a response history.

With the base shear V in fixed shares, the roof r and the spring forces f are linear in V and q. Solving the first
for V leaves f = f_trial - G*dq, as in a time step, though this G is not symmetric.
"""

from collections.abc import Callable

import numpy as np
from numba import njit

from fuseframe.engines.fast.kernel import SOURCE_DIGEST
from fuseframe.engines.fast.lanes import padded
from fuseframe.engines.fast.matrices import ModalFrame, step_stiffnesses
from fuseframe.engines.fast.state import Sets, SpringState, new_sets, new_springs
from fuseframe.engines.fast.yielding import reset_springs, solve_springs
from fuseframe.engines.linear import LinearFrame
from fuseframe.engines.response import Outcome, Push
from fuseframe.model.frame import COLLAPSE_DRIFT
from fuseframe.units import Array


def _cached_entry(digest: int) -> Callable[[Array, Array, SpringState, Sets, bool], bool]:
    def step(laws: Array, stiffness: Array, springs: SpringState, sets: Sets, is_first: bool) -> bool:
        if is_first:
            reset_springs(laws, stiffness, springs, sets, 0)
        return solve_springs(laws, stiffness, springs, sets, 0, False) and digest != 0

    return njit(cache=True, _nrt=False)(step)


_step = _cached_entry(SOURCE_DIGEST)


def push_frame(frame: LinearFrame, modal: ModalFrame, shares: Array, roof_displacements: Array) -> Push:
    """A static push through these roof displacements, up to any failure. `modal` must keep every mode."""
    matrices, model = modal.matrices, frame.model
    per_shear = modal.shapes.T @ frame.floor_mean.T @ shares / matrices.squared_frequency
    per_inelastic = matrices.coupling.T / matrices.squared_frequency[:, None]
    roof = modal.shapes[-frame.lines]
    force_per_roof = matrices.coupling @ per_shear / (roof @ per_shear)
    stiffness = step_stiffnesses(matrices, np.empty(0))[-1] + np.outer(force_per_roof, roof @ per_inelastic)
    by_moved_spring = padded(stiffness.T)
    at_rest = frame.displacement @ frame.expected_gravity_causes()

    springs, sets = new_springs(len(stiffness)), new_sets(len(stiffness), lanes=1)
    rows, outcome = list[tuple[Array, ...]](), Outcome.SOUND
    inelastic, force = springs.inelastic[:, 0], springs.force[:, 0]
    for target in (0.0, *roof_displacements):
        force[:] = matrices.gravity_force + force_per_roof * target - stiffness @ inelastic
        if not _step(matrices.laws, by_moved_spring, springs, sets, not rows):
            outcome = Outcome.NOT_CONVERGED
            break
        shear = (target - roof @ per_inelastic @ inelastic) / (roof @ per_shear)
        drift = frame.drift @ (at_rest + modal.shapes @ (per_shear * shear + per_inelastic @ inelastic))
        deformation = inelastic + force / model.spring_stiffnesses
        rows.append((shear, drift, deformation, force.copy()))
        if (np.abs(model.spring_demands(deformation, force)) * matrices.gauge > matrices.failure).any():
            outcome = Outcome.FUSE_FAILED
        elif np.abs(drift).max() > COLLAPSE_DRIFT:
            outcome = Outcome.COLLAPSED
        if outcome:
            break
    shears, drifts, deformations, forces = (np.array([row[column] for row in rows]) for column in range(4))
    return Push(shears, drifts, deformations, forces, outcome)
