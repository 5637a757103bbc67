"""The style that all charts share, and their way into a page."""

import io
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fuseframe.parsing.text import write_bytes
from fuseframe.units import UnitSystem, display_unit

INK, BLUE, ORANGE, RED, GREY = "#1c2733", "#1f5fa8", "#d9730d", "#b3261e", "#b4bcc6"
SERIES = ("#6b7683", "#56a9d8", BLUE, "#2e8b6a", "#8a4fa3", ORANGE, "#a0522d", "#c2417f")
WIDE, HALF = 9.0, 4.5  # inches

STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "fuseframe",
    "text.parse_math": False,
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8ebef",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
}
Arguments = ParamSpec("Arguments")


def chart(draw: Callable[Arguments, Figure]) -> Callable[Arguments, Markup]:
    """Makes a function that draws a figure return it as inline SVG."""

    @wraps(draw)
    def as_svg(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Markup:
        text = io.StringIO()
        with matplotlib.rc_context(STYLE):
            metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
            draw(*arguments, **keywords).savefig(text, format="svg", metadata=metadata)
        return Markup(text.getvalue()[text.getvalue().index("<svg") :])

    return as_svg


def write_plot(path: Path, figure: Figure) -> None:
    """Save a figure, in the format that the file's name gives."""
    picture = io.BytesIO()
    figure.savefig(picture, format=path.suffix.lower()[1:], dpi=110)
    write_bytes(path, picture.getvalue())


def label(name: str, kind: str, units: UnitSystem) -> str:
    return f"{name}, {display_unit(kind, units).label}".removesuffix(", ")


def profile_grid(levels: int, storeys: int) -> tuple[Figure, Any]:
    """A figure with a row of axes for each hazard level, and a column for each demand."""
    figure = Figure((WIDE, 0.4 + levels * min(4.0, 1.9 + 0.12 * storeys)))
    grid = figure.subplots(levels, 3, sharey=True, squeeze=False)
    for row in grid:
        row[0].set_ylabel("Storey")
        row[0].yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return figure, grid


def finish_profile(axes: Any, level: str, title: str, kind: str, target: float | None, units: UnitSystem) -> None:
    if target:
        axes.axvline(target / display_unit(kind, units).size, color=RED, linewidth=1.4, label="Target")
    axes.set(title=f"{level}: {title.lower()}", xlabel=display_unit(kind, units).label, xlim=(0, None))


def shared_legend(figure: Figure) -> None:
    entries = {name: line for axes in figure.axes for line, name in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=min(len(entries), 5))
