"""Read PEER .AT2 files: four lines of header, then accelerations in g."""

import re
from pathlib import Path

import numpy as np

from fuseframe.errors import InputError
from fuseframe.hazard.record import Record
from fuseframe.text import read_text
from fuseframe.units import GRAVITY

_HEADER_LINES = 4
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[EeDd][-+]?\d+)?"
_SIZE_LINES = (
    re.compile(rf"\s*NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({_NUMBER})(?:\s*SEC|\s*,(?!\d)|\s*$)", re.IGNORECASE),
    re.compile(rf"\s*(\d+)\s+({_NUMBER})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
# In fixed-width files, a negative number touches the one before it.
_TOUCHING = re.compile(r"(?<=[\d.])-")
_IN_G = re.compile(r"UNITS\s+(?:OF\s+G|ARE\s+\(G\))(?![A-Z/])", re.IGNORECASE)
_DATE = re.compile(r"\d+/\d+/\d+")
_VERTICAL = re.compile(r"(?:UP|DWN|DOWN|UD|U-D|VRT|VER|VERT|VERTICAL|V|Z|[BEHS][HLN]Z)\b", re.IGNORECASE)
_LONGEST_STEP = 0.1


def read_at2(path: Path) -> Record:
    lines = [(number, line) for number, line in enumerate(read_text(path).split("\n"), 1) if line.strip()]
    sizes = [form.match(line) for _, line in lines[_HEADER_LINES - 1 : _HEADER_LINES] for form in _SIZE_LINES]
    size = next(filter(None, sizes), None)
    if size is None:
        raise InputError(
            f"{path}: line 4 does not give NPTS and DT, so this is not a PEER .AT2 file. "
            'Use a file whose fourth line reads like "NPTS= 4096, DT= .0100 SEC".'
        )
    units_line, units = lines[2]
    if not _IN_G.search(units) or re.search("VELOCITY|DISPLACEMENT", units, re.IGNORECASE):
        raise InputError(
            f'{path}: line {units_line} reads "{units.strip()[:80]}", not acceleration in units of g. '
            "Use the record's .AT2 file."
        )
    count, time_step = int(size[1]), _number(size[2])
    if not 0 < time_step <= _LONGEST_STEP:
        raise InputError(f"{path}: line {lines[3][0]} gives DT = {time_step:g}. It must be over 0 and at most 0.1 s.")
    samples = np.array([value for number, line in lines[_HEADER_LINES:] for value in _values(path, number, line)])
    if len(samples) != count:
        raise InputError(
            f"{path}: line {lines[3][0]} gives NPTS = {count}, but the file holds {len(samples)} values. "
            "It is cut short or damaged: download it again."
        )
    if count < 2 or not samples.any():
        raise InputError(f"{path}: the record holds no motion. Leave it out of records.files.")
    station, component = _station_and_component(lines[1][1])
    return Record(path.name, station or path.stem, time_step, samples * GRAVITY, bool(_VERTICAL.match(component)))


def _number(text: str) -> float:
    return float(text.upper().replace("D", "E"))


def _values(path: Path, number: int, line: str) -> list[float]:
    words = _TOUCHING.sub(" -", line.replace("\x1a", "")).split()
    try:
        values = [_number(word) for word in words]
    except ValueError:
        values = [np.nan]
    if not all(abs(value) < np.inf for value in values):
        raise InputError(
            f'{path}: line {number} holds "{line.strip()[:80]}", which is not all numbers. Download the file again.'
        )
    return values


def _station_and_component(title: str) -> tuple[str, str]:
    """From "event, date, station, component", where older files have no comma before the date."""
    fields = [" ".join(field.split()) for field in re.sub(r"\([^)]*\)\s*$", "", title).split(",")]
    dated = next((index for index, field in enumerate(fields) if _DATE.search(field)), len(fields) - 3)
    if len(fields) < 3:
        return "", fields[-1] if len(fields) == 2 else ""
    return ", ".join(fields[dated + 1 : -1]).upper(), fields[-1]
