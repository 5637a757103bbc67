"""Files that a release wrote. Never write them again: they stand for those that users hold."""

import gzip
import json
import shlex
import sqlite3
import tarfile
from contextlib import closing
from pathlib import Path

import pytest
from release.surface import json_keys
from support import stored

import fuseframe
from fuseframe.cli.exits import run
from fuseframe.engines.opensees.engine import OpenSeesEngine
from fuseframe.model import version
from fuseframe.search.judge import Judge

RELEASED = Path(__file__).parent / "format-1"
pytestmark = pytest.mark.usefixtures("without_charts")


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
    assert json_keys(then) - json_keys(now) == set()
    assessed = fuseframe.assess(RELEASED / "problem.toml", RELEASED / "design.toml", records="check")
    assert assessed.utilization == pytest.approx(then["recommended"]["on_check"]["utilization"], rel=1e-3)


@pytest.fixture
def released(tmp_path):
    """The runs of release ced265c, with their problems but not their pages, far from where it wrote them."""
    with tarfile.open(Path(__file__).parent / "ced265c-runs.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def stored_result(folder):
    return json.loads(stored(folder, "select value from facts where name = 'result'")[0][0])


def analysing_nothing(monkeypatch):
    monkeypatch.setattr(Judge, "evaluate", lambda *_: pytest.fail("evaluated twice"))
    monkeypatch.setattr(OpenSeesEngine, "analyse", lambda *_, **__: pytest.fail("verified twice"))


RUNS = [
    ("verified", "finished", "verified"),
    ("unverified", "finished", "unverified"),
    ("stopped", "stopped", "unverified"),
    ("study/optimized", "finished", "verified"),
]


@pytest.mark.parametrize("is_older", [False, True])
@pytest.mark.parametrize(("name", "state", "verdict_state"), RUNS)
def test_a_released_run_opens_whole(released, monkeypatch, name, state, verdict_state, is_older):
    monkeypatch.setattr(version, "MODEL_VERSION", version.MODEL_VERSION + is_older)
    analysing_nothing(monkeypatch)
    folder = released / name
    then, rows = stored_result(folder), stored(folder)
    seen, report = fuseframe.status(folder), fuseframe.report(folder)
    assert (seen.state, seen.evaluations) == (state, len(rows))
    for result in (seen, report):
        now = result.to_dict()
        assert (now["front"], now["recommended"]["sections"]) == (then["front"], then["recommended"]["sections"])
        assert (result.recommended.verdict_state, result.design_file_edited) == (verdict_state, False)
        assert result.verdict.endswith(then["verdict"]) and result.older_model is is_older
    assert json_keys(then) - json_keys(report.to_dict()) == set()
    assert report.recommended.on_check.utilization == pytest.approx(
        then["recommended"]["on_check"]["utilization"], rel=1e-3
    )
    assert stored(folder) == rows and (folder / "report.html").exists()


@pytest.mark.parametrize(("name", "verdict_state"), [(name, verdict) for name, _, verdict in RUNS[:3]])
def test_a_released_run_goes_on(released, name, verdict_state):
    folder = released / name
    rows = stored(folder)
    result = fuseframe.optimize(released / "problem.toml", out=folder, evaluations=len(rows) + 15, jobs=1, verify=False)
    assert (stored(folder)[: len(rows)], result.evaluations) == (rows, len(rows) + 15)
    assert (result.recommended.verdict_state, result.design_file_edited) == (verdict_state, False)


def test_a_released_run_that_was_stopped_names_the_command_for_its_new_place(released):
    seen = fuseframe.status(released / "stopped")
    assert seen.blockers == {"MCE peak axial force and bending": 4 / 48, "MCE rotation": 1 / 48}  # as the release gave
    command = shlex.split(seen.command)
    places = [str(released / "problem.toml"), "--out", str(released / "stopped")]
    assert command == ["fuseframe", "optimize", *places, "--evaluations", "1000", "--jobs", "1", "--no-verify"]


def test_a_released_study_opens_whole_and_goes_on(released, monkeypatch):
    then = {
        name: json.loads((released / "study" / name / "case.json").read_text())["found"]
        for name in ("pbpd", "optimized")
    }
    with monkeypatch.context() as patch:
        analysing_nothing(patch)
        cases = fuseframe.study(released / "study.toml", out=released / "study", evaluations=30, jobs=1).cases
    assert {case.name: (case.status, case.weight_kg) for case in cases} == {
        name: (found["status"], pytest.approx(found["weight_kg"])) for name, found in then.items()
    }
    longer = fuseframe.study(released / "study.toml", out=released / "study", evaluations=40, jobs=1, verify=False)
    assert (longer.cases[1].evaluations, longer.cases[1].status) == (40, "verified")


@pytest.mark.parametrize(("new", "is_edited"), [('"W10X17"]', True), ('"W10X19"]  # in stock', False)])
def test_an_edit_to_a_released_design_file_is_kept(released, new, is_edited):
    design_file = released / "verified" / "design.toml"
    design_file.write_text(mine := design_file.read_text().replace('"W10X19"]', new))
    assert fuseframe.status(released / "verified").design_file_edited is is_edited
    result = fuseframe.optimize(
        released / "problem.toml", out=released / "verified", evaluations=35, jobs=1, verify=False
    )
    assert result.design_file.name == "recommended.toml" and design_file.read_text() == mine


def test_a_released_verdict_that_absorbed_a_lost_analysis_is_incomplete(released):
    """The release stored every analysis but a lost one, and counted that among the failures that it allowed."""
    folder = released / "verified"
    with closing(sqlite3.connect(folder / "run.sqlite")) as store, store:
        assert store.execute("DELETE FROM responses WHERE engine = 'detailed [3]'").rowcount == 1
    for command in (fuseframe.status, fuseframe.report, fuseframe.status):
        result = command(folder)
        assert (result.recommended.verdict_state, result.recommended.verified) == ("incomplete", False)
        assert result.verdict.startswith("INCOMPLETE")
    assert run(["status", str(folder)]) == 3
