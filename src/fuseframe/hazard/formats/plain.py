"""Plain text and CSV: one column, time and one or more channels, or values wrapped over rows."""

import re
import unicodedata
from dataclasses import dataclass, replace
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from fuseframe.errors import InputError
from fuseframe.hazard.formats import columns
from fuseframe.hazard.formats.document import NUMBER, Channel, Document, Line, NotAccelerationError
from fuseframe.hazard.formats.given import Given
from fuseframe.hazard.formats.headings import (
    COUNTER,
    MOTION,
    OTHER,
    TIME,
    Heading,
    has_delimiters,
    lone_heading,
    read_headings,
)
from fuseframe.hazard.formats.samples import STEP_TOLERANCE, Tidy, even_step, read_rows, require_within_limit
from fuseframe.hazard.formats.titles import read_titles, require_plain_titles, unknown_format
from fuseframe.hazard.formats.words import is_vertical, says_vertical
from fuseframe.units import Array

NAME = "text"
_BLANKS = dict.fromkeys(map(ord, ";|\"'\t"), " ")
_NUMERIC = re.compile(r"(?:[-+\d.,;|\"'\s\u2212\u2013]|(?<=[\d.])[ed](?=[-+\d\u2212])|nan|inf(?:inity)?|#N/A)+", re.I)
_DATE = re.compile(r"\W*\d{1,4}([-.])\d\d?\1\d{1,4}\W*")
_NAMED_OTHER = re.compile(r"\.[vd]t2$|(?:^|[-_. ])(?:vel|velocity|dis|disp|displacement)(?:\.\w+)?$", re.I)
_WIDEST_WRAP = 20


@dataclass(frozen=True)
class _Table:
    """The rows of numbers in a plain file, from the offset `start`."""

    document: Document
    start: int
    values: Array
    widths: NDArray[np.intp]  # of the rows that are not blank
    offsets: NDArray[np.intp]  # their lines, from the first

    @property
    def width(self) -> int:
        return int(self.widths[0])

    @property
    def full_rows(self) -> Array:
        return self.values[: len(self.values) // self.width * self.width].reshape(-1, self.width)

    def error(self, row: int, message: str) -> InputError:
        line = self.document.text.count("\n", 0, self.start) + 1 + self.offsets[row]
        return self.document.error(f"line {line}: {message}")

    def require_width(self, rows: int) -> None:
        for row in np.flatnonzero(self.widths[:rows] != self.width)[:1]:
            raise self.error(
                row,
                f"the row holds {self.widths[row]} values, but the first holds {self.width}. "
                "Fill any empty cell, and take out any row that is not samples.",
            )


def read(document: Document, name: str, given: Given) -> list[Channel]:
    """The channels of a plain file. Its name can show that it is vertical, or not acceleration."""
    document = replace(document, text=unicodedata.normalize("NFKC", document.text))  # as of full-width digits
    above, table = _split(document)
    headings, title_lines = _headings(table, above)
    is_one_series = _is_one_series(table, headings, given.layout)
    is_headed = not is_one_series and any(
        each.units or "acc" in each.text.lower() for each in headings if each.kind == MOTION
    )
    titles = read_titles(document, above if is_one_series else title_lines, has_headings=is_headed)
    if _NAMED_OTHER.search(name) and not document.find(r"\bacc", above):
        raise NotAccelerationError(
            f"{document.place}: is named as velocity or displacement. Use the acceleration file, or rename this one."
        )
    channels = [_series(table, above)] if is_one_series else _columns(table, headings, above)
    count, step = len(channels[0].values), channels[0].time_step
    require_within_limit(document, count)
    if titles.samples not in (None, count):
        raise document.error(f"its title gives {titles.samples} values, but it holds {count} values. Correct one.")
    if step and titles.time_step and abs(titles.time_step / step - 1) > STEP_TOLERANCE:
        raise document.error(f"its title gives dt = {titles.time_step:g} s, but its times {step:g} s. Correct one.")
    vertical = len(channels) == 1 and (titles.vertical or says_vertical(re.split(r"[-_. ]", PurePath(name).stem)[-1]))
    return [
        replace(
            channel,
            units=channel.units or titles.units,
            time_step=step or titles.time_step,
            station=titles.station,
            vertical=channel.vertical or vertical,
        )
        for channel in channels
    ]


def _is_numeric(line: Line) -> bool:
    text = line.text.rstrip("eEdD")
    return bool(_NUMERIC.fullmatch(text) and re.search(r"\d|nan|inf|#", text, re.I) and not _DATE.fullmatch(text))


def _split(document: Document) -> tuple[list[Line], _Table]:
    """The lines above the numbers, and the numbers."""
    lines = [line for line in document.head if re.search(r"\w", line.text) and not re.match(r'"?sep=', line.text)]
    numeric = [_is_numeric(line) for line in lines]
    first = numeric.index(True) if any(numeric) else len(lines)
    if 2 * sum(numeric) <= len(lines) - first:
        raise unknown_format(document, "its rows are not all numbers" if lines else "it is empty")
    above = lines[:first]
    require_plain_titles(document, above)
    start = document.text.rfind("\n", 0, lines[first].start) + 1
    values, widths = read_rows(document, start, _delimiter_converter(document, start))
    if len(values) < 2:
        raise unknown_format(document, "it holds no rows of numbers")
    table = _Table(document, start, values, widths[widths > 0], np.flatnonzero(widths))
    table.require_width(len(table.widths) - 1)
    if table.widths[-1] > table.width:
        table.require_width(len(table.widths))
    return above, table


def _delimiter_converter(document: Document, start: int) -> Tidy:
    """A function that drops a table's comments, and turns its delimiters into blanks.

    A comma is taken as a decimal mark, unless it is all that separates the columns.
    """
    comments = re.compile(r"^[ \t]*(?:#(?![A-Z/]+[!?0]*\b)|%).*", re.M)
    sample = comments.sub("", document.text[start : start + 2**18])
    quoted = re.compile(r'"([^",\n]*),([^",\n]*)"')
    has_quoted = bool(re.search(r'"[-+]?\d*,\d[^",\n]*"', sample)) and not re.search(r"[;\t]", sample)
    if re.search(r"[;|]|\d\t", sample) and "," in sample:
        if "." in sample:
            raise document.error("has both points and commas in its numbers. Save it with no thousands separator.")
        is_decimal = True
    else:
        is_decimal = not has_quoted and not re.search(rf"\.|,(?!\d)|,{NUMBER},", sample)
    marks = _BLANKS | {ord(","): "." if is_decimal else " "}

    def tidy(text: str) -> str:
        text = comments.sub("", text) if "#" in text or "%" in text else text
        return (quoted.sub(r"\1.\2", text) if has_quoted else text).translate(marks)

    return tidy


def _headings(table: _Table, above: list[Line]) -> tuple[list[Heading], list[Line]]:
    """The columns' headings and the title lines.

    A title may have as many words as there are columns, so headings count only if the numbers agree with them.
    """
    rows = table.full_rows
    headings, titles = read_headings(above, table.width)
    if not headings and table.width > 2 and columns.is_counter(rows[:, 0]):  # a counter with no heading
        headings, titles = read_headings(above, table.width - 1)
        headings = [Heading(kind=COUNTER), *headings] if headings else []
    if not headings or has_delimiters(above[-1]) or len(titles) == len(above) - 2:
        return headings, titles
    if columns.rises(rows[:, 0]):
        fits = headings[0].kind != MOTION or (table.width > 2 and any(each.vertical for each in headings[1:]))
    else:
        fits = not columns.runs_along(rows)
    return (headings, titles) if fits else ([], above)


def _is_one_series(table: _Table, headings: list[Heading], layout: str | None) -> bool:
    """Whether the table is one record wrapped over rows, and not columns. Raises InputError if it could be either."""
    rows = table.full_rows
    is_timed = table.width > 1 and columns.rises(rows[:, 0])
    if layout == "wrapped" and table.width > 1 and columns.is_axis(rows[:, 0]):
        raise table.error(0, 'the first column is time, but the layout is given as "wrapped". Take the layout out.')
    if layout or table.width == 1:
        return layout == "wrapped" or table.width == 1
    if is_timed and (headings or len(rows) > 4 or table.width == 2 or np.allclose(np.diff(rows[:, 0], 2), 0)):
        return False
    if headings and (any(each.kind == TIME for each in headings) or not columns.runs_along(rows)):
        return False
    is_ragged = table.widths[-1] < table.width
    could_be_columns = is_timed or table.width == 2 or (table.width == 3 and not is_ragged) or columns.runs_down(rows)
    if len(table.widths) > 1 and (could_be_columns or headings or table.width > _WIDEST_WRAP):
        raise table.error(
            0,
            f"rows of {table.width} values could be one record wrapped over rows, or {table.width} columns side by "
            'side. Say which, with --layout wrapped or --layout columns; in records.files or an index, with "layout".',
        )
    return True


def _series(table: _Table, above: list[Line]) -> Channel:
    values, heading = table.values, lone_heading(above)
    if heading.kind == OTHER:
        raise table.document.not_acceleration(above[-1])
    if columns.is_axis(values) or columns.is_axis(values[: table.width]):
        raise table.error(0, "the values only rise, as times do. Put time and acceleration in two columns.")
    rest = np.abs(values[2:]).max(initial=0)
    for whole in (value for value in values[:2] if value > 10 and value.is_integer() and rest):
        if whole > 20 * rest or (len(values) - whole in (1, 2) and whole != rest):
            raise unknown_format(table.document, f"it starts with {whole:g}, which looks like a count or a year")
    return Channel(values, heading.units, None, vertical=heading.vertical)


def _columns(table: _Table, headings: list[Heading], above: list[Line]) -> list[Channel]:
    table.require_width(len(table.widths))
    rows, is_labelled = table.full_rows, bool(headings)
    headings = _with_axes(rows, headings or [Heading()] * table.width)
    if is_labelled and (re.search("period|freq", headings[0].text, re.I) or all(e.kind != MOTION for e in headings)):
        raise table.document.not_acceleration(above[-1])
    steps = {_step(table, rows[:, place], each) for place, each in enumerate(headings) if each.kind == TIME}
    if len(steps) > 1:
        raise table.error(0, "its columns of time have different steps. Save each record in a file of its own.")
    step, kept, dropped = steps.pop() if steps else None, [], []
    for place, heading in enumerate(headings):
        follows = place and step and not heading.units and headings[place - 1].kind != TIME
        if heading.kind == OTHER or (follows and columns.is_integral(rows[:, place], rows[:, place - 1], step or 1)):
            dropped.append(str(place + 1))
        elif heading.kind == MOTION and columns.is_axis(rows[:, place]):
            raise table.error(0, f"column {place + 1} only rises, as time does. Keep one column of time, the first.")
        elif heading.kind == MOTION:
            kept.append((heading, rows[:, place].copy()))
    if not kept:
        raise table.error(0, "no column is acceleration. Put time and acceleration in two columns.")
    if above and not is_labelled and _may_head_a_vertical(above[-1], len(kept)):
        raise table.document.error(
            f"{table.document.quote(above[-1])}, which does not show which column is vertical. Give each column "
            "one heading, with commas between them."
        )
    notes = [f"has velocity or displacement in column {' and '.join(dropped)}, which is not read."] * bool(dropped)
    if len(kept) > 2 and not any(heading.vertical for heading, _ in kept):
        notes.append('is taken as horizontal, as no heading in its file says otherwise. Head a vertical column "UP".')
    return [
        Channel(values, each.units, step, "", each.text, each.vertical, notes=tuple(notes)) for each, values in kept
    ]


def _may_head_a_vertical(line: Line, channels: int) -> bool:
    is_row = channels > 1 or (has_delimiters(line) and re.match(r"\W*t(?:ime)?\b", line.text, re.I))
    return bool(is_row) and is_vertical(line.text)


def _with_axes(rows: Array, headings: list[Heading]) -> list[Heading]:
    """The headings, with any leading columns that count the rows or rise as time does marked as such."""
    headings = list(headings)
    for place, heading in enumerate(headings[: min(2, len(headings) - 1)]):
        if heading.kind == MOTION and not heading.units and columns.is_counter(rows[:, place]):
            headings[place] = Heading(kind=COUNTER)
        elif heading.kind == MOTION and not heading.units and columns.rises(rows[:, place]):
            headings[place] = Heading(kind=TIME, units="s")
        if headings[place].kind != COUNTER:
            break
    return headings


def _step(table: _Table, times: Array, heading: Heading) -> float:
    if len(times) < 2:
        raise table.error(0, "there is only one row. Check that the file is whole.")
    cure = "Correct the times, write them with more digits, or resample the record."
    step = even_step(times, lambda row, cause: table.error(row, f"{cause} {cure}"))
    return step / 1000 if heading.units == "ms" else step
