"""The charts of the report."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.suite import Suite
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.hazard.spectrum import Spectrum
from fuseframe.problem.measures import Measure
from fuseframe.problem.objectives import OBJECTIVES, USUAL, front_axes
from fuseframe.reporting.html.plotting import (
    BLUE,
    GREY,
    HALF,
    INK,
    ORANGE,
    RED,
    WIDE,
    chart,
    finish_profile,
    label,
    profile_grid,
    shared_legend,
)
from fuseframe.results.assess import Hazard
from fuseframe.results.design import is_same_design
from fuseframe.results.optimize import OptimizeResult
from fuseframe.sizing.pushover import StaticResult
from fuseframe.units import UnitSystem, display_unit, show

_MOST_DOTS = 500
_AXIS_TITLES = {"weight": "Weight of one frame", "utilization": "Utilization, with the search's margins"}


def rejected_on_front(result: OptimizeResult) -> list[bool]:
    """For each design of the front, whether verification tried it and it failed."""
    return [any(is_same_design(design, each) for each in result.rejected) for design in result.front]


@chart
def front_chart(result: OptimizeResult) -> Figure:
    """The Pareto front. A point's size shows any third objective, and its id `point-N` makes it a button."""
    figure, names = Figure((HALF + 0.6, 3.8)), front_axes(result.objectives)
    axes, measures = figure.subplots(), [OBJECTIVES[name] for name in names]
    scores = np.array([[design.score(name) for name in names] for design in result.front])
    across, up, *third = (scores / [display_unit(each.kind, result.units).size for each in measures]).T
    sizes = 4 + 8 * (third[0] - third[0].min()) / (np.ptp(third[0]) or 1) if third else np.full(len(up), 8)
    if not third:
        axes.step(np.sort(across), up[np.argsort(across)], where="post", color=GREY)
    best = result.recommended
    for index, (design, is_rejected) in enumerate(zip(result.front, rejected_on_front(result), strict=True)):
        colour, name = (RED, "Tried, and failed") if is_rejected else (BLUE, "Not tried")
        if is_same_design(design, best) and best.accepted:
            colour, name = ORANGE, "Recommended"
        point = {"color": colour, "ms": sizes[index], "mec": "white", "gid": f"point-{index}", "label": name}
        axes.plot(across[index], up[index], "o", zorder=2 + (colour != BLUE), **point)
    if best.accepted and names == USUAL and not any(is_same_design(design, best) for design in result.front):
        weight = best.weight_kg / display_unit("weight", result.units).size
        axes.plot(weight, best.on_search.utilization, "*", color=ORANGE, ms=14, label="Recommended")
    titles = [
        label(_AXIS_TITLES.get(each.title, each.title.capitalize()), each.kind, result.units) for each in measures
    ]
    axes.set(xlabel=titles[0], ylabel=titles[1])
    if third:
        ends = (show(end, measures[2].kind, result.units) for end in (scores[:, 2].min(), scores[:, 2].max()))
        axes.set_title(f"Size shows {measures[2].title}: {' to '.join(ends)}", fontsize="medium")
    shared_legend(figure)
    return figure


def charted_numbers(evaluations: int) -> list[int]:
    """The evaluations that get a dot in the history."""
    return np.unique(np.geomspace(1, evaluations, _MOST_DOTS).round().astype(int)).tolist()


@chart
def history_chart(history: Sequence[tuple[int, float, bool]], units: UnitSystem) -> Figure:
    figure = Figure((WIDE, 2.9))
    axes, (numbers, weights, passes) = figure.subplots(), np.transpose(history)
    weights = weights / display_unit("weight", units).size
    for verdict, colour, name in ((0, GREY, "Fails"), (1, BLUE, "Passes")):
        chosen = passes == verdict
        axes.plot(numbers[chosen], weights[chosen], ".", color=colour, ms=4, label=name)
    lightest = np.minimum.accumulate(np.where(passes, weights, np.inf))
    axes.step(numbers, lightest, where="post", color=ORANGE, linewidth=2, label="Lightest so far")
    axes.set(xscale="log", xlabel="Evaluations", ylabel=label("Weight", "weight", units))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.xaxis.set_minor_formatter("")
    shared_legend(figure)
    return figure


@chart
def profiles_chart(
    assessment: Assessment, means: Mapping[str, Hazard], detailed: Mapping[str, Hazard], units: UnitSystem
) -> Figure:
    storeys = np.arange(1, assessment.analysis.system.storeys + 1)
    figure, grid = profile_grid(len(assessment.levels), len(storeys))
    dot = "." if len(storeys) == 1 else ""
    for row, level in zip(grid, assessment.levels, strict=True):
        for axes, (key, field, kind, title) in zip(row, means[level.name].measures, strict=True):
            size = display_unit(kind, units).size
            for values, failed in zip(level.by_record[key] / size, level.failed, strict=True):
                style = (f"{dot}:", RED, "A record that failed") if failed else (f"{dot}-", GREY, "Each record")
                axes.plot(values, storeys, style[0], color=style[1], linewidth=0.8, label=style[2])
            axes.plot(
                np.divide(getattr(means[level.name], field), size),
                storeys,
                "o-",
                color=BLUE,
                ms=4,
                linewidth=2,
                label="Mean",
            )
            if detailed:
                values = np.divide(getattr(detailed[level.name], field), size)
                axes.plot(values, storeys, "s--", color=ORANGE, ms=3, label="Mean, detailed model")
            finish_profile(axes, level.name, title, kind, level.targets.get(key), units)
    shared_legend(figure)
    return figure


@chart
def spectra_chart(suite: Suite, target: Spectrum, period: float) -> Figure:
    figure, periods = Figure((WIDE, 3.2)), np.geomspace(0.03, max(2.0, 3 * period), 70)
    for axes, chosen in zip(
        figure.subplots(1, len(suite.sets), sharey=True, squeeze=False)[0], suite.sets.values(), strict=True
    ):
        spectra = np.array([m.scale * response_spectrum(m.acceleration, m.time_step, periods) for m in chosen.motions])
        if suite.period_range:
            axes.axvspan(*suite.period_range, color="#eef3f9", zorder=0, label="Scaling range")
        axes.plot(periods, spectra.T, color=GREY, linewidth=0.6)
        axes.plot(periods, spectra.mean(axis=0), color=BLUE, linewidth=2, label="Mean of the scaled records")
        axes.plot(periods, target(periods), color=RED, linewidth=1.4, label="Site spectrum")
        axes.axvline(period, color=INK, linestyle=":", label="The frame's period")
        top = 2.2 * max(target(periods).max(), spectra.mean(axis=0).max() / 2)
        axes.set(title=f"{chosen.name.capitalize()} records", xlabel="Period, s", xlim=(0, periods[-1]), ylim=(0, top))
    figure.axes[0].set_ylabel("Sa at 5 % damping, g")
    shared_legend(figure)
    return figure


@chart
def pushover_chart(pushed: StaticResult, code_shear: float, measure: Measure, units: UnitSystem) -> Figure:
    figure, size, fit = Figure((WIDE, 3.2)), display_unit("force", units).size, pushed.fit
    shear, fuses = figure.subplots(1, 2)
    shear.plot(100 * pushed.roof_drift, pushed.push.base_shear / size, color=BLUE, linewidth=2, label="Pushover")
    corners = np.array([(0, 0), fit[:2], fit[2:]])
    shear.plot(100 * corners[:, 0], corners[:, 1] / size, "--", color=ORANGE, label="Bilinear fit")
    shear.axhline(code_shear / size, color=INK, linestyle=":", label="The code's base shear")
    shear.set(
        title="Capacity curve",
        xlabel="Roof drift, %",
        ylabel=label("Base shear", "force", units),
        xlim=(0, None),
        ylim=(0, None),
    )
    rotations = np.abs(pushed.fuse_rotation[-1]) / display_unit(measure.kind, units).size
    fuses.barh(range(1, len(rotations) + 1), rotations, height=0.6, color=BLUE)
    fuses.set(title=f"Fuse {measure.key} at its end", xlabel=display_unit(measure.kind, units).label)
    fuses.set(ylabel="Storey", ylim=(0.3, len(rotations) + 0.7))
    fuses.locator_params(axis="y", integer=True, min_n_ticks=1)
    shared_legend(figure)
    return figure
