"""Files that a release wrote. Never write them again: they stand for those that users hold."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import fuseframe
from fuseframe.engines.opensees.engine import OpenSeesEngine
from fuseframe.search.judge import Judge

RELEASED = Path(__file__).parent / "format-1"


def keys(value, place=""):
    if isinstance(value, dict):
        return {found for key, inner in value.items() for found in (place + key, *keys(inner, f"{place}{key}."))}
    return {found for inner in value for found in keys(inner, place)} if isinstance(value, list) else set()


@pytest.fixture
def rows_of(tmp_path):
    """Puts the released run in the test's folder, and queries it."""
    (tmp_path / "run.sqlite").write_bytes(gzip.decompress((RELEASED / "run.sqlite.gz").read_bytes()))

    def query(text):
        with closing(sqlite3.connect(tmp_path / "run.sqlite")) as store:
            return store.execute(text).fetchall()

    return query


def test_a_larger_budget_extends_it_and_keeps_every_evaluation(tmp_path, rows_of):
    kept = "select number, origin, design, weight_kg, utilization, violation from evaluations order by number"
    before = rows_of(kept)
    fuseframe.optimize(RELEASED / "problem.toml", out=tmp_path, evaluations=20, jobs=1, verify=False)
    after = rows_of(kept)
    assert (after[: len(before)], len(after), after[len(before)][1]) == (before, 20, "descent")


def test_a_verified_run_opens_whole_and_analyses_nothing_again(tmp_path, monkeypatch, rows_of):
    then = json.loads(rows_of("select value from facts where name = 'result'")[0][0])
    monkeypatch.setattr(Judge, "evaluate", lambda *_: pytest.fail("evaluated twice"))
    monkeypatch.setattr(OpenSeesEngine, "analyse", lambda *_, **__: pytest.fail("verified twice"))

    seen = fuseframe.status(tmp_path)
    assert (seen.state, seen.recommended.verified, seen.to_dict()["front"][0]["sections"]) == (
        "finished",
        True,
        then["front"][0]["sections"],
    )
    assert fuseframe.report(tmp_path, problem=RELEASED / "problem.toml").verdict == then["verdict"]
    now = fuseframe.optimize(RELEASED / "problem.toml", out=tmp_path, evaluations=8, jobs=1).to_dict()
    assert now["recommended"]["verified"] and now["recommended"]["sections"] == then["recommended"]["sections"]
    assert keys(then) - keys(now) == set()
    assessed = fuseframe.assess(RELEASED / "problem.toml", RELEASED / "design.toml", records="check")
    assert assessed.utilization == pytest.approx(then["recommended"]["on_check"]["utilization"], rel=1e-3)
