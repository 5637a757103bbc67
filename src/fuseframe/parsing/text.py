"""The one place that reads users' text files and writes results."""

import codecs
import os
import re
from pathlib import Path

from fuseframe import limits
from fuseframe.errors import HaltError, InputError


def read_text(path: Path) -> str:
    """The text of a user's file, as `decode_text` gives it."""
    return read_with_warnings(path)[0]


def read_with_warnings(path: Path) -> tuple[str, tuple[str, ...]]:
    """The text of a user's file, and any warning about its encoding."""
    return decode_text(read_bytes(path, limits.LARGEST_TEXT_FILE), str(path))


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's bytes. Raises InputError if it cannot be read, or has more than `limit`."""
    try:
        with path.open("rb") as file:
            # A device or a pipe has no size, so the reading itself stops at the limit.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read(size + 1 if size else limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot be read ({cause}). Give the path of a readable file.") from None
    if max(size, len(data)) > limit:
        raise InputError(f"{path}: is over {limit // limits.MEGABYTE} MB, the limit for such a file. Check the path.")
    return data


def decode_text(data: bytes, name: str) -> tuple[str, tuple[str, ...]]:
    """The text of a file with "\\n" line ends, and any warning. It is UTF-8, UTF-16, or else taken as Windows-1252.

    Keys and numbers are ASCII, so a wrong guess at a legacy code page can only alter names and comments.
    """
    warnings: tuple[str, ...] = ()
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
        warnings = (
            f"{Path(name).name} is not UTF-8, and was read as Windows-1252. If a name looks wrong, save it as UTF-8.",
        )
    if "\0" in text:
        raise InputError(f"{name}: is not a text file. Save it as UTF-8 text.")
    text = re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text
    return text.replace("\N{NO-BREAK SPACE}", " ").replace("\ufeff", "").rstrip("\x1a"), warnings


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without its mark, UTF-16 shows by the zeros beside its ASCII letters.
    even, odd = data[0:400:2], data[1:400:2]
    if 0 not in even and 2 * odd.count(0) > len(odd):
        return "utf-16-le"
    return "utf-16-be" if 0 not in odd and 2 * even.count(0) > len(even) else "utf-8"


def one_line(words: str) -> str:
    """The text with a blank for each line break, and for anything else that a terminal would act on."""
    return "".join(character if character.isprintable() else " " for character in words)


def write_text(path: Path, text: str) -> None:
    """Write a file as UTF-8, in one move."""
    write_bytes(path, text.encode())


def write_bytes(path: Path, data: bytes) -> None:
    """Replace the file in one move, so that a failure or a power cut never leaves half of it."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder. Give the name of a file.")
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except (IsADirectoryError, NotADirectoryError, FileExistsError, FileNotFoundError, PermissionError) as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another path.") from None
    except OSError as error:
        raise HaltError(f"{path}: cannot be written ({error.strerror}). Check that the disk has room.") from None


def remove_drafts(folder: Path) -> None:
    """Delete the temporary files that `write_bytes` left in a folder when its process was killed."""
    for draft in folder.glob(".*.[0-9]*.part"):
        draft.unlink(missing_ok=True)
