"""The energy balance of a response history. Each term is found by itself, so their sum is a test of the analysis."""

from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid

from fuseframe.engines.modes import stable_frame
from fuseframe.engines.response import History
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array


class Energies(NamedTuple):
    """The energy terms at each step, in J, relative to the ground and from the state at rest under gravity."""

    supplied: Array
    kinetic: Array
    strain: Array
    gravity: Array  # the potential energy that the floors lose as they sway and the springs yield: negative
    damping: Array
    by_spring: Array  # (steps, springs): inelastic work

    @property
    def imbalance(self) -> float:
        """The largest difference between the energy supplied and the other terms, over the largest supplied."""
        spent = self.kinetic + self.strain + self.gravity + self.damping + self.by_spring.sum(axis=1)
        return float(np.abs(self.supplied - spent).max() / max(self.supplied.max(), 1e-12))


def _work(forces: Array, displacements: Array) -> Array:
    """The work done so far by each column of forces, at each step."""
    return cumulative_trapezoid(forces, displacements, axis=0, initial=0)


def energies(model: FrameModel, motion: Motion, history: History) -> Energies:
    """The energy terms of a model's history under a motion."""
    frame, modes = stable_frame(model)
    sway = history.displacement - history.displacement[0]
    inelastic = model.inelastic(history.spring_deformation, history.spring_force)
    inelastic = inelastic - inelastic[0]
    ground = np.append(0.0, motion.scale * motion.acceleration)[: len(sway)]

    momenta = frame.masses[:, None] * modes.shapes
    rates = 2 * modes.frequencies * model.damping.ratios(modes.frequencies, modes.frequencies[modes.sway])
    # Strain energy is half the work of the forces that would hold the frame in its displaced, yielded state.
    holding = (sway - inelastic @ frame.displacement[:, frame.springs].T) @ frame.stiffness
    spring_work = ((history.spring_force - history.spring_force[0]) * inelastic).sum(axis=1)
    return Energies(
        supplied=_work(-np.outer(ground, frame.masses), sway).sum(axis=1),
        kinetic=history.velocity**2 @ frame.masses / 2,
        strain=((holding * sway).sum(axis=1) - spring_work) / 2,
        gravity=(sway @ frame.geometric_stiffness * sway).sum(axis=1) / 2 - inelastic @ history.spring_force[0],
        damping=_work(history.velocity @ (momenta * rates) @ momenta.T, sway).sum(axis=1),
        by_spring=_work(history.spring_force, inelastic),
    )
