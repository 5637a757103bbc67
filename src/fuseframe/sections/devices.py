"""Devices, as a design file names them: an optional count, a kind, and its numbers, such as 8MS110X390X60.

A name fixes no property. The system that uses a kind says what its numbers mean, and checks them.
"""

import re
from dataclasses import dataclass, fields
from functools import lru_cache

from fuseframe.sections.shapes import Section

_KINDS = "PIN|U|TR|MS|SC|MB|NK|SP|SW"
_NUMBER = r"[0-9]{1,5}(?:\.[0-9])?"
_NAME = re.compile(rf"([1-9][0-9]{{0,2}})?({_KINDS})({_NUMBER}(?:X{_NUMBER})*)")
_UNUSED = {each.name: 1.0 for each in fields(Section) if each.name != "name"} | {"depth": 0.3}  # a depth to draw


@dataclass(frozen=True, eq=False)
class DeviceSize(Section):
    """A device's size, which stands where a design has a section. Its section properties are placeholders."""

    count: int
    kind: str
    numbers: tuple[float, ...]

    @property
    def metres(self) -> tuple[float, ...]:
        """The numbers in its name, in m, taking them as millimetres."""
        return tuple(number / 1e3 for number in self.numbers)


@lru_cache(maxsize=16384)
def device_size(kind: str, *numbers: float, count: int = 1) -> DeviceSize:
    """The size of `count` devices of a kind, with these numbers in its name."""
    name = f"{count if count > 1 else ''}{kind}{'X'.join(f'{number:g}' for number in numbers)}"
    return DeviceSize(name=name, **_UNUSED, count=count, kind=kind, numbers=tuple(map(float, numbers)))


def looks_like_a_device(name: str) -> bool:
    """Whether a name starts as a device's does, even if its numbers are not valid."""
    return bool(re.fullmatch(rf"[0-9]*(?:{_KINDS})[0-9X.]*", name.strip().upper()))


def device_named(name: str) -> DeviceSize | None:
    """The device of this name, or None if it is not a valid one."""
    match = _NAME.fullmatch(name)
    if match is None or not all(numbers := [float(number) for number in match[3].split("X")]):
        return None
    return device_size(match[2], *numbers, count=int(match[1] or 1))
