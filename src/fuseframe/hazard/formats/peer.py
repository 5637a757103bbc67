"""PEER: a title, the event and station, the units, NPTS and DT, then the values."""

import re

from fuseframe.hazard.formats.document import NUMBER, Channel, Document, Line, to_float
from fuseframe.hazard.formats.samples import read_counted
from fuseframe.hazard.formats.words import ACCELERATION, is_vertical

NAME = "PEER"
_SIZE_LINES = (
    re.compile(rf"NPTS\s*=\s*(\d{{1,12}})\s*,?\s*DT\s*=\s*({NUMBER})(?:\s*S(?:EC|\b)|\s*,(?!\d)|\s*$)", re.I),
    re.compile(rf"(\d{{1,12}})[\s,]+({NUMBER})[\s,]+NPTS\s*,\s*DT", re.I),
)
_UNITS = re.compile(rf"UNITS\s*(?:OF|ARE|[:=])\s*\(?({ACCELERATION})(?![A-Z/*^\d])", re.I)
_DATE = re.compile(r"\d+/\d+/\d+")


def recognises(document: Document) -> bool:
    is_titled = document.find(r"^(?:PEER|PACIFIC ENGINEERING)\b.*STRONG.MOTION", document.head[:1])
    return _size_place(document) is not None or bool(is_titled and document.find("UNITS OF", document.head[2:3]))


def read(document: Document) -> list[Channel]:
    place = _size_place(document) or 3
    size = _size(document.head[place]) if place < len(document.head) else None
    if size is None:
        found = document.quote(document.head[place]) if place < len(document.head) else "line 4 is missing"
        raise document.error(f'{found}. In a PEER file it reads like "NPTS= 4096, DT= .0100 SEC". Download it again.')
    title, quantity, size_line = document.head[place - 2 : place + 1]
    if re.search("VELOCITY|DISPLACEMENT", quantity.text, re.I):
        raise document.not_acceleration(quantity, "Use the record's .AT2 file.")
    units = _UNITS.search(quantity.text)
    if units is None and re.search(r"\bUNITS?\b", quantity.text, re.I):
        raise document.error(f"{document.quote(quantity)}, which names no unit of acceleration. Use the .AT2 file.")
    values = read_counted(document, size_line, int(size[1]), size_line.end)
    station, component = _station_and_component(title.text)
    vertical = is_vertical(component.partition(" ")[0])
    return [Channel(values, units[1] if units else None, to_float(size[2]), station, component, vertical)]


def _size(line: Line) -> re.Match[str] | None:
    return next(filter(None, (form.match(line.text) for form in _SIZE_LINES)), None)


def _size_place(document: Document) -> int | None:
    """The index of the line with NPTS and DT. It is the fourth, unless someone has put titles above."""
    return next((place for place, line in enumerate(document.head[3:12], 3) if _size(line)), None)


def _station_and_component(title: str) -> tuple[str, str]:
    """The station and component of "event, date, station, component". Older files have no comma before the date."""
    fields = [" ".join(field.split()) for field in re.sub(r"\([^)]*\)\s*$", "", title).split(",")]
    dated = next((index for index, field in enumerate(fields) if _DATE.search(field)), len(fields) - 3)
    if len(fields) < 3:
        return "", fields[-1] if len(fields) == 2 else ""
    return ", ".join(fields[dated + 1 : -1]), fields[-1]
