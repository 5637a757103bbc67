"""The package's own tables of sections."""

import csv
from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import TypeVar

from fuseframe.sections.shapes import Section

SectionT = TypeVar("SectionT", bound=Section)


def rows_of(table: str) -> Iterator[dict[str, str]]:
    """The rows of one of the CSV files in sections/data, by heading."""
    lines = (files("fuseframe.sections") / "data" / table).read_text(encoding="utf-8").splitlines()
    return csv.DictReader(line for line in lines if not line.startswith("#"))


def lightest_first(sections: Iterable[SectionT]) -> tuple[SectionT, ...]:
    """The sections in order of mass per length, and then of name."""
    return tuple(sorted(sections, key=lambda section: (round(section.mass_per_length, 6), section.name)))
