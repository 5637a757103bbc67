"""TOML as people type it, and the line on which each key stands."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

_STRING_OR_COMMENT = re.compile(r'''#[^\n]*|"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|'[^'\n]*'|"(?:[^"\\\n]|\\.)*"''')
_ESCAPE = re.compile(r'\\(?:[btnfr"\\]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})')
_INCH_MARK = re.compile(r"""("(?:\d+\s*'[\s-]*)?\d[\d ./-]*)""(?=\s*(?:[,\]}#]|$))""", re.MULTILINE)
_CONTROLS = str.maketrans({"\b": "/b", "\t": "/t", "\n": "/n", "\f": "/f", "\r": "/r", "\\": "/"})


def parsed(text: str) -> dict[str, Any]:
    """The tables of a text, with lower-case keys. Raises tomllib's error, or a ValueError that starts with a key."""
    return folded(_loads(text), ())


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        # Two things cannot be anything else: the inch mark of "12'-6"", and the backslashes of "C:\data".
        return tomllib.loads(_STRING_OR_COMMENT.sub(_with_plain_backslashes, _INCH_MARK.sub(r'\1\\""', text)))


def _with_plain_backslashes(match: re.Match[str]) -> str:
    string = match[0]
    if not re.match('"(?!"")', string) or "\\" not in _ESCAPE.sub("", string):
        return string
    return string.replace("\\", "\\\\")


def as_path(written: str) -> str:
    """A path with forward slashes. In "records\\new", TOML has taken the backslash for a line break's."""
    return written.translate(_CONTROLS).strip()


def _key(key: str, value: Any, place: tuple[str, ...]) -> str:
    """A key's usual spelling. The user's names of hazard levels, choices and devices keep their letters."""
    match place:
        case ("targets" | "choices",) | ("choices", _, "targets"):
            return key
        case ("frame", inner) | ("choices", _, inner) if isinstance(value, dict) and inner != "search":
            return key
    return re.sub(r"[ -]+", "_", key.strip().lower())


def folded(value: Any, place: tuple[str, ...]) -> Any:
    """A value with every key inside it in its usual spelling. `place` is where it stands in the problem."""
    if place == ("study",):  # its keys belong to other places, and are folded for those
        return value
    if isinstance(value, list):
        return [folded(entry, (*place, "")) for entry in value]
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for written, entry in value.items():
        if (key := _key(written, entry, place)) in table:
            raise ValueError(f"{'.'.join((*place, key))} is given twice, in two spellings. Take one out.")
        table[key] = folded(entry, (*place, key))
    return table


def key_lines(text: str) -> dict[str, int]:
    """The first line of each table and key, by its dotted name. Empty where the text does not parse."""
    lines, heading, statement, first = dict[str, int](), "", "", 1
    for number, line in enumerate(text.split("\n"), 1):
        first, statement = first if statement else number, f"{statement}{line}\n"
        if number > first and not re.search(r"""[\]}"']\s*(#.*)?$""", line):
            continue
        is_heading = statement.lstrip().startswith("[")
        try:
            keys = list(_dotted(parsed(statement if is_heading else heading + statement)))
        except (ValueError, RecursionError):
            continue
        lines |= {key: first for key in keys if key not in lines}
        heading, statement = statement if is_heading else heading, ""
    return lines


def _dotted(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        yield key
        yield from (f"{key}.{inner}" for inner in (_dotted(value) if isinstance(value, dict) else ()))
