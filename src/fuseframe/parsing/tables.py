"""Read a table as a spreadsheet saves it: CSV or xlsx, under any title rows, with units in its headings."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fuseframe import limits
from fuseframe.errors import InputError, suggestion
from fuseframe.parsing.numerals import decimal_mark, parse_number
from fuseframe.parsing.quantities import is_unit
from fuseframe.parsing.text import decode_text, read_bytes

_DELIMITERS = ";\t|,"
_DECIMALS_AND_BLANKS = re.compile(r"\s*(?:[-+]?\d+(?:,\d+)?\s+)+[-+]?\d+(?:,\d+)?\s*")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_UNIT_IN_HEADING = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|,\s*([^,]*))\s*", re.DOTALL)


class Row(NamedTuple):
    """A row of a table, as text."""

    number: int  # as the editor or the spreadsheet counts
    cells: tuple[str, ...]


class Column(NamedTuple):
    """A column of a table: its index, its heading and its unit."""

    place: int
    heading: str
    unit: str  # empty if the table gives none


@dataclass(frozen=True)
class Sheet:
    """A table of text cells, without its empty rows and its comments."""

    name: str  # for messages
    rows: Sequence[Row]
    mark: str | None  # the decimal mark, if it is known

    def error(self, row: Row | None, message: str) -> InputError:
        """An error that names the table, and the row if one is given."""
        return InputError(f"{self.name}: {f'row {row.number}: ' if row else ''}{message}")

    def number(self, row: Row, column: Column) -> float:
        """The number in a cell. Raises InputError if it holds none."""
        try:
            return parse_number(cell_of(row, column), self.mark)
        except ValueError as error:
            raise self.fault(row, column, str(error)) from None

    def fault(self, row: Row, column: Column, cause: str) -> InputError:
        """An error that quotes a cell. `cause` follows "which", as in "is not a number."."""
        cell = cell_of(row, column)
        return self.error(
            row, f'"{column.heading}" ' + (f'holds "{cell[:40]}", which {cause}' if cell else "is empty.")
        )

    def find(self, names: Mapping[str, Sequence[str]], needed: Sequence[str]) -> tuple[dict[str, Column], list[Row]]:
        """The columns by key, and the rows under their headings.

        `names` has the headings that stand for each key. The row of headings is the first that has all the `needed`
        keys.
        """
        keys = {_folded(name): key for key, own in names.items() for name in (key, *own)}
        for place, row in enumerate(self.rows):
            found = list(_columns(row, keys))
            if found and set(needed) <= {key for key, _ in found}:
                return self._with_units(self._distinct(row, found), row, self.rows[place + 1 :])
        wanted = " and ".join(f'"{name}"' for name in needed or list(names)[:1])
        raise self.error(None, f"no row has the heading{'s' * (len(needed) > 1)} {wanted}. Add a row of headings.")

    def _distinct(self, row: Row, found: list[tuple[str, Column]]) -> dict[str, Column]:
        columns: dict[str, Column] = {}
        for key, column in found:
            if (first := columns.setdefault(key, column)) is not column:
                raise self.error(row, f'"{first.heading}" and "{column.heading}" both stand for {key}. Keep one.')
        return columns

    def _with_units(
        self, columns: dict[str, Column], top: Row, rows: Sequence[Row]
    ) -> tuple[dict[str, Column], list[Row]]:
        """The columns and their rows of data, with a row of units applied and any repeated headings dropped.

        The first row gives units if it has no number where the next has one.
        """
        rows = [row for row in rows if row.cells != top.cells]
        for row in rows:
            if any(row.cells[len(top.cells) :]) and all(map(is_numeral, filter(None, row.cells[len(top.cells) :]))):
                raise self.error(
                    row,
                    "has more numbers than there are headings. With decimal commas, part the columns by semicolons.",
                )
        pairs = [(cell_of(rows[0], each), cell_of(rows[1], each)) for each in columns.values() if len(rows) > 1]
        is_words = not any(re.match(r"[-+.,]?\d", first) for first, _ in pairs)
        if is_words and any(first and is_numeral(second) for first, second in pairs):
            units = {key: each.unit or cell_of(rows[0], each).strip("()[]") for key, each in columns.items()}
            return {key: each._replace(unit=units[key]) for key, each in columns.items()}, rows[1:]
        return columns, rows


def cell_of(row: Row, column: Column) -> str:
    """A cell's text, which is empty past the end of its row."""
    return row.cells[column.place] if column.place < len(row.cells) else ""


def is_numeral(cell: str) -> bool:
    """Whether a cell is a bare number."""
    try:
        parse_number(cell, ".")
    except ValueError:
        return False
    return True


def _folded(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _columns(row: Row, keys: Mapping[str, str]) -> Iterator[tuple[str, Column]]:
    """The known columns of a row of headings, each with its key.

    A heading may be written "Weight", "Weight (kN)", "weight [kN]", "Weight, kN", "weight kN" or "weight_kN".
    """
    for index, heading in enumerate(row.cells):
        readings = [(heading, "")]
        if bracketed := _UNIT_IN_HEADING.fullmatch(heading):
            readings.insert(0, (bracketed[1], next(filter(None, bracketed.groups()[1:]), "").strip()))
        readings += [
            (heading[: gap.start()], heading[gap.end() :])
            for gap in reversed(list(re.finditer(r"[ _]+", heading[:80])))
        ]
        for name, unit in readings:
            if _folded(name) in keys and (not unit or bracketed or is_unit(unit)):
                yield keys[_folded(name)], Column(index, heading, unit)
                break


def read_sheet(path: Path, sheet: str | None = None) -> Sheet:
    """The table in a CSV or xlsx file. `sheet` names one sheet of a workbook."""
    return parse_sheet(read_bytes(path, limits.LARGEST_TEXT_FILE), str(path), sheet)


def parse_sheet(data: bytes, name: str, sheet: str | None = None) -> Sheet:
    """The table in the bytes of a CSV or xlsx file. `name` is for messages."""
    if data.startswith(_OLD_WORKBOOK):
        raise InputError(f"{name}: is an old or a locked Excel file. Save it as xlsx, with no password, or as CSV.")
    if data.startswith(b"PK\x03\x04"):
        rows, typed = _workbook_rows(data, name, sheet)
        return Sheet(name, rows, decimal_mark(typed))
    if sheet is not None:
        raise InputError(f'{name}: is not a workbook, so it has no sheet "{sheet}". Take sheet out.')
    text = decode_text(data, name)[0]
    if stated := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[stated.end() - 1 :]
    delimiter = stated[1] if stated else _delimiter(text)
    rows = _kept(name, _text_rows(name, text, delimiter))
    proven = decimal_mark(cell for row in rows for cell in row.cells)
    has_commas = any("," in cell and is_numeral(cell) for row in rows for cell in row.cells)
    return Sheet(name, rows, proven or (None if delimiter == ";" or has_commas else "."))


def _delimiter(text: str) -> str | None:
    """The first delimiter that divides most of the lines, or None if blanks divide them."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text.split("\n", 200)[:200] if line.strip() and line[0] != "#"]
    counts = {delimiter: sum(delimiter in line for line in lines) for delimiter in _DELIMITERS}
    for delimiter, count in counts.items():
        if 2 * count > max(counts.values()) and count >= max(min(2, len(lines)), len(lines) / 4):
            is_decimal = delimiter == "," and _DECIMALS_AND_BLANKS.fullmatch(lines[-1])
            return None if is_decimal else delimiter
    return None if lines and all(map(is_numeral, lines[-1].split())) else ","


def _text_rows(name: str, text: str, delimiter: str | None) -> Iterator[Row]:
    if delimiter is None:
        for number, line in enumerate(io.StringIO(text), 1):
            yield Row(number, tuple(re.split(r"\s+(?![(\[\s])", line.strip())))
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield Row(reader.line_num, tuple(cells))
    except csv.Error as error:
        raise InputError(f"{name}: row {reader.line_num} cannot be read ({error}). Look for an open quote.") from None


def _kept(name: str, rows: Iterable[Row]) -> list[Row]:
    kept: list[Row] = []
    for number, cells in rows:
        cleaned = [" ".join(unicodedata.normalize("NFKC", cell).split()) for cell in cells]
        while cleaned and not cleaned[-1]:
            cleaned.pop()
        if len(cleaned) > limits.MOST_TABLE_COLUMNS or len(kept) == limits.MOST_TABLE_ROWS:
            raise InputError(
                f"{name}: is over the limit of {limits.MOST_TABLE_ROWS:,} rows and {limits.MOST_TABLE_COLUMNS} "
                "columns. Save only the table that is needed."
            )
        if cleaned and not re.match(r"#(?!\W*$|[A-Z/]+[!?0]*$)", cleaned[0]):
            kept.append(Row(number, tuple(cleaned)))
    return kept


def _workbook_rows(data: bytes, name: str, sheet: str | None) -> tuple[list[Row], set[str]]:
    """A worksheet's rows, and the cells that hold a number typed as text, which can show the decimal mark.

    Numeric cells are written with a point and an exponent.
    """
    import openpyxl

    typed: set[str] = set()

    def text_of(value: object) -> str:
        if isinstance(value, float) and not value.is_integer():
            return f"{value:.15e}"
        if isinstance(value, str) and re.search(r"\d[.,]\d", value) and is_numeral(value):
            typed.add(value)
        return "" if value is None else str(int(value) if isinstance(value, float) else value)

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.LARGEST_WORKBOOK:
                raise InputError(
                    f"{name}: unpacks to over {limits.LARGEST_WORKBOOK // limits.MEGABYTE} MB, the limit. "
                    "Save only the sheet that is needed."
                )
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)

            def rows_of(title: str) -> list[Row]:
                book[title].reset_dimensions()
                rows = islice(book[title].iter_rows(values_only=True), 50 * limits.MOST_TABLE_ROWS)
                return _kept(name, (Row(number, tuple(map(text_of, row))) for number, row in enumerate(rows, 1)))

            titles = [each.title for each in book.worksheets if sheet is not None or each.sheet_state == "visible"]
            return _chosen_sheet(name, titles, sheet, rows_of), typed
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in its zip, its XML or its values
        raise InputError(
            f"{name}: is not a workbook that can be read ({error}). Save it again as xlsx or CSV."
        ) from None


def _chosen_sheet(name: str, titles: list[str], sheet: str | None, rows_of: Callable[[str], list[Row]]) -> list[Row]:
    if sheet is not None:
        for title in titles:
            if title.strip().casefold() == sheet.strip().casefold():
                return rows_of(title)
        raise InputError(f'{name}: has no sheet "{sheet}". {suggestion(sheet, titles)}')
    filled = {title: rows for title in titles if (rows := rows_of(title))}
    if len(filled) > 1:
        raise InputError(
            f'{name}: has several sheets: {", ".join(filled)}. Name one, as in {{ file = "{Path(name).name}", '
            f'sheet = "{next(iter(filled))}" }}.'
        )
    return next(iter(filled.values()), [])
