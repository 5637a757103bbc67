"""`fuseframe modal`, `pushover`, `cyclic`, `energy` and `ida`. With `out`, each writes its table there as CSV."""

from collections.abc import Sequence
from pathlib import Path
from statistics import NormalDist
from typing import Any, TypeVar

import numpy as np

from fuseframe.api.assessing import open_records
from fuseframe.api.common import PathLike, choice, open_design, open_problem, whole_number, worker_count
from fuseframe.api.outputs import require_suffix
from fuseframe.assessment import incremental
from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.engines.energy import energies
from fuseframe.engines.registry import ENGINES, SAME_MODEL_ENGINES, get_engine
from fuseframe.engines.response import UNSTABLE, Outcome
from fuseframe.errors import FuseframeError, InputError, suggestion
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.methods import n2
from fuseframe.methods.pushover import (
    DEFAULT_ROOF_DRIFT,
    PATTERNS,
    StaticResult,
    cycle_protocol,
    pattern_shares,
    push_through,
)
from fuseframe.problem.fields import ratio_up_to
from fuseframe.problem.site import EuropeanSite
from fuseframe.reporting import analysis_results as results
from fuseframe.reporting.progress import progress_bar
from fuseframe.reporting.results import Sized
from fuseframe.reporting.spreadsheet import write_csv
from fuseframe.systems.sizing import Sizer
from fuseframe.systems.statics import CodeAnalysis
from fuseframe.units import Array

ResultT = TypeVar(
    "ResultT",
    results.ModalResult,
    results.PushoverResult,
    results.CyclicResult,
    results.EnergyResult,
    results.IdaResult,
)
DEFAULT_AMPLITUDES = (0.0025, 0.005, 0.0075, 0.01)


def _open(problem: PathLike, design: PathLike | Sized, out: PathLike | None) -> CodeAnalysis:
    require_suffix("out", out)
    return open_design(open_problem(problem), design)


def _heading(analysis: CodeAnalysis, engine: str) -> dict[str, Any]:
    return {"problem": analysis.system.problem.title, "units": analysis.system.problem.units, "engine": engine}


def _written(result: ResultT, out: PathLike | None) -> ResultT:
    if out is not None:
        write_csv(Path(out), result.table)
    return result


def _series(columns: Array) -> results.ByStorey:
    return tuple(map(tuple, columns.T.tolist()))


def _drift(option: str, value: float | str) -> float:
    try:
        return ratio_up_to(0.1)(value)
    except ValueError as error:
        raise InputError(f"--{option} {value} {error}") from None


def modal(
    problem: PathLike, design: PathLike | Sized, *, engine: str = "fast", out: PathLike | None = None
) -> results.ModalResult:
    """The sway modes, with P-delta."""
    engine, analysis = choice("engine", engine, ENGINES), _open(problem, design, out)
    modes = get_engine(engine).modes(analysis.model)
    if modes is None:
        raise FuseframeError(UNSTABLE)
    shapes = analysis.frame.floor_mean @ modes.shapes[:, modes.sway]
    result = results.ModalResult(
        **_heading(analysis, engine),
        periods_s=tuple(modes.periods.tolist()),
        mass_shares=tuple(modes.mass_shares.tolist()),
        shapes=_series(shapes / np.copysign(np.abs(shapes).max(axis=0), shapes[-1])),
    )
    return _written(result, out)


def _push(
    analysis: CodeAnalysis, engine: str, pattern: str, roof_drifts: Sequence[float]
) -> tuple[StaticResult, dict[str, Any]]:
    engine, pattern, model = choice("engine", engine, ENGINES), choice("pattern", pattern, PATTERNS), analysis.model
    shares = pattern_shares(model, pattern, analysis.strength_forces.storey_forces)
    pushed = push_through(get_engine(engine), model, shares, roof_drifts)
    return pushed, _heading(analysis, engine) | {
        "pattern": pattern,
        "outcome": pushed.push.outcome.label,
        "roof_drift": tuple(pushed.roof_drift.tolist()),
        "base_shear_n": tuple(pushed.push.base_shear.tolist()),
        "storey_drift": _series(pushed.push.drift),
        "storey_shear_n": _series(np.outer(pushed.push.base_shear, np.cumsum(shares[::-1])[::-1])),
        "fuse_rotation": (),
        f"fuse_{analysis.system.measure.field}": _series(pushed.fuse_rotation),
        "fuse_force_n": _series(pushed.fuse_loops[1]),
    }


def pushover(
    problem: PathLike,
    design: PathLike | Sized,
    *,
    pattern: str = "first-mode",
    drift: float | str = DEFAULT_ROOF_DRIFT,
    engine: str = "fast",
    out: PathLike | None = None,
) -> results.PushoverResult:
    """Push the roof to `drift`, or until something fails, with "first-mode", "uniform" or "code" forces."""
    analysis = _open(problem, design, out)
    pushed, curve = _push(analysis, engine, pattern, [_drift("drift", drift)])
    fit, peak, code = pushed.fit, float(pushed.push.base_shear.max()), analysis.strength_forces.base_shear
    result = results.PushoverResult(
        **curve,
        yield_drift=fit.yield_drift,
        yield_shear_n=fit.yield_shear,
        peak_shear_n=peak,
        ultimate_drift=fit.end_drift,
        code_shear_n=code,
        overstrength=peak / code,
        ductility=fit.end_drift / fit.yield_drift,
        **_european_figures(analysis, pushed, curve["pattern"]),
    )
    return _written(result, out)


def _european_figures(analysis: CodeAnalysis, pushed: StaticResult, pattern: str) -> dict[str, Any]:
    problem, model = analysis.system.problem, analysis.model
    if not isinstance(site := problem.site, EuropeanSite):
        return {}
    shares, height = pattern_shares(model, pattern, analysis.strength_forces.storey_forces), model.floors[-1].height
    roof, shear = pushed.roof_drift * height, pushed.push.base_shear
    oscillator = n2.equivalent_oscillator(np.array([floor.mass for floor in model.floors]), shares, roof, shear)
    targets = []
    for name, level in problem.targets.items():
        at = n2.target_displacement(oscillator, site.design_spectrum, level.scale, site.ground_parameters.plateau_end)
        is_reached = bool(at <= roof[-2 if pushed.push.outcome else -1])
        targets.append(results.TargetDisplacement(name, at, at / height, is_reached))
    return {"behaviour_factor": pushed.behaviour_factor, "targets": tuple(targets)}


def cyclic(
    problem: PathLike,
    design: PathLike | Sized,
    *,
    drifts: Sequence[float | str] = DEFAULT_AMPLITUDES,
    cycles: int = 2,
    pattern: str = "first-mode",
    engine: str = "fast",
    out: PathLike | None = None,
    plot: PathLike | None = None,
) -> results.CyclicResult:
    """Cycle the roof `cycles` times at each of the `drifts`, until something fails. `plot` is a file for the loops."""
    require_suffix("plot", plot)
    amplitudes = [_drift("drifts", drift) for drift in drifts]
    if not amplitudes:
        raise InputError("--drifts is empty. Give roof drifts such as 0.5%,1%.")
    analysis, protocol = _open(problem, design, out), cycle_protocol(amplitudes, whole_number("cycles", cycles, 1, 2))
    pushed, curve = _push(analysis, engine, pattern, protocol)
    force, model = pushed.push.spring_force, analysis.model
    work = np.trapezoid(force, model.inelastic(pushed.push.spring_deformation, force), axis=0)
    result = results.CyclicResult(
        **curve, turning_points=tuple(protocol), fuse_energy_j=_fuse_sums(analysis, np.asarray(work))
    )
    if plot is not None:
        from fuseframe.reporting.page.loops import write_cyclic_plot  # matplotlib is slow to load

        write_cyclic_plot(Path(plot), result, analysis.system.fuse_name)
    return _written(result, out)


def _fuse_sums(analysis: CodeAnalysis, by_spring: Array) -> tuple[float, ...]:
    springs = analysis.model.springs
    weights = by_spring * [spring.fuse is not None for spring in springs]
    return tuple(np.bincount([spring.storey for spring in springs], weights, analysis.system.storeys).tolist())


def energy(
    problem: PathLike,
    design: PathLike | Sized,
    *,
    record: str | None = None,
    level: str | None = None,
    engine: str = "fast",
    out: PathLike | None = None,
) -> results.EnergyResult:
    """The energy balance of one response history: by default, of the first search record at the first level."""
    engine, analysis = choice("engine", engine, SAME_MODEL_ENGINES), _open(problem, design, out)
    levels, sets = analysis.system.problem.targets, build_suite(Sizer(analysis.system.variant({}))).sets.values()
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
    result = results.EnergyResult(
        **_heading(analysis, engine),
        record=record,
        level=level,
        outcome=Outcome(response.peaks.endings[0]).label,
        imbalance=found.imbalance,
        fuse_energy_j=_fuse_sums(analysis, found.by_spring[-1]),
        **columns,
    )
    return _written(result, out)


def ida(
    problem: PathLike,
    design: PathLike | Sized,
    *,
    records: str = "all",
    engine: str = "fast",
    jobs: int | None = None,
    out: PathLike | None = None,
    progress: bool = False,
) -> results.IdaResult:
    """Incremental dynamic analysis on "all" the records, or on the "search" or "check" set."""
    engine, records = choice("engine", engine, ENGINES), choice("records", records, ("all", "search", "check"))
    solver, analysis = get_engine(engine, worker_count(jobs)), _open(problem, design, out)
    system, period = analysis.system, analysis.system.elf.period_cap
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
    result = results.IdaResult(
        **_heading(analysis, engine),
        period_s=period,
        mce_sa_g=mce,
        median_collapse_sa_g=mce * curves.median,
        collapse_margin_ratio=curves.median,
        fragility_median_sa_g=mce * median,
        fragility_dispersion=dispersion,
        collapse_probability_at_mce=NormalDist(float(np.log(median)), max(dispersion, 1e-9)).cdf(0.0),
        curves=tuple(
            results.IdaCurve(name, mce * float(collapse), Outcome(outcome).label, *_series(np.array(points) * [mce, 1]))
            for name, collapse, outcome, points in zip(
                names, curves.collapse, curves.outcome, curves.points, strict=True
            )
        ),
        warnings=tuple(warnings),
    )
    return _written(result, out)
