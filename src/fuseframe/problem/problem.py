"""A problem: its validated tables, and where they came from."""

import re
import tomllib
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import create_model

from fuseframe.errors import InputError
from fuseframe.limits import MOST_STOREYS
from fuseframe.parsing.text import read_with_warnings
from fuseframe.problem.schema import ProblemTables
from fuseframe.problem.site import site_table
from fuseframe.problem.spreadsheets import with_tables
from fuseframe.problem.toml_text import as_path
from fuseframe.problem.validation import parse_toml, validate
from fuseframe.problem.writing import problem_text


class Problem(ProblemTables):
    path: Path
    text: str
    warnings: tuple[str, ...]

    @property
    def title(self) -> str:
        return self.name or self.path.stem

    @property
    def design_level(self) -> str:
        """The hazard level nearest the site spectrum."""
        return min(self.targets, key=lambda name: abs(self.targets[name].scale - 1))

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}")

    def path_of(self, written: str) -> Path:
        """Paths in a problem start from its file's folder."""
        return self.path.parent / Path(as_path(written)).expanduser()

    def require_spectrum(self, *periods: float) -> None:
        for period in periods:
            if not self.site.design_spectrum.covers(period):
                raise self.error(
                    f"site.spectrum does not reach {period:.2f} s, which this frame needs. Add rows to it."
                )


def load_problem(path: Path) -> Problem:
    text, warnings = read_with_warnings(path)
    return parse_problem(text, path, warnings)


def read_document(text: str, path: Path) -> tuple[dict[str, Any], list[str]]:
    """A problem's tables, with those of the spreadsheets that it names; and the faults of those spreadsheets."""
    document = parse_toml(text, path)
    if "sections" in document and "building" not in document:
        raise InputError(f"{path}: is a design file. Give the problem file here; the design comes after it.")
    return document, with_tables(document, path)


def storeys_of(document: dict[str, Any]) -> int | None:
    building = document.get("building")
    storeys = building.get("storeys") if isinstance(building, dict) else None
    return storeys if type(storeys) is int and 0 < storeys <= MOST_STOREYS else None


@cache
def _tables_with(site: type) -> type[ProblemTables]:
    return create_model("Tables", __base__=ProblemTables, site=(site, ...))


def parse_problem(text: str, path: Path, warnings: tuple[str, ...] = ()) -> Problem:
    document, faults = read_document(text, path)
    schema = _tables_with(site_table(document.get("site")))
    try:
        tables = validate(schema, document, path, storeys_of(document))
    except InputError as error:
        # What a faulty spreadsheet should have given is not missing too.
        lost = r"= None\b" + r"|: building\.(table|\w+ is missing)" * any("building.table:" in each for each in faults)
        faults += [line for line in str(error).split("\n") if not re.search(lost, line)]
    if faults:
        raise InputError("\n".join(faults))
    return Problem.model_construct(path=path, text=_standing_alone(text, document), warnings=warnings, **dict(tables))


def _standing_alone(text: str, document: dict[str, Any]) -> str:
    """The text as it is, if plain TOML that holds all of the problem. A run keeps it, and is compared by it."""
    with suppress(tomllib.TOMLDecodeError):
        if {key: value for key, value in tomllib.loads(text).items() if key != "format"} == document:
            return text
    return problem_text(document)
