"""Define a FrameModel in OpenSees, and load it with gravity. Tags count from 1: members, then springs."""

from typing import Any

import numpy as np

from fuseframe.engines.modes import sway_modes
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import Direction, FrameModel
from fuseframe.model.laws import Law
from fuseframe.units import Array

GRAVITY_PATTERN, GROUND_PATTERN = 1, 2
_LINEAR = 1
_ZERO_LENGTH_DIRECTION = {Direction.X: 1, Direction.Y: 2, Direction.ROTATION: 6}


def define_frame(ops: Any, model: FrameModel) -> None:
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
        _define_law(ops, tag, spring.law)
        direction = _ZERO_LENGTH_DIRECTION[spring.direction]
        ops.element("zeroLength", tag, spring.start + 1, spring.end + 1, "-mat", tag, "-dir", direction)
    _define_p_delta(ops, model)


def _define_law(ops: Any, tag: int, law: Law) -> None:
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


def set_up_solver(ops: Any, model: FrameModel, system: str) -> None:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    # A millionth of the weight, in N and N*m alike.
    ops.test("NormUnbalance", 1e-5 * sum(floor.mass for floor in model.floors), 30)
    ops.algorithm("Newton")


def balance(ops: Any, model: FrameModel) -> bool:
    """Find static equilibrium under the loads as they stand."""
    set_up_solver(ops, model, "BandGeneral")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    return bool(ops.analyze(1) == 0)


def apply_gravity(ops: Any, model: FrameModel) -> bool:
    ops.timeSeries("Constant", GRAVITY_PATTERN)
    ops.pattern("Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
    for tag, node in enumerate(model.nodes, 1):
        if node.load.expected:
            ops.load(tag, 0.0, -node.load.expected, 0.0)
    for tag, member in enumerate(model.members, 1):
        if member.load.expected:
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", -member.load.expected)
    return balance(ops, model)


def find_modes(ops: Any, model: FrameModel) -> tuple[Array, Array] | None:
    """The frequencies of all modes, and of the sway modes. None if the frame is unstable."""
    count = sum(len(floor.nodes) for floor in model.floors)
    squares = np.array(ops.eigen("-fullGenLapack", count))
    if not (squares > 0).all():
        return None
    shapes = np.array(
        [
            [[ops.nodeEigenvector(n + 1, mode + 1, 1) for mode in range(count)] for n in floor.nodes]
            for floor in model.floors
        ]
    )
    masses = np.array([floor.mass for floor in model.floors])
    shapes /= np.sqrt(masses @ (shapes**2).mean(axis=1))
    return np.sqrt(squares), np.sqrt(squares[sway_modes(shapes.mean(axis=1), masses)])


def start_shaking(ops: Any, model: FrameModel, motion: Motion, system: str) -> None:
    values = [0.0, *(motion.scale * motion.acceleration).tolist(), 0.0]
    ops.timeSeries("Path", GROUND_PATTERN, "-dt", motion.time_step, "-values", *values)
    ops.pattern("UniformExcitation", GROUND_PATTERN, 1, "-accel", GROUND_PATTERN)
    set_up_solver(ops, model, system)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def apply_modal_damping(ops: Any, ratios: Array) -> None:
    # The modes belong to an analysis, so they are found again for this one.
    ops.eigen("-fullGenLapack", len(ratios))
    ops.modalDamping(*ratios.tolist())
