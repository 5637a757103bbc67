"""What an engine returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.errors import FuseframeError
from fuseframe.model.frame import COLLAPSE_DRIFT, FrameModel
from fuseframe.units import Array

UNSTABLE = "The frame is unstable under gravity alone: P-delta outweighs its lateral stiffness."


class LostAnalysisError(FuseframeError):
    """An analysis gave no result, because its worker kept dying or hanging. That says nothing of the structure."""


class Outcome(IntEnum):
    """How a response history ended."""

    SOUND = 0
    FUSE_FAILED = 1
    COLLAPSED = 2
    NOT_CONVERGED = 3
    MEMBER_BUCKLED = 4  # only the detailed engine can find this

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


class MemberPeak(IntEnum):
    """The last axis of `Peaks.members`. Each includes gravity, and none is negative."""

    TENSION = 0
    COMPRESSION = 1
    MOMENT = 2
    SHEAR = 3
    INTERACTION = 4


class Peaks(NamedTuple):
    """The peak responses, with one row for each analysis. One stops where it fails, and keeps its peaks."""

    outcome: NDArray[np.int64]
    steps: NDArray[np.int64]  # `analyse` leaves out sub-steps, and `history` counts them
    drift: Array  # (analyses, storeys)
    residual_drift: Array  # a frame that fails never comes to rest, so there this is the peak drift
    spring_demand: Array  # (analyses, springs): |q|/gauge, or |d|/gauge for a stroke
    spring_force: Array
    members: Array  # (analyses, members, MemberPeak)
    travel: Array  # (analyses, springs): the sum of |dq|/gauge during the shaking
    damage: Array  # (analyses, springs): Miner's sum, and zero for a spring with no fatigue line
    acceleration: Array  # (analyses, floors): total, and zero unless the model tracks it

    @property
    def endings(self) -> NDArray[np.int64]:
        """The outcomes, counting a fuse whose fatigue life is spent as failed."""
        is_spent = (self.outcome == Outcome.SOUND) & (self.damage >= 1).any(axis=1)
        return np.where(is_spent, Outcome.FUSE_FAILED, self.outcome)

    @classmethod
    def blank(cls, model: FrameModel, count: int, outcome: Outcome = Outcome.NOT_CONVERGED) -> "Peaks":
        """Zeros for an engine to fill. Each analysis counts as failed until the engine says otherwise."""
        storeys, springs = (count, len(model.floors)), (count, len(model.springs))
        return cls(
            outcome=np.full(count, int(outcome), dtype=np.int64),
            steps=np.zeros(count, dtype=np.int64),
            drift=np.zeros(storeys),
            residual_drift=np.zeros(storeys),
            spring_demand=np.zeros(springs),
            spring_force=np.zeros(springs),
            members=np.zeros((count, len(model.members), len(MemberPeak))),
            travel=np.zeros(springs),
            damage=np.zeros(springs),
            acceleration=np.zeros(storeys),
        )

    @classmethod
    def fallen(cls, model: FrameModel, count: int) -> "Peaks":
        """The peaks of a frame that cannot stand under gravity."""
        peaks = cls.blank(model, count, Outcome.COLLAPSED)
        peaks.drift[:] = peaks.residual_drift[:] = COLLAPSE_DRIFT
        return peaks

    @classmethod
    def joined(cls, parts: Sequence["Peaks"]) -> "Peaks":
        return cls._make(np.concatenate(column) for column in zip(*parts, strict=True))

    def rows(self, index: slice | NDArray[np.int64]) -> "Peaks":
        return Peaks._make(column[index] for column in self)


class History(NamedTuple):
    """One analysis in full: a row for each step and sub-step, from the state at rest under gravity."""

    displacement: Array  # (steps, masses), relative to the ground
    velocity: Array
    spring_deformation: Array  # (steps, springs): d
    spring_force: Array


@dataclass(frozen=True)
class Response:
    """What one frame did under a batch of motions."""

    peaks: Peaks
    periods: Array  # of the sway modes, with P-delta; empty if the frame is unstable under gravity
    cpu_time: float
    notes: tuple[str, ...] = ()
    history: History | None = None

    @classmethod
    def joined(cls, parts: Sequence["Response"]) -> "Response":
        """One response from several of the same frame, in their order."""
        return cls(
            peaks=Peaks.joined([part.peaks for part in parts]),
            periods=max((part.periods for part in parts), key=len),
            cpu_time=sum(part.cpu_time for part in parts),
            notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        )


class Push(NamedTuple):
    """A static analysis: a row for the state under gravity, then one for each step up to any failure."""

    base_shear: Array  # the lateral load, without the P-delta forces
    drift: Array  # (steps, storeys), signed
    spring_deformation: Array
    spring_force: Array
    outcome: Outcome
