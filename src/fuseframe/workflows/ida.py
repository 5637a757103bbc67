"""`fuseframe ida`."""

from statistics import NormalDist

import numpy as np

from fuseframe.assessment import incremental
from fuseframe.assessment.suite import SEARCH
from fuseframe.engines.registry import ENGINES, get_engine
from fuseframe.engines.response import Outcome
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.reporting.progress import progress_bar
from fuseframe.results.analyses import (
    IdaCurve,
    IdaResult,
)
from fuseframe.results.design import Sized
from fuseframe.workflows.common.analyses import heading_fields, open_analysis, storey_series, with_table_written
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice, worker_count
from fuseframe.workflows.common.record_sets import open_records


def ida(
    problem: ProblemLike,
    design: PathLike | Sized,
    *,
    records: str = "all",
    engine: str = "fast",
    jobs: int | None = None,
    out: PathLike | None = None,
    progress: bool = False,
) -> IdaResult:
    """Run an incremental dynamic analysis: scale the records up until each one fails the frame.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        records: "all" the records, or the "search" or the "check" set.
        engine: "fast", "opensees" or "detailed".
        jobs: The number of worker processes. By default, one for each core.
        out: A CSV file to write the result's `table` to.
        progress: Whether to show a progress bar.

    Returns:
        Each record's curve, the collapse margin ratio and the fitted fragility.
    """
    engine, records = choice("engine", engine, ENGINES), choice("records", records, ("all", "search", "check"))
    solver, analysis = get_engine(engine, worker_count(jobs)), open_analysis(problem, design, out)
    system, period = analysis.system, analysis.system.basis.period_cap
    system.problem.require_spectrum(period)
    suite, one_set = open_records(system, SEARCH if records == "all" else records)
    sets = list(suite.sets.values()) if records == "all" else [one_set]
    names, motions = [r.name for each in sets for r in each.records], [m for each in sets for m in each.motions]
    spectra = [m.scale * response_spectrum(m.acceleration, m.time_step, np.array([period]))[0] for m in motions]
    given = {name.upper(): level.scale for name, level in system.problem.targets.items()}
    mce = given.get("MCE", system.problem.site.mce_scale) * float(system.problem.site.design_spectrum(period))
    anchored = [motion.scaled(mce / float(np.median(spectra))) for motion in motions]
    with progress_bar("Records taken to failure", len(motions), progress) as bar:
        curves = incremental.trace_curves(solver, analysis.model, anchored, bar.update)

    median, dispersion = curves.lognormal
    warnings = list(suite.warnings)
    if standing := int((curves.outcome == Outcome.SOUND).sum()):
        warnings.append(
            f"{standing} records never failed, and are counted as failing at {incremental.HIGHEST:g} times the MCE."
        )
    result = IdaResult(
        **heading_fields(analysis, engine),
        period_s=period,
        mce_sa_g=mce,
        median_collapse_sa_g=mce * curves.median,
        collapse_margin_ratio=curves.median,
        fragility_median_sa_g=mce * median,
        fragility_dispersion=dispersion,
        collapse_probability_at_mce=NormalDist(float(np.log(median)), max(dispersion, 1e-9)).cdf(0.0),
        curves=tuple(
            IdaCurve(name, mce * float(collapse), Outcome(outcome).label, *storey_series(np.array(points) * [mce, 1]))
            for name, collapse, outcome, points in zip(
                names, curves.collapse, curves.outcome, curves.points, strict=True
            )
        ),
        warnings=tuple(warnings),
    )
    return with_table_written(result, out)
