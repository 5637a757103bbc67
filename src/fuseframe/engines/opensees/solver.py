"""Solver settings, static balance, modes and the retry ladder, for either OpenSees model."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fuseframe.engines.modes import Modes, sway_modes
from fuseframe.engines.opensees.build import GROUND_PATTERN, Built, define_frame
from fuseframe.engines.opensees.detailed_model import define_detailed_frame
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import GRAVITY

# What to try, in turn, on a step that does not converge: an algorithm, and the parts to cut the step into.
_RETRIES = (("KrylovNewton", 1), ("Newton", 4), ("NewtonLineSearch", 4), ("KrylovNewton", 20))
_ITERATIONS = 25


class Setup(NamedTuple):
    define: Callable[[Any, FrameModel], Built]
    system: str
    eigen_solver: str
    tolerance: float  # on the unbalanced forces, as a share of the frame's seismic weight


PLAIN = Setup(define_frame, "BandGeneral", "-fullGenLapack", 1e-6)
DETAILED = Setup(define_detailed_frame, "ProfileSPD", "-genBandArpack", 2e-4)
SETUPS = {"opensees": PLAIN, "detailed": DETAILED}


def configure(ops: Any, model: FrameModel, setup: Setup) -> None:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(setup.system)
    ops.test("NormUnbalance", setup.tolerance * GRAVITY * sum(floor.mass for floor in model.floors), _ITERATIONS)
    ops.algorithm("Newton")


def for_statics(setup: Setup) -> Setup:
    """With no inertia, the tangent of a frame that has yielded need not be positive definite."""
    return setup._replace(system="UmfPack", tolerance=PLAIN.tolerance)


def balance(ops: Any, model: FrameModel, setup: Setup) -> bool:
    """Find static equilibrium under the loads as they stand."""
    configure(ops, model, for_statics(setup))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    return with_retries(ops, lambda _: ops.analyze(1))


def with_retries(ops: Any, attempt: Callable[[int], int]) -> bool:
    """`attempt(parts)` takes what is left of one step in that many parts, and returns OpenSees's status."""
    if attempt(1) == 0:
        return True
    for algorithm, parts in _RETRIES:
        ops.algorithm(algorithm)
        if attempt(parts) == 0:
            ops.algorithm("Newton")
            return True
    return False


def find_modes(ops: Any, model: FrameModel, setup: Setup) -> Modes | None:
    """Of the analysis that is set up, which modal damping then uses. None if the frame is unstable."""
    nodes = [node + 1 for floor in model.floors for node in floor.nodes]
    squares = np.array(ops.eigen(setup.eigen_solver, len(nodes)))
    if not (squares > 0).all():
        return None
    floor_masses, lines = np.array([floor.mass for floor in model.floors]), len(model.floors[0].nodes)
    masses = np.repeat(floor_masses, lines) / lines
    shapes = np.array([[ops.nodeEigenvector(node, mode + 1, 1) for mode in range(len(nodes))] for node in nodes])
    shapes /= np.sqrt(masses @ shapes**2)
    sway = sway_modes(shapes.reshape(len(floor_masses), lines, -1).mean(axis=1), floor_masses)
    return Modes(np.sqrt(squares), shapes, masses @ shapes, sway)


def start_shaking(ops: Any, model: FrameModel, motion: Motion, setup: Setup) -> None:
    values = [0.0, *(motion.scale * motion.acceleration).tolist(), 0.0]
    ops.timeSeries("Path", GROUND_PATTERN, "-dt", motion.time_step, "-values", *values)
    ops.pattern("UniformExcitation", GROUND_PATTERN, 1, "-accel", GROUND_PATTERN)
    configure(ops, model, setup)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
