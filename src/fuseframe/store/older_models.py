"""Carry on a run that an older analysis model made. Its data is set aside, whole, and never mixed with the new."""

import shutil
import sqlite3
from pathlib import Path

from fuseframe.store.conclusion import stored_conclusion
from fuseframe.store.design_file import own_digests, own_files
from fuseframe.store.run_store import FRONT_FILE, LAST_VERIFIED_FILE, REPORT_FILE, RunStore

_TABLES = ("evaluations", "responses", "facts")
# The facts that describe the run's inputs and its files, and so outlive its results.
_KEPT_FACTS = (
    *("identity", "problem", "problem_file", "problem_folder", "longest_period", "title", "units", "objectives"),
    *("command", "design_files"),
)


def archive_of(folder: Path, version: int) -> Path:
    """The folder that keeps the files of an older model's result."""
    return folder / f"model-{version}"


def move_files_aside(folder: Path, store: RunStore) -> None:
    """Move an older result's files to their archive. A design file that the user has changed stays where it is.

    If the archive exists, these files were drawn from the stored result after it was made, and are only removed.
    """
    others = [folder / name for name in (FRONT_FILE, REPORT_FILE, LAST_VERIFIED_FILE) if (folder / name).is_file()]
    paths = [*own_files(folder, own_digests(folder, store)), *others]
    if not (archive := archive_of(folder, store.model_version)).exists():
        (draft := archive.with_name(f"{archive.name}.part")).mkdir(exist_ok=True)
        for path in paths:
            shutil.copyfile(path, draft / path.name)
        draft.rename(archive)
    for path in paths:
        path.unlink()


def designs_to_carry(store: RunStore) -> list[str]:
    """The designs worth analysing afresh: the recommended one, any verified one, the leaders and the population."""
    last, checkpoint = stored_conclusion(store), store.fact("checkpoint") or {}
    designs = [last.design if last else None, store.fact("verified"), *(each.design for each in store.leaders())]
    designs += [*checkpoint.get("designs", ()), *(store.fact("carried") or ())]
    return list(dict.fromkeys(filter(None, designs)))


def set_aside(connection: sqlite3.Connection, version: int) -> None:
    """Rename the tables, as to evaluations_model_1, and keep the facts that still hold. The caller commits."""
    connection.execute("DROP INDEX IF EXISTS ranking")
    for table in _TABLES:
        connection.execute(f"ALTER TABLE {table} RENAME TO {table}_model_{version}")
    connection.execute("CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)")
    kept = f"SELECT * FROM facts_model_{version} WHERE name IN ({', '.join('?' * len(_KEPT_FACTS))})"
    connection.execute(f"INSERT INTO facts {kept}", _KEPT_FACTS)
