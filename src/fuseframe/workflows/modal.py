"""`fuseframe modal`."""

import numpy as np

from fuseframe.engines.registry import ENGINES, get_engine
from fuseframe.engines.response import UNSTABLE
from fuseframe.errors import FuseframeError
from fuseframe.results.analyses import ModalResult
from fuseframe.results.design import Sized
from fuseframe.workflows.common.analyses import heading_fields, open_analysis, storey_series, with_table_written
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice


def modal(
    problem: ProblemLike, design: PathLike | Sized, *, engine: str = "fast", out: PathLike | None = None
) -> ModalResult:
    """Find a frame's sway modes, with P-delta.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        engine: "fast", "opensees" or "detailed".
        out: A CSV file to write the result's `table` to.

    Returns:
        The periods, mass shares and shapes.
    """
    engine, analysis = choice("engine", engine, ENGINES), open_analysis(problem, design, out)
    modes = get_engine(engine).modes(analysis.model)
    if modes is None:
        raise FuseframeError(UNSTABLE)
    shapes = analysis.frame.floor_mean @ modes.shapes[:, modes.sway]
    result = ModalResult(
        **heading_fields(analysis, engine),
        periods_s=tuple(modes.periods.tolist()),
        mass_shares=tuple(modes.mass_shares.tolist()),
        shapes=storey_series(shapes / np.copysign(np.abs(shapes).max(axis=0), shapes[-1])),
    )
    return with_table_written(result, out)
