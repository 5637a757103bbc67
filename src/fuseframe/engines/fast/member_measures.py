"""The formulas of `model.strength`, on vectors. `limits` is a member's row of `Matrices.limits`.

Each measure is convex in the member's forces, and the interaction rises with each measure. So the measures can be
bounded between two states, and the interaction by their bounds.
"""

from typing import Any

from numba import njit

from fuseframe.engines.fast import matrices as column
from fuseframe.engines.fast.lanes import exceeds, following, greatest, inlined, magnitude, maximum, minimum
from fuseframe.engines.response import MemberPeak
from fuseframe.model.strength import LARGEST_INTERACTION

Forces = tuple[Any, Any, Any]  # tension, and the sagging moments at the start and the end
# Tension, compression, moment and shear; then the moment without intended hinges, and its uniform equivalent.
Measures = tuple[Any, Any, Any, Any, Any, Any]
Reported = tuple[Any, Any, Any, Any, Any]  # in the order of MemberPeak

PEAKS = len(MemberPeak)


@njit(**inlined)
def measures_of(limits: Any, forces: Forces) -> Measures:
    """A member's measures under these forces."""
    axial, start, end = forces
    moment = counted = _largest_moment(limits, start, end)
    shear = (magnitude(end - start) + 4 * limits[column.SPAN_MOMENT]) * limits[column.PER_LENGTH]
    if not limits[column.START_COUNTS] * limits[column.END_COUNTS]:
        start, end = start * limits[column.START_COUNTS], end * limits[column.END_COUNTS]
        counted = _largest_moment(limits, start, end)
    uniform = counted if limits[column.IS_LOADED] else 0.5 * magnitude(start + end) + 0.1 * magnitude(start - end)
    return axial, 0.0 - axial, moment, shear, counted, uniform


@njit(**inlined)
def between(knots: Measures) -> Measures:
    """Upper bounds on the measures along the straight line from each lane's state to the next lane's."""
    return (
        maximum(knots[0], following(knots[0])),
        maximum(knots[1], following(knots[1])),
        maximum(knots[2], following(knots[2])),
        maximum(knots[3], following(knots[3])),
        maximum(knots[4], following(knots[4])),
        maximum(knots[5], following(knots[5])),
    )


@njit(**inlined)
def widened(limits: Any, measures: Measures, errors: Forces) -> Measures:
    """Upper bounds on the measures, for any forces within `errors` of those that gave them."""
    axial, start, end = errors
    moment, shear = maximum(start, end), (start + end) * limits[column.PER_LENGTH]
    tension, compression, largest, sheared, counted, uniform = measures
    return tension + axial, compression + axial, largest + moment, sheared + shear, counted + moment, uniform + moment


@njit(**inlined)
def reported(limits: Any, measures: Measures) -> Reported:
    """The values that `Peaks.members` holds, from a member's measures."""
    tension, compression, moment, shear, counted, uniform = measures
    ratio = maximum(tension * limits[column.PER_TENSION], compression * limits[column.PER_COMPRESSION])
    if limits[column.PER_MOMENT] > 0:
        reserve = maximum(1.0 - maximum(compression, 0.0) * limits[column.PER_EULER], 1e-12)
        bending = maximum(counted, uniform / reserve) * limits[column.PER_MOMENT]
        ratio = maximum(ratio + limits[column.OF_MOMENT] * bending, limits[column.OF_AXIAL] * ratio + bending)
    return tension, compression, moment, shear, minimum(LARGEST_INTERACTION, ratio)


@njit(**inlined)
def over_peaks(values: Reported, peaks: Reported) -> int:
    """A bit for each lane in which a value is over its peak. A state that is not a number fails by its drifts."""
    axial = maximum(values[0] - peaks[0], values[1] - peaks[1])
    bending = maximum(values[2] - peaks[2], values[3] - peaks[3])
    return int(exceeds(maximum(maximum(axial, bending), values[4] - peaks[4]), 0.0))


@njit(**inlined)
def raised(values: Reported, peaks: Reported) -> Reported:
    """The greater of each value and its peak."""
    return (
        maximum(values[0], peaks[0]),
        maximum(values[1], peaks[1]),
        maximum(values[2], peaks[2]),
        maximum(values[3], peaks[3]),
        maximum(values[4], peaks[4]),
    )


@njit(**inlined)
def greatest_of(values: Reported) -> Reported:
    """The greatest of each value among the lanes."""
    return greatest(values[0]), greatest(values[1]), greatest(values[2]), greatest(values[3]), greatest(values[4])


@njit(**inlined)
def _largest_moment(limits: Any, start: Any, end: Any) -> Any:
    largest = maximum(magnitude(start), magnitude(end))
    if not limits[column.IS_LOADED]:
        return largest
    slope = magnitude(end - start)
    reach = minimum(slope, 4 * limits[column.SPAN_MOMENT])
    bulge = reach * (slope + slope - reach) * limits[column.PER_SPAN_MOMENT]
    return maximum(largest, 0.5 * (start + end) + limits[column.SPAN_MOMENT] + bulge)
