"""A file on disk or in a zip archive."""

import struct
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from fuseframe import limits
from fuseframe.errors import InputError
from fuseframe.hazard.formats.document import printable
from fuseframe.parsing.text import read_bytes

_LARGEST_LISTING = 1_000 * limits.MOST_RECORDS  # bytes of an archive's directory, which is read whole


class File(NamedTuple):
    """A file on disk, or with `member` a file in the zip archive at `path`."""

    path: Path  # resolved
    member: str = ""

    @property
    def name(self) -> str:
        name = PurePosixPath(self.member.replace("\\", "/")).name if self.member else self.path.name
        return name.encode(errors="replace").decode()  # a name from another code page may not be Unicode

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @property
    def place(self) -> str:
        """The file as messages name it: from the working folder, if it lies below that."""
        is_near = self.path.is_relative_to(Path.cwd())
        path = self.path.relative_to(Path.cwd()) if is_near else self.path
        return printable(f"{path}/{self.member}" if self.member else str(path))


def too_many(place: str) -> InputError:
    """The error for more files or channels than the limit."""
    return InputError(f"{place}: is past the limit of {limits.MOST_RECORDS:,} files or channels. Name fewer.")


class FileReader:
    """Reads files, and keeps the last archive open for its other members."""

    def __init__(self) -> None:
        self._open: tuple[Path, zipfile.ZipFile] | None = None

    def close(self) -> None:
        if self._open:
            self._open[1].close()
        self._open = None

    def members(self, path: Path) -> list[File]:
        """The files in a zip archive."""
        entries = [entry for entry in self._archive(path).infolist() if not entry.is_dir()]
        if len(entries) > limits.MOST_RECORDS:
            raise too_many(File(path).place)
        if sum(entry.file_size for entry in entries) > limits.LARGEST_ARCHIVE:
            raise InputError(
                f"{File(path).place}: unpacks to over {limits.LARGEST_ARCHIVE // limits.MEGABYTE:,} MB, the limit. "
                "Unpack the records that are needed."
            )
        return [File(path, entry.filename) for entry in entries]

    def read(self, file: File, limit: int) -> bytes:
        """A file's bytes. Raises InputError if there are more than `limit`."""
        if not file.member:
            return read_bytes(file.path, limit)
        archive = self._archive(file.path)
        entry = archive.getinfo(file.member)
        if entry.file_size > limit:
            raise InputError(f"{file.place}: is over {limit // limits.MEGABYTE} MB, the limit for such a file.")
        # The other methods cannot be stopped at the stated size.
        if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{file.place}: is locked, or packed in an unusual way. Unpack it, and name the folder.")
        with _as_damage(file), archive.open(entry) as stream:
            return stream.read(entry.file_size + 1)

    def _archive(self, path: Path) -> zipfile.ZipFile:
        if self._open is None or self._open[0] != path:
            self.close()
            with _as_damage(File(path)):
                if _listing_size(path) > _LARGEST_LISTING:
                    raise too_many(File(path).place)
                self._open = path, zipfile.ZipFile(path)
        return self._open[1]


def _listing_size(path: Path) -> int:
    with path.open("rb") as stream:
        stream.seek(max(0, path.stat().st_size - 2**16 - 22))
        _, found, end = stream.read().rpartition(b"PK\x05\x06")
    return struct.unpack("<I", end[8:12])[0] if found else 0


@contextmanager
def _as_damage(file: File) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # zipfile lets through errors of zlib, struct, the codecs and the system
        raise InputError(
            f"{file.place}: the zip archive cannot be read ({printable(str(error))}). Download it again."
        ) from None
