"""Solver settings, static balance, modes and the retries of a step, for either OpenSees model."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fuseframe.engines.modes import Modes, sway_modes
from fuseframe.engines.opensees.build import GROUND_PATTERN, Built, define_frame, mass_tags, node_tag, set_mass
from fuseframe.engines.opensees.detailed_model import define_detailed_frame
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import GRAVITY


class Attempt(NamedTuple):
    """One way to solve a step: an OpenSees algorithm, its most iterations, and a number of sub-steps."""

    algorithm: tuple[str | float, ...]
    iterations: int = 25
    parts: int = 1  # to cut the step into


NEWTON = Attempt(("Newton",))
_KRYLOV = Attempt(("KrylovNewton", "-maxDim", 8), 16)  # one tangent for a step, where the tangent is most of the cost
# Newton's method leaps the elastic range of a near-rigid hinge, to and fro. These lean on the elastic stiffness.
_STIFFER = (
    Attempt(("KrylovNewton", "-increment", "initial", "-maxDim", 12), 60),
    Attempt(("Newton", "-hall", 0.1, 0.9), 100),
    Attempt(("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 5), 300),
)
_INITIAL_STIFFNESS = Attempt(("ModifiedNewton", "-initial"), 30_000)
_SHORTER = (
    Attempt(("Newton",), parts=4),
    Attempt(("NewtonLineSearch",), parts=4),
    Attempt(("KrylovNewton",), parts=20),
    _STIFFER[0]._replace(parts=20),
)


_SETTLING_STEPS = np.geomspace(0.01, 10, 30).tolist()
_LARGEST_DENSE_SYSTEM = 150  # equations, for the dense eigensolver
_TOKEN_MASS = 1e-8  # of a floor's


class Setup(NamedTuple):
    """How one of the two engines defines its model and solves it."""

    define: Callable[[Any, FrameModel], Built]
    system: str
    tolerance: float  # on the unbalanced forces, as a share of the frame's seismic weight
    first: Attempt
    retries: tuple[Attempt, ...]  # what to try, in turn, on a step that does not converge
    has_linear_geometry: bool  # its modes are then those of the frame before gravity can yield a spring


# A shorter step changes the answer a little, so the engine that must agree with `fast` leaves that to the last.
PLAIN = Setup(define_frame, "ProfileSPD", 1e-6, _KRYLOV, (*_STIFFER, NEWTON, _INITIAL_STIFFNESS, *_SHORTER), True)
# With fibre members, a try on the elastic stiffness can end in a false balance, with a column crushed. So it goes last.
_DETAILED_RETRIES = (NEWTON, *_SHORTER[:-1], *_STIFFER, _SHORTER[-1])
DETAILED = Setup(define_detailed_frame, "ProfileSPD", 2e-4, _KRYLOV, _DETAILED_RETRIES, False)
SETUPS = {"opensees": PLAIN, "detailed": DETAILED}


def configure(ops: Any, model: FrameModel, setup: Setup) -> None:
    """Start a new analysis in OpenSees with a setup's solver and first algorithm."""
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system(setup.system)
    _choose(ops, model, setup, setup.first)


def _choose(ops: Any, model: FrameModel, setup: Setup, attempt: Attempt) -> None:
    ops.test("NormUnbalance", setup.tolerance * GRAVITY * sum(floor.mass for floor in model.floors), attempt.iterations)
    ops.algorithm(*attempt.algorithm)


def for_statics(setup: Setup) -> Setup:
    """The setup for static steps, in which the tangent of a frame that has yielded need not be positive definite."""
    return setup._replace(system="UmfPack", tolerance=PLAIN.tolerance, first=NEWTON)


def balance(ops: Any, model: FrameModel, setup: Setup) -> bool:
    """Find static equilibrium under the loads as they stand."""
    configure(ops, model, for_statics(setup))
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    return ops.analyze(1) == 0 or retry(ops, model, for_statics(setup), lambda _: ops.analyze(1))


def come_to_rest(ops: Any, model: FrameModel, setup: Setup) -> bool:
    """Find static balance after a motion, and say whether it was found.

    If it is too far to reach in one step, the vibration is first damped out in ever longer steps.
    """
    ops.remove("loadPattern", GROUND_PATTERN)
    if balance(ops, model, setup):
        return True
    configure(ops, model, setup)
    ops.integrator("Newmark", 1.5, 1.0)  # which damps any vibration that is quicker than its step
    ops.analysis("Transient")
    for step in _SETTLING_STEPS:
        until = ops.getTime() + step
        if ops.analyze(1, step) != 0 and not retry_step(ops, model, setup, until):
            return False
    return balance(ops, model, setup)


def retry(ops: Any, model: FrameModel, setup: Setup, finish: Callable[[int], int]) -> bool:
    """Try a setup's retries in turn on a step that has not converged, and say whether one did.

    `finish(parts)` takes what is left of the step in that many parts, and returns OpenSees's status.
    """
    for attempt in setup.retries:
        _choose(ops, model, setup, attempt)
        if finish(attempt.parts) == 0:
            _choose(ops, model, setup, setup.first)
            return True
    return False


def retry_step(ops: Any, model: FrameModel, setup: Setup, until: float) -> bool:
    """As `retry`, for the time step that ends at `until`."""
    # Some parts of an earlier try may have converged.
    return retry(ops, model, setup, lambda parts: ops.analyze(parts, (until - ops.getTime()) / parts))


class GravityState(NamedTuple):
    """A frame that has been defined and loaded with gravity."""

    built: Built
    is_balanced: bool
    modes: Modes | None  # None if the frame is unstable


def prepare(ops: Any, model: FrameModel, setup: Setup) -> GravityState:
    """Define the frame, load it with gravity, and give it its damping."""
    built = setup.define(ops, model)
    if not setup.has_linear_geometry and not balance(ops, model, setup):
        return GravityState(built, False, None)
    modes = _find_modes(ops, model, setup)
    if modes is not None:
        ops.modalDamping(*model.damping.ratios(modes.frequencies, modes.frequencies[modes.sway]).tolist())
    return GravityState(built, not setup.has_linear_geometry or balance(ops, model, setup), modes)


def _eigenvalues(ops: Any, model: FrameModel, setup: Setup, wanted: int) -> list[float]:
    if setup.has_linear_geometry and 3 * len(model.nodes) <= _LARGEST_DENSE_SYSTEM:
        return ops.eigen("-fullGenLapack", wanted)
    # ARPACK needs more masses than it finds modes, so every node borrows a vertical one.
    masses = {tag: ops.nodeMass(tag, 1) for tag in (node_tag(model, index) for index in range(len(model.nodes)))}
    for tag, mass in masses.items():
        set_mass(ops, tag, mass, _TOKEN_MASS * min(floor.mass for floor in model.floors))
    squares = ops.eigen("-genBandArpack", wanted)
    for tag, mass in masses.items():
        set_mass(ops, tag, mass)
    return squares


def _find_modes(ops: Any, model: FrameModel, setup: Setup) -> Modes | None:
    configure(ops, model, setup)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    nodes = mass_tags(model)
    squares = np.array(_eigenvalues(ops, model, setup, len(nodes)))
    if not (squares > 0).all():
        return None
    floor_masses, lines = np.array([floor.mass for floor in model.floors]), len(model.floors[0].nodes)
    masses = np.repeat(floor_masses, lines) / lines
    shapes = np.array([[ops.nodeEigenvector(node, mode + 1, 1) for mode in range(len(nodes))] for node in nodes])
    shapes /= np.sqrt(masses @ shapes**2)
    sway = sway_modes(shapes.reshape(len(floor_masses), lines, -1).mean(axis=1), floor_masses)
    return Modes(np.sqrt(squares), shapes, masses @ shapes, sway)


def apply_ground_motion(ops: Any, model: FrameModel, motion: Motion, setup: Setup) -> None:
    """Define a motion as the ground's acceleration, and start a transient analysis."""
    values = [0.0, *(motion.scale * motion.acceleration).tolist(), 0.0]
    ops.timeSeries("Path", GROUND_PATTERN, "-dt", motion.time_step, "-values", *values)
    ops.pattern("UniformExcitation", GROUND_PATTERN, 1, "-accel", GROUND_PATTERN)
    configure(ops, model, setup)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
