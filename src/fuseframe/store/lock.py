"""One writer to a folder. The system holds the lock for a process, so a dead writer's is gone with it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fuseframe.errors import HaltError, InputError

LOCK_FILE = "run.lock"  # an empty database: SQLite locks files on every platform
_PATIENCE = 2.0  # seconds, so that a passing `is_locked` refuses no writer


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """A context in which no other process may write to this folder."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / LOCK_FILE).exists():  # closing the file would free a lock that this process holds
            (folder / LOCK_FILE).touch()
    except (FileExistsError, NotADirectoryError, PermissionError, FileNotFoundError) as error:
        raise InputError(f"{folder}: cannot be used as a run folder ({error}). Give another with --out.") from None
    except OSError as error:
        raise HaltError(f"{folder}: cannot be written ({error.strerror}). Check that the disk has room.") from None
    with closing(sqlite3.connect(folder / LOCK_FILE, _PATIENCE, isolation_level=None)) as lock:
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise InputError(f"{folder}: cannot be locked ({error}). Give another with --out.") from None
            raise InputError(
                f"{folder}: another fuseframe is running in this folder. Watch it with `fuseframe status`, stop it, "
                "or give another folder with --out."
            ) from None
        yield


def is_locked(folder: Path) -> bool:
    """Whether a live run is writing to this folder."""
    try:
        with closing(sqlite3.connect(f"{(folder / LOCK_FILE).resolve().as_uri()}?mode=ro", 0, uri=True)) as lock:
            lock.execute("SELECT count(*) FROM sqlite_master")
    except sqlite3.Error as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False
