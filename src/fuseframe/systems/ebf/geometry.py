"""The nodes and member ends of a one-bay chevron frame.

left ---- link start == mid-link (two nodes, with the shear spring) == link end ---- right
"""

from itertools import pairwise
from typing import NamedTuple

from fuseframe.model.frame import Direction, Floor, Gravity, Node, Tie
from fuseframe.problem.schema import Building
from fuseframe.systems.ebf.inputs import EbfInputs
from fuseframe.units import GRAVITY

_HELD = (Direction.X, Direction.Y)


class Level(NamedTuple):
    """Node numbers along one floor."""

    left: int
    link_start: int
    spring_start: int
    spring_end: int
    link_end: int
    right: int


class Geometry(NamedTuple):
    nodes: tuple[Node, ...]
    ties: tuple[Tie, ...]
    floors: tuple[Floor, ...]
    levels: tuple[Level, ...]
    feet: tuple[tuple[int, int], ...]  # by storey: where its columns and braces stand
    anchors: tuple[int, ...]  # the ground under each fixed base's hinge
    beam_loads: tuple[Gravity, ...]


def chevron_geometry(building: Building, inputs: EbfInputs) -> Geometry:
    span, fixed = inputs.span, inputs.base == "fixed"
    nodes = [Node(0.0, 0.0, _HELD), Node(span, 0.0, _HELD)]
    if fixed:
        nodes += [Node(x, 0.0, tuple(Direction)) for x in (0.0, span)]
    levels, floors, beam_loads = [], [], []
    masses, gravity = (building.frame_weights / GRAVITY).tolist(), building.frame_gravity.tolist()
    beyond = (span if inputs.adjacent_bay is None else inputs.adjacent_bay) / 2
    for storey, height in enumerate(building.floor_heights.tolist()):
        width, wall = inputs.tributary_width[storey], inputs.wall_load[storey] if inputs.wall_load else 0.0
        load = Gravity(building.dead_load[storey] * width + wall, building.live_load[storey] * width)
        on_column, half_link = Gravity(load.dead * beyond, load.live * beyond), inputs.link_length[storey] / 2
        level = Level(*range(len(nodes), len(nodes) + len(Level._fields)))
        nodes.append(Node(0.0, height, load=on_column))
        nodes += [Node(span / 2 + offset, height) for offset in (-half_link, 0.0, 0.0, half_link)]
        nodes.append(Node(span, height, load=on_column))
        floors.append(Floor(height, (level.left, level.right), masses[storey], gravity[storey]))
        levels.append(level)
        beam_loads.append(load)
    return Geometry(
        nodes=tuple(nodes),
        ties=tuple(Tie(level.spring_start, level.spring_end, (Direction.X, Direction.ROTATION)) for level in levels),
        floors=tuple(floors),
        levels=tuple(levels),
        feet=((0, 1), *((below.left, below.right) for below, _ in pairwise(levels))),
        anchors=(2, 3) if fixed else (),
        beam_loads=tuple(beam_loads),
    )
