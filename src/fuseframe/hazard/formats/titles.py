"""What the title rows above plain numbers say."""

import re
from typing import NamedTuple

from fuseframe.hazard.formats.document import NUMBER, Document, Line, NotARecordError, to_float
from fuseframe.hazard.formats.words import ACCELERATION, LENGTH, SPEED, acceleration_size, is_vertical

KEYED = re.compile(r"([^:=]{1,40})[:=]\s*\S")
PEAK = re.compile(r"\b(?:pg[avd]|peak|max\w*)\b.*", re.I)  # its units need not be those of the samples
_MOST_TITLES = 10
_STEP = r"(?<![a-z])(?:dt|Δt|delta[ _]?t|time[ _]?(?:step|interval|increment)|sampl\w+[ _](?:interval|period))"
_RATE = r"sampl\w+[ _]?(?:rate|freq\w*)"
_COUNT = r"(?<![a-z])(?:npts|(?:number|no\.?) of (?:data points|points|samples|values))"
_IS = r"[\s:=,;\"]*"
_KNOWN_KEY = re.compile(
    rf"{_STEP}|{_RATE}|{_COUNT}|unit|station|component|direction|event|earthquake|date|source|title|name|record|"
    r"project|note|author|magnitude|frequency range|export|generated|created|printed|report|\bpg[avd]\b|duration",
    re.I,
)
_CODED = re.compile(
    r"\b(?:g ?/ ?\d+|counts|gain|sensitivity|calibration|multipl\w+|divide\w*|scale[ _]?factor|volts)\b|"
    rf"[(\[][^)\]]*(?:\d\s*[*x]?\s*{ACCELERATION}\b|\b{ACCELERATION}\s*[/*x]\s*\d)",
    re.I,
)
# A lone "g" counts only where it is plainly a unit. No unit counts after a number.
_UNITS = re.compile(
    rf"(?:[(\[]\s*|\bin\s+|\bunits?(?:\s+(?:of|are))?{_IS}|\bacc\w*[\s,]+|(?<!\d )(?<![\w/])(?={SPEED}|gal))"
    rf"({ACCELERATION})(?![\w/^*-])",
    re.I,
)
_OTHER_QUANTITY = re.compile(
    rf"velocit|displacement|spectr|(?:[(\[]|\bin |\bunits?{_IS})(?:{SPEED}|{LENGTH})[)\]\s,;.]*$", re.I
)
_DATA_CELL = re.compile(r"[-+]?\d*[.,]\d+(?:[ed][-+]?\d+)?|n/a|#[a-z/0]+[!?]", re.I)


class Titles(NamedTuple):
    """What a plain file's title lines state. What they do not is None, or empty."""

    units: str | None
    time_step: float | None
    samples: int | None
    station: str
    vertical: bool


def unknown_format(document: Document, cause: str) -> NotARecordError:
    """The error for a file in no known format."""
    return NotARecordError(
        f"{document.place}: is in no format that is known: {cause}. Use PEER, ESM, ITACA, SMC, CSMIP V2, COSMOS or "
        "K-NET, or save the accelerations as plain columns with only their headings above."
    )


def require_plain_titles(document: Document, lines: list[Line]) -> None:
    """Refuse a header that may say more than is understood here, as that of an unknown format."""
    if len(lines) > _MOST_TITLES:
        raise unknown_format(document, f"it has {len(lines)} lines of header")
    for line in lines:
        if _CODED.search(PEAK.sub("", line.text)):
            raise unknown_format(document, f"{document.quote(line)}, so its numbers may need a factor")
    keyed = [(line, match[1]) for line in lines if (match := KEYED.match(line.text))]
    foreign = [line for line, key in keyed if not _KNOWN_KEY.search(key) and line.text[0] not in "#%"]
    if len(foreign) > 1:
        raise unknown_format(document, document.quote(foreign[0]))
    if lines and _is_damaged_row(lines[-1].text):
        raise document.error(
            f"{document.quote(lines[-1])}, which is neither a title nor all numbers. Correct it, or take it out."
        )


def _is_damaged_row(text: str) -> bool:
    """Whether a line is a row of data with a bad cell. Taken for a title, it would cost the record a sample."""
    if KEYED.match(text) or _KNOWN_KEY.search(text) or PEAK.search(text) or text.startswith(("# ", "%")):
        return False
    cells = [cell for cell in re.split(r"[\s;|\"]+|,(?!\d+(?:[\s;]|$))", text) if cell]
    words = [cell for cell in cells if not _DATA_CELL.fullmatch(cell) and not cell.isdigit()]
    return len(words) <= 1 and (any(map(_DATA_CELL.fullmatch, cells)) or bool(re.match(r"0\b|-?\d*\.\d", text)))


def read_titles(document: Document, lines: list[Line], *, has_headings: bool) -> Titles:
    """What the title lines state. With `has_headings`, a title that names another quantity is not an error."""
    said = {line: PEAK.sub("", line.text) for line in lines}
    units = {acceleration_size(match[1]): match[1] for text in said.values() for match in _UNITS.finditer(text)}
    others = [line for line, text in said.items() if _OTHER_QUANTITY.search(text) and "acc" not in text.lower()]
    if others and not units and not has_headings:
        raise document.not_acceleration(others[0])
    station = document.find(r"\b(?:recording )?station(?: name| code)?\s*[:=][\s,;\"]*([^;\"\t]*[^;\"\t,])", lines)
    count = document.find(rf"{_COUNT}{_IS}(\d{{1,12}})\b", lines)
    vertical = document.find(r"\bvertical\b", lines) and not document.find(r"\bhorizontal\b", lines)
    component = document.find(rf"\b(?:component|direction|orientation)\s*[:=]{_IS}(\S+)", lines)
    return Titles(
        next(iter(units.values())) if len(units) == 1 else None,
        _time_step(document, lines),
        int(count[1][1]) if count else None,
        station[1][1] if station else "",
        is_vertical(component[1][1]) if component else bool(vertical),
    )


def _time_step(document: Document, lines: list[Line]) -> float | None:
    value = rf"(\d+,\d+|{NUMBER})"
    if found := document.find(rf"{_STEP}\s*(?:[(\[](m?s)(?:ec)?[)\]])?{_IS}{value}\s*(ms)?", lines):
        before, number, after = found[1].groups()
        return to_float(number.replace(",", ".")) / (1000 if "ms" in f"{before}{after}".lower() else 1)
    if found := document.find(rf"{_RATE}\s*(?:[(\[]Hz[)\]]{_IS}{value}|{_IS}{value}\s*(?:Hz|sps))", lines):
        rate = to_float((found[1][1] or found[1][2]).replace(",", "."))
        return 1 / rate if rate else 0.0
    return None
