"""The AISC v16 W and HSS shapes, from the tables in `data`."""

import csv
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from fuseframe.sections.shapes import BoxSection, ISection, RoundSection, Section
from fuseframe.units import FOOT, INCH, POUND

_POWER_OF_INCH = {"area": 2, "Ix": 4, "Iy": 4, "J": 4, "Zx": 3, "Zy": 3, "Sx": 3, "Sy": 3, "Cw": 6}


def _rows(table: str) -> Iterator[tuple[dict[str, Any], dict[str, float]]]:
    """For each shape, the arguments that all sections take, and its whole row in metres."""
    lines = (files("fuseframe.sections") / "data" / table).read_text(encoding="utf-8").splitlines()
    for text in csv.DictReader(line for line in lines if not line.startswith("#")):
        name, weight = text.pop("name"), float(text.pop("weight"))
        row = {column: float(value) * INCH ** _POWER_OF_INCH.get(column, 1) for column, value in text.items()}
        common = {
            "name": name,
            "mass_per_length": weight * POUND / FOOT,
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


@cache
def w_shapes() -> tuple[ISection, ...]:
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
        for common, row in _rows("aisc-w.csv")
    )


@cache
def hss_shapes() -> tuple[Section, ...]:
    rectangular = [
        BoxSection(
            **common,
            depth=row["Ht"],
            width=row["B"],
            wall=row["tdes"],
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
def catalogue() -> Mapping[str, Section]:
    """Every shape, by its name in the AISC Manual."""
    return {section.name: section for section in (*w_shapes(), *hss_shapes())}


def find_section(name: str) -> Section | None:
    """The shape of that name, whatever its letter case and spacing."""
    return catalogue().get("".join(name.upper().replace("\N{MULTIPLICATION SIGN}", "X").split()))


def family(section: Section) -> str:
    """The name up to its first X, such as W14."""
    return section.name.partition("X")[0]
