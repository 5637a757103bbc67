"""A frame's geometry and loads, worked out once for all the designs that differ only in their sections."""

import math
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np

from fuseframe.model.elements import Member, Spring
from fuseframe.model.nodes import Direction, Floor, Node, Tie
from fuseframe.units import Array

_MEMBER_PLACE = attrgetter("start", "end", "load", "pinned_start", "pinned_end", "hinged_start", "hinged_end")
_SPRING_PLACE = attrgetter("start", "end", "direction")


class Layout:
    """The part of a frame that its sections do not change: nodes, connectivity, lengths and loads.

    Its arguments are the key of a cache, so it depends on nothing else. Its arrays are shared: never write to them.
    """

    def __init__(
        self,
        nodes: tuple[Node, ...],
        ties: tuple[Tie, ...],
        floors: tuple[Floor, ...],
        members: tuple[tuple[Any, ...], ...],
        springs: tuple[tuple[int, int, Direction | None], ...],
    ) -> None:
        self.nodes, self.ties, self.floors, self.springs = nodes, ties, floors, springs
        starts, ends, loads, pinned_starts, pinned_ends, *hinged = zip(*members, strict=True)
        self.member_ends: tuple[tuple[int, int], ...] = tuple(zip(starts, ends, strict=True))
        self.pins = np.add(pinned_starts, np.multiply(2, pinned_ends))  # 1 at the start, plus 2 at the end
        self.lengths: Array = np.array([math.dist(nodes[start][:2], nodes[end][:2]) for start, end in self.member_ends])
        self.span_moments: Array = np.array([load[:2] for load in loads]).T * self.lengths**2 / 8
        self.counted_ends: Array = 1.0 - np.array(hinged, dtype=float)
        self.has_hinges = not self.counted_ends.all()
        self.storey_heights: Array = np.diff([0.0, *(floor.height for floor in floors)])
        self.storey_gravity: Array = np.cumsum([floor.gravity for floor in reversed(floors)])[::-1]


_shared_layout = lru_cache(maxsize=32)(Layout)


def layout_of(
    nodes: tuple[Node, ...],
    ties: tuple[Tie, ...],
    floors: tuple[Floor, ...],
    members: tuple[Member, ...],
    springs: tuple[Spring, ...],
) -> Layout:
    """The layout of a frame. Frames that differ only in their sections and laws get the same object."""
    return _shared_layout(nodes, ties, floors, tuple(map(_MEMBER_PLACE, members)), tuple(map(_SPRING_PLACE, springs)))
