"""The demands that targets limit. A system's fuses answer either to rotation or to stroke."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from fuseframe.units import Array

if TYPE_CHECKING:  # `status` must load quickly
    from fuseframe.model.frame import FrameModel
    from fuseframe.problem.schema import Level


class Measure(NamedTuple):
    """A kind of demand, with its names in problems, results and reports."""

    key: str  # of a target
    field: str  # of a result
    kind: str  # see units.display_unit
    title: str


DRIFT = Measure("drift", "drift", "drift", "Peak drift")
ROTATION = Measure("rotation", "rotation", "rotation", "Plastic rotation")
STROKE = Measure("stroke", "stroke_m", "stroke", "Stroke")
RESIDUAL_DRIFT = Measure("residual_drift", "residual_drift", "drift", "Residual drift")


def measures(of_fuses: Measure) -> tuple[Measure, Measure, Measure]:
    """The three demands of a system whose fuses have this measure."""
    return DRIFT, of_fuses, RESIDUAL_DRIFT


def fuse_limits(level: "Level", model: "FrameModel") -> Array:
    """Each storey's limit on fuse deformation at a hazard level, or infinity.

    It comes from any stroke target and, up to the site spectrum, from the fuses' own limit.
    """
    own = model.design_limits if level.scale <= 1 else np.full(len(model.floors), np.inf)
    return np.minimum(own, level.stroke or np.inf)
