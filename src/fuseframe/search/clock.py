"""The deadline of a run."""

import math
import time
from dataclasses import dataclass

from fuseframe.runtime.interruption import raise_if_interrupted

TIMED_OUT = "timed out"  # why a search ended


class OutOfTimeError(Exception):
    """The deadline has passed."""


@dataclass
class Clock:
    deadline: float = math.inf  # on the wall clock, which goes on while a machine sleeps

    @property
    def left(self) -> float:
        return self.deadline - time.time()

    def watch(self) -> None:
        """Raise if the run must stop, for a signal or for the time."""
        raise_if_interrupted()
        if self.left <= 0:
            raise OutOfTimeError
