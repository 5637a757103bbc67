"""What a frame's sections do not change, worked out once for all the designs that share it."""

import math
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from fuseframe.units import Array

if TYPE_CHECKING:
    from fuseframe.model.frame import Direction, Floor, FrameModel, Node, Tie

_MEMBER_PLACE = attrgetter("start", "end", "load", "pinned_start", "pinned_end", "hinged_start", "hinged_end")
_SPRING_PLACE = attrgetter("start", "end", "direction")


class Layout:
    """It sees only its arguments, which are the key of its cache. Its arrays are shared, so never write to them."""

    def __init__(
        self,
        nodes: "tuple[Node, ...]",
        ties: "tuple[Tie, ...]",
        floors: "tuple[Floor, ...]",
        members: tuple[tuple[Any, ...], ...],
        springs: "tuple[tuple[int, int, Direction | None], ...]",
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


def layout_of(model: "FrameModel") -> Layout:
    members, springs = tuple(map(_MEMBER_PLACE, model.members)), tuple(map(_SPRING_PLACE, model.springs))
    return _shared_layout(model.nodes, model.ties, model.floors, members, springs)
