"""The keys of [frame] that the moment frames share."""

from typing import Annotated

from pydantic import Field, PlainValidator

from fuseframe.problem.fields import Number, StoreyLengths, per_storey
from fuseframe.sizing.inputs import WIDTH, BeamFamily, Family, FrameInputs, Grade

Overstrength = Annotated[Number, Field(ge=1, le=1.375)]  # 1.1*gamma_ov, as INNOSEIS Eq 4.1, 5.42 and 6.1 ask


class MomentInputs(FrameInputs):
    steel: Grade = "S355"
    adjacent_bay: Annotated[float | None, PlainValidator(WIDTH)] = 0.0
    column_tributary_width: Annotated[tuple[float, ...] | None, per_storey(WIDTH)] = None
    beam_shapes: BeamFamily = "IPE"
    column_shapes: Family = "HE"
    beam_unbraced_length: StoreyLengths | None = None
    fuse_steel: Grade = "S235"
    fuse_overstrength: Overstrength = 1.0
