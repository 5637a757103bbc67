"""What the reader of a format takes, a Document, and what it returns, Channels."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from fuseframe.errors import InputError
from fuseframe.parsing.text import one_line
from fuseframe.units import Array

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[EeDd][-+]?\d+)?"
DOWNLOAD_AGAIN = "It is cut short or damaged: download it again."
_HEAD_LINES = 120
_LONGEST_LINE = 2_000
_FILLED_LINE = re.compile(r"\S[^\n]*")


class NotARecordError(InputError):
    """A file that is not an accelerogram. In a folder or an archive it is skipped, and `kind` says why."""

    kind = "in no known format"


class NotAccelerationError(NotARecordError):
    """A file that holds velocity, displacement or a spectrum."""

    kind = "not acceleration"


class Line(NamedTuple):
    """A line of a Document, with its offsets there."""

    text: str  # without its outer blanks, and cut if very long
    start: int
    end: int


@dataclass(frozen=True)
class Channel:
    """One series of accelerations, as its file has it. What the file does not state is None, or empty."""

    values: Array
    units: str | None
    time_step: float | None
    station: str = ""
    component: str = ""
    vertical: bool = False
    borehole: bool = False
    peak: float | None = None  # m/s2, by the header
    notes: tuple[str, ...] = ()  # each completes a sentence that starts with the record's name


def printable(text: str, longest: int = 400) -> str:
    """A user's text, cut and cleaned so that it can stand in one line of a message."""
    return one_line(text[:longest])


def to_float(text: str) -> float:
    """A number whose exponent may be Fortran's D."""
    return float(text.upper().replace("D", "E"))


@dataclass(frozen=True)
class Document:
    """The text of a record file. Positions in it are offsets, so that no file is ever split into all its lines."""

    place: str  # for messages
    text: str

    @cached_property
    def head(self) -> list[Line]:
        """The first lines that are not blank, which hold any header."""
        return list(islice(self.lines(), _HEAD_LINES))

    def lines(self, start: int = 0, end: int | None = None) -> Iterator[Line]:
        """The lines between two offsets that are not blank."""
        for match in _FILLED_LINE.finditer(self.text, start, len(self.text) if end is None else end):
            first, last = match.span()
            yield Line(self.text[first : min(last, first + _LONGEST_LINE)].rstrip(), first, last)

    def find(self, pattern: str, lines: list[Line]) -> tuple[Line, re.Match[str]] | None:
        """The first of these lines that holds a pattern in any letter case, with the match. None if none does."""
        return next(((line, match) for line in lines if (match := re.search(pattern, line.text, re.I))), None)

    def need(self, pattern: str, lines: list[Line], what: str) -> tuple[Line, re.Match[str]]:
        """As `find`, but with no match it raises an InputError that the header does not give `what`."""
        if found := self.find(pattern, lines):
            return found
        raise self.error(f"its header does not give {what}. {DOWNLOAD_AGAIN}")

    def at(self, line: Line) -> str:
        """A line's number, for a message: "line 12"."""
        return f"line {self.text.count(chr(10), 0, line.start) + 1}"

    def quote(self, line: Line) -> str:
        """A line's number and text, for a message."""
        return f'{self.at(line)} reads "{printable(" ".join(line.text.split()), 80)}"'

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def not_acceleration(self, line: Line, cure: str = "Use the record's acceleration file.") -> InputError:
        return NotAccelerationError(f"{self.place}: {self.quote(line)}, so it is not an acceleration history. {cure}")
