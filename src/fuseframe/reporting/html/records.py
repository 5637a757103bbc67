"""Histories and spectra of ground motions."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fuseframe.hazard.formats.document import printable
from fuseframe.hazard.record import Record
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.reporting.html.plotting import GREY, INK, SERIES, STYLE, WIDE, write_plot
from fuseframe.units import GRAVITY

_COLOURS = (SERIES[2], SERIES[5], SERIES[3], SERIES[4], SERIES[7], SERIES[1], SERIES[6], SERIES[0])
_PERIODS = np.geomspace(0.02, 10, 80)


def write_records_plot(path: Path, records: Sequence[Record]) -> None:
    """Draw the spectra of all the records, over the histories of the first few, in the same colours."""
    shown = records[: len(_COLOURS)]
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        figure = Figure((WIDE, 4 + 1.15 * len(shown)))
        spectra, *histories = figure.subplots(1 + len(shown), height_ratios=[4] + [1] * len(shown))
        _draw_spectra(spectra, records)
        for axes, record, colour in zip(histories, shown, _COLOURS, strict=False):
            times = record.time_step * np.arange(len(record.acceleration))
            axes.plot(times, record.acceleration / GRAVITY, color=colour, linewidth=0.6)
            title = printable(record.name, 90) + " (vertical)" * record.vertical
            axes.set(title=title, ylabel="g", xlim=(0, times[-1]))
        more = f" (the first {len(shown)} of {len(records)} channels)" * (len(records) > len(shown))
        histories[-1].set_xlabel(f"Time, s{more}")
        write_plot(path, figure)


def _draw_spectra(axes: Axes, records: Sequence[Record]) -> None:
    spectra = np.array([response_spectrum(each.acceleration, each.time_step, _PERIODS) for each in records])
    axes.plot(_PERIODS, spectra[len(_COLOURS) :].T, color=GREY, linewidth=0.5)
    for record, spectrum, colour in zip(records, spectra, _COLOURS, strict=False):
        axes.plot(_PERIODS, spectrum, color=colour, linewidth=1.1, linestyle=":" if record.vertical else "-")
    horizontal = spectra[[not each.vertical for each in records]]
    if len(horizontal) > 1:
        axes.plot(_PERIODS, horizontal.mean(axis=0), color=INK, linewidth=2, label="Mean of the horizontal channels")
        axes.legend()
    axes.set(title="Response spectra, 5 % damping", xlabel="Period, s", ylabel="Sa, g", xscale="log")
    axes.set(xlim=(_PERIODS[0], _PERIODS[-1]), ylim=(0, None))
    axes.set_xticks(ticks := [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10], [f"{tick:g}" for tick in ticks])
