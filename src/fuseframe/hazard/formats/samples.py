"""Blocks of numbers, read a chunk at a time so that a file past the limit stops early."""

import re
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from fuseframe import limits
from fuseframe.errors import InputError
from fuseframe.hazard.formats.document import DOWNLOAD_AGAIN, Document, Line
from fuseframe.units import Array

Tidy = Callable[[str], str]  # turns a table's delimiters into blanks, line for line
STEP_TOLERANCE = 0.01
_CHUNK = 2**18  # characters
_SPELLINGS = str.maketrans({"D": "E", "d": "E", "\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\x1a": " "})
_BARE_EXPONENT = re.compile(r"(\.\d*)([-+]\d{2,3})(?![\d.Ee])")  # Fortran's 0.123-100
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+])")
_GAP = re.compile(r"\s|[,;](?=.{0,40}[,;])")


def read_values(document: Document, start: int, end: int | None = None) -> Array:
    """All the numbers between two offsets."""
    parts, count = [np.empty(0)], 0
    for values, _ in _chunks(document, start, end, str):
        parts.append(values)
        require_within_limit(document, count := count + len(values))
    return np.concatenate(parts)


def read_counted(document: Document, stated: Line, count: int, start: int, end: int | None = None) -> Array:
    """The `count` values that the line `stated` promises."""
    require_within_limit(document, count)
    values = read_values(document, start, end)
    if len(values) != count:
        raise document.error(
            f"{document.at(stated)} gives {count} values, but the file holds {len(values)} values. {DOWNLOAD_AGAIN}"
        )
    return values


def read_rows(document: Document, start: int, tidy: Tidy) -> tuple[Array, NDArray[np.intp]]:
    """All the values, and how many are on each line from `start`, blank ones included."""
    parts, widths, rows, count = [], [np.zeros(1, np.intp)], 0, 0
    for values, text in _chunks(document, start, None, tidy):
        codes = np.frombuffer(text.encode("ascii", "replace"), np.uint8)
        filled = (codes > ord(" ")) & (codes != ord("?"))
        firsts = np.flatnonzero(filled & ~np.append(False, filled[:-1]))
        breaks = np.flatnonzero(codes == ord("\n"))
        counts = np.bincount(np.searchsorted(breaks, firsts), minlength=len(breaks) + 1)
        counts[0] += widths[-1][-1]  # a chunk carries on the last line of the one before
        widths[-1:] = [widths[-1][:-1], counts]
        parts.append(values)
        rows, count = rows + int(np.count_nonzero(counts[:-1])), count + len(values)
        require_within_limit(document, rows)
        if count > limits.MOST_VALUES_IN_A_TABLE:
            raise document.error(f"is over the limit of {limits.MOST_VALUES_IN_A_TABLE:,} values. Split or cut it.")
    return np.concatenate(parts), np.concatenate(widths)


def require_within_limit(document: Document, count: int) -> None:
    """Raise InputError if a count of samples is over the limit for one channel."""
    if count > limits.MOST_SAMPLES:
        raise document.error(f"is over the limit of {limits.MOST_SAMPLES:,} samples. Cut it to the strong motion.")


def even_step(times: Array, fault: Callable[[int, str], InputError]) -> float:
    """The time step of evenly spaced times, from their whole span.

    If they are uneven it raises `fault(index, cause)`, with the index of the worst sample.
    """
    steps, step = np.diff(times), float(times[-1] - times[0]) / (len(times) - 1)
    if step <= 0 or np.abs(steps - step).max() > STEP_TOLERANCE * step * (1 + 1e-6):
        worst = int(np.abs(steps - np.median(steps)).argmax())
        raise fault(
            worst + 1,
            f"the time steps are uneven: from {times[worst]:g} to {times[worst + 1]:g} is {steps[worst]:.4g}, and "
            f"the mean step is {step:.4g}. They may differ by {100 * STEP_TOLERANCE:g} %.",
        )
    return float(f"{step:.10g}")


def _chunks(document: Document, start: int, end: int | None, tidy: Tidy) -> Iterator[tuple[Array, str]]:
    text, end = document.text, len(document.text) if end is None else end
    while start < end:
        stop = text.find("\n", start + _CHUNK, min(end, start + 2 * _CHUNK))
        if stop < 0:  # the last chunk, or one very long line
            gap = _GAP.search(text, start + 2 * _CHUNK, end) if start + 2 * _CHUNK < end else None
            stop = gap.start() if gap else end
        parsed = _parse(tidy(text[start:stop]))
        if parsed is None:
            raise _bad_line(document, start, stop, tidy)
        if stop == len(text):
            _require_whole_last_number(document, *parsed)
        yield parsed
        start = stop


def _parse(text: str) -> tuple[Array, str] | None:
    """The numbers in a text, and the text with blanks between them. None unless all of it is finite numbers."""
    if "_" in text:  # Python would read 1_0
        return None
    for attempt in (str, _split_at_signs, _split_by_width):
        try:
            values = np.array((separated := attempt(text)).split(), dtype=float)
        except ValueError:
            continue
        return (values, separated) if (np.abs(values) < 1e30).all() else None
    return None


def _split_at_signs(text: str) -> str:
    return _TOUCHING.sub(" ", _BARE_EXPONENT.sub(r"\1E\2", text.translate(_SPELLINGS)))


def _split_by_width(text: str) -> str:
    """The text with blanks between fixed-width fields, which touch when they are full.

    Their width is that from one decimal point to the next.
    """
    lines = [line.rstrip() for line in text.translate(_SPELLINGS).split("\n")]
    longest = max(lines, key=len)
    width = len(longest) // max(longest.count("."), 1)
    if not 6 <= width <= 30 or any(len(line) != width * line.count(".") for line in lines):
        raise ValueError
    separated = re.sub(f"(.{{{width}}})", r"\1 ", "\n".join(lines))
    if len(separated.split()) != separated.count("."):
        raise ValueError
    return separated


def _bad_line(document: Document, start: int, end: int, tidy: Tidy) -> InputError:
    lines = list(document.lines(start, end))
    # From the line's own start, since its leading blanks are part of a fixed width.
    whole = (document.text[max(start, document.text.rfind("\n", start, each.start)) : each.end] for each in lines)
    line = next((line for line, text in zip(lines, whole, strict=True) if _parse(tidy(text)) is None), lines[0])
    if re.search(r"nan|inf|#N/A", line.text, re.I):
        return document.error(f"{document.quote(line)}: a value is NaN or infinite. Use a record that has no gaps.")
    return document.error(f"{document.quote(line)}, which is not all numbers. Correct it, or download the file again.")


def _require_whole_last_number(document: Document, values: Array, text: str) -> None:
    """Refuse a file that is cut inside its last exponent: its count is right, but its last value is far too large."""
    if len(values) < 6 or document.text[-1].isspace() or abs(values[-1]) <= abs(values[-2]):
        return
    *others, last = (re.sub(r"\d", "0", word.partition(".")[2]).replace("+", "-") for word in text[-400:].split()[-6:])
    if len(set(others)) == 1 and "E" in others[0].upper() and last != others[0] and others[0].startswith(last):
        raise document.error(f"ends in the middle of a number. {DOWNLOAD_AGAIN}")
