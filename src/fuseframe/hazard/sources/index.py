"""Tables that describe other files: an index, and the _SearchResults.csv that PEER delivers."""

import re
from typing import NamedTuple

from fuseframe.errors import InputError, suggestion
from fuseframe.hazard.formats.document import printable
from fuseframe.hazard.formats.given import LARGEST_SCALE, LAYOUTS, Given, parse_step, parse_units
from fuseframe.hazard.formats.words import is_vertical
from fuseframe.parsing.numerals import parse_number
from fuseframe.parsing.tables import Column, Row, Sheet, cell_of, parse_sheet
from fuseframe.parsing.text import decode_text

_HEADINGS = {
    "file": ("file name", "path", "record file"),
    "dt": ("time step", "delta t"),
    "units": ("unit",),
    "scale": ("scale factor", "factor", "sf"),
    "station": ("station name", "station code"),
    "pair": (),
    "event": ("earthquake",),
    "npts": ("samples", "points"),
    "component": ("direction",),
    "layout": (),
}
_FILE_HEADING = re.compile(
    r'(?:^|[,;|\t])[ "]*(?:file[ _]?(?:name)?|path|record[ _]file)[ "]*(?:[,;|\t]|$)', re.I | re.M
)
_PEER_FILES = {"h1": "Horizontal-1 Acc. Filename", "h2": "Horizontal-2 Acc. Filename", "up": "Vertical Acc. Filename"}


class Listed(NamedTuple):
    """One row of an index: a file as it is written there, and what the row says of it."""

    place: str  # the index and its row, for messages
    written: str
    given: Given


def looks_like_index(start: bytes) -> bool:
    """Whether the first bytes of a file have a heading for a column of file names."""
    try:
        return bool(_FILE_HEADING.search(decode_text(start, "")[0]))
    except InputError:
        return False


def is_peer_report(name: str) -> bool:
    """Whether a file has the name of the report that PEER delivers with a search."""
    return bool(re.search(r"SearchResults.*\.csv$", name, re.I))


def read_index(data: bytes, place: str) -> tuple[list[Listed], list[str]]:
    """An index's rows, and a warning for each column that looks like a scale factor but is not applied."""
    sheet = parse_sheet(data, place)
    try:
        columns, rows = sheet.find(_HEADINGS, ["file"])
    except InputError as error:
        is_workbook = data.startswith(b"PK")
        raise InputError(f"{error}{' A workbook can only be an index: save samples as CSV.' * is_workbook}") from None
    if not rows:
        raise sheet.error(None, "lists no files. Add a row for each record.")
    heading = columns["file"].heading
    top = next(row for row in sheet.rows if cell_of(row, columns["file"]) == heading)
    used = {column.heading for column in columns.values()}
    unused = [cell for cell in top.cells if cell not in used and re.search("scal|factor", cell, re.I)]
    warnings = [f'{place}: the column "{cell}" is not applied. To apply it, head it "scale".' for cell in unused]
    return [_listed(sheet, columns, row) for row in rows], warnings


def _listed(sheet: Sheet, columns: dict[str, Column], row: Row) -> Listed:
    cells = dict.fromkeys(_HEADINGS, "") | {key: cell_of(row, column) for key, column in columns.items()}
    if not cells["file"]:
        raise sheet.fault(row, columns["file"], "")
    parsers = {
        "dt": lambda text: parse_step(text, sheet.mark, columns["dt"].unit or "s"),
        "units": parse_units,
        "scale": lambda text: _scale(parse_number(text, sheet.mark)),
        "npts": lambda text: round(parse_number(text, sheet.mark or ("." if "," in text else ","))),
        "layout": _layout,
    }
    values = dict.fromkeys(parsers)
    for key, parse in parsers.items():
        try:
            values[key] = parse(cells[key]) if cells[key] else None
        except ValueError as error:
            raise sheet.fault(row, columns[key], str(error)) from None
    # Records of one event whose stations are not named may well share one.
    station = cells["station"] or (cells["pair"] and f"pair {cells['pair']}") or cells["event"] or None
    vertical = is_vertical(cells["component"]) or None
    given = Given(values["units"], values["dt"], values["layout"], values["scale"], station, values["npts"], vertical)
    return Listed(f"{sheet.name}: row {row.number}", cells["file"], given)


def _scale(number: float) -> float:
    if not 0 < number <= LARGEST_SCALE:
        raise ValueError(f"must be over 0 and at most {LARGEST_SCALE}.")
    return number


def _layout(text: str) -> str:
    if text.lower() not in LAYOUTS:
        raise ValueError(f"is not known. {suggestion(text, LAYOUTS)}")
    return text.lower()


def read_peer_report(data: bytes, place: str) -> dict[str, Given]:
    """PEER's scale factor for each file, and whether it is the vertical component, by its name in lower case."""
    lines = decode_text(data, place)[0].split("\n")
    top = next((index for index, line in enumerate(lines) if _PEER_FILES["h1"].lower() in line.lower()), None)
    if top is None:
        raise InputError(f"{place}: has no table of records, so it is not PEER's report. Download it again.")
    end = next((index for index in range(top, len(lines)) if not lines[index].strip(" ,;")), len(lines))
    sheet = parse_sheet(("\n" * top + "\n".join(lines[top:end])).encode(), place)
    names = {key: (heading,) for key, heading in _PEER_FILES.items()} | {"scale": ("Scale Factor",)}
    columns, rows = sheet.find(names, ["scale", "h1"])
    facts = {}
    for row in rows:
        try:
            scale = _scale(parse_number(cell_of(row, columns["scale"]), sheet.mark or "."))
        except ValueError as error:
            raise sheet.fault(row, columns["scale"], printable(str(error))) from None
        for key in columns.keys() & _PEER_FILES.keys():
            name = re.split(r"[/\\]", cell_of(row, columns[key]))[-1]
            facts[name.lower()] = Given(scale=scale, vertical=key == "up" or None)
    return facts
