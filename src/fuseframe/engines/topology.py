"""Degrees of freedom and member geometry."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuseframe.model.frame import Direction
from fuseframe.model.layout import Layout
from fuseframe.units import Array


@dataclass(frozen=True)
class Topology:
    """The numbering of a frame's degrees of freedom, and how its elements deform with them.

    A fixed degree of freedom has the number `size`: one row past the free ones, always zero.
    """

    size: int
    node_dofs: NDArray[np.int64]  # (nodes, 3)
    member_dofs: NDArray[np.int64]  # (members, 6)
    compatibility: Array  # (members, 3, 6): elongation, and end rotations from the chord, by end displacement
    spring_dofs: NDArray[np.int64]  # (springs, 4)
    stretch: Array  # (springs, 4): deformation, by the displacement of each of those


def topology_of(layout: Layout) -> Topology:
    """The topology of a layout."""
    nodes, ties, ends, springs = layout.nodes, layout.ties, layout.member_ends, layout.springs
    leaders = {(tie.follower, direction): tie.leader for tie in ties for direction in tie.directions}
    # Numbered from the ground up, for a narrow band.
    order = sorted(range(len(nodes)), key=lambda index: (nodes[index].y, nodes[index].x))
    free = [(n, d) for n in order for d in Direction if d not in nodes[n].fixed and (n, d) not in leaders]
    dofs = np.full((len(nodes), 3), len(free))
    dofs[tuple(np.transpose(free))] = np.arange(len(free))
    for (follower, direction), leader in leaders.items():
        dofs[follower, direction] = dofs[leader, direction]

    start, end = np.transpose(ends)
    points = np.array([node[:2] for node in nodes])
    chord = points[end] - points[start]
    length = np.linalg.norm(chord, axis=1, keepdims=True)
    along = chord / length
    across = along[:, ::-1] * [-1, 1] / length
    compatibility = np.zeros((len(ends), 3, 6))
    compatibility[:, 0, 0:2], compatibility[:, 0, 3:5] = -along, along
    compatibility[:, 1:, 0:2], compatibility[:, 1:, 3:5] = across[:, None], -across[:, None]
    compatibility[:, 1, 2] = compatibility[:, 2, 5] = 1

    spring_dofs, stretch = np.full((len(springs), 4), len(free)), np.zeros((len(springs), 4))
    for index, (first, second, axis) in enumerate(springs):
        if axis is None:
            line = points[second] - points[first]
            spring_dofs[index] = dofs[[first, second], :2].ravel()
            stretch[index] = np.append(-line, line) / np.linalg.norm(line)
        else:
            spring_dofs[index, :2], stretch[index, :2] = dofs[[first, second], axis], (-1, 1)
    return Topology(len(free), dofs, np.hstack([dofs[start], dofs[end]]), compatibility, spring_dofs, stretch)
