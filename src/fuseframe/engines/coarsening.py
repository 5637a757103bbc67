"""Map the results of a refined model back to the members and springs of the model that it refines."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from fuseframe.engines.response import History, Push, Response
from fuseframe.model.frame import FrameModel, Refinement
from fuseframe.units import Array

_States = TypeVar("_States", History, Push)


def coarse_response(model: FrameModel, fine: Refinement | None, response: Response) -> Response:
    """A refined model's response, on the members and springs of `model`.

    Each peak is the greatest among the pieces. A spring's force is their sum, as if they peaked together.
    """
    if fine is None:
        return response
    peaks, springs = response.peaks, len(model.springs)
    peaks = peaks._replace(
        spring_demand=_greatest(peaks.spring_demand, fine.springs, springs),
        travel=_greatest(peaks.travel, fine.springs, springs),
        damage=_greatest(peaks.damage, fine.springs, springs),
        spring_force=peaks.spring_force @ _force_shares(model, fine),
        members=_greatest(peaks.members, fine.members, len(model.members)),
    )
    return replace(response, peaks=peaks, history=response.history and coarse_states(model, fine, response.history))


def coarse_states(model: FrameModel, fine: Refinement | None, states: _States) -> _States:
    """A refined model's history or push, on the springs of `model`.

    A spring has the mean of its pieces' d/gauge, and the force that does the same work.
    """
    if fine is None:
        return states
    shares = _force_shares(model, fine)
    means = np.divide(1.0, shares * (shares > 0).sum(axis=0), out=np.zeros_like(shares), where=shares > 0)
    return states._replace(
        spring_deformation=states.spring_deformation @ means, spring_force=states.spring_force @ shares
    )


def _force_shares(model: FrameModel, fine: Refinement) -> Array:
    """The (fine springs, coarse springs) matrix that sums fine forces into coarse ones."""
    owners = np.eye(len(model.springs))[list(fine.springs)]
    return owners * fine.model.spring_gauges[:, None] / model.spring_gauges


def _greatest(values: Array, owners: Sequence[int], count: int) -> Array:
    """The greatest value among each owner's pieces, which lie along the second axis."""
    greatest = np.zeros((len(values), count, *values.shape[2:]))
    np.maximum.at(greatest.swapaxes(0, 1), list(owners), values.swapaxes(0, 1))
    return greatest
