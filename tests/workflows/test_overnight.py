"""Runs that are broken off, watched, timed and starved of disk."""

import json
import shlex
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from dataclasses import replace
from datetime import timedelta
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, stored, wait_for, write_one_storey

import fuseframe
from fuseframe import InputError
from fuseframe.cli.exits import run
from fuseframe.engines.fast import engine as fast
from fuseframe.engines.opensees.engine import OpenSeesEngine
from fuseframe.engines.response import LostAnalysisError
from fuseframe.search.judge import Judge
from fuseframe.search.stopping import SETTLED, Progress
from fuseframe.store import lock, opening
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.verification import timing
from fuseframe.workflows.common import run as run_module
from fuseframe.workflows.common.settings import seconds_of

BUDGET = 110
optimize = partial(fuseframe.optimize, evaluations=BUDGET, jobs=1, verify=False)


pytestmark = pytest.mark.usefixtures("without_charts")


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory, without_charts):
    folder = tmp_path_factory.mktemp("unbroken")
    problem = write_one_storey(folder, targets__MCE=None, search__evaluations=None)
    return problem, optimize(problem, out=folder / "out")


@pytest.fixture(scope="module")
def verified(unbroken, tmp_path_factory):
    folder = shutil.copytree(unbroken[1].run, tmp_path_factory.mktemp("verified") / "out")
    return optimize(unbroken[0], out=folder, verify=True)


def calls_to(monkeypatch, owner, name, at=0, act=None):
    """Counts the calls, and acts just before call number `at`."""
    original, calls = getattr(owner, name), []

    def counted(*arguments):
        calls.append(arguments)
        if len(calls) == at:
            act()
        return original(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


def ctrl_c():
    raise KeyboardInterrupt


@pytest.mark.slow
def test_a_run_that_is_killed_again_and_again(unbroken, tmp_path):
    script = [sys.executable, "-m", "scripts.validation.kill_and_resume", unbroken[0], tmp_path / "runs"]
    done = subprocess.run([*script, "--kills", "3", "--evaluations", "120"], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "ended as the unbroken run did: VERIFIED" in done.stdout and "3 kills" in done.stdout


@pytest.mark.parametrize("at", [9, 95])  # in the descent, and in NSGA-II
def test_ctrl_c_leaves_the_best_so_far_and_a_command_that_repeats_nothing(unbroken, tmp_path, monkeypatch, capsys, at):
    problem, whole = unbroken
    evaluated = calls_to(monkeypatch, Judge, "evaluate", at, ctrl_c)
    options = ["--out", str(tmp_path), "--evaluations", str(BUDGET), "--jobs", "1", "--no-verify"]
    assert run(["optimize", str(problem), *options]) == 3
    assert stored(tmp_path) == stored(whole.run)[: at - 1]
    assert fuseframe.assess(problem, tmp_path / "design.toml").weight_kg > 0
    assert "The search is not finished" in (tmp_path / "report.html").read_text(encoding="utf-8")
    command = capsys.readouterr().err.rpartition("To resume, run: ")[2].strip()
    assert (fuseframe.status(tmp_path).state, fuseframe.status(tmp_path).command) == ("stopped", command)

    decoded = calls_to(monkeypatch, Judge, "decode")
    assert run(shlex.split(command)[1:]) == 0
    assert stored(tmp_path) == stored(whole.run) and len(evaluated) == BUDGET + 1
    assert at < 50 or len(decoded) <= 6 * 12, "it went back further than its last generation"
    assert (tmp_path / "front.csv").read_text() == (whole.run / "front.csv").read_text()


@pytest.mark.slow
def test_a_larger_budget_extends_a_finished_run_on_any_workers(unbroken, tmp_path):
    optimize(unbroken[0], out=tmp_path, evaluations=BUDGET - 15)
    again = optimize(unbroken[0], out=tmp_path, jobs=2)
    assert stored(tmp_path) == stored(unbroken[1].run) and again.front == unbroken[1].front


def test_another_seed_is_another_search(unbroken, tmp_path):
    assert stored(optimize(unbroken[0], out=tmp_path, seed=5).run) != stored(unbroken[1].run)


@pytest.mark.slow
def test_a_broken_verification_keeps_each_finished_analysis(unbroken, verified, tmp_path, monkeypatch):
    folder = shutil.copytree(unbroken[1].run, tmp_path / "out")
    calls_to(monkeypatch, RunStore, "add_response", 2, ctrl_c)
    with pytest.raises(KeyboardInterrupt, match="NOT VERIFIED"):
        optimize(unbroken[0], out=folder, verify=True)
    analysed = calls_to(monkeypatch, OpenSeesEngine, "analyse")
    again = optimize(unbroken[0], out=folder, verify=True)
    assert [len(call[2]) for call in analysed] == [1, 2]
    assert [stage.checks for stage in again.recommended.verification] == [
        stage.checks for stage in verified.recommended.verification
    ]


@pytest.mark.slow
def test_a_live_run_is_watched_guarded_and_stopped(unbroken, tmp_path, monkeypatch):
    monkeypatch.setattr(lock, "_PATIENCE", 0.1)
    command = [sys.executable, "-m", "fuseframe", "optimize", unbroken[0], "--out", tmp_path, "--time", "1h", "--json"]
    with subprocess.Popen([*command, "--jobs", "1"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as live:
        try:
            wait_for(lambda: (tmp_path / "run.log").exists() and fuseframe.status(tmp_path).best_weight_kg)
            seen = fuseframe.status(tmp_path)
            assert (seen.state, seen.budget, seen.recommended.meets_targets) == ("searching", None, False)
            assert seen.rate_per_s > 0 and 0 < seen.time_left_s < 3600
            with pytest.raises(InputError, match="another fuseframe is running"):
                optimize(unbroken[0], out=tmp_path)
            assert not fuseframe.report(tmp_path).recommended.verified and (tmp_path / "report.html").exists()
        finally:
            live.send_signal(signal.SIGTERM)
        out, err = live.communicate()
    assert live.returncode == 3 and "--time 1h" in json.loads(out)["error"] and "Traceback" not in err
    assert "Evaluations: 0" in err and "Interrupted after" in (tmp_path / "run.log").read_text()


@pytest.mark.slow
def test_status_and_report_repeat_a_finished_run(verified, tmp_path, capsys, monkeypatch):
    folder = shutil.copytree(verified.run, tmp_path / "moved")
    (folder / "report.html").unlink()
    monkeypatch.setattr(OpenSeesEngine, "analyse", lambda *_: pytest.fail("verified twice"))
    again = fuseframe.report(folder)
    assert (again.verdict, again.front, again.warnings) == (verified.verdict, verified.front, verified.warnings)
    assert again.recommended.verification == verified.recommended.verification
    assert "VERIFIED. It meets" in (folder / "report.html").read_text(encoding="utf-8")
    seen = fuseframe.status(folder)
    assert (seen.state, seen.front, seen.recommended.verified) == ("finished", verified.front, True)
    failing = [row for row in stored(folder) if row[4] > 0]
    assert sum(seen.blockers.values()) == pytest.approx(len(failing) / BUDGET)
    assert run(["status", str(folder)]) == 0 and "What blocks" in capsys.readouterr().out
    assert run(["status", str(tmp_path)]) == 2 and "moved" in capsys.readouterr().err


def test_a_changed_record_is_named(unbroken, tmp_path):
    home = shutil.copytree(unbroken[0].parent, tmp_path / "home")
    record = home / "motions" / "S2_0.AT2"
    record.write_text(record.read_text().replace("DT=   0.0100", "DT=   0.0101"))
    with pytest.raises(InputError, match=r"differs from this one in: the records \(S2_0"):
        optimize(home / "one.toml", out=home / "out")
    with pytest.raises(InputError, match=r"the records \(S2_0"):
        fuseframe.report(home / "out", problem=home / "one.toml")


@pytest.mark.slow
def test_a_verified_run_that_is_extended_with_no_verify_keeps_its_verdict(unbroken, verified, tmp_path):
    folder = shutil.copytree(verified.run, tmp_path / "out")
    extended = optimize(unbroken[0], out=folder, evaluations=BUDGET + 60)
    assert (extended.evaluations, extended.recommended.verdict_state) == (BUDGET + 60, "verified")
    assert extended.recommended.sections == verified.recommended.sections
    assert (folder / "design.toml").read_text() == (verified.run / "design.toml").read_text()


def test_a_search_that_loses_an_analysis_is_incomplete_and_goes_on(unbroken, tmp_path, monkeypatch):
    def lose():
        raise LostAnalysisError("Its worker died.")

    calls_to(monkeypatch, Judge, "evaluate", 20, lose)
    result = optimize(unbroken[0], out=tmp_path)
    assert (result.evaluations, result.recommended.verdict_state, result.exit_status) == (19, "incomplete", 3)
    assert fuseframe.report(tmp_path).verdict == result.verdict
    assert optimize(unbroken[0], out=tmp_path).error is None and stored(tmp_path) == stored(unbroken[1].run)


def test_a_full_disk_stops_the_run_and_it_resumes(unbroken, tmp_path, monkeypatch, capsys):
    arguments = ["optimize", str(unbroken[0]), "--out", str(tmp_path), "--evaluations", str(BUDGET), "--jobs", "1"]
    connect = sqlite3.connect

    def cramped(*arguments, **keywords):
        connection = connect(*arguments, **keywords)
        connection.execute("PRAGMA max_page_count = 18")  # SQLite then fails as it does on a full disk
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(opening.sqlite3, "connect", cramped)
        assert run([*arguments, "--no-verify"]) == 3
    assert "disk is full" in capsys.readouterr().err and 0 < len(stored(tmp_path)) < BUDGET
    assert run([*arguments, "--no-verify"]) == 0 and stored(tmp_path) == stored(unbroken[1].run)


@pytest.fixture
def clock(monkeypatch):
    """It stands still, but for a minute in each evaluation."""
    evaluated, began = calls_to(monkeypatch, Judge, "evaluate"), time.time()
    monkeypatch.setattr(time, "time", lambda: began + 60 * len(evaluated))
    return evaluated


@pytest.mark.parametrize(("reserve", "evaluations"), [(900, 45), (9000, 30)])
@pytest.mark.slow
def test_the_time_keeps_room_for_verification(unbroken, tmp_path, monkeypatch, clock, reserve, evaluations):
    monkeypatch.setattr(run_module, "time_to_verify", lambda *_: reserve)
    monkeypatch.setattr(OpenSeesEngine, "analyse", lambda _, *arguments: fast.analyse(*arguments))
    result = fuseframe.optimize(unbroken[0], out=tmp_path, time="1h", jobs=1)
    assert result.recommended.verified and stored(tmp_path) == stored(unbroken[1].run)[:evaluations]


@pytest.mark.slow
def test_a_verification_that_runs_out_of_time_is_no_pass_and_goes_on(unbroken, tmp_path, monkeypatch, clock):
    monkeypatch.setattr(run_module, "time_to_verify", lambda *_: 900)
    calls_to(monkeypatch, RunStore, "add_response", 2, lambda: clock.extend([None] * 100))
    first = fuseframe.optimize(unbroken[0], out=tmp_path, time="1h", jobs=1)
    assert not first.recommended.verified and "The time ran out" in first.verdict
    second = fuseframe.optimize(unbroken[0], out=tmp_path, time="1h", jobs=1)
    assert second.recommended.verified and second.evaluations == first.evaluations


def test_the_reserve_is_in_proportion_to_the_records(unbroken, monkeypatch):
    system = fuseframe.workflows.common.arguments.open_problem(unbroken[0])
    judge = Judge(system.problem, (records := run_module.prepare_suite(system, False).sets["check"]))
    analysis = judge.analysis_of(stored(unbroken[1].run)[0][1])
    response = judge.assess(analysis.design.key).response
    monkeypatch.setattr(  # a millisecond a step
        OpenSeesEngine, "analyse", lambda _, __, motions: replace(response, cpu_time=len(motions[0].acceleration) / 1e3)
    )
    steps = sum(len(motion.acceleration) for motion in records.at_every_level(system.problem))
    reserve = timing.time_to_verify(analysis, records, fuseframe.runtime.local.LocalPool(1))
    # Three candidates of two equal records, and one more for the last. `detailed` leaves out their quiet ends.
    on_opensees = 3 * 1.5 * steps / 1e3
    assert 1.5 * on_opensees < reserve < 2 * on_opensees


def test_patience_ends_a_search_and_the_same_command_adds_nothing(unbroken, tmp_path):
    first, second = (optimize(unbroken[0], out=tmp_path, evaluations=10_000, patience=10) for _ in range(2))
    assert first.evaluations == second.evaluations < 1_000 and "--patience" in first.warnings[-1]


def test_only_a_real_gain_renews_the_patience():
    headway = Progress()
    for count, (weight, utilization, improved_at) in enumerate(
        [(100, 0.9, 1), (99.95, 0.9, 1), (101, 0.897, 1), (105, 0.8, 4), (99, 0.99, 5), (104.99, 0.8, 5)], 1
    ):
        headway.note([Evaluation("", weight, utilization, 0, "", 0, [], [])], count, ("weight", "utilization"))
        assert headway.improved_at == improved_at
    assert (headway.reason_to_stop(10, 1), headway.reason_to_stop(10, 2)) == (SETTLED, None)


@given(st.integers(0, 99), st.integers(1, 59), st.sampled_from(["{}h{}m", "{} h {} min", "{}Hours {}minutes"]))
def test_a_time_is_read_as_written(hours, minutes, form):
    assert seconds_of(form.format(hours, minutes)) == seconds_of(timedelta(hours=hours, minutes=minutes))


@pytest.mark.parametrize("text", ["8", "", "0h", "-1h", "8:00", "soon", "5ms", "nan h"])
def test_a_time_that_is_none(text):
    with pytest.raises(InputError, match="as in 8h"):
        seconds_of(text)
