"""The [catalogue] table: the user's own sections, and limits on those that sizing may take."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from fuseframe.problem.fields import Table, as_list, as_written, one_of, quantity
from fuseframe.sections.catalogue import find_section, is_in_family, plain_name, tabulated
from fuseframe.sections.own import SHAPES, own_section, shape_of_series
from fuseframe.sections.shapes import Section, is_plate

_LONGEST_NAME = 40
_Size = Annotated[float | None, PlainValidator(quantity("length", within=("20 mm", "3 m")))]
_Plate = Annotated[float | None, PlainValidator(quantity("length", within=("1 mm", "200 mm")))]
_Names = Annotated[tuple[str, ...] | None, BeforeValidator(as_list), Field(min_length=1)]


def _name(value: Any) -> str:
    if not isinstance(value, str) or not 0 < len(value.strip()) <= _LONGEST_NAME or not value.isprintable():
        raise ValueError(f"must be text of 1 to {_LONGEST_NAME} characters, on one line.")
    return value.strip()


class OwnSection(Table):
    """A section that the user defines by its dimensions."""

    name: Annotated[str, PlainValidator(_name)] = Field(examples=['"UB457X191X67"'])
    shape: Annotated[str | None, one_of(SHAPES)] = None
    depth: _Size = None
    width: _Size = None
    web: _Plate = None
    flange: _Plate = None
    wall: _Plate = None
    radius: Annotated[float, PlainValidator(quantity("length", allow_zero=True, within=("0 mm", "60 mm")))] = 0.0

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        try:
            self.section()
        except ValueError as error:
            raise ValueError(f".name = {as_written(self.name)} {error}") from None
        return self

    def section(self) -> Section:
        shape = self.shape or shape_of_series(self.name)
        if shape is None:
            raise ValueError(f"does not tell its shape. Give shape, as one of: {', '.join(SHAPES)}.")
        sizes = {key: value for key, value in self if isinstance(value, float)}
        if missing := [key for key in SHAPES[shape] if key not in sizes]:
            raise ValueError(f"needs its {' and '.join(missing)}, as its shape is {shape}.")
        return own_section(self.name, shape, {key: sizes[key] for key in (*SHAPES[shape], "radius")})


class Limits(Table):
    """Limits on the sections that sizing and the search may choose."""

    families: _Names = None
    max_depth: _Size = None
    stock: _Names = None


class Catalogue(Limits):
    """The [catalogue] table: limits for every role and for single roles, and the user's own sections."""

    sections: tuple[OwnSection, ...] = ()
    by_role: dict[str, Limits] = Field(default_factory=dict)

    @cached_property
    def own(self) -> Mapping[str, Section]:
        """The user's own sections, by `plain_name`."""
        return {plain_name(each.name): each.section() for each in self.sections}

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        names = [plain_name(each.name) for each in self.sections]
        if len(self.own) < len(names):
            twice = next(name for name in self.own if names.count(name) > 1)
            raise ValueError(f'.sections has "{twice}" twice. Take one out.')
        places: dict[str, Limits] = {f".by_role.{role}": each for role, each in self.by_role.items()} | {"": self}
        for place, limits in places.items():
            if unknown := [name for name in limits.stock or () if self.find(name) is None]:
                raise ValueError(
                    f"{place}.stock holds {as_written(unknown)}, which no catalogue has. Correct each name, or give "
                    "its dimensions in catalogue.sections."
                )
            for family in limits.families or ():
                if not any(is_in_family(each, family) for each in (*self.own.values(), *tabulated(plain_name(family)))):
                    raise ValueError(
                        f'{place}.families holds "{family}", which no section starts with. Write "W14" or "HEB".'
                    )
        return self

    def find(self, name: str) -> Section | None:
        """The section of this name, if there is one. The user's own comes before one of ours."""
        return self.own.get(plain_name(name)) or find_section(name)

    def offered(self, role: str, usual: Iterable[Section]) -> list[Section]:
        """The sections that a role may take: the usual ones and the user's own of the same kinds, within the limits."""
        usual, own = list(usual), self.by_role.get(role, Limits())
        kinds = {type(section) for section in usual}
        sections = [section for section in usual if not self.own or plain_name(section.name) not in self.own]
        sections += [section for section in self.own.values() if type(section) in kinds]
        families, names, depth = own.families or self.families, own.stock or self.stock, own.max_depth or self.max_depth
        stock = set(map(self.find, names)) if names else None

        def is_offered(section: Section) -> bool:
            is_made = (
                is_plate(section) and plain_name(section.name) not in self.own
            )  # to order, so only its role limits it
            in_family = (
                not families or (is_made and not own.families) or any(is_in_family(section, f) for f in families)
            )
            in_stock = stock is None or (is_made and not own.stock) or section in stock
            return in_family and in_stock and (depth is None or section.depth <= depth * (1 + 1e-9))

        return list(filter(is_offered, sections)) if families or names or depth else sections
