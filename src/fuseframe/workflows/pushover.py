"""`fuseframe pushover`."""

from typing import Any

import numpy as np

from fuseframe.basis import n2
from fuseframe.results.analyses import (
    PushoverResult,
    TargetDisplacement,
)
from fuseframe.results.design import Sized
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.pushover import (
    DEFAULT_ROOF_DRIFT,
    StaticResult,
    pattern_shares,
)
from fuseframe.workflows.common.analyses import open_analysis, push_frame, roof_drift_option, with_table_written
from fuseframe.workflows.common.arguments import PathLike, ProblemLike


def pushover(
    problem: ProblemLike,
    design: PathLike | Sized,
    *,
    pattern: str = "first-mode",
    drift: float | str = DEFAULT_ROOF_DRIFT,
    engine: str = "fast",
    out: PathLike | None = None,
) -> PushoverResult:
    """Push a frame sideways until its roof reaches a drift, or until something fails.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        pattern: The pattern of the lateral forces: "first-mode", "uniform" or "code".
        drift: The roof drift ratio to reach, as 0.04 or "4 %". At most 0.1.
        engine: "fast", "opensees" or "detailed".
        out: A CSV file to write the result's `table` to.

    Returns:
        The curve, with its bilinear fit, overstrength and ductility.
    """
    analysis = open_analysis(problem, design, out)
    pushed, curve = push_frame(analysis, engine, pattern, [roof_drift_option("drift", drift)])
    fit, peak, code = pushed.fit, float(pushed.push.base_shear.max()), analysis.strength_forces.base_shear
    result = PushoverResult(
        **curve,
        yield_drift=fit.yield_drift,
        yield_shear_n=fit.yield_shear,
        peak_shear_n=peak,
        ultimate_drift=fit.end_drift,
        code_shear_n=code,
        overstrength=peak / code,
        ductility=fit.end_drift / fit.yield_drift,
        **_target_figures(analysis, pushed, curve["pattern"]),
    )
    return with_table_written(result, out)


def _target_figures(analysis: CodeAnalysis, pushed: StaticResult, pattern: str) -> dict[str, Any]:
    """The behaviour factor and the target displacements, where the code has a pushover method."""
    problem, model = analysis.system.problem, analysis.model
    if (target_displacement := analysis.basis.target_displacement) is None:
        return {}
    shares, height = pattern_shares(model, pattern, analysis.strength_forces.storey_forces), model.floors[-1].height
    roof, shear = pushed.roof_drift * height, pushed.push.base_shear
    oscillator = n2.equivalent_oscillator(np.array([floor.mass for floor in model.floors]), shares, roof, shear)
    targets = []
    for name, level in problem.targets.items():
        at = target_displacement(oscillator, level.scale)
        is_reached = bool(at <= roof[-2 if pushed.push.outcome else -1])
        targets.append(TargetDisplacement(name, at, at / height, is_reached))
    return {"behaviour_factor": pushed.behaviour_factor, "targets": tuple(targets)}
