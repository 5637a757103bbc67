"""Each check of verification can fail. A design that passes only on its search records is in test_optimize.py."""

import json
from dataclasses import replace
from unittest import mock

import pytest
import worker_tasks
from support import design_of, write_one_storey, write_records

import fuseframe
from fuseframe.basis import members
from fuseframe.cli.exits import run
from fuseframe.codes import aisc360
from fuseframe.engines.fast import engine as fast
from fuseframe.engines.opensees import engine as opensees
from fuseframe.engines.opensees.solver import DETAILED, SETUPS
from fuseframe.engines.response import LostAnalysisError
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.verification import checks as verification
from fuseframe.workflows.common import run as run_module
from fuseframe.workflows.common import run_result

pytestmark = pytest.mark.usefixtures("without_charts")
SOUND = design_of(1, beams="W14X68", columns="W14X82", braces="W12X96")
HEAVY = design_of(1, beams="W14X68", columns="W14X132", braces="W12X96")
SLENDER = design_of(1, beams="W14X68", columns="W14X82", braces="W10X30")


@pytest.fixture
def optimize(tmp_path, monkeypatch, capsys):
    """Runs the command with a planted front, and returns its status and JSON."""

    def call(*designs, options=(), **changes):
        front = [
            Evaluation(design.key, weight, 0.9, 0, "planted", 0.9, [], []) for weight, design in enumerate(designs, 1)
        ]
        monkeypatch.setattr(run_result, "shortlist", lambda _: front)
        problem = write_one_storey(tmp_path, **changes)
        status = run(
            ["optimize", str(problem), "--out", str(tmp_path / "out"), "--evaluations", "2", "--json", *options]
        )
        return status, json.loads(capsys.readouterr().out)

    return call


def assert_fails_verification(status, result, stage, rule):
    assert (status, result["recommended"]["meets_targets"], result["recommended"]["verified"]) == (1, True, False)
    assert [(candidate["stage"], candidate["governing_check"]["rule"]) for candidate in result["rejected"]] == [
        (stage, rule)
    ]
    assert result["verdict"].startswith("VERIFICATION FAILED")
    assert result["recommended"]["verdict_state"] == "rejected" and "error" not in result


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
    assert fuseframe.optimize(problem, out=tmp_path / "out", evaluations=80, jobs=1, verify=False).recommended.verified


@pytest.fixture
def judge_that_overlooks_buckling(monkeypatch):
    for name in ("compressive_strength", "flexural_strength", "euler_load", "tensile_yield_strength"):
        monkeypatch.setattr(aisc360, name, lambda *_: 1e9)
    members._strength.cache_clear()
    yield
    members._strength.cache_clear()


def test_a_brace_that_buckles_fails_and_the_next_candidate_is_tried(optimize, judge_that_overlooks_buckling):
    status, result = optimize(SLENDER)
    assert_fails_verification(status, result, "detailed", "DBE failed analyses")
    assert result["recommended"]["verification"][1]["hazards"]["MCE"]["failures_by_kind"]["member buckled"] == 2
    status, result = optimize(SLENDER, SOUND)
    assert (status, result["rungs_tried"], result["recommended"]["verified"]) == (0, 2, True)
    assert result["recommended"]["sections"] == SOUND.names()


@pytest.mark.slow
def test_the_severest_records_can_reject_a_candidate_alone(optimize, judge_that_overlooks_buckling, monkeypatch):
    monkeypatch.setattr(verification, "_SUSPECT", 0.0)
    monkeypatch.setattr(verification, "_SPARE_SUSPECTS", 1)
    analyse, calls = opensees.OpenSeesEngine.analyse, []

    def counted(engine, model, motions, factor):
        calls.append((engine._name, len(motions)))
        return analyse(engine, model, motions, factor)

    monkeypatch.setattr(opensees.OpenSeesEngine, "analyse", counted)
    status, result = optimize(SLENDER, SOUND, HEAVY)
    assert (status, result["rungs_tried"], [candidate["stage"] for candidate in result["rejected"]]) == (
        0,
        2,
        ["detailed"],
    )
    assert calls == [("detailed", 2), ("detailed", 2), ("opensees", 4), ("detailed", 2)]
    ours, richer = result["recommended"]["on_check"], result["recommended"]["verification"][1]
    for level in ("DBE", "MCE"):  # the two parts are joined in the records' order
        assert richer["hazards"][level]["drift"] == pytest.approx(ours["hazards"][level]["drift"], rel=0.15)


@pytest.mark.slow
def test_a_candidate_that_a_few_records_rejected_stays_failed_as_the_last_hope(
    optimize, judge_that_overlooks_buckling, monkeypatch
):
    monkeypatch.setattr(verification, "_SUSPECT", 0.0)
    optimize(SLENDER, SOUND)
    assert_fails_verification(*optimize(SLENDER, options=["--no-verify"]), "detailed", "DBE failed analyses")


@pytest.mark.slow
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


@pytest.mark.slow
def test_an_analysis_that_does_not_converge(optimize, monkeypatch):
    monkeypatch.setitem(SETUPS, "detailed", DETAILED._replace(tolerance=1e-30))
    status, result = optimize(SOUND)
    assert_fails_verification(status, result, "detailed", "DBE failed analyses")
    assert result["recommended"]["verification"][1]["hazards"]["DBE"]["outcomes"] == ["not converged"] * 2


@pytest.fixture
def quick_opensees(monkeypatch):
    """Both OpenSees engines answer as the fast one does. Returns the (engine, analysis) pairs whose workers die."""
    doomed = set()

    def analyse(engine, model, motions, factor):
        lost = [place for place in range(len(motions)) if (engine._name, place) in doomed]
        for place in set(range(len(motions))) - set(lost):
            engine._on_done(place, fast.analyse(model, [motions[place]], factor))
        if lost:
            raise LostAnalysisError("Its worker died.")
        return fast.analyse(model, motions, factor)

    monkeypatch.setattr(opensees.OpenSeesEngine, "analyse", analyse)
    return doomed


def read_back(folder, capsys):
    """The exit status, the state and any error that `status` and `report` each give."""
    found = []
    for command in ("status", "report", "status"):
        status, result = run([command, str(folder), "--json"]), json.loads(capsys.readouterr().out)
        found.append((status, result["recommended"]["verdict_state"], "error" in result))
    return set(found)


def test_workers_that_die_leave_the_run_incomplete_and_blame_no_design(optimize, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(opensees, "run_history", worker_tasks.die)
    status, result = optimize(SOUND, HEAVY)
    best = result["recommended"]
    assert (status, best["verdict_state"], best["verified"], result["rejected"]) == (3, "incomplete", False, [])
    assert best["sections"] == SOUND.names() and "last words" in result["error"]
    assert read_back(tmp_path / "out", capsys) == {(3, "incomplete", True)}
    assert all("INCOMPLETE" in (tmp_path / "out" / name).read_text() for name in ("design.toml", "report.html"))


def test_a_design_that_passes_only_on_the_check_records_is_a_miss(optimize, quick_opensees):
    status, result = optimize(SOUND, search__distinct_sections=2)  # it has three, which only the search forbids
    best = result["recommended"]
    assert (best["on_search"]["meets_targets"], best["on_check"]["meets_targets"]) == (False, True)
    assert (status, best["verdict_state"], best["verification"]) == (1, "nearest_miss", [])


def test_a_lost_analysis_is_not_absorbed_among_the_failures_allowed(optimize, quick_opensees, tmp_path, capsys):
    write_records(tmp_path / "six", 6, components=1)
    one_may_fail = {"targets__MCE__failures": 0.4, "records__files": "six", "records__search": 3, "records__check": 3}
    quick_opensees.add(("detailed", 5))
    status, result = optimize(SOUND, **one_may_fail)
    assert (status, result["recommended"]["verdict_state"]) == (3, "incomplete")
    assert [(stage["engine"], stage["passes"]) for stage in result["recommended"]["verification"]] == [
        ("opensees", True)
    ]
    assert read_back(tmp_path / "out", capsys) == {(3, "incomplete", True)}
    assert "--out" in fuseframe.status(tmp_path / "out").command

    quick_opensees.clear()
    quick_opensees.update({("opensees", 0), ("detailed", 1)})  # fatal, unless only the lost analysis is run again
    status, result = optimize(SOUND, **one_may_fail)
    assert (status, result["recommended"]["verdict_state"], "error" in result) == (0, "verified", False)
    assert read_back(tmp_path / "out", capsys) == {(0, "verified", False)}


def test_a_retry_that_is_killed_leaves_the_run_incomplete(optimize, quick_opensees, tmp_path, monkeypatch, capsys):
    quick_opensees.add(("opensees", 0))
    optimize(SOUND)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(run_module, "conclude", mock.Mock(side_effect=SystemExit))
        optimize(SOUND)
    assert read_back(tmp_path / "out", capsys) == {(3, "incomplete", True)}


@pytest.mark.parametrize(
    ("fault", "ending"), [(worker_tasks.be_killed, (3, "incomplete")), (worker_tasks.die, (0, "unverified"))]
)
@pytest.mark.slow
def test_opensees_is_unavailable_if_it_crashes_as_it_loads_but_not_if_it_is_killed(
    optimize, monkeypatch, fault, ending
):
    monkeypatch.setattr(opensees, "_version", fault)
    status, result = optimize(SOUND)
    assert (status, result["recommended"]["verdict_state"]) == ending


def test_failures_that_did_finish_reject_a_design_though_another_analysis_is_lost(
    optimize, quick_opensees, monkeypatch
):
    quick_opensees.add(("detailed", 3))
    keep = RunStore.add_response

    def with_a_collapse(store, design, engine, place, response):
        response["peaks"]["outcome"] = [2 * (engine == "detailed" and place == 0)]
        keep(store, design, engine, place, response)

    monkeypatch.setattr(RunStore, "add_response", with_a_collapse)
    assert_fails_verification(*optimize(SOUND), "detailed", "DBE failed analyses")


def test_no_verify_keeps_a_verified_design_over_a_lighter_one(optimize, quick_opensees, tmp_path, capsys):
    assert optimize(HEAVY)[1]["recommended"]["verdict_state"] == "verified"
    status, result = optimize(SOUND, HEAVY, options=["--no-verify"])
    assert (status, result["recommended"]["verdict_state"]) == (0, "verified")
    assert result["recommended"]["sections"] == HEAVY.names()
    assert any("awaits verification" in warning for warning in result["warnings"])
    assert read_back(tmp_path / "out", capsys) == {(0, "verified", False)}
    assert optimize(SOUND, HEAVY)[1]["recommended"]["sections"] == SOUND.names()


@pytest.mark.slow
def test_a_verified_design_is_kept_while_a_lighter_one_is_incomplete(optimize, quick_opensees, tmp_path):
    optimize(HEAVY)
    verified = (tmp_path / "out" / "design.toml").read_text()
    quick_opensees.add(("opensees", 0))
    assert "last-verified.toml" in optimize(SOUND, HEAVY)[1]["warnings"][-1]
    assert (tmp_path / "out" / "last-verified.toml").read_text() == verified


def test_compare_quotes_no_saving_for_a_rejected_design_whatever_its_file_says(
    optimize, quick_opensees, monkeypatch, tmp_path
):
    monkeypatch.setattr(verification, "DETAILED_ALLOWANCE", 0.01)
    assert optimize(SOUND)[1]["recommended"]["verdict_state"] == "rejected"
    design_file = tmp_path / "out" / "design.toml"
    design_file.write_text(design_file.read_text().replace("VERIFICATION FAILED", "VERIFIED"))
    compared = fuseframe.compare(tmp_path / "one.toml", run=tmp_path / "out")
    assert compared.designs["optimized"].passes and not compared.savings
    assert any("Do not build it" in note for note in compared.notes)
    assert fuseframe.status(tmp_path / "out").recommended.verdict_state == "rejected"


@pytest.mark.slow
def test_a_study_and_a_choice_are_incomplete_with_their_runs(quick_opensees, tmp_path, capsys):
    quick_opensees.add(("opensees", 0))
    problem = write_one_storey(tmp_path, study={"seed": [0]}, choices={"short": {"link_length": "42 in"}})
    arguments = [str(problem), "--evaluations", "40", "--jobs", "1", "--json"]
    assert run(["study", *arguments, "--out", str(tmp_path / "study")]) == 3
    assert [case["status"] for case in json.loads(capsys.readouterr().out)["cases"]] == ["incomplete"]
    assert run(["choose", *arguments, "--out", str(tmp_path / "choose")]) == 3
    chosen = json.loads(capsys.readouterr().out)
    assert (chosen["lightest"], chosen["choices"]["short"]["status"], "error" in chosen) == (None, "incomplete", True)
    quick_opensees.clear()
    assert run(["study", *arguments, "--out", str(tmp_path / "study")]) == 0
    assert [case["status"] for case in json.loads(capsys.readouterr().out)["cases"]] == ["verified"]


def test_assess_gives_no_verdict_when_a_worker_dies(tmp_path, monkeypatch):
    monkeypatch.setattr(opensees, "run_history", worker_tasks.die)
    problem = write_one_storey(tmp_path, targets__MCE=None)
    with pytest.raises(fuseframe.FuseframeError, match="gave no result"):
        fuseframe.assess(problem, fuseframe.design(problem), engine="opensees", jobs=1)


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


@pytest.mark.slow
def test_opensees_can_judge_the_search(tmp_path):
    problem = write_one_storey(tmp_path)
    ours, theirs = (
        fuseframe.optimize(problem, out=tmp_path / engine, evaluations=4, engine=engine, verify=False)
        for engine in ("fast", "opensees")
    )
    assert theirs.recommended.on_search.engine == "opensees"
    assert theirs.front[0].sections == ours.front[0].sections
    assert theirs.front[0].utilization == pytest.approx(ours.front[0].utilization, rel=0.01)
