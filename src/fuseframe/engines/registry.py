"""Run an engine by name. Each is imported on first use, because both are slow to load."""

from collections.abc import Callable, Sequence

from fuseframe.engines.response import Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel

ENGINES = ("fast", "opensees")


def run_engine(
    engine: str,
    model: FrameModel,
    motions: Sequence[Motion],
    force_factor: float = 1.0,
    jobs: int = 1,
    on_done: Callable[[], None] = lambda: None,
) -> Response:
    """`on_done` is called after each analysis of an engine that is slow enough to need it."""
    if engine == "fast":
        from fuseframe.engines.fast import engine as fast

        return fast.analyse(model, motions, force_factor)
    from fuseframe.engines.opensees import engine as opensees

    return opensees.analyse(model, motions, force_factor, jobs, on_done)
