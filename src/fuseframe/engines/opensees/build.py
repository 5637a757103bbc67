"""Define a FrameModel in OpenSees, and load it with gravity. Tags count from 1: members, then springs."""

from typing import Any, NamedTuple

from fuseframe.model.frame import Direction, FrameModel, Spring
from fuseframe.model.laws import Law

GRAVITY_PATTERN, GROUND_PATTERN = 1, 2
_LINEAR = 1
_ZERO_LENGTH_DIRECTION = {Direction.X: 1, Direction.Y: 2, Direction.ROTATION: 6}


class Built(NamedTuple):
    """What is needed to read results from a model."""

    freedoms: int  # at each node
    member_ends: list[tuple[int, int]]  # each member's first and last element
    bows: list[tuple[int, float]]  # the node at the middle of each length that can buckle, and that length


def define_frame(ops: Any, model: FrameModel) -> Built:
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, node in enumerate(model.nodes, 1):
        ops.node(tag, float(node.x), float(node.y))
        if node.fixed:
            ops.fix(tag, *(int(direction in node.fixed) for direction in Direction))
    for tie in model.ties:
        ops.equalDOF(tie.leader + 1, tie.follower + 1, *(int(direction) + 1 for direction in tie.directions))
    for floor in model.floors:
        for index in floor.nodes:
            ops.mass(index + 1, floor.mass / len(floor.nodes), 0.0, 0.0)
    ops.geomTransf("Linear", _LINEAR)
    for tag, member in enumerate(model.members, 1):
        properties = (member.section.area, member.steel.elastic_modulus, member.section.inertia)
        release = member.pinned_start + 2 * member.pinned_end
        ops.element(
            "elasticBeamColumn", tag, member.start + 1, member.end + 1, *properties, _LINEAR, "-release", release
        )
    for tag, spring in enumerate(model.springs, len(model.members) + 1):
        define_law(ops, tag, spring.law)
        define_spring(ops, tag, spring)
    _define_p_delta(ops, model)
    _define_gravity(ops, model)
    return Built(freedoms=3, member_ends=[(tag, tag) for tag in range(1, len(model.members) + 1)], bows=[])


def define_spring(ops: Any, tag: int, spring: Spring) -> None:
    direction = _ZERO_LENGTH_DIRECTION[spring.direction]
    ops.element("zeroLength", tag, spring.start + 1, spring.end + 1, "-mat", tag, "-dir", direction)


def define_law(ops: Any, tag: int, law: Law) -> None:
    ops.uniaxialMaterial("Steel01", tag, float(law.yield_force), float(law.stiffness), float(law.tangent_ratio))


def _define_p_delta(ops: Any, model: FrameModel) -> None:
    """A spring of -P/h across each storey of each column line: a leaning column, without its extra unknowns."""
    ground, tag = len(model.nodes) + 1, len(model.members) + len(model.springs)
    ops.node(ground, 0.0, 0.0)
    ops.fix(ground, 1, 1, 1)
    below = [ground] * len(model.floors[0].nodes)
    for floor, gravity, height in zip(model.floors, model.storey_gravity, model.storey_heights, strict=True):
        above = [index + 1 for index in floor.nodes]
        for ends in zip(below, above, strict=True):
            tag += 1
            ops.uniaxialMaterial("Elastic", tag, float(-gravity / height / len(above)))
            ops.element("zeroLength", tag, *ends, "-mat", tag, "-dir", 1)
        below = above


def _define_gravity(ops: Any, model: FrameModel) -> None:
    ops.timeSeries("Constant", GRAVITY_PATTERN)
    ops.pattern("Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
    for tag, node in enumerate(model.nodes, 1):
        if node.load.expected:
            ops.load(tag, 0.0, -node.load.expected, 0.0)
    for tag, member in enumerate(model.members, 1):
        if member.load.expected:
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -member.load.expected)
