"""Carry on a run that an older analysis model made. Its data is set aside, whole, and never mixed with the new."""

import shutil
import sqlite3
from pathlib import Path

from fuseframe.store.conclusion import stored_conclusion
from fuseframe.store.design_file import OWN_DESIGN_FILE
from fuseframe.store.run_store import DESIGN_FILE, FRONT_FILE, REPORT_FILE, RunStore

_TABLES = ("evaluations", "responses", "facts")
# The facts that describe the run's inputs and its files, and so outlive its results.
_KEPT_FACTS = (
    *("identity", "problem", "problem_file", "problem_folder", "longest_period", "title", "units", "objectives"),
    *("command", "design_files"),
)


def archive_of(folder: Path, version: int) -> Path:
    """The folder that keeps the files of an older model's result."""
    return folder / f"model-{version}"


def archive_files(folder: Path, version: int) -> None:
    """Copy the result's files to their archive, unless an earlier call did."""
    if (archive := archive_of(folder, version)).exists():
        return
    (draft := archive.with_name(f"{archive.name}.part")).mkdir(exist_ok=True)
    for name in (DESIGN_FILE, OWN_DESIGN_FILE, FRONT_FILE, REPORT_FILE):
        if (folder / name).is_file():
            shutil.copyfile(folder / name, draft / name)
    draft.rename(archive)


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
