"""The families of sections, each read or built when it is first asked for, and the search for one by name."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from fuseframe.sections import european, series
from fuseframe.sections.built_up import double_angle, double_channel, plated_i
from fuseframe.sections.devices import device_named
from fuseframe.sections.shapes import (
    Angle,
    BoxSection,
    Channel,
    DoubleAngle,
    DoubleChannel,
    Flat,
    ISection,
    RoundSection,
    Section,
    flat,
    shear_panel,
    welded_box,
    welded_i,
)
from fuseframe.sections.tables import lightest_first, rows_of
from fuseframe.units import FOOT, INCH, POUND


class _Origin(NamedTuple):
    length_unit: float
    mass_unit: float
    per_length: float
    gap: float  # between the pieces of a pair; assumed


# By the first word of a table's file name.
_ORIGINS = {"aisc": _Origin(INCH, POUND, FOOT, 3 / 8 * INCH), "is": _Origin(0.01, 1.0, 1.0, 0.010)}
_POWER_OF_LENGTH = {"area": 2, "Ix": 4, "Iy": 4, "J": 4, "Zx": 3, "Zy": 3, "Sx": 3, "Sy": 3, "Cw": 6}


def _rows(table: str) -> Iterator[tuple[dict[str, Any], dict[str, float]]]:
    """For each shape, the arguments that all sections take, and its whole row in metres."""
    unit, mass_unit, per_length, _ = _ORIGINS[table.partition("-")[0]]
    for text in rows_of(table):
        name, weight = text.pop("name"), float(text.pop("weight"))
        row = {column: float(value) * unit ** _POWER_OF_LENGTH.get(column, 1) for column, value in text.items()}
        common = {
            "name": name,
            "mass_per_length": weight * mass_unit / per_length,
            "area": row["area"],
            "inertia": row["Ix"],
            "plastic_modulus": row["Zx"],
            "elastic_modulus": row["Sx"],
            "weak_inertia": row["Iy"],
            "weak_plastic_modulus": row["Zy"],
            "weak_elastic_modulus": row["Sy"],
            "torsion_constant": row["J"],
        }
        yield common, row


def _i_shapes(table: str) -> tuple[ISection, ...]:
    return tuple(
        ISection(
            **common,
            depth=row["d"],
            flange_width=row["bf"],
            flange_thickness=row["tf"],
            web_thickness=row["tw"],
            web_height=row["d"] - 2 * row["k"],
            warping_constant=row["Cw"],
            effective_radius=row["rts"],
            rolled=True,
        )
        for common, row in _rows(table)
    )


def _channels(table: str) -> Iterator[Channel]:
    for common, row in _rows(table):
        yield Channel(
            **common,
            depth=row["d"],
            flange_width=row["bf"],
            flange_thickness=row["tf"],
            web_thickness=row["tw"],
            web_height=row["d"] - 2 * row["k"],
            centroid=row["x"],
            warping_constant=row["Cw"],
        )


def _angles(table: str) -> Iterator[Angle]:
    for common, row in _rows(table):
        yield Angle(**common, depth=row["b"], leg=row["b"], thickness=row["t"], centroid=row["x"])


def _metres(sizes: Iterable[float]) -> list[float]:
    return [size / 1e3 for size in sizes]


@cache
def w_shapes() -> tuple[ISection, ...]:
    """The W shapes of the AISC Manual.

    Returns:
        Every W shape in the catalogue, with its properties in m and kg. Each is a `Section`, named as in "W14X68".
    """
    return _i_shapes("aisc-w.csv")


@cache
def hss_shapes() -> tuple[Section, ...]:
    """The rectangular and round HSS of the AISC Manual."""
    rectangular = [
        BoxSection(
            **common,
            depth=row["Ht"],
            width=row["B"],
            wall=row["tdes"],
            flange_thickness=row["tdes"],
            flange_flat=row["B"] - 3 * row["tdes"],
            web_flat=row["Ht"] - 3 * row["tdes"],
        )
        for common, row in _rows("aisc-hss-rectangular.csv")
    ]
    circular = [
        RoundSection(**common, depth=row["OD"], wall=row["tdes"]) for common, row in _rows("aisc-hss-round.csv")
    ]
    return (*rectangular, *circular)


@cache
def double_channels() -> tuple[DoubleChannel, ...]:
    """Every AISC C and MC in pairs, such as 2C10X15.3."""
    return lightest_first(double_channel(piece, _ORIGINS["aisc"].gap) for piece in _channels("aisc-channels.csv"))


@cache
def double_angles() -> tuple[DoubleAngle, ...]:
    """Every AISC equal angle in pairs, such as 2L5X5X1/2."""
    return lightest_first(double_angle(piece, _ORIGINS["aisc"].gap) for piece in _angles("aisc-angles.csv"))


@cache
def flats() -> tuple[Flat, ...]:
    """Flat bars no wider than 2.5 times their thickness, such as FL50X20."""
    return lightest_first(flat(*_metres(sizes)) for sizes in series.FLAT_SIZES)


@cache
def _indian_rolled_beams() -> Mapping[str, ISection]:
    return {section.name: section for section in _i_shapes("is-beams.csv")}


@cache
def indian_beams() -> tuple[ISection, ...]:
    """The ISMB and ISWB of IS 808, and a series with flange plates, such as ISMB600+320X10."""
    rolled = _indian_rolled_beams()
    plated = [
        plated_i(rolled[core], *_metres((width, thickness)))
        for core, width, thicknesses in series.FLANGE_PLATES
        for thickness in thicknesses
    ]
    return lightest_first([*rolled.values(), *plated])


@cache
def indian_angles() -> tuple[Angle, ...]:
    """The equal angles of IS 808, such as ISA75X75X10."""
    return lightest_first(_angles("is-angles.csv"))


@cache
def indian_double_angles() -> tuple[DoubleAngle, ...]:
    """The equal angles of IS 808 in pairs, such as 2ISA75X75X10."""
    return tuple(double_angle(piece, _ORIGINS["is"].gap) for piece in indian_angles())


@cache
def indian_double_channels() -> tuple[DoubleChannel, ...]:
    """The ISMC of IS 808 in pairs."""
    return lightest_first(double_channel(piece, _ORIGINS["is"].gap) for piece in _channels("is-channels.csv"))


@cache
def welded_i_shapes() -> tuple[ISection, ...]:
    """Welded I sections, highly ductile at Fy = 345 MPa under light axial force, or with thicker webs under any."""
    return lightest_first(welded_i(*_metres(sizes)) for sizes in series.welded_i_sizes())


@cache
def welded_box_shapes() -> tuple[BoxSection, ...]:
    """Welded boxes that are highly ductile at Fy = 345 MPa."""
    return lightest_first(welded_box(*_metres(sizes)) for sizes in series.welded_box_sizes())


@cache
def link_box_shapes() -> tuple[BoxSection, ...]:
    """Welded boxes for links, with thin webs and thick flanges."""
    return lightest_first(welded_box(*_metres(sizes)) for sizes in series.link_box_sizes())


@cache
def catalogue() -> Mapping[str, Section]:
    """Every W and HSS, by its name in the AISC Manual."""
    return {section.name: section for section in (*w_shapes(), *hss_shapes())}


# By the letters that a name starts with.
_TABULATED: dict[str, Callable[[], Iterable[Section]]] = {
    "W": w_shapes,
    "HSS": hss_shapes,
    "2C": double_channels,
    "2MC": double_channels,
    "2L": double_angles,
    "ISMB": indian_beams,
    "ISWB": indian_beams,
    "ISA": indian_angles,
    "2ISA": indian_double_angles,
    "2ISMC": indian_double_channels,
    "IPE": european.ipe_shapes,
    "HEA": european.hea_shapes,
    "HEB": european.heb_shapes,
    "HEM": european.hem_shapes,
    "2UPN": european.double_upn_shapes,
    "SHS": european.shs_shapes,
    "RHS": european.rhs_shapes,
    "CHS": european.chs_shapes,
}
_SERIES_LAST = re.compile(r"^HE([0-9]+)([ABM])$")
# Six digits at most, which is all that a section's own name keeps.
_SIZE = r"[0-9]{1,4}(?:\.[0-9]{1,2})?"
_SIZED_NAME = re.compile(rf"(H|BOX|FL|AL|.+\+)({_SIZE}(?:X{_SIZE})+)")
_SMALLEST_SIZE, _LARGEST_SIZE, _THICKEST_PLATE = 0.0005, 3.0, 0.2


def _from_sizes(prefix: str, sizes: list[float]) -> Section | None:
    """The section that a name's prefix and sizes in m describe, or None unless such plates could be put together."""
    if min(sizes) < _SMALLEST_SIZE or max(sizes) > _LARGEST_SIZE or sizes[-1] > _THICKEST_PLATE:
        return None
    match prefix, sizes:
        case "H", [depth, width, web, flange] if 2 * flange < depth and web < min(width, _THICKEST_PLATE):
            return welded_i(depth, width, web, flange)
        case "BOX", [depth, width, wall] if 2 * wall < min(depth, width):
            return welded_box(depth, width, wall)
        case "BOX", [depth, width, web, flange] if 2 * flange < depth and web < min(width / 2, _THICKEST_PLATE):
            return welded_box(depth, width, web, flange)
        case "FL", [width, thickness]:
            return flat(width, thickness)
        case "AL", [length, thickness] if thickness < length:
            return shear_panel(length, thickness)
        case _, [width, thickness] if thickness < width and (core := _indian_rolled_beams().get(prefix[:-1])):
            return plated_i(core, width, thickness)
    return None


def tabulated(name: str) -> Iterator[Section]:
    """The sections of each table that could hold a name, or a name that starts so."""
    for prefix, table in _TABULATED.items():
        if name.startswith(prefix) or prefix.startswith(name):
            yield from table()


@lru_cache(maxsize=4096)
def _find(name: str) -> Section | None:
    if sized := _SIZED_NAME.fullmatch(name):
        return _from_sizes(sized[1], _metres(float(size) for size in sized[2].split("X")))
    return next((each for each in tabulated(name) if plain_name(each.name) == name), None) or device_named(name)


@lru_cache(maxsize=8192)
def plain_name(name: str) -> str:
    """A section's name in its standard spelling: "HE 300 B" is HEB300, and "chs 168,3 x 8.0" is CHS168.3X8."""
    plain = "".join(name.upper().split()).translate(str.maketrans("\N{MULTIPLICATION SIGN}*,", "XX."))
    plain = re.sub(r"(\.\d*?)0+(?!\d)", r"\1", re.sub(r"(?<=[A-WYZ])-|-(?=[A-Z])", "", plain))
    return _SERIES_LAST.sub(r"HE\2\1", re.sub(r"(?<=\d)\.(?!\d)", "", plain))


def find_section(name: str) -> Section | None:
    """The section of that name however it is spelt, or None. One made of plates is built from its name."""
    return _find(plain_name(name))


def is_in_family(section: Section, family: str) -> bool:
    """Whether a section is in a family such as "W", "W14", "HE" or "HEB". W14X68 is not in "W1"."""
    name, start = plain_name(section.name), plain_name(family)
    following = name[len(start) :][:1]
    is_whole = not following.isdigit() if start[-1:].isdigit() else not following.isalpha() or start == "HE"
    return bool(start) and name.startswith(start) and is_whole


def family(section: Section) -> str:
    """A section's name up to its first X, such as W14."""
    return section.name.partition("X")[0]
