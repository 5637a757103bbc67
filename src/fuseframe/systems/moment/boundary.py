"""The pull of a plate's tension field across the members around it, which two diagonals miss.

`tension` is the field's stress times the plate's thickness. Each function adds the pull to the diagonals' own forces.
"""

import math

import numpy as np

from fuseframe.basis.members import MemberDemands
from fuseframe.systems.moment.strips import ANGLE

_SIDEWAYS, _UPRIGHT = math.sin(ANGLE) ** 2, math.cos(ANGLE) ** 2
_BESIDE_PLATES = np.array([[1.0], [0.0], [1.0]])  # the middle piece is the coupling beam


def pulled_beam(demands: MemberDemands, tension: float, above: float, width: float, height: float) -> MemberDemands:
    """The forces in the beam's three pieces, each taken as fixed at both ends."""
    load = _BESIDE_PLATES * (tension - above) * _UPRIGHT
    return demands._replace(
        axial=demands.axial - _BESIDE_PLATES * (tension + above) * _SIDEWAYS * height / 2,
        start=demands.start - load * width**2 / 12,
        end=demands.end - load * width**2 / 12,
        span_moment=demands.span_moment + np.abs(load) * width**2 / 8,
        shear=demands.shear + np.abs(load) * width / 2,
    )


def _upright(demands: MemberDemands, tension: float, width: float, height: float) -> MemberDemands:
    thrust, shear = tension * _UPRIGHT * width / 2, tension * _SIDEWAYS * height / 2
    return demands._replace(axial=demands.axial - thrust, shear=demands.shear + shear)


def pulled_stanchion(demands: MemberDemands, tension: float, width: float, height: float) -> MemberDemands:
    """The forces in a stanchion, which is pinned at both ends."""
    bending = demands.span_moment + tension * _SIDEWAYS * height**2 / 8
    return _upright(demands, tension, width, height)._replace(span_moment=bending)


def pulled_column(demands: MemberDemands, tension: float, width: float, height: float) -> MemberDemands:
    """The forces in a column. The fixed-end moment is added to each end's own, whichever way that acts."""
    start, end = (own + np.copysign(tension * _SIDEWAYS * height**2 / 12, own) for own in (demands.start, demands.end))
    return _upright(demands, tension, width, height)._replace(start=start, end=end)
