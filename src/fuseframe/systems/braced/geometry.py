"""The ways in which devices sit in a frame whose beams are pinned to its columns.

crossed |o  o|   chevron |--oo--|   apex |--T--|   split |\\  /|   wall |----|-o-#
        | \\/ |           | /  \\ |        | / \\ |         |-><-|        |    |   #

A device in line with a brace is a horizontal spring at the brace's top, with its law turned through the brace's angle.
In small displacements that is exact, and it leaves no joint between brace and device that could swing.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from fuseframe.model.frame import Direction, Tie
from fuseframe.problem.schema import Building
from fuseframe.sizing.skeleton import Ends, Skeleton
from fuseframe.systems.braced.inputs import BracedInputs


class Slot(NamedTuple):
    """Where a spring goes."""

    ends: Ends
    drawn: tuple[Ends, ...]  # for each of its devices in series: the line at whose end it sits
    direction: Direction | None = Direction.X
    cosine: float = 1.0  # of the angle between the devices and the spring
    follows: bool = False  # statics gives it the force of the slot before
    sense: int = 0  # if it shares a fuse with its neighbour: +1 where a sway to the right pulls it, else -1


@dataclass
class Storey:
    """The ends of one storey's members and springs, and its part in the mechanism."""

    columns: list[Ends] = field(default_factory=list)
    beams: list[Ends] = field(default_factory=list)
    braces: list[Ends] = field(default_factory=list)
    splitting_beams: list[Ends] = field(default_factory=list)
    hinges: list[Ends] = field(default_factory=list)  # where each of those starts, at a column
    props: list[Ends] = field(default_factory=list)  # elastic, weighed with nothing, and not checked
    slots: list[Slot] = field(default_factory=list)
    shear_per_force: float = 0.0  # storey shear, per unit of force in each fuse
    stroke_per_drift: float = 0.0  # the greatest
    brace_length: float = 0.0  # the greatest


class BracedGeometry(Skeleton, ABC):
    """The nodes of a braced frame. A subclass fills each braced bay."""

    def __init__(self, building: Building, inputs: BracedInputs) -> None:
        super().__init__(building, inputs)
        self.braced, self.storeys = inputs.braced, list[Storey]()
        for storey, height in enumerate(building.storey_height):
            made, (feet, heads) = Storey(), self.joints[storey : storey + 2]
            made.columns += zip(feet, heads, strict=True)
            for bay in range(len(inputs.bays)):
                made.beams.append((heads[bay], heads[bay + 1]))
                if bay in self.braced:
                    self._brace(made, (feet[bay], feet[bay + 1]), made.beams[-1], inputs.bays[bay], height)
            self.storeys.append(made)

    @abstractmethod
    def _brace(self, made: Storey, feet: Ends, heads: Ends, span: float, height: float) -> None:
        """Fill one bay of a storey."""

    def _between(self, first: int, second: int, drop: float = 0.0) -> int:
        (x1, y1), (x2, y2) = self.nodes[first][:2], self.nodes[second][:2]
        return self.node((x1 + x2) / 2, (y1 + y2) / 2 - drop)

    def _halved(self, pieces: list[Ends], ends: Ends) -> int:
        """The node in the middle of a piece. A neighbouring bay may have made it."""
        if ends not in pieces:
            return next(end for start, end in pieces if start == ends[0])
        middle, place = self._between(*ends), pieces.index(ends)
        pieces[place : place + 1] = [(ends[0], middle), (middle, ends[1])]
        return middle

    @staticmethod
    def _count(made: Storey, shear: float, stroke: float, length: float) -> None:
        made.shear_per_force += shear
        made.stroke_per_drift, made.brace_length = max(made.stroke_per_drift, stroke), max(made.brace_length, length)


class Crossed(BracedGeometry):
    """Two diagonals, each with a device at its top, or at both ends."""

    def __init__(self, building: Building, inputs: BracedInputs, in_series: int) -> None:
        self._in_series = in_series
        super().__init__(building, inputs)

    def _brace(self, made: Storey, feet: Ends, heads: Ends, span: float, height: float) -> None:
        length = math.hypot(span, height)
        for foot, head in zip(feet, heads[::-1], strict=True):
            top = self.twin(head, Direction.X)
            made.braces.append((foot, top))
            made.slots.append(Slot((top, head), ((foot, top), (top, foot))[: self._in_series], cosine=span / length))
            self._count(made, span / length, height * span / length / self._in_series, length)


class Chevron(BracedGeometry):
    """A device at the top of each brace. The two balance each other, so they neither prop the beam nor load it."""

    def _brace(self, made: Storey, feet: Ends, heads: Ends, span: float, height: float) -> None:
        middle, length = self._halved(made.beams, heads), math.hypot(span / 2, height)
        first, cosine = self._between(*heads), span / 2 / length
        self.ties.append(Tie(middle, first, (Direction.ROTATION,)))
        for foot, top in zip(feet, (first, self.twin(first, Direction.X)), strict=True):
            made.braces.append((foot, top))
            made.slots.append(Slot((top, middle), ((foot, top),), cosine=cosine, follows=top != first))
            self._count(made, cosine, height * cosine, length)


class Apex(BracedGeometry):
    """The braces meet below the beam. One device hangs from it, and takes their horizontal force alone."""

    def __init__(self, building: Building, inputs: BracedInputs, drop: float) -> None:
        self._drop = drop
        super().__init__(building, inputs)

    def _brace(self, made: Storey, feet: Ends, heads: Ends, span: float, height: float) -> None:
        middle = self._halved(made.beams, heads)
        tip, apex = (self._between(*heads, self._drop) for _ in range(2))
        self.ties.append(Tie(tip, apex, (Direction.ROTATION,)))
        made.props.append((tip, middle))
        made.braces += [(foot, apex) for foot in feet]
        made.slots.append(Slot((apex, tip), ((middle, tip),)))
        self._count(made, 1.0, height, math.hypot(span / 2, height - self._drop))


class Split(BracedGeometry):
    """Four half-braces meet on a beam at mid-storey. The two below it make one fuse, and the two above another."""

    def _brace(self, made: Storey, feet: Ends, heads: Ends, span: float, height: float) -> None:
        left, right = (self._halved(made.columns, ends) for ends in zip(feet, heads, strict=True))
        centre, length = self._between(left, right), math.hypot(span, height)
        for column in (left, right):
            made.hinges.append((column, self.twin(column, Direction.ROTATION)))
            made.splitting_beams.append((made.hinges[-1][1], centre))
        for corner, sense in zip((*feet, *heads[::-1]), (1, -1, 1, -1), strict=True):
            made.slots.append(Slot((corner, centre), ((corner, centre),), None, sense=sense))
        self._count(made, span / length, height * span / length / 2, length / 2)


class Walled(BracedGeometry):
    """No braces: devices tie each floor to a cantilever wall beside the frame."""

    def __init__(self, building: Building, inputs: BracedInputs, reach: float) -> None:
        super().__init__(building, inputs)
        x, weights = self.lines[-1] + reach, building.seismic_weight
        below = self.node(x, 0.0, tuple(Direction))
        for storey, (made, floor) in enumerate(zip(self.storeys, self.floors, strict=True)):
            ends = floor.nodes[-1], self.node(x, floor.height)
            made.props.append((below, below := ends[1]))
            made.slots.append(Slot(ends, (ends,), None))
            self._count(made, sum(weights[storey:]) / weights[storey], building.storey_height[0], 0.0)

    def _brace(self, made: Storey, feet: Ends, heads: Ends, span: float, height: float) -> None:
        """Its bays stay open."""
