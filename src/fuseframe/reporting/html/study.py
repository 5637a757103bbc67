"""study.html: every case of a study, in plots and in a table."""

from collections.abc import Callable
from itertools import cycle
from typing import Any

from matplotlib.figure import Figure

from fuseframe.problem.measures import DRIFT, RESIDUAL_DRIFT, ROTATION, STROKE
from fuseframe.reporting.html.plotting import BLUE, RED, SERIES, WIDE, chart, label, shared_legend
from fuseframe.reporting.html.render import render
from fuseframe.results.study import StudyCase, StudyResult
from fuseframe.units import display_unit

_COLOURS = (SERIES[0], BLUE, SERIES[5], SERIES[3], SERIES[4], SERIES[1], *SERIES[6:])
_MARKERS = "osD^v"
_MOST_NAMED_SERIES = 20
_MEASURES = (RESIDUAL_DRIFT, DRIFT, ROTATION, STROKE)  # the first ends in the second's name


def _across(result: StudyResult) -> str:
    return next((axis for axis in result.axes if axis not in ("method", "seed")), result.axes[0])


def _plot(axes: Any, result: StudyResult, value_of: Callable[[StudyCase], float | None], size: float = 1.0) -> None:
    """One plot, with a line for each combination of the other axes. A design that is not accepted is hollow."""
    across = _across(result)
    ticks = list(dict.fromkeys(case.labels[across] for case in result.cases))
    is_numeric = not any(isinstance(tick, str) for tick in ticks)
    places = {tick: tick if is_numeric else place for place, tick in enumerate(ticks)}
    series: dict[str, list[tuple[Any, float, bool]]] = {}
    for case in result.cases:
        others = [
            f"{each}" if axis == "method" else f"{axis} {each}" for axis, each in case.labels.items() if axis != across
        ]
        points = series.setdefault(", ".join(others) or case.method * (across != "method"), [])
        if (value := value_of(case)) is not None:
            points.append((places[case.labels[across]], value / size, case.accepted))
    for (name, points), colour, marker in zip(series.items(), cycle(_COLOURS), cycle(_MARKERS), strict=False):
        axes.plot([x for x, *_ in sorted(points)], [y for _, y, _ in sorted(points)], color=colour, linewidth=1.2)
        axes.plot([], [], marker + "-", color=colour, label=name if len(series) <= _MOST_NAMED_SERIES else None)
        for x, y, is_accepted in points:
            axes.plot(x, y, marker, color=colour, markerfacecolor=colour if is_accepted else "white")
    axes.set_xticks(list(places.values()), map(str, ticks))
    axes.set_xlabel(across)
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])


def _with_legend(figure: Figure) -> Figure:
    if figure.axes[0].get_legend_handles_labels()[0]:
        shared_legend(figure)
    return figure


@chart
def _overview(result: StudyResult) -> Figure:
    figure = Figure((WIDE, 3.6))
    weight, utilization, period = figure.subplots(1, 3, width_ratios=(3, 2, 2))
    _plot(weight, result, lambda case: case.weight_kg, display_unit("weight", result.units).size)
    _plot(utilization, result, lambda case: case.utilization)
    _plot(period, result, lambda case: case.period_s)
    utilization.axhline(1, color=RED, linewidth=1.2)
    weight.set_title(label("Weight of one frame", "weight", result.units))
    utilization.set_title("Utilization")
    period.set_title("First period, s")
    return _with_legend(figure)


@chart
def _demands(result: StudyResult, names: list[str]) -> Figure:
    rows = -(-len(names) // 3)
    figure = Figure((WIDE, 0.4 + 2.6 * rows))
    for place, name in enumerate(names, 1):
        axes, measure = (
            figure.add_subplot(rows, 3, place),
            next(each for each in _MEASURES if name.endswith(each.field)),
        )
        _plot(axes, result, _demand(name), display_unit(measure.kind, result.units).size)
        level = name.removesuffix(f"_{measure.field}")
        axes.set_title(label(f"{level}: {measure.title.lower()}", measure.kind, result.units))
    return _with_legend(figure)


def _demand(name: str) -> Callable[[StudyCase], float | None]:
    return lambda case: case.demands.get(name)


def study_page(result: StudyResult) -> str:
    names = list(dict.fromkeys(name for case in result.cases for name in case.demands))
    charts = {"overview": _overview(result), "demands": _demands(result, names)} if names else {}
    return render("study.html", result.units, result=result, charts=charts)
