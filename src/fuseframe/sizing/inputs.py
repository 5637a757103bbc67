"""The keys of [frame] that every system has."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator

from fuseframe.limits import MOST_BAYS
from fuseframe.problem.fields import (
    Count,
    Rotation,
    StoreyLengths,
    Table,
    as_list,
    as_written,
    one_of,
    per_storey,
    quantity,
)
from fuseframe.sections.steel import EUROPEAN_GRADES, SHAPE_GRADES
from fuseframe.sizing.shape_families import FAMILIES

_BAY = quantity("length", within=("2 m", "30 m"))
WIDTH = quantity("length", allow_zero=True, within=("0 m", "30 m"))
Grade = Annotated[str, one_of(EUROPEAN_GRADES)]
Family = Annotated[str, one_of(FAMILIES)]
BeamFamily = Annotated[str, one_of(["IPE", "HEA", "HEB", "HE", "I"])]


def length_within(least: str, most: str) -> PlainValidator:
    """The validator of a length between these two, each written with its unit."""
    return PlainValidator(quantity("length", within=(least, most)))


def _bays(value: Any) -> tuple[float, ...]:
    if not 1 <= len(as_list(value)) <= MOST_BAYS:
        raise ValueError(f'must hold from 1 to {MOST_BAYS} spans, as in ["30 ft", "24 ft"].')
    spans = []
    for span in as_list(value):
        try:
            spans.append(_BAY(span))
        except ValueError as error:
            raise ValueError(
                f"holds {as_written(span)}, which {error}" if len(as_list(value)) > 1 else str(error)
            ) from None
    return tuple(spans)


class FrameInputs(Table):
    """The keys of [frame] that every system has. A system's `table` is a subclass."""

    system: str
    bays: Annotated[tuple[float, ...], PlainValidator(_bays)] = Field(examples=['["30 ft"]'])
    base: Annotated[str, one_of(["pinned", "fixed"])] = "pinned"
    tributary_width: Annotated[tuple[float, ...], per_storey(WIDTH)] = Field(examples=['"15 ft"'])
    adjacent_bay: Annotated[float | None, PlainValidator(WIDTH)] = None
    wall_load: Annotated[tuple[float, ...] | None, per_storey(quantity("line load", allow_zero=True))] = None
    steel: Annotated[str, one_of(SHAPE_GRADES)] = "A992"
    column_lift: Count = 2
    column_unbraced_length: StoreyLengths | None = None
    base_rotation: Rotation = 0.02

    @property
    def overhangs(self) -> tuple[float, float]:
        """The lengths of floor beyond the frame that its first and last columns carry."""
        first, last = (self.bays[end] if self.adjacent_bay is None else self.adjacent_bay for end in (0, -1))
        return first / 2, last / 2
