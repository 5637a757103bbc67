"""choose.html: the fronts of several systems, and what their weights leave out."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from fuseframe.reporting.html.elevation import elevation
from fuseframe.reporting.html.plotting import BLUE, INK, ORANGE, RED, WIDE, chart, label
from fuseframe.reporting.html.render import render
from fuseframe.reporting.wording import describe_bays
from fuseframe.results.choose import VERIFIED, ChooseResult
from fuseframe.search.front import undominated
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.store.run_store import DESIGN_FILE, REPORT_FILE
from fuseframe.units import display_unit

_COLOURS = (BLUE, ORANGE, "#2e8b6a", "#8a4fa3", "#a0522d", "#c2417f", "#56a9d8")
_MARKERS = "os^Dv"
_HIGHEST_SHOWN = 1.5  # a miss by more would flatten the fronts


@chart
def _fronts(result: ChooseResult) -> Figure:
    figure, size = Figure((WIDE, 4.2)), display_unit("weight", result.units).size
    axes = figure.subplots()
    for (name, choice), colour, marker in zip(result.choices.items(), cycle(_COLOURS), cycle(_MARKERS), strict=False):
        if choice.optimized is None or choice.scope is None:
            continue
        front, best = [each for each in choice.optimized.front if each.passes_search], choice.optimized.recommended
        bays = f", {describe_bays(choice.scope.bays_m, result.units)}" * bool(result.unlike)
        scores = np.reshape([(each.weight_kg / size, each.utilization) for each in front], (-1, 2))
        weights, utilizations = scores[undominated(scores)].T  # whatever the objectives were
        words = f"{name}{bays}: {choice.status}"
        style = marker + ("-" if choice.accepted else ":")
        axes.step(weights, utilizations, style, where="post", color=colour, ms=4, mfc="white", lw=1.2, label=words)
        utilization = best.on_search.utilization
        point = best.weight_kg / size, min(_HIGHEST_SHOWN, utilization)
        shape, points = ("*", 17) if choice.accepted else ("X", 11)
        fill, edge = (colour, INK) if choice.status == VERIFIED else ("white", colour)
        axes.plot(*point, shape, ms=points, mfc=fill, mec=edge, mew=1.2, zorder=3, gid=f"best-{name}")
        beyond = f" (over {_HIGHEST_SHOWN:g})" * (not utilization <= _HIGHEST_SHOWN)
        axes.annotate(name + beyond, point, (9, 5), textcoords="offset points", color=colour, weight="bold")
    axes.axhline(1, color=RED, linewidth=1, linestyle=":")
    axes.margins(0.1)
    axes.set(
        xlabel=label("Weight of one frame", "weight", result.units), ylabel="Utilization, with the search's margins"
    )
    if result.unlike:
        axes.set_title("Not all of these weights cover the same things", color=RED)
    figure.legend(loc="outside lower center", ncols=2 if result.unlike else 3)
    return figure


def choosing_page(result: ChooseResult, analyses: Mapping[str, CodeAnalysis]) -> str:
    return render(
        "choose.html",
        result.units,
        result=result,
        fronts=_fronts(result) if analyses else None,
        drawings={name: elevation(analysis.model, result.units) for name, analysis in analyses.items()},
        report_file=REPORT_FILE,
        design_file=DESIGN_FILE,
    )
