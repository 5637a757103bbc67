"""The first-order elastic frame, condensed to its masses and springs.

Every result is a row of coefficients on the same causes, in this order: a unit force at each mass, a unit inelastic
deformation q of each spring, the dead load and the live load. One banded solution gives them all.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpbsv

from fuseframe.engines.assembly import assembly_of
from fuseframe.engines.floors import FloorMatrices, floor_matrices
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array


@dataclass(frozen=True)
class LinearFrame:
    """A condensed frame: its displacements and forces, as coefficients on the causes that this module lists."""

    model: FrameModel
    floors: FloorMatrices
    displacement: Array  # (masses, causes), floor by floor
    spring_force: Array  # (springs, causes)
    member_force: Array  # (members, 3, causes): tension, and the sagging moments at the start and the end

    @property
    def forces(self) -> slice:
        """The causes that are forces at the masses."""
        return slice(0, len(self.displacement))

    @property
    def springs(self) -> slice:
        """The causes that are the springs' inelastic deformations."""
        return slice(len(self.displacement), -2)

    @property
    def gravity(self) -> slice:
        """The causes that are the dead and the live load."""
        return slice(-2, None)

    @property
    def lines(self) -> int:
        """The number of column lines, and so of masses on each floor."""
        return len(self.model.floors[0].nodes)

    @property
    def masses(self) -> Array:
        return self.floors.masses

    @property
    def floor_mean(self) -> Array:
        """The (floors, masses) matrix that averages each floor. Its transpose spreads floor forces over the masses."""
        return self.floors.floor_mean

    @property
    def drift(self) -> Array:
        """The (storeys, masses) matrix that gives drift ratios from displacements."""
        return self.floors.drift

    @cached_property
    def stiffness(self) -> Array:
        """The (masses, masses) lateral stiffness, without P-delta."""
        return np.linalg.inv(self.displacement[:, self.forces]).astype(float, copy=False)

    @property
    def geometric_stiffness(self) -> Array:
        """The (masses, masses) stiffness of P-delta."""
        return self.floors.geometric_stiffness

    def lateral_causes(self, floor_forces: Array) -> Array:
        """The causes for (floors, ...) lateral forces alone."""
        causes = np.zeros((self.displacement.shape[1], *floor_forces.shape[1:]))
        causes[self.forces] = self.floor_mean.T @ floor_forces
        return causes

    def expected_gravity_causes(self) -> Array:
        """The causes for the gravity load in an earthquake, with the P-delta forces of any sway that it brings."""
        causes = np.zeros(self.displacement.shape[1])
        causes[self.gravity] = 1.0, self.model.live_share
        sway = np.linalg.solve(self.stiffness + self.geometric_stiffness, self.stiffness @ self.displacement @ causes)
        causes[self.forces] = -self.geometric_stiffness @ sway
        return causes


def condense(model: FrameModel) -> LinearFrame:
    """The model's elastic frame, condensed. Raises LinAlgError if it is a mechanism."""
    topology, mass_dofs, band, unit_loads, recovery, recovery_owners, fixed_end = assembly_of(model.layout)
    rigidities, spring_stiffness = _rigidities(model), model.spring_stiffnesses
    springs = slice(len(mass_dofs), -2)
    loads = unit_loads.copy(order="F")
    loads[:, springs] *= spring_stiffness
    solution = np.zeros((topology.size + 1, loads.shape[1]))
    _, solution[:-1], failed = dpbsv(band.matrix(rigidities), loads, lower=True, overwrite_ab=True, overwrite_b=True)
    if failed:
        raise np.linalg.LinAlgError("the frame's stiffness is not positive definite")

    member_force = (rigidities[recovery_owners] * recovery) @ solution.take(topology.member_dofs, axis=0)
    member_force[:, :, -2:] += fixed_end
    elastic = (topology.stretch[:, None, :] @ solution.take(topology.spring_dofs, axis=0))[:, 0]
    elastic[:, springs] -= np.eye(len(elastic))
    spring_force = spring_stiffness[:, None] * elastic
    return LinearFrame(model, floor_matrices(model.layout), solution[mass_dofs], spring_force, member_force)


def _rigidities(model: FrameModel) -> Array:
    axial = [member.steel.elastic_modulus * member.section.area for member in model.members]
    bending = [member.steel.elastic_modulus * member.section.inertia for member in model.members]
    return np.array(axial + bending + model.spring_stiffnesses.tolist())
