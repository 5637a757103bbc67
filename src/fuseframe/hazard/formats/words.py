"""Units and directions, as headers and headings spell them."""

import re

from fuseframe.parsing.quantities import unit_size
from fuseframe.units import FOOT, GRAVITY, INCH

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": INCH, "inch": INCH, "inches": INCH, "ft": FOOT}
_NAMED = {"g": GRAVITY, "mg": GRAVITY / 1000, "%g": GRAVITY / 100, "gal": 0.01, "gals": 0.01}
_SECOND = r"s(?:ec(?:ond)?)?"
_SQUARED = r"(?:(?:\^|\*\*)?\s?2|²)"
LENGTH = rf"(?:{'|'.join(sorted(_LENGTHS, key=len, reverse=True))})"
SPEED = rf"{LENGTH}\s*[/_]\s*{_SECOND}"
ACCELERATION = rf"(?:{SPEED}(?:{_SQUARED}|\s*[/_]\s*{_SECOND}|s)|{LENGTH}[ .·*]?s(?:\^?[-\u2212]2|⁻²)|gals?|%\s?g|mg|g)"
UNCORRECTED = "is uncorrected: it has had no filter or baseline correction. Prefer the corrected record."
_VERTICAL = re.compile(r"(?<![a-z])(?:up|dwn|down|u-?d|vrt|vert|vertical[e]?|[behs][ghln]z)(?![a-z])", re.I)
_VERTICAL_LETTER = re.compile(r"(?<![a-z])(?:a|acc|accel)?(?:z|v|u|ver)(?![a-z])", re.I)


def acceleration_size(unit: str) -> float:
    """The size of a unit of acceleration, in m/s2. A ValueError's message is written to follow the unit."""
    text = unit.strip().lower()
    if not re.fullmatch(ACCELERATION, text):
        try:
            return unit_size(unit, "acceleration")
        except ValueError:
            raise ValueError("is not a unit of acceleration. Use g, m/s2, cm/s2, gal, mm/s2, in/s2 or ft/s2.") from None
    length = re.match(LENGTH, text)
    return _NAMED.get(text.replace(" ", "")) or _LENGTHS[length[0] if length else ""]


def says_vertical(text: str) -> bool:
    """Whether a text, such as a file's name or a title, has a whole word for vertical."""
    return bool(_VERTICAL.search(text))


def is_vertical(component: str) -> bool:
    """Whether a component's name means vertical. A lone letter such as Z counts here."""
    return says_vertical(component) or bool(_VERTICAL_LETTER.search(component))
