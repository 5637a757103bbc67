"""What the single analyses share: `modal`, `pushover`, `cyclic`, `energy` and `ida`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from fuseframe.engines.registry import ENGINES, get_engine
from fuseframe.errors import InputError
from fuseframe.problem.fields import ratio_up_to
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.results.analyses import (
    ByStorey,
    CyclicResult,
    EnergyResult,
    IdaResult,
    ModalResult,
    PushoverResult,
)
from fuseframe.results.design import Sized
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.pushover import (
    PATTERNS,
    StaticResult,
    pattern_shares,
    push_through,
)
from fuseframe.units import Array
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice, open_design, open_problem
from fuseframe.workflows.common.outputs import require_suffix

ResultT = TypeVar(
    "ResultT",
    ModalResult,
    PushoverResult,
    CyclicResult,
    EnergyResult,
    IdaResult,
)


def open_analysis(problem: ProblemLike, design: PathLike | Sized, out: PathLike | None) -> CodeAnalysis:
    """The code analysis of a problem's design, once `out` is known to be a fit name for a table."""
    require_suffix("out", out)
    return open_design(open_problem(problem), design)


def heading_fields(analysis: CodeAnalysis, engine: str) -> dict[str, Any]:
    """The fields of `AnalysisResult`."""
    return {"problem": analysis.system.problem.title, "units": analysis.system.problem.units, "engine": engine}


def with_table_written(result: ResultT, out: PathLike | None) -> ResultT:
    """The result, once its table is written to `out` if that is given."""
    if out is not None:
        write_csv(Path(out), result.table)
    return result


def storey_series(columns: Array) -> ByStorey:
    """The columns of a (steps, storeys) array, as tuples."""
    return tuple(map(tuple, columns.T.tolist()))


def roof_drift_option(option: str, value: float | str) -> float:
    """The value of an option as a drift ratio, which may be 0.1 at most."""
    try:
        return ratio_up_to(0.1)(value)
    except ValueError as error:
        raise InputError(f"--{option} {value} {error}") from None


def push_frame(
    analysis: CodeAnalysis, engine: str, pattern: str, roof_drifts: Sequence[float]
) -> tuple[StaticResult, dict[str, Any]]:
    """A static analysis through these roof drifts, and its fields of `StaticCurve`."""
    engine, pattern, model = choice("engine", engine, ENGINES), choice("pattern", pattern, PATTERNS), analysis.model
    shares = pattern_shares(model, pattern, analysis.strength_forces.storey_forces)
    pushed = push_through(get_engine(engine), model, shares, roof_drifts)
    return pushed, heading_fields(analysis, engine) | {
        "pattern": pattern,
        "outcome": pushed.push.outcome.label,
        "roof_drift": tuple(pushed.roof_drift.tolist()),
        "base_shear_n": tuple(pushed.push.base_shear.tolist()),
        "storey_drift": storey_series(pushed.push.drift),
        "storey_shear_n": storey_series(np.outer(pushed.push.base_shear, np.cumsum(shares[::-1])[::-1])),
        "fuse_rotation": (),
        f"fuse_{analysis.system.fuse_type.measure.field}": storey_series(pushed.fuse_rotation),
        "fuse_force_n": storey_series(pushed.fuse_loops[1]),
    }


def fuse_sums(analysis: CodeAnalysis, by_spring: Array) -> tuple[float, ...]:
    """Each storey's sum of a value over its fuses' springs."""
    springs = analysis.model.springs
    weights = by_spring * [spring.fuse is not None for spring in springs]
    return tuple(np.bincount([spring.storey for spring in springs], weights, analysis.system.storeys).tolist())
