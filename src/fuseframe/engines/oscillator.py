"""A mass on one spring, as a FrameModel: the simplest case with a closed form."""

import math

import numpy as np

from fuseframe.engines.registry import get_engine
from fuseframe.hazard.record import Motion
from fuseframe.model.damping import Damping
from fuseframe.model.frame import Direction, Floor, FrameModel, Member, Node, Spring
from fuseframe.model.laws import Bilinear, Law
from fuseframe.sections.shapes import welded_box
from fuseframe.sections.steel import SHAPE_GRADES

MASS = 1000.0
HEIGHT = 10.0


def oscillator(law: Law, damping: float = 0.0, gravity: float = 0.0, failure: float = math.inf) -> FrameModel:
    """A single-degree-of-freedom oscillator with this law. Its mass is on a pin-ended post."""
    nodes = (
        Node(0.0, 0.0, tuple(Direction)),
        Node(0.0, HEIGHT, tuple(Direction)),
        Node(0.0, HEIGHT, (Direction.ROTATION,)),
    )
    post = Member(
        "posts", 0, 0, 2, welded_box(0.1, 0.1, 0.01), SHAPE_GRADES["A992"], pinned_start=True, pinned_end=True
    )
    spring = Spring("springs", 0, 1, 2, Direction.X, law, failure=failure)
    return FrameModel(nodes, (), (post,), (spring,), (Floor(HEIGHT, (2,), MASS, gravity),), Damping("modal", damping))


def step_load_error(engine: str) -> float:
    """An engine's relative error in the peak displacement under a step load, against the closed form.

    A sudden constant force of 3/4 of the yield force takes an elastic-plastic spring to twice its yield deformation.
    """
    law = Bilinear(stiffness=MASS * (2 * math.pi) ** 2, yield_force=2 * MASS, hardening=0.0)
    response = get_engine(engine).analyse(
        oscillator(law), [Motion(0.002, np.full(1000, 0.75 * law.yield_force / MASS))]
    )
    return abs(float(response.peaks.drift[0, 0]) * HEIGHT / (2 * law.yield_force / law.stiffness) - 1)
