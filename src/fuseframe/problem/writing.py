"""Write a problem's tables back as TOML."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from fuseframe.problem.validation import FORMAT


def problem_text(document: Mapping[str, Any]) -> str:
    """From what `parse_toml` returned for a valid problem."""
    return "\n".join([f"format = {FORMAT}", *_lines(document, ()), ""])


def _lines(table: Mapping[str, Any], place: tuple[str, ...]) -> Iterator[str]:
    inner = {key: value for key, value in table.items() if isinstance(value, dict) and "typical" not in value}
    # A table that holds only tables needs no heading of its own.
    if place and (not inner or len(inner) < len(table)):
        yield from ("", f"[{'.'.join(map(_key, place))}]")
    yield from (f"{_key(key)} = {toml_value(value)}" for key, value in table.items() if key not in inner)
    for key, value in inner.items():
        yield from _lines(value, (*place, key))


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else toml_value(key)


def toml_value(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{_key(key)} = {toml_value(entry)}' for key, entry in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + "".join(c if c.isprintable() else f"\\U{ord(c):08X}" for c in escaped) + '"'
    return str(value).lower()
