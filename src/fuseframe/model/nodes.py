"""The nodes of a plane frame, with their loads, ties and floors."""

from enum import IntEnum
from typing import NamedTuple

EXPECTED_LIVE_SHARE = 0.5  # an earthquake finds 1.0D + 0.5L on the frame, unless the problem gives another share


class Direction(IntEnum):
    """A node's degree of freedom in the plane of the frame.

    Attributes:
        X: Horizontal displacement, positive to the right.
        Y: Vertical displacement, positive upwards.
        ROTATION: Rotation in the plane, positive anticlockwise.
    """

    X = 0
    Y = 1
    ROTATION = 2


class Gravity(NamedTuple):
    """Unfactored downward loads: in N on a node, or in N/m on a member."""

    dead: float = 0.0
    live: float = 0.0
    live_share: float = EXPECTED_LIVE_SHARE  # the same as its frame's

    @property
    def expected(self) -> float:
        """The load that is present in an earthquake: all the dead load, and a share of the live."""
        return self.dead + self.live_share * self.live


class Node(NamedTuple):
    """A point of the frame, in m, with the directions in which it is supported and the load on it."""

    x: float
    y: float
    fixed: tuple[Direction, ...] = ()
    load: Gravity = Gravity()


class Tie(NamedTuple):
    """Two nodes at one point that move together in some directions."""

    leader: int
    follower: int
    directions: tuple[Direction, ...]


class Floor(NamedTuple):
    """A level that has seismic mass. Its nodes, one on each column line, share its mass and P-delta load equally."""

    height: float
    nodes: tuple[int, ...]
    mass: float
    gravity: float  # all the load that this frame steadies at this floor, its own included
