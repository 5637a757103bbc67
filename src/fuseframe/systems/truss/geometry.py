"""The nodes and member ends of a truss frame, with Pratt diagonals outside the segment.

|---+---+o=====o+---+---|      o  a chord hinge
| \\ | \\ |       | / | / |
|---+---+o=====o+---+---|
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fuseframe.model.frame import Direction
from fuseframe.problem.schema import Building
from fuseframe.sizing.skeleton import Ends, Skeleton
from fuseframe.systems.truss.inputs import TrussInputs


class Segment(NamedTuple):
    """A segment's panel points, from the left, and its hinges. Web members meet the points, outside the hinges."""

    top: list[int]
    bottom: list[int]
    left_hinges: list[Ends]
    right_hinges: list[Ends]


class Storey(NamedTuple):
    """The ends of one storey's members, and its segments."""

    columns: list[Ends]  # up to the bottom chord
    column_heads: list[Ends]  # within the truss's depth
    chords: list[Ends]
    diagonals: list[Ends]
    verticals: list[Ends]  # none within a segment
    segment_chords: list[Ends]
    segments: list[Segment]  # by bay


class TrussGeometry(Skeleton):
    inputs: TrussInputs

    def __init__(self, building: Building, inputs: TrussInputs) -> None:
        super().__init__(building, inputs)
        self.storeys = [self._storey(storey) for storey in range(building.storeys)]

    def _storey(self, storey: int) -> Storey:
        feet, heads = self.joints[storey : storey + 2]
        knees = [self.node(x, self.floors[storey].height - self.inputs.truss_depth) for x in self.lines]
        made = Storey(list(zip(feet, knees, strict=True)), list(zip(knees, heads, strict=True)), [], [], [], [], [])
        for bay, span in enumerate(self.inputs.bays):
            stations = self.lines[bay] + self._stations(span)
            top, bottom = (
                [row[bay], *(self.node(x, self.nodes[row[bay]].y) for x in stations[1:-1].tolist()), row[bay + 1]]
                for row in (heads, knees)
            )
            self._truss(made, top, bottom, self.inputs.outer_panels(span))
            self._load(storey, top, self.inputs.outer_panels(span))
        return made

    def _stations(self, span: float) -> np.ndarray:
        length, outer = self.inputs.segment_length, self.inputs.outer_panels(span)
        left = np.linspace(0.0, (span - length) / 2, outer + 1)
        inner = np.linspace(left[-1], span - left[-1], self.inputs.panels_in_segment + 1)[1:-1]
        return np.concatenate([left, inner, span - left[::-1]])

    def _truss(self, made: Storey, top: list[int], bottom: list[int], outer: int) -> None:
        within = slice(outer, -outer)
        segment = Segment(top[within], bottom[within], [], [])
        for chord in (top, bottom):
            made.chords.extend([*pairwise(chord[: outer + 1]), *pairwise(chord[-outer - 1 :])])
            left, *inner, right = chord[within]
            start, end = self.twin(left, Direction.ROTATION), self.twin(right, Direction.ROTATION)
            made.segment_chords.extend(pairwise([start, *inner, end]))
            segment.left_hinges.append((left, start))
            segment.right_hinges.append((end, right))
        for upper, lower in ((top, bottom), (top[::-1], bottom[::-1])):
            made.diagonals.extend((upper[point], lower[point + 1]) for point in range(outer))
            made.verticals.extend((lower[point], upper[point]) for point in range(1, outer + 1))
        made.segments.append(segment)

    def _load(self, storey: int, top: list[int], outer: int) -> None:
        """Put the floor's load on the top chord's panel points, but for those within the segment."""
        for left, right in pairwise([*top[: outer + 1], *top[-outer - 1 :]]):
            for node in (left, right):
                self.carry(node, storey, (self.nodes[right].x - self.nodes[left].x) / 2)
