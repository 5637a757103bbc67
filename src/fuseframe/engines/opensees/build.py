"""Define a FrameModel in OpenSees, and load it with gravity. Element tags count from 1: members, then springs."""

from itertools import count
from typing import Any, NamedTuple

from fuseframe.engines.opensees.materials import Materials
from fuseframe.model.frame import Direction, FrameModel, Spring

GRAVITY_PATTERN, GROUND_PATTERN = 1, 2
_LINEAR = 1
_ZERO_LENGTH_DIRECTION = {Direction.X: 1, Direction.Y: 2, Direction.ROTATION: 6}


class Built(NamedTuple):
    """What is needed to read results from a model."""

    member_ends: list[tuple[int, int]]  # each member's first and last element
    bows: list[tuple[int, float]]  # the node at the middle of each length that can buckle, and that length
    buckling_loads: dict[int, float]  # by member, for those whose elements cannot buckle by themselves


def tag_at(height: float, number: int) -> int:
    """The tag of a node at this height. Equations are numbered in the order of tags, which keeps the band narrow.

    OpenSees's own RCM does worse, because it does not see ties.
    """
    return round(10 * height) * 100_000 + number


def node_tag(model: FrameModel, index: int) -> int:
    """The OpenSees tag of a model's node."""
    return tag_at(model.nodes[index].y, index + 1)


def mass_tags(model: FrameModel) -> list[int]:
    """The tags of the nodes that have mass, floor by floor."""
    return [node_tag(model, index) for floor in model.floors for index in floor.nodes]


def set_mass(ops: Any, tag: int, horizontal: float, vertical: float = 0.0) -> None:
    """Give a node its masses, in two or three dimensions. OpenSees is left defining nodes of that dimension."""
    freedoms = len(ops.nodeDisp(tag))
    ops.model("basic", "-ndm", len(ops.nodeCoord(tag)), "-ndf", freedoms)
    ops.mass(tag, horizontal, vertical, *[0.0] * (freedoms - 2))


def define_frame(ops: Any, model: FrameModel) -> Built:
    """Define the same model as the fast engine's, with its gravity loads."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    tags = [node_tag(model, index) for index in range(len(model.nodes))]
    for tag, node in zip(tags, model.nodes, strict=True):
        ops.node(tag, float(node.x), float(node.y))
        if node.fixed:
            ops.fix(tag, *(int(direction in node.fixed) for direction in Direction))
    for tie in model.ties:
        ops.equalDOF(tags[tie.leader], tags[tie.follower], *(int(direction) + 1 for direction in tie.directions))
    for floor in model.floors:
        for index in floor.nodes:
            ops.mass(tags[index], floor.mass / len(floor.nodes), 0.0, 0.0)
    ops.geomTransf("Linear", _LINEAR)
    for tag, member in enumerate(model.members, 1):
        properties = (member.section.area, member.steel.elastic_modulus, member.section.inertia)
        release = member.pinned_start + 2 * member.pinned_end
        ops.element(
            "elasticBeamColumn", tag, tags[member.start], tags[member.end], *properties, _LINEAR, "-release", release
        )
    materials = Materials(ops, count(1))
    for tag, spring in enumerate(model.springs, len(model.members) + 1):
        define_spring(ops, model, tag, spring, materials.of_law(spring.law))
    _define_p_delta(ops, model, materials)
    _define_gravity(ops, model)
    ends = [(tag, tag) for tag in range(1, len(model.members) + 1)]
    return Built(member_ends=ends, bows=[], buckling_loads={})


def define_spring(ops: Any, model: FrameModel, tag: int, spring: Spring, material: int) -> None:
    """Define a spring as a zeroLength element, with small displacements. It ignores the length of a bar."""
    element = ("zeroLength", tag, node_tag(model, spring.start), node_tag(model, spring.end), "-mat", material, "-dir")
    if spring.direction is None:
        start, end = model.nodes[spring.start], model.nodes[spring.end]
        run, rise = float(end.x - start.x), float(end.y - start.y)
        ops.element(*element, 1, "-orient", run, rise, 0.0, -rise, run, 0.0)
    else:
        ops.element(*element, _ZERO_LENGTH_DIRECTION[spring.direction])


def _define_p_delta(ops: Any, model: FrameModel, materials: Materials) -> None:
    """Define a spring of -P/h across each storey of each column line: a leaning column with no extra unknowns."""
    ground, tag = len(model.nodes) + 1, len(model.members) + len(model.springs)
    ops.node(ground, 0.0, 0.0)
    ops.fix(ground, 1, 1, 1)
    below = [ground] * len(model.floors[0].nodes)
    for floor, gravity, height in zip(model.floors, model.storey_gravity, model.storey_heights, strict=True):
        above = [node_tag(model, index) for index in floor.nodes]
        for ends in zip(below, above, strict=True):
            tag += 1
            material = materials.define("Elastic", float(-gravity / height / len(above)))
            ops.element("zeroLength", tag, *ends, "-mat", material, "-dir", 1)
        below = above


def _define_gravity(ops: Any, model: FrameModel) -> None:
    ops.timeSeries("Constant", GRAVITY_PATTERN)
    ops.pattern("Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
    for index, node in enumerate(model.nodes):
        if node.load.expected:
            ops.load(node_tag(model, index), 0.0, -node.load.expected, 0.0)
    for tag, member in enumerate(model.members, 1):
        if member.load.expected:
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -member.load.expected)
