"""The engines, by name. Each is imported on first use, because all are slow to load."""

from collections.abc import Callable, Sequence
from typing import Protocol

from fuseframe.engines.modes import Modes
from fuseframe.engines.response import Push, Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array

SAME_MODEL_ENGINES = ("fast", "opensees")
ENGINES = (*SAME_MODEL_ENGINES, "detailed")


class Engine(Protocol):
    """What every engine can do with a FrameModel."""

    def analyse(self, model: FrameModel, motions: Sequence[Motion], force_factor: float = 1.0) -> Response:
        """The peak response to each motion. `force_factor` multiplies the seismic part of the member forces."""

    def history(self, model: FrameModel, motion: Motion) -> Response:
        """The response to one motion, with the state at every step unless gravity makes the frame unstable."""

    def modes(self, model: FrameModel) -> Modes | None:
        """The natural modes, or None if gravity alone makes the frame unstable."""

    def push(self, model: FrameModel, shares: Array, roof_displacements: Array) -> Push:
        """A static analysis that moves the roof through these displacements, in m, until something fails.

        The floor forces are in `shares`, which sum to 1.
        """


def get_engine(name: str, jobs: int = 1, on_done: Callable[[], None] = lambda: None) -> Engine:
    """The engine of this name, which is one of ENGINES.

    It runs a batch of motions on up to `jobs` threads (`fast`) or worker processes (the others). Only the others are
    slow enough to call `on_done` after each analysis.
    """
    if name == "fast":
        from fuseframe.engines.fast import engine

        return engine.ThreadedEngine(jobs) if jobs > 1 else engine
    from fuseframe.engines.opensees.engine import OpenSeesEngine

    return OpenSeesEngine(name, jobs, lambda *_: on_done())
