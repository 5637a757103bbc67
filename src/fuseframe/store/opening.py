"""Open a run folder, to write or to read."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from fuseframe.assessment.record_split import RecordSplit
from fuseframe.errors import HaltError, InputError
from fuseframe.model import version
from fuseframe.parsing.text import remove_drafts
from fuseframe.store.design_file import store_pending_digest
from fuseframe.store.lock import locked
from fuseframe.store.older_models import designs_to_carry, move_files_aside, set_aside
from fuseframe.store.run_store import DATABASE, DESIGN_FILE, FRONT_FILE, LATER_COLUMNS, REPORT_FILE, RunStore

FORMAT = 1
_BUSY_TIME = 120.0  # seconds that a writer waits for a reader, or a reader for a writer
_MOST_NAMES = 4
RECORDS, SCALING = "the records", "the records' scaling"  # keys of an identity

# A run from an earlier release gains what it lacks.
_SCHEMA = f"""
CREATE TABLE IF NOT EXISTS facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS evaluations (
    number INTEGER PRIMARY KEY,
    origin TEXT NOT NULL,
    design TEXT NOT NULL UNIQUE,
    weight_kg REAL NOT NULL,
    utilization REAL NOT NULL,
    violation REAL NOT NULL,
    governing TEXT NOT NULL,
    governing_ratio REAL NOT NULL,
    storey_utilization TEXT NOT NULL,
    group_force_ratios TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS ranking ON evaluations (violation, round(weight_kg, 6), utilization, weight_kg);
CREATE TABLE IF NOT EXISTS responses (design TEXT, engine TEXT, response TEXT NOT NULL, PRIMARY KEY (design, engine));
PRAGMA user_version = {FORMAT}
"""


@contextmanager
def open_run(folder: Path, identity: Mapping[str, Any]) -> Iterator[RunStore]:
    """A run to write to: a new one, or the one already there if its `identity` (see `run_identity`) is the same.

    One from an older analysis model has its results set aside, and its best designs noted for the search to carry on.
    """
    path, cure = folder / DATABASE, "Give another folder with --out"
    if not path.exists():
        for name in (FRONT_FILE, DESIGN_FILE, REPORT_FILE):
            if (folder / name).exists():
                raise InputError(f"{folder / name}: is not from a run, and would be overwritten. Use another --out.")
    with locked(folder), _connected(path, "rwc", f"{cure}.") as connection:
        store, carried = RunStore(connection), dict[str, Any]()
        has_begun = _has_tables(connection) and (store.count() or store.fact("carried"))
        if has_begun:
            require_known_model(folder, store)
        if has_begun and (differing := differences(store.fact("identity"), identity, store.is_older)):
            raise InputError(f"{folder}: holds a run that differs from this one in: {differing}. {cure}, or undo that.")
        remove_drafts(folder)
        with store.writing():
            if has_begun:
                store_pending_digest(folder, store, None)  # while a released run's file can still be told from an edit
            if has_begun and store.is_older:
                carried = {"carried": designs_to_carry(store), "carried_from": store.model_version}
                move_files_aside(folder, store)
                set_aside(connection, store.model_version)
            _complete_tables(connection)
            store.set_facts(identity=identity, model_version=version.MODEL_VERSION, **carried)
        yield RunStore(connection)


def _complete_tables(connection: sqlite3.Connection) -> None:
    for statement in _SCHEMA.split(";"):
        connection.execute(statement)
    for column in LATER_COLUMNS:
        if column not in RunStore(connection).columns():
            connection.execute(f"ALTER TABLE evaluations ADD COLUMN {column} TEXT NOT NULL DEFAULT '{{}}'")


@contextmanager
def read_run(folder: Path) -> Iterator[RunStore]:
    """An existing run, which may be live."""
    cure = "Give the folder of a `fuseframe optimize`."
    if not (folder / DATABASE).is_file():
        if inner := sorted(str(path.parent) for path in folder.glob(f"*/{DATABASE}")):
            cure = f"Give one of the runs inside it: {_few(inner)}."
        raise InputError(f"{folder}: holds no {DATABASE}. {cure}")
    # Not read-only, since a reader may have to roll back a write that a power cut broke.
    with _connected(folder / DATABASE, "rw", cure) as connection:
        if not _has_tables(connection):
            raise InputError(f"{folder}: its run has not begun. Try again in a moment, or run `fuseframe optimize`.")
        yield RunStore(connection)


def require_known_model(folder: Path, store: RunStore) -> None:
    """Refuse a run from a later analysis model, whose results must not be mixed with this version's."""
    if store.model_version > version.MODEL_VERSION:
        raise InputError(f"{folder}: holds a run from a later version of fuseframe. Upgrade to go on with it.")


def stored_split(folder: Path) -> RecordSplit | None:
    """The record sets of the run in this folder, if an older analysis model split them: today's might not agree."""
    with suppress(InputError), read_run(folder) as store:  # no run, or one that `open_run` will refuse
        if (store.count() and store.is_older) or store.fact("carried"):
            names = {name: [record for record, _ in each] for name, each in store.fact("identity")[RECORDS].items()}
            return RecordSplit(names, store.fact("longest_period"))
    return None


def _has_tables(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute("SELECT count(*) FROM sqlite_master").fetchall()[0][0])


@contextmanager
def _connected(path: Path, mode: str, cure: str) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode={mode}", _BUSY_TIME, uri=True)) as connection:
            if _has_tables(connection):
                found = connection.execute("PRAGMA user_version").fetchall()[0][0]
                if found != FORMAT:
                    raise InputError(f"{path}: has format {found}, and this version reads format {FORMAT}. {cure}")
            yield connection
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR):
            raise InputError(f"{path}: cannot be opened as a run ({error}). {cure}") from None
        raise HaltError(
            f"{path}: cannot be written ({error}). What it already holds is safe. Check that the disk has room."
        ) from None


def differences(stored: Mapping[str, Any], wanted: Mapping[str, Any], is_older: bool = False) -> str:
    """Words for where two identities differ, or none. An older model is allowed its own scaling of the records."""
    wanted = json.loads(json.dumps(wanted))
    pairs = {
        key: (stored.get(key), wanted.get(key)) for key in {**stored, **wanted} if not (is_older and key == SCALING)
    }
    return "; ".join(key + _change(key, *pair) for key, pair in pairs.items() if pair[0] != pair[1])


def _change(key: str, then: Any, now: Any) -> str:
    if key == RECORDS:
        old, new = ({tuple(record) for records in sets.values() for record in records} for sets in (then, now))
        names = sorted({name for name, _ in old ^ new})
        return f" ({_few(names)})" if names else " (how they are split into sets)"
    was, is_now = ("not given" if value is None else json.dumps(value, ensure_ascii=False) for value in (then, now))
    return f" (was {was}, now {is_now})" if len(was + is_now) < 80 else ""


def _few(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMES]) + f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)
