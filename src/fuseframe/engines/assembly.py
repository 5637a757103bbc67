"""A layout's stiffness, loads and member forces, for unit rigidities: a design only has to scale them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.topology import Topology, topology_of
from fuseframe.model.frame import Direction
from fuseframe.model.layout import Layout
from fuseframe.units import Array

# By `Layout.pins`: end moments per EI/L of end rotation, and per wL^2/8 with the ends held.
_BENDING = np.array([[[4, 2], [2, 4]], [[0, 0], [0, 3]], [[3, 0], [0, 0]], [[0, 0], [0, 0]]], dtype=float)
_FIXED_END = np.array([[2 / 3, -2 / 3], [0, -1], [1, 0], [0, 0]])
_SAGGING = np.array([[1.0], [-1.0], [1.0]])  # from tension and anticlockwise end moments


class Band(NamedTuple):
    """The terms of the stiffness matrix, in LAPACK's lower banded storage."""

    width: int
    size: int
    places: NDArray[np.int64]
    owners: NDArray[np.int64]  # the rigidity that multiplies each term
    terms: Array

    def matrix(self, rigidities: Array) -> Array:
        """The banded stiffness matrix. `rigidities` has each member's EA, then each EI, then each spring's k."""
        flat = np.bincount(self.places, self.terms * rigidities[self.owners], self.width * self.size)
        return flat.reshape(self.size, self.width).T  # type: ignore[return-value]


class Assembly(NamedTuple):
    """The stiffness terms, loads and force recovery of a layout, for unit rigidities."""

    topology: Topology
    mass_dofs: NDArray[np.int64]
    band: Band
    loads: Array  # (dofs, causes), for springs of unit stiffness
    recovery: Array  # (members, 3, 6): tension and sagging end moments by end displacement, for unit rigidities
    recovery_owners: NDArray[np.int64]  # (members, 3, 1): the rigidity that multiplies each of those
    fixed_end: Array  # (members, 3, dead and live): the same forces with the ends held


@lru_cache(maxsize=32)
def assembly_of(layout: Layout) -> Assembly:
    """The assembly of a layout. It is cached, so never write to its arrays."""
    topology, count = topology_of(layout), len(layout.lengths)
    along, turning = topology.compatibility[:, :1], topology.compatibility[:, 1:]
    recovery = np.concatenate([along, _BENDING[layout.pins] @ turning], axis=1) / layout.lengths[:, None, None]
    blocks = (
        (topology.member_dofs, along.mT @ recovery[:, :1]),
        (topology.member_dofs, turning.mT @ recovery[:, 1:]),
        (topology.spring_dofs, topology.stretch[:, :, None] * topology.stretch[:, None, :]),
    )
    fixed_end = np.zeros((count, 3, 2))
    fixed_end[:, 1:] = _FIXED_END[layout.pins][:, :, None] * layout.span_moments.T[:, None, :]
    mass_dofs = topology.node_dofs[[node for floor in layout.floors for node in floor.nodes], Direction.X]
    loads = np.hstack([_unit_loads(topology, mass_dofs), _gravity_loads(layout, topology, fixed_end)])[:-1]
    owners = np.arange(count)[:, None, None] + np.array([[0], [count], [count]])
    band = _lower_band(topology.size, blocks)
    return Assembly(topology, mass_dofs, band, loads, _SAGGING * recovery, owners, _SAGGING * fixed_end)


def _unit_loads(topology: Topology, mass_dofs: NDArray[np.int64]) -> Array:
    masses, springs = np.arange(len(mass_dofs)), np.arange(len(topology.spring_dofs))
    loads = np.zeros((topology.size + 1, len(masses) + len(springs)))
    loads[mass_dofs, masses] = 1
    np.add.at(loads, (topology.spring_dofs, (len(masses) + springs)[:, None]), topology.stretch)
    return loads


def _gravity_loads(layout: Layout, topology: Topology, fixed_end: Array) -> Array:
    end_loads = -topology.compatibility.mT @ fixed_end
    end_loads[:, 1::3] -= (4 * layout.span_moments / layout.lengths).T[:, None, :]
    loads = np.zeros((topology.size + 1, 2))
    np.add.at(loads, topology.member_dofs, end_loads)
    np.subtract.at(loads, topology.node_dofs[:, Direction.Y], [node.load[:2] for node in layout.nodes])
    return loads


def _lower_band(size: int, blocks: tuple[tuple[NDArray[np.int64], Array], ...]) -> Band:
    """The band of element matrices, given in blocks of (elements, dofs) numbers and (elements, dofs, dofs) terms."""
    entries, first = [], 0
    for dofs, matrices in blocks:
        rows, columns = dofs[:, :, None], dofs[:, None, :]
        element, row, column = kept = np.nonzero((rows >= columns) & (rows < size) & (matrices != 0))
        entries.append((dofs[element, row], dofs[element, column], first + element, matrices[kept]))
        first += len(dofs)
    rows, columns, owners, terms = map(np.concatenate, zip(*entries, strict=True))
    width = int((rows - columns).max()) + 1
    return Band(width, size, columns * width + rows - columns, owners, terms)
