"""Read an OpenSees model's state after each step, and reduce states to the measures that engines report."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.opensees.build import Built, mass_tags
from fuseframe.engines.response import Outcome
from fuseframe.model.frame import COLLAPSE_DRIFT, FrameModel
from fuseframe.model.strength import beam_column_ratio, largest_moment, largest_shear
from fuseframe.units import Array

BUCKLED_BOW = 1 / 50  # of its length, out of the plane


class States(NamedTuple):
    """The state of a frame, with a row for each step."""

    displacement: Array  # of each mass
    drift: Array
    spring_deformation: Array
    spring_force: Array
    spring_demand: Array
    member_force: Array  # (steps, members, 3), as in LinearFrame
    outcome: NDArray[np.int64]


class Observer:
    """Reads the state of a model in OpenSees. Make it when the frame is at rest under gravity."""

    def __init__(self, ops: Any, model: FrameModel, built: Built) -> None:
        self.ops, self.model, self.built = ops, model, built
        self.mass_nodes = mass_tags(model)
        self._springs = range(len(model.members) + 1, len(model.members) + len(model.springs) + 1)
        self.at_rest = self.states([self.read()])

    def read(self) -> list[float]:
        """The present displacements and forces, as one flat row for `states`."""
        ops = self.ops
        row = [ops.nodeDisp(node, 1) for node in self.mass_nodes]
        row += [ops.nodeDisp(node, 3) / length for node, length in self.built.bows]
        for tag in self._springs:
            row += ops.basicDeformation(tag) + ops.basicForce(tag)
        for member, (first, last) in zip(self.model.members, self.built.member_ends, strict=True):
            forces = ops.basicForce(first) if member.is_tracked else [0.0]
            if len(forces) == 1:  # a truss element
                row += (forces[0], 0.0, 0.0)
            else:
                row += (forces[0], -forces[1], (forces if last == first else ops.basicForce(last))[2])
        return row

    def accelerations(self, ground: float) -> Array:
        """Each floor's mean total acceleration. OpenSees gives a node's relative to the ground."""
        nodes = np.array([self.ops.nodeAccel(node, 1) for node in self.mass_nodes])
        return nodes.reshape(len(self.model.floors), -1).mean(axis=1) + ground

    def states(self, rows: list[list[float]]) -> States:
        """The states of rows from `read`, with the outcome at each."""
        model, steps = self.model, len(rows)
        sizes = np.cumsum([len(self.mass_nodes), len(self.built.bows), 2 * len(model.springs)])
        displacement, bows, springs, members = np.split(np.array(rows), sizes, axis=1)
        floors = displacement.reshape(steps, len(model.floors), -1).mean(axis=2)
        drift = np.diff(floors, axis=1, prepend=0) / model.storey_heights
        deformation, force = springs[:, 0::2], springs[:, 1::2]
        demand = model.spring_demands(deformation, force)
        members, loads = members.reshape(steps, -1, 3), self.built.buckling_loads
        crushed = (-members[:, list(loads), 0] > list(loads.values())).any(axis=1)
        failures = {
            Outcome.FUSE_FAILED: (np.abs(demand) > [spring.failure for spring in model.springs]).any(axis=1),
            Outcome.COLLAPSED: ~(np.abs(drift) <= COLLAPSE_DRIFT).all(axis=1),
            Outcome.MEMBER_BUCKLED: (np.abs(bows) > BUCKLED_BOW).any(axis=1) | crushed,
        }
        outcome = np.select(list(failures.values()), list(failures), Outcome.SOUND)
        return States(displacement, drift, deformation, force, demand, members, outcome)

    def member_measures(self, forces: Array, force_factor: float) -> Array:
        """The (steps, members, MemberPeak) measures of member forces, with their seismic part factored."""
        model, span, gravity = self.model, self.model.expected_span_moments, self.at_rest.member_force
        axial, start, end = (gravity + force_factor * (forces - gravity)).transpose(2, 0, 1)
        at_start, at_end = model.counted_ends
        ratio = beam_column_ratio(axial, at_start * start, at_end * end, span, model.strength_table())
        shear = largest_shear(start, end, span, model.lengths)
        measures = np.stack([axial, -axial, largest_moment(start, end, span), shear, ratio], axis=2)
        return measures * [[member.is_tracked] for member in model.members]
