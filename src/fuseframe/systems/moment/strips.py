"""A thin plate as tension-only bars: two diagonals, or for the detailed engine ten strips or more each way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fuseframe.model.frame import Direction, FrameModel, Member, Node, Refinement, Spring
from fuseframe.model.laws import Bearing, Bilinear, Degradation, Slack
from fuseframe.sections.steel import Steel

ANGLE = math.radians(40)  # of the tension field, from the vertical
FIRST_YIELD, PEAK, _PEAK_STRETCH = 0.8, 1.4, 14  # Table 8.1: forces over Py, and plastic stretch over Dy
_BUCKLING = 0.03  # of Py: what a bar carries in compression (assumed)
_FEWEST_STRIPS = 10
CONCENTRATION = 1.5  # the worst strip's strain over the mean, assumed from the detailed engine on the example
Point = tuple[float, float]


def bar_law(stiffness: float, strength: float, yield_stretch: float) -> Slack:
    """The law of a tension-only bar. Until it buckles it has half its stiffness, so a crossed pair acts as one bar."""
    core = Bilinear(stiffness / 2, _BUCKLING * strength, 0.0)
    hardening = (PEAK - FIRST_YIELD) * strength / (_PEAK_STRETCH * yield_stretch)
    gap, force = core.yield_force / core.stiffness, (FIRST_YIELD - _BUCKLING) * strength
    return Slack(
        core, Bearing(gap, stiffness, force, hardening / (hardening + stiffness)), Bearing(0.0, stiffness, 0.0)
    )


def grid(width: float, height: float) -> tuple[int, int]:
    """How many equal parts of a panel's width and height give strips between their points nearest to ANGLE."""
    options = (
        (across, count + 1 - across)
        for count in range(_FEWEST_STRIPS, _FEWEST_STRIPS + 3)
        for across in range(2, count)
    )
    return min(options, key=lambda parts: abs(math.atan(width / parts[0] * parts[1] / height) - ANGLE))


class Panel(NamedTuple):
    left: float
    bottom: float
    width: float
    height: float
    thickness: float
    springs: tuple[int, int]  # its diagonals in the model: the one that rises to the right, then the other

    def strips(self, sense: int) -> Iterator[tuple[Point, Point]]:
        across, up = grid(self.width, self.height)
        for offset in range(1 - up, across):
            first, last = max(0, -offset), min(up, across - offset)
            start, end = (
                (
                    self.left + self.width * (0.5 + sense * ((row + offset) / across - 0.5)),
                    self.bottom + self.height * row / up,
                )
                for row in (first, last)
            )
            yield start, end


@dataclass(frozen=True)
class Strips:
    """Refines a model's diagonals into strips. A strip's demand is the diagonal's stroke that would strain it so."""

    panels: tuple[Panel, ...]
    steel: Steel

    def __call__(self, model: FrameModel) -> Refinement:
        nodes = list(model.nodes)
        places = {_key(node[:2]): index for index, node in reversed(list(enumerate(nodes)))}

        def node_at(point: Point) -> int:
            if _key(point) not in places:
                places[_key(point)] = len(nodes)
                nodes.append(Node(*point, () if point[1] else tuple(Direction)))
            return places[_key(point)]

        replaced = {index for panel in self.panels for index in panel.springs}
        springs = [(index, spring) for index, spring in enumerate(model.springs) if index not in replaced]
        for panel in self.panels:
            for index, sense in zip(panel.springs, (1, -1), strict=True):
                for start, end in panel.strips(sense):
                    strip = self._strip(panel, model.springs[index], start, end)
                    springs.append((index, strip._replace(start=node_at(start), end=node_at(end))))
        added = range(len(model.nodes), len(nodes))
        members = [
            (index, piece) for index, member in enumerate(model.members) for piece in _split(member, nodes, added)
        ]
        fine = replace(
            model, nodes=tuple(nodes), refine=None,
            members=tuple(member for _, member in members), springs=tuple(spring for _, spring in springs),
        )  # fmt: skip
        return Refinement(fine, tuple(index for index, _ in members), tuple(index for index, _ in springs))

    def _strip(self, panel: Panel, diagonal: Spring, start: Point, end: Point) -> Spring:
        steel, length = self.steel, math.dist(start, end)
        sine, cosine = abs(end[0] - start[0]) / length, (end[1] - start[1]) / length
        area = panel.thickness * panel.width / grid(panel.width, panel.height)[0] * cosine
        stretch = steel.expected_yield_stress / steel.elastic_modulus * length
        gauge = (
            CONCENTRATION
            * sine
            * cosine
            * length
            * math.hypot(panel.width, panel.height)
            / (panel.width * panel.height)
        )
        law = bar_law(steel.elastic_modulus * area / length, steel.expected_yield_stress * area, stretch)
        # Hardening stops at the peak. The strip is taken to fail before its force drops.
        capped = Degradation(PEAK / FIRST_YIELD, 2 * diagonal.failure, 1.0)
        return diagonal._replace(law=law, gauge=gauge, degradation=capped)


def _key(point: Point) -> Point:
    return round(point[0], 6), round(point[1], 6)


def _split(member: Member, nodes: list[Node], added: range) -> list[Member]:
    """A member's pieces between the new nodes on it. They stay in the plane, and buckle at the whole member's load."""
    start, end = np.array(nodes[member.start][:2]), np.array(nodes[member.end][:2])
    points = np.array([nodes[index][:2] for index in added])
    before, after = np.linalg.norm(points - start, axis=1), np.linalg.norm(points - end, axis=1)
    on_it = np.flatnonzero(before + after < np.linalg.norm(end - start) + 1e-9)
    if not len(on_it):
        return [member]
    stops = [member.start, *(added[index] for index in on_it[before[on_it].argsort()]), member.end]
    load = member.strength.compression if member.strength else None
    return [
        member._replace(
            start=first, end=second, in_truss=True, buckling_load=load,
            pinned_start=member.pinned_start and first == member.start,
            pinned_end=member.pinned_end and second == member.end,
        )
        for first, second in pairwise(stops)
    ]  # fmt: skip
