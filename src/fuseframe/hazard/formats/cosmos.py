"""COSMOS 1.20: for each series, text, integer and real headers, comments, then the values."""

import re
from itertools import islice, pairwise

from fuseframe.hazard.formats.document import DOWNLOAD_AGAIN, Channel, Document, Line, NotARecordError
from fuseframe.hazard.formats.samples import read_counted, read_values
from fuseframe.hazard.formats.words import ACCELERATION, UNCORRECTED, acceleration_size, is_vertical
from fuseframe.units import Array

NAME = "COSMOS"
_OPENING = re.compile(r"\(Format\s+v\d+\.\d+\s+with\s+\d+\s+text\s+lines\)", re.I)
_CLOSING = re.compile(r"^[ \t]*(?:/&|end[- ]of[- ]data)", re.I | re.M)
_UNKNOWN = -999
# Places in the two headers, from 0.
_STAGE, _QUANTITY, _AZIMUTH = 0, 1, 53
_STEP_MS, _PEAK = 61, 63
_UPWARD = (400, 401, 402)  # in place of an azimuth


def recognises(document: Document) -> bool:
    return bool(document.find(_OPENING.pattern, document.head[:6]))


def read(document: Document) -> list[Channel]:
    starts = [document.text.rfind("\n", 0, match.start()) + 1 for match in _OPENING.finditer(document.text)]
    spans = pairwise([*dict.fromkeys(starts), len(document.text)])
    if channels := [channel for start, end in spans if (channel := _channel(document, start, end))]:
        return channels
    raise document.not_acceleration(next(document.lines(starts[0])), "Use the record's acc.V2c file.")


def _channel(document: Document, start: int, end: int) -> Channel | None:
    """The channel between two offsets, or None if it is velocity, displacement or a spectrum."""
    header = list(islice(document.lines(start, end), 300))
    if re.match(r"[^(]*(?:veloc|displ|spectr)", header[0].text, re.I):
        return None
    integers, reals = (_numbers(document, header, kind) for kind in ("Integer", "Real"))
    if integers[_QUANTITY] not in (1, _UNKNOWN):
        return None
    line, count = document.need(r"^(\d{1,12})\s.*\b(?:pts|points)\b.*units", header, "the number of points")
    header = header[: header.index(line)]
    if re.search(r"counts|volts", line.text, re.I):
        raise NotARecordError(f"{document.place}: {document.quote(line)}: these are raw readings. Use the V2 file.")
    units = document.need(rf"units\s*=\s*({ACCELERATION})(?![\w/])", [line], "a unit of acceleration")[1][1]
    closing = _CLOSING.search(document.text, line.end, end)
    values = read_counted(document, line, int(count[1]), line.end, closing.start() if closing else end)
    step = float(reals[_STEP_MS]) / 1000 if reals[_STEP_MS] > 0 else None
    length = re.search(r"approx\s*(\d{1,9})\s*sec", line.text, re.I)
    if step and length and abs(step * len(values) - int(length[1])) > 1 + 0.05 * int(length[1]):
        raise document.error(f"{document.quote(line)}, but its time step is {step:g} s. {DOWNLOAD_AGAIN}")
    station = document.find(r"\bCode\s*:\s*(?:\S\S-)?(\S+)", header)
    written = document.find(r"^Sta\s+Cha[^:]*:(?:\s*\d+\s*:)?([^(]*)", header)
    coded = document.find(r"(?:<SCNL>|RcrdId:).*?\.([BEHS][GHLN][ZNE123])\.", header)
    component = " ".join(" ".join(found[1][1] for found in (written, coded) if found).split())
    return Channel(
        values,
        units,
        step,
        station[1][1] if station else "",
        re.sub(r"(?i)^other ", "", component),
        integers[_AZIMUTH] in _UPWARD or is_vertical(component),
        peak=None if reals[_PEAK] in (_UNKNOWN, 0) else float(reals[_PEAK]) * acceleration_size(units),
        notes=(UNCORRECTED,) if integers[_STAGE] in (0, 1) else (),
    )


def _numbers(document: Document, header: list[Line], kind: str) -> Array:
    pattern = rf"^(\d{{1,4}})\s+{kind}.header\s+values\s+follow\s+on\s*(\d{{1,3}})\s+lines"
    line, sizes = document.need(pattern, header, f"its {kind.lower()} values")
    last = header[min(header.index(line) + int(sizes[2]), len(header) - 1)]
    values = read_values(document, line.end, last.end)
    if len(values) != int(sizes[1]) or len(values) <= _PEAK:
        raise document.error(f"{document.quote(line)}, but {len(values)} values follow. {DOWNLOAD_AGAIN}")
    return values
