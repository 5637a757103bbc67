"""Each check of verification can fail. A design that passes only on its search records is in test_optimize.py."""

import json
from dataclasses import replace

import pytest
import worker_tasks
from support import design_of, write_one_storey

import fuseframe
from fuseframe.cli.exits import run
from fuseframe.codes import aisc360
from fuseframe.engines.fast import engine as fast
from fuseframe.engines.opensees import engine as opensees
from fuseframe.engines.opensees.solver import DETAILED, SETUPS
from fuseframe.sizing import parts
from fuseframe.store.run_store import Evaluation
from fuseframe.verification import checks as verification
from fuseframe.workflows.common import run_result as concluding

pytestmark = pytest.mark.usefixtures("without_charts")
SOUND = design_of(1, beams="W14X68", columns="W14X82", braces="W12X96")
SLENDER = design_of(1, beams="W14X68", columns="W14X82", braces="W10X30")


@pytest.fixture
def optimize(tmp_path, monkeypatch, capsys):
    """Runs the command with a planted front, and returns its status and JSON."""

    def call(*designs, options=(), **changes):
        front = [
            Evaluation(design.key, weight, 0.9, 0, "planted", 0.9, [], []) for weight, design in enumerate(designs, 1)
        ]
        monkeypatch.setattr(concluding, "rungs_of", lambda _: front)
        problem = write_one_storey(tmp_path, **changes)
        status = run(
            ["optimize", str(problem), "--out", str(tmp_path / "out"), "--evaluations", "2", "--json", *options]
        )
        return status, json.loads(capsys.readouterr().out)

    return call


def assert_fails_verification(status, result, stage, rule):
    assert (status, result["recommended"]["meets_targets"], result["recommended"]["verified"]) == (1, True, False)
    assert [(rung["stage"], rung["governing_check"]["rule"]) for rung in result["rejected"]] == [(stage, rule)]
    assert result["verdict"].startswith("VERIFICATION FAILED")


def test_a_search_ends_verified_and_does_not_verify_twice(tmp_path, monkeypatch):
    problem = write_one_storey(tmp_path)
    result = fuseframe.optimize(problem, out=tmp_path / "out", evaluations=80, jobs=2)
    assert result.recommended.verified
    assert [(stage.engine, stage.passes) for stage in result.recommended.verification] == [
        ("opensees", True),
        ("detailed", True),
    ]
    assert all("VERIFIED. It meets" in (result.run / name).read_text() for name in ("design.toml", "report.html"))
    monkeypatch.setattr(opensees, "run_history", worker_tasks.die)
    assert fuseframe.optimize(problem, out=tmp_path / "out", evaluations=80, jobs=1).recommended.verified
    assert not fuseframe.optimize(
        problem, out=tmp_path / "out", evaluations=80, jobs=1, verify=False
    ).recommended.verified


@pytest.fixture
def judge_that_overlooks_buckling(monkeypatch):
    for name in ("compressive_strength", "flexural_strength", "euler_load", "tensile_yield_strength"):
        monkeypatch.setattr(aisc360, name, lambda *_: 1e9)
    parts._strength.cache_clear()
    yield
    parts._strength.cache_clear()


def test_a_brace_that_buckles_fails_and_the_next_rung_is_tried(optimize, judge_that_overlooks_buckling):
    status, result = optimize(SLENDER)
    assert_fails_verification(status, result, "detailed", "DBE failed analyses")
    assert result["recommended"]["verification"][1]["hazards"]["MCE"]["failures_by_kind"]["member buckled"] == 2
    status, result = optimize(SLENDER, SOUND)
    assert (status, result["rungs_tried"], result["recommended"]["verified"]) == (0, 2, True)
    assert result["recommended"]["sections"] == SOUND.names()


def test_the_severest_records_can_reject_a_rung_alone(optimize, judge_that_overlooks_buckling, monkeypatch):
    monkeypatch.setattr(verification, "_SUSPECT", 0.0)
    monkeypatch.setattr(verification, "_SPARE_SUSPECTS", 1)
    analyse, calls = opensees.OpenSeesEngine.analyse, []

    def counted(engine, model, motions, factor):
        calls.append((engine._name, len(motions)))
        return analyse(engine, model, motions, factor)

    monkeypatch.setattr(opensees.OpenSeesEngine, "analyse", counted)
    heavy = design_of(1, beams="W14X68", columns="W14X132", braces="W12X96")
    status, result = optimize(SLENDER, SOUND, heavy)
    assert (status, result["rungs_tried"], [rung["stage"] for rung in result["rejected"]]) == (0, 2, ["detailed"])
    assert calls == [("detailed", 2), ("detailed", 2), ("opensees", 4), ("detailed", 2)]
    ours, richer = result["recommended"]["on_check"], result["recommended"]["verification"][1]
    for level in ("DBE", "MCE"):  # the two parts are joined in the records' order
        assert richer["hazards"][level]["drift"] == pytest.approx(ours["hazards"][level]["drift"], rel=0.15)


def test_a_rung_that_a_few_records_rejected_stays_failed_as_the_last_hope(
    optimize, judge_that_overlooks_buckling, monkeypatch
):
    monkeypatch.setattr(verification, "_SUSPECT", 0.0)
    optimize(SLENDER, SOUND)
    assert_fails_verification(*optimize(SLENDER, options=["--no-verify"]), "detailed", "DBE failed analyses")


def test_a_failed_verification_is_not_forgotten_with_no_verify(optimize, judge_that_overlooks_buckling):
    optimize(SLENDER)
    assert_fails_verification(*optimize(SLENDER, options=["--no-verify"]), "detailed", "DBE failed analyses")
    status, result = optimize(SLENDER, SOUND, options=["--no-verify"])
    assert (status, result["recommended"]["sections"], result["recommended"]["verified"]) == (0, SOUND.names(), False)


def test_an_engine_that_disagrees_by_two_percent(optimize, monkeypatch):
    analyse = fast.analyse

    def flattering(*arguments):
        response = analyse(*arguments)
        return replace(response, peaks=response.peaks._replace(drift=0.98 * response.peaks.drift))

    monkeypatch.setattr(fast, "analyse", flattering)
    assert_fails_verification(*optimize(SOUND), "opensees", "difference in peak drift")


def test_an_analysis_that_does_not_converge(optimize, monkeypatch):
    monkeypatch.setitem(SETUPS, "detailed", DETAILED._replace(tolerance=1e-30))
    status, result = optimize(SOUND)
    assert_fails_verification(status, result, "detailed", "DBE failed analyses")
    assert result["recommended"]["verification"][1]["hazards"]["DBE"]["outcomes"] == ["not converged"] * 2


def test_workers_that_die_fail_the_rung_and_not_the_run(optimize, monkeypatch):
    monkeypatch.setattr(opensees, "run_history", worker_tasks.die)
    status, result = optimize(SOUND)
    assert_fails_verification(status, result, "opensees", "analyses that end differently")
    assert any("lost" in warning for warning in result["warnings"])


@pytest.mark.parametrize(("excess", "verified"), [(1.09, True), (1.11, False)])
def test_the_detailed_model_may_pass_a_target_by_a_tenth(optimize, monkeypatch, excess, verified):
    analyse = opensees.OpenSeesEngine.analyse

    def planted(engine, model, motions, factor):
        response = (
            analyse(engine, model, motions, factor) if engine._name == "opensees" else fast.analyse(model, motions)
        )
        if engine._name == "detailed":
            response.peaks.drift[:2] = 0.02 * excess
        return response

    monkeypatch.setattr(opensees.OpenSeesEngine, "analyse", planted)
    assert optimize(SOUND)[1]["recommended"]["verified"] is verified


def test_opensees_can_judge_the_search(tmp_path):
    problem = write_one_storey(tmp_path)
    ours, theirs = (
        fuseframe.optimize(problem, out=tmp_path / engine, evaluations=4, engine=engine, verify=False)
        for engine in ("fast", "opensees")
    )
    assert theirs.recommended.on_search.engine == "opensees"
    assert theirs.front[0].sections == ours.front[0].sections
    assert theirs.front[0].utilization == pytest.approx(ours.front[0].utilization, rel=0.01)
