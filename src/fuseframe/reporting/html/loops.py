"""Hysteresis loops: of the fuses in a response history, and of a cyclic analysis."""

import math
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from fuseframe.engines.response import History
from fuseframe.model.frame import FrameModel
from fuseframe.problem.measures import STROKE, Measure
from fuseframe.reporting.html.plotting import BLUE, ORANGE, STYLE, WIDE, chart, label, write_plot
from fuseframe.results.analyses import CyclicResult
from fuseframe.units import UnitSystem, display_unit


@chart
def loops_chart(model: FrameModel, history: History, fuse_name: str, measure: Measure, units: UnitSystem) -> Figure:
    """The hysteresis loops of the fuse that deforms most in each storey."""
    rotations, shears = model.fuse_loops(history.spring_deformation, history.spring_force)
    rotations = rotations / display_unit(measure.kind, units).size
    columns = min(len(model.floors), 3 if len(model.floors) <= 9 else 5)
    rows = math.ceil(len(model.floors) / columns)
    figure = Figure((WIDE, 0.5 + 2.0 * max(rows, 1.5)))
    grid = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
    for storey, (axes, rotation, shear) in enumerate(zip(grid, rotations.T, shears.T, strict=False), 1):
        axes.plot(rotation, shear / display_unit("force", units).size, color=BLUE, linewidth=0.7)
        axes.set_title(f"{fuse_name.capitalize()} {storey}")
    for axes in grid[len(model.floors) :]:
        axes.set_visible(False)
    figure.supxlabel(label(measure.title, measure.kind, units), fontsize="medium")
    figure.supylabel(label("Force" if measure == STROKE else "Shear", "force", units), fontsize="medium")
    return figure


def write_cyclic_plot(path: Path, result: CyclicResult, fuse_name: str) -> None:
    """Draw a row for each storey, from the top: its shear against its drift, and its fuse's loops."""
    storeys, size = len(result.storey_drift), display_unit("force", result.units).size
    measure, deformations = result.fuse_deformation
    unit = display_unit(measure.kind, result.units).size
    with matplotlib.rc_context(STYLE):
        figure = Figure((WIDE, 0.6 + 2.6 * storeys))
        grid = figure.subplots(storeys, 2, sharex="col", squeeze=False)
        for storey, (whole, fuse) in enumerate(grid[::-1]):
            drift, shear = np.array(result.storey_drift[storey]), np.array(result.storey_shear_n[storey])
            whole.plot(100 * drift, shear / size, color=BLUE, linewidth=0.9)
            whole.set(title=f"Storey {storey + 1}", ylabel=label("Shear", "force", result.units))
            force = np.array(result.fuse_force_n[storey])
            fuse.plot(np.divide(deformations[storey], unit), force / size, color=ORANGE, linewidth=0.9)
            fuse.set_title(f"{fuse_name.capitalize()} {storey + 1}")
        grid[-1, 0].set_xlabel("Storey drift, %")
        grid[-1, 1].set_xlabel(label(measure.title, measure.kind, result.units))
        write_plot(path, figure)
