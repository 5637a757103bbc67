"""compare.html: several designs of one problem, side by side."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from fuseframe.reporting.html.elevation import elevation
from fuseframe.reporting.html.plotting import (
    BLUE,
    GREY,
    SERIES,
    WIDE,
    chart,
    finish_profile,
    label,
    profile_grid,
    shared_legend,
)
from fuseframe.reporting.html.render import render
from fuseframe.results.compare import CompareResult
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.units import display_unit, show


@chart
def _weights(result: CompareResult) -> Figure:
    figure, designs = Figure((WIDE, 0.8 + 0.34 * len(result.designs))), result.designs
    axes, size = figure.subplots(), display_unit("weight", result.units).size
    colours = [BLUE if design.passes else GREY for design in designs.values()]
    bars = axes.barh(list(designs), [design.weight_kg / size for design in designs.values()], 0.65, color=colours)
    words = [
        f"{show(d.weight_kg, 'weight', result.units)}, {'passes' if d.passes else 'fails'}" for d in designs.values()
    ]
    axes.bar_label(bars, words, padding=4)
    axes.set(xlabel=label("Weight of one frame", "weight", result.units), xmargin=0.2)
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    return figure


@chart
def _profiles(result: CompareResult) -> Figure:
    levels = result.designs["elf"].hazards
    storeys = np.arange(1, len(levels[result.level].drift) + 1)
    figure, grid = profile_grid(len(levels), len(storeys))
    for row, (level, hazard) in zip(grid, levels.items(), strict=True):
        for axes, (key, field, kind, title) in zip(row, hazard.measures, strict=True):
            for (name, design), colour in zip(result.designs.items(), cycle(SERIES), strict=False):
                values = np.divide(getattr(design.hazards[level], field), display_unit(kind, result.units).size)
                axes.plot(values, storeys, "o-" if design.passes else "o--", color=colour, ms=3, label=name)
            finish_profile(axes, level, title, kind, hazard.targets.get(key), result.units)
    shared_legend(figure)
    return figure


def comparison_page(result: CompareResult, analyses: Mapping[str, CodeAnalysis]) -> str:
    drawings = {name: elevation(analysis.model, result.units) for name, analysis in analyses.items()}
    return render(
        "compare.html",
        result.units,
        result=result,
        weights=_weights(result),
        profiles=_profiles(result),
        drawings=drawings,
    )
