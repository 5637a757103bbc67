"""A problem: its validated tables, and where they came from."""

import re
import tomllib
from collections.abc import Mapping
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

NO_FILE = Path("the problem")  # stands in messages for the file of a problem that has none


class Problem(ProblemTables):
    """A building, its site and its targets, as validated tables in SI units. [frame] is left to its system."""

    path: Path  # its file, or NO_FILE
    folder: Path  # from which its relative paths start
    source: str  # its TOML, as it was written
    text: str  # TOML that holds all of it, with the tables of any spreadsheets
    warnings: tuple[str, ...]

    @property
    def has_file(self) -> bool:
        return self.path != NO_FILE

    @property
    def stem(self) -> str:
        """The name that its outputs take by default."""
        return self.path.stem if self.has_file else "problem"

    @property
    def title(self) -> str:
        return self.name or self.stem

    def tables(self) -> dict[str, Any]:
        """A fresh copy of the tables of `text`, without `format`."""
        return parse_toml(self.text, self.path)

    def with_tables(self, tables: Mapping[str, Any]) -> "Problem":
        """Another problem in this one's place: its messages name the same file, and its paths start there."""
        return parse_problem(problem_text(tables), self.path, folder=self.folder)

    @property
    def design_level(self) -> str:
        """The hazard level nearest the site spectrum."""
        return min(self.targets, key=lambda name: abs(self.targets[name].scale - 1))

    def error(self, message: str) -> InputError:
        """Bad input, in a message that names this problem's file."""
        return InputError(f"{self.path}: {message}")

    def path_of(self, written: str) -> Path:
        """A path that the problem gives, which starts from its folder."""
        return self.folder / Path(as_path(written)).expanduser()

    def require_spectrum(self, *periods: float) -> None:
        """Raise InputError unless the site's spectrum reaches these periods."""
        for period in periods:
            if not self.site.design_spectrum.covers(period):
                raise self.error(
                    f"site.spectrum does not reach {period:.2f} s, which this frame needs. Add rows to it."
                )


def load_problem(path: Path) -> Problem:
    """The problem in a file."""
    text, warnings = read_with_warnings(path)
    return parse_problem(text, path, warnings)


def read_document(text: str, path: Path, folder: Path) -> tuple[dict[str, Any], list[str]]:
    """A problem's tables, with those of the spreadsheets that it names; and the faults of those spreadsheets."""
    document = parse_toml(text, path)
    if "sections" in document and "building" not in document:
        raise InputError(f"{path}: is a design file. Give the problem file here; the design comes after it.")
    return document, with_tables(document, path, folder)


def storeys_of(document: dict[str, Any]) -> int | None:
    """The number of storeys in tables that are not yet validated, if it is sound."""
    building = document.get("building")
    storeys = building.get("storeys") if isinstance(building, dict) else None
    return storeys if type(storeys) is int and 0 < storeys <= MOST_STOREYS else None


@cache
def _tables_with(site: type) -> type[ProblemTables]:
    return create_model("Tables", __base__=ProblemTables, site=(site, ...))


def parse_problem(text: str, path: Path, warnings: tuple[str, ...] = (), folder: Path | None = None) -> Problem:
    """The problem in some TOML. Messages name `path`, and its own paths start from `folder`, by default that file's."""
    folder = folder or path.parent
    document, faults = read_document(text, path, folder)
    schema = _tables_with(site_table(document.get("site")))
    try:
        tables = validate(schema, document, path, storeys_of(document))
    except InputError as error:
        # What a faulty spreadsheet should have given is not missing too.
        lost = r"= None\b" + r"|: building\.(table|\w+ is missing)" * any("building.table:" in each for each in faults)
        faults += [line for line in str(error).split("\n") if not re.search(lost, line)]
    if faults:
        raise InputError("\n".join(faults))
    return Problem.model_construct(
        path=path, folder=folder, source=text, text=_standing_alone(text, document), warnings=warnings, **dict(tables)
    )


def _standing_alone(text: str, document: dict[str, Any]) -> str:
    """Plain TOML that holds all of the problem, for a run to keep: the text as it is, if it does."""
    with suppress(tomllib.TOMLDecodeError):
        if {key: value for key, value in tomllib.loads(text).items() if key != "format"} == document:
            return text
    return problem_text(document)
