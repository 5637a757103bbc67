"""The keys of [frame] that the moment frames share."""

from typing import Annotated

from pydantic import Field

from fuseframe.problem.fields import Number
from fuseframe.systems.inputs import FrameInputs

Overstrength = Annotated[Number, Field(ge=1, le=1.375)]  # 1.1*gamma_ov, as INNOSEIS Eq 4.1, 5.42 and 6.1 ask


class MomentInputs(FrameInputs):
    steel: Overstrength = 1.0
