"""The nodes and member ends of an EBF.

chevron  |----==----|      D  |--------==|      V  |==------==|
         |   /  \\   |         |     /    |         |  \\    /  |
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fuseframe.model.frame import Direction
from fuseframe.problem.schema import Building
from fuseframe.sizing.skeleton import PINNED, Ends, Skeleton
from fuseframe.systems.ebf.inputs import CHEVRON, D_BRACED, V_BRACED, EbfInputs
from fuseframe.units import Array


class LinkNodes(NamedTuple):
    """A link's nodes, from left to right. The shear spring joins the middle two; any hinges join the outer pairs."""

    left_joint: int
    start: int
    spring_start: int
    spring_end: int
    end: int
    right_joint: int


class Storey(NamedTuple):
    """The ends of one storey's beams, links and braces."""

    beams: list[Ends]
    links: list[LinkNodes]
    braces: list[Ends]


def link_starts(layout: str, span: float, length: float) -> tuple[float, ...]:
    """Where each link of a bay starts, from the bay's left column."""
    return {CHEVRON: ((span - length) / 2,), D_BRACED: (span - length,), V_BRACED: (0.0, span - length)}[layout]


def brace_runs(layout: str, span: float, length: float) -> tuple[tuple[float, float], ...]:
    """Where each brace starts and ends, from the bay's left column."""
    return {
        CHEVRON: ((0.0, (span - length) / 2), (span, (span + length) / 2)),
        D_BRACED: ((0.0, span - length),),
        V_BRACED: ((span / 2, length), (span / 2, span - length)),
    }[layout]


def beam_length(layout: str, span: float, length: float) -> float:
    """The length of a piece of beam outside the links."""
    return {CHEVRON: (span - length) / 2, D_BRACED: span - length, V_BRACED: span - 2 * length}[layout]


class EbfGeometry(Skeleton):
    """The nodes of an EBF. `hinged` says which storeys' links have end hinges."""

    def __init__(self, building: Building, inputs: EbfInputs, hinged: tuple[bool, ...]) -> None:
        super().__init__(building, inputs)
        self._layouts, self._lengths = inputs.layout, inputs.link_length
        self._points = {(level, round(self.nodes[n].x, 6)): n for level, row in enumerate(self.joints) for n in row}
        self.storeys = [self._storey(storey, has_hinges) for storey, has_hinges in enumerate(hinged)]

    def _at(self, level: int, x: float) -> int:
        key = (level, round(x, 6))
        if key not in self._points:
            # Only pin-ended braces meet the ground between the columns, so nothing turns that node.
            height = self.floors[level - 1].height if level else 0.0
            self._points[key] = self.node(x, height, () if level else (*PINNED, Direction.ROTATION))
        return self._points[key]

    def _storey(self, storey: int, has_hinges: bool) -> Storey:
        layout, length, level = self._layouts[storey], self._lengths[storey], storey + 1
        made = Storey([], [], [])
        for left, span in zip(self.lines, self.inputs.bays, strict=False):
            starts = link_starts(layout, span, length)
            stops = {0.0, span, *starts, *(start + length for start in starts)}
            stops |= {span / 2} if V_BRACED in self._layouts[level : level + 1] else set()
            for start, end in pairwise(dict.fromkeys(self._at(level, left + x) for x in sorted(stops))):
                if any(start == self._at(level, left + x) for x in starts):
                    made.links.append(self._link(start, end, has_hinges))
                else:
                    made.beams.append((start, end))
            for foot, top in brace_runs(layout, span, length):
                made.braces.append((self._at(storey, left + foot), self._at(level, left + top)))
        return made

    def _link(self, left: int, right: int, has_hinges: bool) -> LinkNodes:
        middle = self.node((self.nodes[left].x + self.nodes[right].x) / 2, self.nodes[left].y)
        start, end = (self.twin(joint, Direction.ROTATION) if has_hinges else joint for joint in (left, right))
        return LinkNodes(left, start, middle, self.twin(middle, Direction.Y), end, right)


def link_thrust_ratios(inputs: EbfInputs, storey_shears: Array) -> Array:
    """The largest axial force in each storey's links, over the storey's shear.

    It is the statics of a floor, which collects its own force from the column lines and the shear of the braces that
    stand on it, and hands both to the braces below.
    """
    lefts, width = np.cumsum([0.0, *inputs.bays]), sum(inputs.bays)

    def braces(storey: int, end: int) -> list[tuple[float, float]]:
        layout, length = inputs.layout[storey], inputs.link_length[storey]
        bays = [(left, span, brace_runs(layout, span, length)) for left, span in zip(lefts, inputs.bays, strict=False)]
        return [(left + run[end], span / width / len(runs)) for left, span, runs in bays for run in runs]

    ratios = []
    for storey, above in enumerate(np.append(storey_shears[1:], 0.0) / storey_shears):
        forces = [(x, (1 - above) / len(lefts)) for x in lefts] + [(x, -share) for x, share in braces(storey, 1)]
        forces += [(x, above * share) for x, share in braces(storey + 1, 0)] if above else []
        layout, length = inputs.layout[storey], inputs.link_length[storey]
        middles = [
            left + start + length / 2
            for left, span in zip(lefts, inputs.bays, strict=False)
            for start in link_starts(layout, span, length)
        ]
        ratios.append(max(abs(sum(force for x, force in forces if x < middle)) for middle in middles))
    return np.array(ratios)
