"""The [records] table."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from fuseframe.errors import suggestion
from fuseframe.hazard.formats.given import LARGEST_SCALE, LAYOUTS, parse_step, parse_units
from fuseframe.problem.fields import Count, Flag, NonNegative, Number, Period, Table, as_list, one_of
from fuseframe.problem.toml_text import as_path

_Path = Annotated[str, AfterValidator(as_path)]


class RecordGroup(Table):
    """An entry of records.files: paths, and what their files do not say themselves."""

    path: Annotated[tuple[_Path, ...], BeforeValidator(as_list), Field(min_length=1)]
    units: Annotated[str, PlainValidator(parse_units)] | None = None
    dt: Annotated[float, PlainValidator(lambda value: parse_step(value))] | None = None
    layout: Annotated[str, one_of(LAYOUTS)] | None = None
    scale: Annotated[Number, Field(le=LARGEST_SCALE)] | None = None
    station: str | None = None
    index: _Path | None = None
    peer_scale: Flag = False

    @model_validator(mode="before")
    @classmethod
    def _from_a_path(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"path": value}
        if not isinstance(value, dict):
            raise ValueError('must be a path in quotes, or a table such as { path = "*.txt", units = "g" }.')
        for key in sorted(value.keys() - cls.model_fields.keys()):
            raise ValueError(
                f".{key} is not a known key. {suggestion('path' if 'file' in key else key, cls.model_fields)}"
            )
        return value


class Records(Table):
    """The [records] table: where the ground motions come from, and how many each set has."""

    files: Annotated[tuple[RecordGroup, ...], BeforeValidator(as_list), Field(min_length=1)] | None = None
    search: Annotated[Count, Field(le=500)] | None = None
    check: Annotated[NonNegative, Field(le=500)] | None = None
    scale: Annotated[Number, Field(le=100)] | None = None
    period: Period | None = None
    seed: NonNegative = 0
    same_as: str | None = None

    @model_validator(mode="after")
    def _same_as_stands_alone(self) -> Self:
        if self.same_as is not None and (others := sorted(self.model_fields_set - {"same_as"})):
            raise ValueError(f".same_as takes the records whole. Take out {', '.join(others)}, or set it in that file.")
        return self

    @model_validator(mode="after")
    def _scale_stands_alone(self) -> Self:
        if self.scale is not None and self.files is None:
            raise ValueError(".scale needs files to scale. Add files = [...], or take scale out.")
        if self.scale is not None and (self.search is not None or self.check):
            raise ValueError(".scale takes every file, with no selection. Take out search and check, or scale.")
        return self
