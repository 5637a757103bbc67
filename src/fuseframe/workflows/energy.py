"""`fuseframe energy`."""

from typing import Any

import numpy as np

from fuseframe.assessment.suite import build_suite
from fuseframe.engines.energy import energies
from fuseframe.engines.registry import SAME_MODEL_ENGINES, get_engine
from fuseframe.engines.response import UNSTABLE, Outcome
from fuseframe.errors import FuseframeError, InputError, suggestion
from fuseframe.results.analyses import EnergyResult
from fuseframe.results.design import Sized
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.variants import variant
from fuseframe.units import Array
from fuseframe.workflows.common.analyses import fuse_sums, heading_fields, open_analysis, with_table_written
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice


def energy(
    problem: ProblemLike,
    design: PathLike | Sized,
    *,
    record: str | None = None,
    level: str | None = None,
    engine: str = "fast",
    out: PathLike | None = None,
) -> EnergyResult:
    """Find the energy balance of one response history.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        record: The name of one of the problem's records. By default, the first search record.
        level: The name of a hazard level. By default, the first.
        engine: "fast" or "opensees".
        out: A CSV file to write the result's `table` to.

    Returns:
        Each kind of energy at each time step, in joules.
    """
    engine, analysis = choice("engine", engine, SAME_MODEL_ENGINES), open_analysis(problem, design, out)
    levels, sets = analysis.system.problem.targets, build_suite(Sizer(variant(analysis.system, {}))).sets.values()
    motions = {
        each.name: motion for chosen in sets for each, motion in zip(chosen.records, chosen.motions, strict=True)
    }
    record, level = record or next(iter(motions)), level or next(iter(levels))
    for option, name, known in (("record", record, motions), ("level", level, levels)):
        if name not in known:
            raise InputError(f'--{option} "{name}" is not in this problem. {suggestion(name, known)}')
    motion = motions[record].scaled(levels[level].scale)
    response = get_engine(engine).history(analysis.model, motion)
    if response.history is None:
        raise FuseframeError(UNSTABLE)
    found = energies(analysis.model, motion, response.history)
    series: dict[str, Array] = {
        "time_s": motion.time_step * np.arange(len(found.supplied), dtype=np.float64),
        "input_j": found.supplied,
        "kinetic_j": found.kinetic,
        "strain_j": found.strain,
        "gravity_j": found.gravity,
        "damping_j": found.damping,
        "inelastic_j": found.by_spring.sum(axis=1),
    }
    columns: dict[str, Any] = {name: tuple(values.tolist()) for name, values in series.items()}
    result = EnergyResult(
        **heading_fields(analysis, engine),
        record=record,
        level=level,
        outcome=Outcome(response.peaks.endings[0]).label,
        imbalance=found.imbalance,
        fuse_energy_j=fuse_sums(analysis, found.by_spring[-1]),
        **columns,
    )
    return with_table_written(result, out)
