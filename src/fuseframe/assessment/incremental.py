"""Incremental dynamic analysis. The records are raised together, as in FEMA P-695, until each one fails the frame."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.registry import Engine
from fuseframe.engines.response import Outcome
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array

# Intensities are multiples of the motions as given.
STEP, HIGHEST = 0.25, 8.0
_HALVINGS = 4


@dataclass(frozen=True)
class Curves:
    """Each record's IDA curve. Intensities are multiples of the motions as given."""

    points: list[list[tuple[float, float]]]  # by record: the intensity and the peak storey drift of each sound analysis
    collapse: Array  # by record: midway between the last intensity that it withstood and the first that did not
    outcome: NDArray[np.int64]  # how it failed; sound if it stood at the highest intensity

    @property
    def median(self) -> float:
        """The intensity at which half of the records have failed."""
        return float(np.median(self.collapse))

    @property
    def lognormal(self) -> tuple[float, float]:
        """The median and the dispersion of the fitted fragility."""
        logs = np.log(self.collapse)
        return float(np.exp(logs.mean())), float(logs.std(ddof=1)) if len(logs) > 1 else 0.0


def trace_curves(
    engine: Engine, model: FrameModel, motions: Sequence[Motion], report: Callable[[int], None] = lambda _: None
) -> Curves:
    """The IDA curves, by steps up to each record's first failure and then by bisection.

    `report` is told how many records have failed so far.
    """
    held, failed = np.zeros(len(motions)), np.full(len(motions), np.inf)
    outcome, points = np.zeros(len(motions), dtype=np.int64), [[(0.0, 0.0)] for _ in motions]
    while len(open_records := np.flatnonzero((failed - held > STEP / 2**_HALVINGS) & (held < HIGHEST))):
        trials = np.minimum(held + STEP, (held + failed) / 2)[open_records]
        peaks = engine.analyse(
            model, [motions[int(i)].scaled(trial) for i, trial in zip(open_records, trials, strict=True)]
        ).peaks
        for record, trial, ending, drift in zip(open_records, trials.tolist(), peaks.endings, peaks.drift, strict=True):
            if ending == Outcome.SOUND:
                held[record] = trial
                points[record].append((trial, float(drift.max())))
            else:
                failed[record], outcome[record] = trial, ending
        report(int(np.isfinite(failed).sum()))
    return Curves(points, np.where(np.isfinite(failed), (held + failed) / 2, HIGHEST), outcome)
