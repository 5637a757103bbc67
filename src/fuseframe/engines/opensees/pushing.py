"""Static push and modes in OpenSees. This runs in a worker."""

from typing import Any

import numpy as np

from fuseframe.engines.modes import Modes
from fuseframe.engines.opensees import solver
from fuseframe.engines.opensees.build import node_tag
from fuseframe.engines.opensees.observer import Observer
from fuseframe.engines.response import Outcome, Push
from fuseframe.errors import FuseframeError
from fuseframe.model.frame import FrameModel
from fuseframe.units import GRAVITY, Array

_LATERAL_PATTERN = 3
_UNBALANCED = "the frame finds no balance under gravity"


def run_modes(ops: Any, setup: solver.Setup, model: FrameModel) -> Modes | None:
    """The natural modes, or None if gravity alone makes the frame unstable."""
    state = solver.prepare(ops, model, setup)
    if not state.is_balanced:
        raise FuseframeError(_UNBALANCED)
    return state.modes


def run_push(ops: Any, setup: solver.Setup, model: FrameModel, shares: Array, roof_displacements: Array) -> Push:
    """A static push through these roof displacements, up to any failure."""
    built = setup.define(ops, model)
    if not solver.balance(ops, model, setup):
        raise FuseframeError(_UNBALANCED)
    observer = Observer(ops, model, built)
    ops.timeSeries("Linear", _LATERAL_PATTERN)
    ops.pattern("Plain", _LATERAL_PATTERN, _LATERAL_PATTERN)
    # OpenSees finds the pattern from the unbalanced forces, so it must dwarf what each step leaves of them.
    weight = GRAVITY * sum(floor.mass for floor in model.floors)
    for floor, share in zip(model.floors, (weight * shares).tolist(), strict=True):
        for node in (node_tag(model, index) for index in floor.nodes):
            ops.load(node, share / len(floor.nodes), *[0.0] * (len(ops.nodeDisp(node)) - 1))
    ops.setTime(0.0)  # it is now the load factor
    roof = node_tag(model, model.floors[-1].nodes[0])
    solver.configure(ops, model, solver.for_statics(setup))
    ops.integrator("DisplacementControl", roof, 1, 0.0)
    ops.analysis("Static")
    origin, rows, shears, outcome = ops.nodeDisp(roof, 1), [observer.read()], [0.0], Outcome.SOUND
    for target in (origin + roof_displacements).tolist():

        def attempt(parts: int, target: float = target) -> int:
            ops.integrator("DisplacementControl", roof, 1, (target - ops.nodeDisp(roof, 1)) / parts)
            return int(ops.analyze(parts))

        if attempt(1) != 0 and not solver.retry(ops, model, solver.for_statics(setup), attempt):
            outcome = Outcome.NOT_CONVERGED
            break
        rows.append(observer.read())
        shears.append(weight * ops.getTime())
        if outcome := Outcome(observer.states(rows[-1:]).outcome[0]):
            break
    states = observer.states(rows)
    return Push(np.array(shears), states.drift, states.spring_deformation, states.spring_force, outcome)
