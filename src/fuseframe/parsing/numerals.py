"""Numbers as people type them. A ValueError's message is written to follow the text that it is about."""

import math
import re
from collections.abc import Iterable

_DASHES = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}", "-"))
_GAP = "[ '\N{RIGHT SINGLE QUOTATION MARK}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}]"
_THOUSANDS_GAP = rf"{_GAP}(?=[0-9]{{3}}(?![0-9]))"
_PARTS = re.compile(rf"([-+]?)((?:[0-9.,]|(?<=[0-9]){_THOUSANDS_GAP})+)(?:[eEdD]([-+]?[0-9]{{1,3}}))?")
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{2,3}})*\{mark}[0-9]{{3}}") for mark in ".,"}
NUMERAL = rf"[-+\N{{MINUS SIGN}}\N{{EN DASH}}]?[.,]?[0-9](?:[0-9.,]|{_THOUSANDS_GAP})*(?:[eEdD][-+]?[0-9]+)?"


def _digits(text: str) -> re.Match[str] | None:
    return _PARTS.fullmatch(text.strip().translate(_DASHES))


def _own_mark(digits: str) -> str | None:
    """The decimal mark that one number proves, if it proves any."""
    marks = [each for each in digits if each in ".,"]
    if len(set(marks)) == 2:
        return marks[-1]
    if len(marks) > 1:
        return "," if marks[0] == "." else "."
    return marks[0] if marks and not _GROUPED[marks[0]].fullmatch(digits) else None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that these numbers prove. None if none does, or if they disagree."""
    marks = {_own_mark(match[2]) for match in map(_digits, texts) if match} - {None}
    return marks.pop() if len(marks) == 1 else None


def parse_number(text: str, mark: str | None = None) -> float:
    """The number in a text, with either decimal mark and any thousands separators.

    `mark` is the decimal mark of the numbers around it. It settles 1,500 and 1.500, which are refused without it.
    """
    match = _digits(text)
    if match is None or not any(each.isdigit() for each in match[2]):
        raise ValueError("is not a number.")
    sign, digits, exponent = match[1], match[2], match[3]
    own = _own_mark(digits) or (next((each for each in digits if each in ".,"), ".") if exponent else mark)
    if own is None and not digits.isdigit() and (unsure := re.search("[.,]", digits)):
        whole, part = digits.split(unsure[0])
        raise ValueError(f"could be {whole}{part} or {float(f'{whole}.{part}'):g}. Write it as one of those.")
    whole, _, part = re.sub(_GAP, "", digits).partition(own or ".")
    other = "." if own == "," else ","
    if not (part.isdigit() or not part) or not (whole.isdigit() or not whole or _GROUPED[other].fullmatch(whole)):
        raise ValueError("is not a number.")
    number = float(f"{sign}{whole.replace(other, '') or 0}.{part or 0}e{exponent or 0}")
    if not math.isfinite(number):
        raise ValueError("is too large.")
    return number
