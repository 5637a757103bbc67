"""`fuseframe cyclic`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fuseframe.errors import InputError
from fuseframe.results.analyses import CyclicResult
from fuseframe.results.design import Sized
from fuseframe.sizing.pushover import cycle_protocol
from fuseframe.workflows.common.analyses import (
    fuse_sums,
    open_analysis,
    push_frame,
    roof_drift_option,
    with_table_written,
)
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, whole_number
from fuseframe.workflows.common.outputs import require_suffix

DEFAULT_AMPLITUDES = (0.0025, 0.005, 0.0075, 0.01)


def cyclic(
    problem: ProblemLike,
    design: PathLike | Sized,
    *,
    drifts: Sequence[float | str] = DEFAULT_AMPLITUDES,
    cycles: int = 2,
    pattern: str = "first-mode",
    engine: str = "fast",
    out: PathLike | None = None,
    plot: PathLike | None = None,
) -> CyclicResult:
    """Cycle a frame's roof to each of some drifts, or until something fails.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        drifts: The amplitudes, as roof drift ratios such as 0.01 or "1 %". Each is at most 0.1.
        cycles: The number of cycles at each amplitude.
        pattern: The pattern of the lateral forces: "first-mode", "uniform" or "code".
        engine: "fast", "opensees" or "detailed".
        out: A CSV file to write the result's `table` to.
        plot: An image file to draw the loops in.

    Returns:
        The loops of the frame and of each storey's fuses, and the energy that the fuses dissipate.
    """
    require_suffix("plot", plot)
    amplitudes = [roof_drift_option("drifts", drift) for drift in drifts]
    if not amplitudes:
        raise InputError("--drifts is empty. Give roof drifts such as 0.5%,1%.")
    analysis, protocol = (
        open_analysis(problem, design, out),
        cycle_protocol(amplitudes, whole_number("cycles", cycles, 1, 2)),
    )
    pushed, curve = push_frame(analysis, engine, pattern, protocol)
    force, model = pushed.push.spring_force, analysis.model
    work = np.trapezoid(force, model.inelastic(pushed.push.spring_deformation, force), axis=0)
    result = CyclicResult(**curve, turning_points=tuple(protocol), fuse_energy_j=fuse_sums(analysis, np.asarray(work)))
    if plot is not None:
        from fuseframe.reporting.html.loops import write_cyclic_plot  # matplotlib is slow to load

        write_cyclic_plot(Path(plot), result, analysis.system.fuse_type.name)
    return with_table_written(result, out)
