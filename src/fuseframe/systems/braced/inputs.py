"""The keys of [frame] that the braced frames share."""

from typing import Self

from pydantic import model_validator

from fuseframe.problem.fields import Count, StoreyLengths
from fuseframe.sizing.inputs import BeamFamily, Family, FrameInputs, Grade


class BracedInputs(FrameInputs):
    steel: Grade = "S355"
    braced_bays: Count | None = None
    beam_shapes: BeamFamily = "I"
    column_shapes: Family = "HEB"
    brace_shapes: Family = "HEA"
    beam_unbraced_length: StoreyLengths | None = None

    @model_validator(mode="after")
    def _has_those_bays(self) -> Self:
        if (self.braced_bays or 0) > len(self.bays):
            raise ValueError(f".braced_bays = {self.braced_bays}, but bays lists {len(self.bays)}. Add spans to it.")
        return self

    @property
    def braced(self) -> range:
        """The numbers of the braced bays, which are the middle ones. By default all are braced."""
        count = self.braced_bays or len(self.bays)
        return range(first := (len(self.bays) - count) // 2, first + count)
