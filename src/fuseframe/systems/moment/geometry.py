"""The nodes of a moment frame. A hinge's spring runs from left to right, so that sagging is positive in it."""

from typing import NamedTuple

from fuseframe.model.frame import Direction, Gravity
from fuseframe.problem.schema import Building
from fuseframe.sizing.skeleton import Ends, Skeleton
from fuseframe.systems.moment.inputs import MomentInputs


class Span(NamedTuple):
    """A beam: the ends of its middle piece, of any stubs outside that, and of its hinges' springs."""

    middle: Ends
    stubs: tuple[Ends, ...]
    hinges: tuple[Ends, ...]


class MomentGeometry(Skeleton):
    """The nodes of a moment frame. `bays` are all the gaps between its column lines."""

    def __init__(self, building: Building, inputs: MomentInputs, bays: tuple[float, ...]) -> None:
        super().__init__(building, inputs.model_copy(update={"bays": bays}))
        self.direct_loads = [0.0] * len(self.lines)  # expected, from floor that cross beams bring to each line
        for storey, width in enumerate(inputs.column_tributary_width or ()):
            extra = max(width - inputs.tributary_width[storey], 0.0)
            for line, joint in enumerate(self.joints[storey + 1]):
                area, so_far = extra * self.tributary_length(line), self.nodes[joint].load
                added = Gravity(
                    area * building.dead_load[storey], area * building.live_load[storey], building.live_share
                )
                load = added._replace(dead=added.dead + so_far.dead, live=added.live + so_far.live)
                self.nodes[joint] = self.nodes[joint]._replace(load=load)
                self.direct_loads[line] += added.expected

    def ends_of(self, storey: int, bay: int) -> Ends:
        return self.joints[storey + 1][bay], self.joints[storey + 1][bay + 1]

    def span(self, ends: Ends, hinged: tuple[bool, bool] = (True, True), offset: float = 0.0) -> Span:
        """Add the nodes of a beam whose hinges are `offset` from its joints."""
        middle, stubs, hinges = list(ends), list[Ends](), list[Ends]()
        for side, joint in enumerate(ends):
            if hinged[side]:
                x, y = self.nodes[joint][:2]
                outer = self.node(x + (-offset if side else offset), y) if offset else joint
                inner = middle[side] = self.twin(outer, Direction.ROTATION)
                stubs += [(outer, joint) if side else (joint, outer)] * bool(offset)
                hinges.append((inner, outer) if side else (outer, inner))
        return Span((middle[0], middle[1]), tuple(stubs), tuple(hinges))
