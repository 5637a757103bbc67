"""What the headings of plain columns say."""

import csv
import re
from typing import NamedTuple

from fuseframe.hazard.formats.document import Line
from fuseframe.hazard.formats.titles import KEYED, PEAK
from fuseframe.hazard.formats.words import ACCELERATION, LENGTH, SPEED, is_vertical, says_vertical

TIME, COUNTER, MOTION, OTHER = "time", "counter", "acceleration", "other"
_NOT_MOTION = re.compile(r"(?<![a-z])(?:vel|veloc\w*|disp|displ\w*|dis|period|freq\w*|spectr\w*|p?sa)(?![a-z])", re.I)
_UNIT = re.compile(rf"(?:[(\[]\s*({ACCELERATION})\s*[)\]]|(?:^|[\s_,/])({ACCELERATION})$)", re.I)


class Heading(NamedTuple):
    """A column's heading, and what it says of the column: its kind, its units and whether it is vertical."""

    text: str = ""
    kind: str = MOTION
    units: str | None = None
    vertical: bool = False


def read_headings(lines: list[Line], width: int) -> tuple[list[Heading], list[Line]]:
    """The headings of `width` columns, and the title lines above them.

    The headings are the last line, or the last two if the second gives units. There are none unless it has `width`
    cells.
    """
    rows = [_cells(line.text, width) for line in lines[-2:]]
    if len(rows) == 2 and rows[0] and (units := _units_row(lines[-1].text, width)):
        return [_heading(f"{name} ({unit})") for name, unit in zip(rows[0], units, strict=True)], lines[:-2]
    if not rows or not rows[-1] or width == 1 or KEYED.match(lines[-1].text) or PEAK.search(lines[-1].text):
        return [], lines
    headings, letters = [_heading(cell) for cell in rows[-1]], [cell.lower() for cell in rows[-1]]
    if "a" in letters or letters[1:] in (["v"], ["d"], ["u"]):  # v is then velocity, and not vertical
        headings = [Heading(each.text, OTHER) if each.text.lower() in ("v", "d", "u") else each for each in headings]
    return headings, lines[:-1]


def has_delimiters(line: Line) -> bool:
    """Whether a line is divided into cells, as a sentence is not."""
    return bool(re.search(r"[,;\t|]", line.text.strip(",;|")))


def lone_heading(lines: list[Line]) -> Heading:
    """The heading of a single series. It cannot be told from a title, so only a short line counts."""
    if not lines or len(re.sub(r"[(\[].*", "", lines[-1].text).split()) > 2 or KEYED.match(lines[-1].text):
        return Heading()
    text = lines[-1].text.strip(",; \t")
    heading = _heading(f"{lines[-2].text} ({text})" if len(lines) > 1 and _units_row(text, 1) else text)
    return heading if heading.kind in (MOTION, OTHER) and not PEAK.search(text) else Heading()


def _cells(text: str, width: int) -> list[str]:
    text = text.lstrip("#%! \t")
    splits = [next(csv.reader([text], delimiter=mark, skipinitialspace=True)) for mark in ";\t|," if mark in text]
    splits += [re.split(gap, text) for gap in (r"\s{2,}", r"\s+(?![\s(\[])", r"(?<=[)\]])\s+")]
    filled = ([cell.strip() for cell in cells if cell.strip()] for cells in splits)
    return next((cells for cells in filled if len(cells) == width), [])


def _units_row(text: str, width: int) -> list[str]:
    cells = _cells(re.sub(r"[()\[\]]", "", text), width)
    unit = rf"{ACCELERATION}|{SPEED}|{LENGTH}|m?s(?:ec)?|seconds|-"
    return cells if all(re.fullmatch(unit, cell, re.I) for cell in cells) else []


def _heading(cell: str) -> Heading:
    text = cell.strip("#%!/* \t\"'") or cell
    stated = _UNIT.search(text)
    if re.match(r"(?:t|time\w*|sec\w*|s|tiempo|tempo|temps|zeit)(?![a-z])", text, re.I) and not stated:
        return Heading(text, TIME, "ms" if re.search(r"(?<![a-z])m(?:s|sec|illisec\w*)\b", text, re.I) else "s")
    if re.fullmatch(r"#|no\.?|i|id|index|step|sample|point|row|unnamed: 0", text, re.I):
        return Heading(text, COUNTER)
    is_length = re.search(rf"[(\[\s_](?:{SPEED}|{LENGTH})\s*[)\]]?$", text, re.I)
    if _NOT_MOTION.search(text) or (is_length and not stated):
        return Heading(text, OTHER)
    name = text[: stated.start()] if stated else text
    return Heading(text, MOTION, (stated[1] or stated[2]) if stated else None, is_vertical(name) or says_vertical(text))
