"""run.sqlite: plain data, with a format version. docs/guide/runs.md describes its tables."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

DATABASE, FRONT_FILE, DESIGN_FILE, REPORT_FILE = "run.sqlite", "front.csv", "design.toml", "report.html"
SEARCHING, VERIFYING, FINISHED, STOPPED = "searching", "verifying", "finished", "stopped"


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
    # Earlier releases stored none of these.
    other_ratios: dict[str, list[float]] = {}  # noqa: RUF012
    objectives: dict[str, float] = {}  # noqa: RUF012  (but for weight and utilization)
    cautious: dict[str, Any] = {}  # noqa: RUF012  (the fields that differ in the cautious model, if it was tried)

    def score(self, objective: str) -> float:
        return {"weight": self.weight_kg, "utilization": self.utilization, **self.objectives}[objective]

    @property
    def passes(self) -> bool:
        return self.violation == 0

    @property
    def cautiously(self) -> "Evaluation":
        return self._replace(**self.cautious)


LATER_COLUMNS = Evaluation._fields[-3:]
_LISTS = 5  # the last fields, which are stored as JSON
_ORDER = "violation, round(weight_kg, 6), utilization"  # as the index has it


class RunStore:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def columns(self) -> list[str]:
        return [row[1] for row in self._connection.execute("PRAGMA table_info(evaluations)").fetchall()]

    @cached_property
    def _fields(self) -> str:
        """A reader leaves an earlier release's run as it is."""
        present = self.columns()
        return ", ".join(name if name in present else "'{}'" for name in Evaluation._fields)

    def _evaluations(self, condition: str, *parameters: Any) -> list[Evaluation]:
        rows = self._connection.execute(f"SELECT {self._fields} FROM evaluations {condition}", parameters)
        return list(map(_evaluation, rows.fetchall()))

    def _value(self, query: str, *parameters: Any) -> Any:
        rows = self._connection.execute(query, parameters).fetchall()
        return rows[0][0] if rows else None

    def _write(self, statement: str, rows: Iterable[tuple[Any, ...]]) -> None:
        with self._connection:
            self._connection.executemany(statement, rows)

    @contextmanager
    def held_still(self) -> Iterator[None]:
        """For a reader: a live run's next write waits until this ends."""
        self._connection.execute("BEGIN")
        try:
            yield
        finally:
            self._connection.rollback()

    def fact(self, name: str) -> Any:
        return json.loads(self._value("SELECT value FROM facts WHERE name = ?", name) or "null")

    def set_facts(self, **facts: Any) -> None:
        self._write(
            "INSERT OR REPLACE INTO facts VALUES (?, ?)", zip(facts, map(json.dumps, facts.values()), strict=True)
        )

    def state(self) -> str:
        """As its last writer left it. Earlier releases stored none, but a result only when they finished."""
        return self.fact("state") or (
            FINISHED if (self.fact("result") or {}).get("evaluations") == self.count() else STOPPED
        )

    def ending(self) -> str | None:
        """Why the search ended, or None if it has not."""
        return self.fact("ending") or (FINISHED if self.state() == FINISHED else None)

    def count(self) -> int:
        return int(self._value("SELECT max(number) FROM evaluations") or 0)

    def number_of(self, design: str) -> int:
        """Zero if it is not stored."""
        return int(self._value("SELECT number FROM evaluations WHERE design = ?", design) or 0)

    def find(self, design: str) -> tuple[int, Evaluation] | None:
        """With its number."""
        query = f"SELECT number, {self._fields} FROM evaluations WHERE design = ?"
        return next(
            ((row[0], _evaluation(row[1:])) for row in self._connection.execute(query, (design,)).fetchall()), None
        )

    def add(self, origin: str, evaluations: Iterable[Evaluation]) -> None:
        self._write(
            f"INSERT OR IGNORE INTO evaluations (origin, {self._fields}) VALUES (?{', ?' * len(Evaluation._fields)})",
            ((origin, *each[:-_LISTS], *map(_compact, each[-_LISTS:])) for each in evaluations),
        )

    def responses(self, design: str, engine: str) -> Iterator[tuple[list[int] | None, Any]]:
        """What an engine gave on the check records, each with the places of its analyses, or None for all of them."""
        query = "SELECT engine, response FROM responses WHERE design = ?"
        for key, response in self._connection.execute(query, (design,)).fetchall():
            name, _, places = key.partition(" ")
            if name == engine:
                yield json.loads(places or "null"), json.loads(response)

    def designs_tried(self) -> list[str]:
        """In OpenSees."""
        return [design for (design,) in self._connection.execute("SELECT DISTINCT design FROM responses").fetchall()]

    def add_response(self, design: str, engine: str, place: int, response: Any) -> None:
        row = (design, f"{engine} [{place}]", json.dumps(response))
        self._write("INSERT OR REPLACE INTO responses VALUES (?, ?, ?)", [row])

    def lightest(self) -> float | None:
        return self._value(f"SELECT weight_kg FROM evaluations WHERE violation = 0 ORDER BY {_ORDER} LIMIT 1")

    def leaders(self) -> list[Evaluation]:
        """From the lightest, each passing design that no lighter one betters; or, with none, the nearest miss."""
        safest_yet = "min(utilization) OVER (ORDER BY round(weight_kg, 6), utilization ROWS UNBOUNDED PRECEDING)"
        passing = f"SELECT number, utilization = {safest_yet} AS leads FROM evaluations WHERE violation = 0"
        leading = f"WHERE number IN (SELECT number FROM ({passing}) WHERE leads) ORDER BY +{_ORDER}, design"
        return self._evaluations(leading) or self._evaluations(f"ORDER BY {_ORDER}, design LIMIT 1")

    def cautious_passes(self) -> list[Evaluation]:
        """The designs that pass in the cautious model too."""
        has_any = "cautious" in self.columns()
        return self._evaluations("WHERE json_extract(cautious, '$.violation') = 0 ORDER BY number") if has_any else []

    def passing_scores(self, objectives: Sequence[str]) -> list[tuple[Any, ...]]:
        """For each passing design, its number and then these."""
        columns = {"weight": "round(weight_kg, 6)", "utilization": "utilization"}
        scores = ", ".join(columns.get(name, f"json_extract(objectives, '$.{name}')") for name in objectives)
        return self._connection.execute(f"SELECT number, {scores} FROM evaluations WHERE violation = 0").fetchall()

    def numbered(self, numbers: Iterable[int]) -> list[Evaluation]:
        """In the order of their numbers."""
        chosen = "WHERE number IN (SELECT value FROM json_each(?)) ORDER BY number"
        return self._evaluations(chosen, json.dumps(list(numbers)))

    def blockers(self, latest: int) -> dict[str, int]:
        """How many of the latest evaluations fail, by the worst check that they break."""
        query = "SELECT governing, count(*) FROM evaluations WHERE number > ? AND +violation > 0 GROUP BY governing"
        return dict(self._connection.execute(query, (self.count() - latest,)).fetchall())

    def history(self, numbers: Iterable[int]) -> list[tuple[int, float, bool]]:
        """The number, weight and verdict of these evaluations, and of each that was the lightest to pass so far."""
        passing = "SELECT number, min(number) OVER (ORDER BY round(weight_kg, 6)) AS first FROM evaluations"
        records = f"SELECT number FROM ({passing} WHERE violation = 0) WHERE number = first"
        query = (
            "SELECT number, weight_kg, violation = 0 FROM evaluations "
            f"WHERE number IN (SELECT value FROM json_each(?) UNION {records}) ORDER BY number"
        )
        return self._connection.execute(query, (json.dumps(list(numbers)),)).fetchall()


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def _evaluation(row: tuple[Any, ...]) -> Evaluation:
    return Evaluation._make([*row[:-_LISTS], *map(json.loads, row[-_LISTS:])])
