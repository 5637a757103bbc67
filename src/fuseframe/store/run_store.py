"""run.sqlite: plain data, with a format version. docs/guide/runs.md describes its tables."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cached_property
from typing import Any, NamedTuple

from fuseframe.codes.labelled_check import rule_of
from fuseframe.model import version

DATABASE, FRONT_FILE, DESIGN_FILE, REPORT_FILE = "run.sqlite", "front.csv", "design.toml", "report.html"
LAST_VERIFIED_FILE = "last-verified.toml"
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
    # Earlier runs may lack any of these.
    other_ratios: dict[str, list[float]] = {}  # noqa: RUF012
    objectives: dict[str, float] = {}  # noqa: RUF012  (but for weight and utilization)
    cautious: dict[str, Any] = {}  # noqa: RUF012  (the fields that differ in the cautious model, if it was tried)
    governing_check: dict[str, Any] = {}  # noqa: RUF012  (the role, storey and rule that `governing` puts in words)

    def score(self, objective: str) -> float:
        return {"weight": self.weight_kg, "utilization": self.utilization, **self.objectives}[objective]

    @property
    def passes(self) -> bool:
        return self.violation == 0

    @property
    def cautiously(self) -> "Evaluation":
        """The same design, as the cautious model judged it."""
        return self._replace(**self.cautious)


LATER_COLUMNS = Evaluation._fields[-4:]
_LISTS = 6  # the last fields, which are stored as JSON
_ORDER = "violation, round(weight_kg, 6), utilization"  # as the index has it


class RunStore:
    """An open run database: its evaluations, its OpenSees results, and named facts as JSON."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def columns(self) -> list[str]:
        return [row[1] for row in self._connection.execute("PRAGMA table_info(evaluations)").fetchall()]

    @cached_property
    def _fields(self) -> str:
        """The columns to select, with an empty table in place of each that an earlier release's run lacks."""
        present = self.columns()
        return ", ".join(name if name in present else "'{}'" for name in Evaluation._fields)

    def _evaluations(self, condition: str, *parameters: Any) -> list[Evaluation]:
        rows = self._connection.execute(f"SELECT {self._fields} FROM evaluations {condition}", parameters)
        return list(map(_evaluation, rows.fetchall()))

    def _value(self, query: str, *parameters: Any) -> Any:
        rows = self._connection.execute(query, parameters).fetchall()
        return rows[0][0] if rows else None

    def _write(self, statement: str, rows: Iterable[tuple[Any, ...]]) -> None:
        with nullcontext() if self._connection.in_transaction else self._connection:
            self._connection.executemany(statement, rows)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """A consistent view: a live run's next write waits until this ends."""
        self._connection.execute("BEGIN")
        try:
            yield
        finally:
            self._connection.rollback()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction: all of its writes are kept or none is, and other writers wait until it ends."""
        with self._connection:
            self._connection.execute("BEGIN IMMEDIATE")
            yield

    def fact(self, name: str) -> Any:
        """A named value, or None if the run has none."""
        return json.loads(self._value("SELECT value FROM facts WHERE name = ?", name) or "null")

    def set_facts(self, **facts: Any) -> None:
        self._write(
            "INSERT OR REPLACE INTO facts VALUES (?, ?)", zip(facts, map(json.dumps, facts.values()), strict=True)
        )

    @property
    def model_version(self) -> int:
        """The version of the analysis model that made the run. Release ced265c stored none."""
        return int(self.fact("model_version") or 1)

    @property
    def is_older(self) -> bool:
        """Whether its results come from an earlier analysis model than today's."""
        return self.model_version < version.MODEL_VERSION

    def state(self) -> str:
        """The stage in which its last writer left it. The earliest runs stored none, and a result only at their end."""
        return self.fact("state") or (
            FINISHED if (self.fact("result") or {}).get("evaluations") == self.count() else STOPPED
        )

    def ending(self) -> str | None:
        """Why the search ended, or None if it has not."""
        return self.fact("ending") or (FINISHED if self.state() == FINISHED else None)

    def count(self) -> int:
        return int(self._value("SELECT max(number) FROM evaluations") or 0)

    def number_of(self, design: str) -> int:
        """The number of a design's evaluation, from 1. Zero if it is not stored."""
        return int(self._value("SELECT number FROM evaluations WHERE design = ?", design) or 0)

    def find(self, design: str) -> tuple[int, Evaluation] | None:
        """A design's evaluation with its number, or None if it is not stored."""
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

    def add_response(self, design: str, engine: str, place: int, response: Any) -> None:
        row = (design, f"{engine} [{place}]", json.dumps(response))
        self._write("INSERT OR REPLACE INTO responses VALUES (?, ?, ?)", [row])

    def lightest(self) -> float | None:
        """The weight of the lightest design that passes on the search records, if one does."""
        return self._value(f"SELECT weight_kg FROM evaluations WHERE violation = 0 ORDER BY {_ORDER} LIMIT 1")

    def leaders(self) -> list[Evaluation]:
        """Each passing design that is as safe as all lighter ones, lightest first; or, with none, the nearest miss."""
        safest_yet = "min(utilization) OVER (ORDER BY round(weight_kg, 6), utilization ROWS UNBOUNDED PRECEDING)"
        passing = f"SELECT number, utilization = {safest_yet} AS leads FROM evaluations WHERE violation = 0"
        leading = f"WHERE number IN (SELECT number FROM ({passing}) WHERE leads) ORDER BY +{_ORDER}, design"
        return self._evaluations(leading) or self._evaluations(f"ORDER BY {_ORDER}, design LIMIT 1")

    def cautious_passes(self) -> list[Evaluation]:
        """The designs that pass in the cautious model too."""
        has_any = "cautious" in self.columns()
        return self._evaluations("WHERE json_extract(cautious, '$.violation') = 0 ORDER BY number") if has_any else []

    def passing_scores(self, objectives: Sequence[str]) -> list[tuple[Any, ...]]:
        """For each passing design, its number and then its value of each objective."""
        columns = {"weight": "round(weight_kg, 6)", "utilization": "utilization"}
        scores = ", ".join(columns.get(name, f"json_extract(objectives, '$.{name}')") for name in objectives)
        return self._connection.execute(f"SELECT number, {scores} FROM evaluations WHERE violation = 0").fetchall()

    def numbered(self, numbers: Iterable[int]) -> list[Evaluation]:
        """The evaluations with these numbers, in rising order."""
        chosen = "WHERE number IN (SELECT value FROM json_each(?)) ORDER BY number"
        return self._evaluations(chosen, json.dumps(list(numbers)))

    def blockers(self, latest: int) -> Counter[str]:
        """How many of the latest evaluations fail, by the rule of the worst check that they break."""
        stored = "json_extract(governing_check, '$.rule')" if "governing_check" in self.columns() else "NULL"
        query = (
            f"SELECT governing, {stored}, count(*) FROM evaluations WHERE number > ? AND +violation > 0 GROUP BY 1, 2"
        )
        rules = Counter[str]()
        for label, rule, count in self._connection.execute(query, (self.count() - latest,)).fetchall():
            rules[rule or rule_of(label)] += count
        return rules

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
