"""run.sqlite: plain data, with a format version. docs/runs.md describes its tables."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from fuseframe.errors import FuseframeError, InputError

FORMAT = 1
DATABASE, FRONT_FILE, DESIGN_FILE, REPORT_FILE = "run.sqlite", "front.csv", "design.toml", "report.html"

_SCHEMA = f"""
BEGIN;
CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE evaluations (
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
CREATE TABLE responses (design TEXT, engine TEXT, response TEXT NOT NULL, PRIMARY KEY (design, engine));
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Evaluation(NamedTuple):
    """A design as the search judged it, with its margins."""

    design: str  # Design.key
    weight_kg: float
    utilization: float
    violation: float
    governing: str
    governing_ratio: float
    storey_utilization: list[float]
    group_force_ratios: list[float]

    @property
    def passes(self) -> bool:
        return self.violation == 0


_COLUMNS = ", ".join(Evaluation._fields)
_LISTS = 2  # the last fields, which are stored as JSON


class RunStore:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def fact(self, name: str) -> Any:
        row = self._connection.execute("SELECT value FROM facts WHERE name = ?", (name,)).fetchone()
        return row and json.loads(row[0])

    def set_facts(self, **facts: Any) -> None:
        with self._connection:
            rows = [(name, json.dumps(value)) for name, value in facts.items()]
            self._connection.executemany("INSERT OR REPLACE INTO facts VALUES (?, ?)", rows)

    def count(self) -> int:
        return int(self._connection.execute("SELECT count(*) FROM evaluations").fetchone()[0])

    def find(self, design: str) -> Evaluation | None:
        row = self._connection.execute(f"SELECT {_COLUMNS} FROM evaluations WHERE design = ?", (design,)).fetchone()
        return row and _evaluation(row)

    def add(self, origin: str, evaluations: Iterable[Evaluation]) -> None:
        rows = [(origin, *each[:-_LISTS], *map(json.dumps, each[-_LISTS:])) for each in evaluations]
        marks = ", ?" * len(Evaluation._fields)
        with self._connection:
            self._connection.executemany(
                f"INSERT OR IGNORE INTO evaluations (origin, {_COLUMNS}) VALUES (?{marks})", rows
            )

    def response(self, design: str, engine: str) -> Any:
        """What an engine gave for a design on the check records, if that is stored."""
        query = "SELECT response FROM responses WHERE design = ? AND engine = ?"
        row = self._connection.execute(query, (design, engine)).fetchone()
        return row and json.loads(row[0])

    def add_response(self, design: str, engine: str, response: Any) -> None:
        with self._connection:
            self._connection.execute(
                "INSERT OR REPLACE INTO responses VALUES (?, ?, ?)", (design, engine, json.dumps(response))
            )

    def history(self) -> list[tuple[float, float, bool]]:
        """The weight, the utilization and the verdict of each evaluation, in order."""
        return self._connection.execute(
            "SELECT weight_kg, utilization, violation = 0 FROM evaluations ORDER BY number"
        ).fetchall()

    def ranked(self) -> Iterator[Evaluation]:
        """Passing designs from the lightest, then the rest from the nearest miss."""
        query = f"SELECT {_COLUMNS} FROM evaluations ORDER BY violation, round(weight_kg, 6), utilization, design"
        return map(_evaluation, self._connection.execute(query))


def _evaluation(row: tuple[Any, ...]) -> Evaluation:
    return Evaluation._make([*row[:-_LISTS], *map(json.loads, row[-_LISTS:])])


@contextmanager
def open_run(folder: Path, identity: Mapping[str, Any]) -> Iterator[RunStore]:
    """A new run, or the one already there if `identity`, all that its evaluations depend on, is the same."""
    path, cure = folder / DATABASE, "Give another folder with --out, or delete this one."
    if not path.exists():
        for name in (FRONT_FILE, DESIGN_FILE, REPORT_FILE):
            if (folder / name).exists():
                raise InputError(f"{folder / name}: is not from a run, and would be overwritten. Use another --out.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(path)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"{folder}: cannot be used as a run folder ({error}). Give another with --out.") from None
    with closing(connection):
        try:
            if not connection.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
                connection.executescript(_SCHEMA)
            version = connection.execute("PRAGMA user_version").fetchone()[0]
        except sqlite3.DatabaseError as error:
            raise InputError(f"{path}: cannot be opened as a run ({error}). {cure}") from None
        if version != FORMAT:
            raise InputError(f"{path}: has format {version}, and this version reads format {FORMAT}. {cure}")
        store = RunStore(connection)
        stored, identity = store.fact("identity"), json.loads(json.dumps(identity))
        if stored is not None and store.count() and stored != identity:
            differing = ", ".join(key for key in {**stored, **identity} if stored.get(key) != identity.get(key))
            raise InputError(f"{folder}: holds a run that differs from this one in: {differing}. {cure}")
        try:
            store.set_facts(identity=identity)
            yield store
        except sqlite3.OperationalError as error:
            raise FuseframeError(f"{path}: cannot be written ({error}). What it already holds is safe.") from None
