"""Natural modes of the elastic frame, with P-delta."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.linear import LinearFrame, condense
from fuseframe.engines.response import UNSTABLE
from fuseframe.errors import FuseframeError
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array


class Modes(NamedTuple):
    """The natural modes of a frame: one for each mass."""

    frequencies: Array  # rad/s, rising
    shapes: Array  # (masses, modes), with unit modal mass
    participation: Array
    sway: NDArray[np.int64]  # the modes in which floors move as wholes, one for each storey; the rest stretch beams

    @property
    def periods(self) -> Array:
        """The periods of the sway modes, in s, from the longest."""
        return 2 * np.pi / self.frequencies[self.sway]

    @property
    def mass_shares(self) -> Array:
        """Each sway mode's effective mass, as a share of the total."""
        return self.participation[self.sway] ** 2 / (self.participation**2).sum()


def sway_modes(floor_shapes: Array, floor_masses: Array) -> NDArray[np.int64]:
    """The indices of the sway modes, from the (floors, modes) mean floor displacements of mass-normalised modes."""
    return np.sort((floor_masses @ floor_shapes**2).argsort()[-len(floor_masses) :])


def natural_modes(frame: LinearFrame) -> Modes | None:
    """The modes of a frame with P-delta, or None if gravity alone makes it unstable."""
    root_mass = np.sqrt(frame.masses)
    squares, vectors = np.linalg.eigh((frame.stiffness + frame.geometric_stiffness) / (root_mass[:, None] * root_mass))
    if not squares[0] > 0:
        return None
    shapes = vectors / root_mass[:, None]
    sway = sway_modes(frame.floor_mean @ shapes, frame.floors.floor_masses)
    return Modes(np.sqrt(squares), shapes, frame.masses @ shapes, sway)


def stable_frame(model: FrameModel) -> tuple[LinearFrame, Modes]:
    """The condensed frame and its modes. Raises FuseframeError if gravity alone makes it unstable."""
    frame = condense(model)
    modes = natural_modes(frame)
    if modes is None:
        raise FuseframeError(UNSTABLE)
    return frame, modes
