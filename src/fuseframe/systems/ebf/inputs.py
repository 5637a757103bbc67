"""The [frame] table of an EBF."""

from typing import Annotated, Any, Self

from pydantic import Field, PlainValidator, model_validator

from fuseframe.codes.aisc341 import LINK_OVERSTRENGTH
from fuseframe.problem.fields import Count, Flag, Number, Rotation, StoreyLengths, Table, one_of, per_storey, quantity
from fuseframe.sections.steel import RECTANGULAR_HSS_GRADES, SHAPE_GRADES

_BAY = quantity("length", within=("2 m", "30 m"))
_WIDTH = quantity("length", allow_zero=True, within=("0 m", "30 m"))


def _one_bay(value: Any) -> tuple[float, ...]:
    bays = value if isinstance(value, list) else [value]
    if len(bays) != 1:
        raise ValueError('must hold one bay, as in ["30 ft"]. Count each braced bay in building.frames.')
    return (_BAY(bays[0]),)


class EbfInputs(Table):
    system: str
    layout: Annotated[str, one_of(["chevron"])] = "chevron"
    bays: Annotated[tuple[float, ...], PlainValidator(_one_bay)] = Field(examples=['["30 ft"]'])
    base: Annotated[str, one_of(["pinned", "fixed"])] = "pinned"
    link_length: StoreyLengths = Field(examples=['"48 in"'])
    tributary_width: Annotated[tuple[float, ...], per_storey(_WIDTH)] = Field(examples=['"15 ft"'])
    adjacent_bay: Annotated[float | None, PlainValidator(_WIDTH)] = None
    wall_load: Annotated[tuple[float, ...] | None, per_storey(quantity("line load", allow_zero=True))] = None
    steel: Annotated[str, one_of(SHAPE_GRADES)] = "A992"
    hss_steel: Annotated[str, one_of(RECTANGULAR_HSS_GRADES)] = "A500-C"
    column_lift: Count = 2
    beam_group: Count = 1
    brace_group: Count = 1
    beam_unbraced_length: StoreyLengths | None = None
    brace_unbraced_length: StoreyLengths | None = None
    column_unbraced_length: StoreyLengths | None = None
    hardening: Annotated[Number, Field(ge=1.01, le=2)] = LINK_OVERSTRENGTH
    failure_rotation: Rotation = 0.17
    base_rotation: Rotation = 0.02
    column_reduction_2010: Flag = False

    @model_validator(mode="after")
    def _link_fits(self) -> Self:
        if (share := max(self.link_length) / self.span) > 0.5:
            raise ValueError(
                f".link_length is {share:.2f} times the bay, and can be half of it at most. "
                "Check both units; a shear link is usually 0.1 to 0.2 of its bay."
            )
        return self

    @property
    def span(self) -> float:
        return self.bays[0]
