"""The one place that reads users' text files and writes results."""

import codecs
import os
import re
from pathlib import Path

from fuseframe.errors import InputError


def read_text(path: Path) -> str:
    return read_with_warnings(path)[0]


def read_with_warnings(path: Path) -> tuple[str, tuple[str, ...]]:
    """The file's text with "\\n" line ends: UTF-8, UTF-16 with its mark, or else Windows-1252.

    Keys and numbers are ASCII, so a wrong guess at a legacy code page can only alter names and comments.
    """
    warnings: tuple[str, ...] = ()
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give the path of a readable file.") from None
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        warnings = (
            f"{path.name} is not UTF-8, and was read as Windows-1252. If a name looks wrong, save it as UTF-8.",
        )
    if "\0" in text:
        raise InputError(f"{path}: is not a text file, or is UTF-16 with no byte-order mark. Save it as UTF-8 text.")
    return re.sub(r"\r+\n|\r", "\n", text).replace("\N{NO-BREAK SPACE}", " "), warnings


def write_text(path: Path, text: str) -> None:
    """Replace the file in one move, so that a failure never leaves half of it."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder. Give the name of a file.")
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(text, encoding="utf-8", newline="\n")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (IsADirectoryError, NotADirectoryError, FileExistsError, FileNotFoundError, PermissionError) as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another path.") from None
