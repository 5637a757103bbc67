"""The commands, their JSON keys and their exit statuses."""

import dataclasses
import json
import os
import pickle
import re
import subprocess
import sys

import pytest
from support import PROBLEMS, write_records

import fuseframe
from fuseframe.cli.exits import run
from fuseframe.systems.registry import known_systems

PUBLISHED = PROBLEMS / "designs" / "ebf.toml"
DESIGN_KEYS = {"weight_kg", "sections"}


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FUSEFRAME_DEBUG", raising=False)

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in arguments else out, err

    return call


@pytest.mark.slow
def test_new_lists_the_main_example_first_and_writes_each(command, tmp_path):
    status, examples, _ = command("new", "--json")
    assert (status, examples[0]["name"], set(examples[0])) == (0, "ebf", {"name", "system", "description"})
    for name in (example["name"] for example in examples):
        assert command("new", name, name)[0] == 0
        assert [path.name for path in (tmp_path / name).iterdir() if path.is_file()] == [f"{name}.toml"]
        if name not in known_systems():  # the contract test sizes those
            assert command("design", f"{name}/{name}.toml")[0] == 0


def test_nothing_of_the_users_is_overwritten(command, problem_file, tmp_path):
    (tmp_path / "ebf.toml").write_text("mine")
    assert command("new", "ebf")[0] == command("design", problem_file(), "--out", "ebf.toml")[0] == 2
    assert (tmp_path / "ebf.toml").read_text() == "mine"


def test_design(command, problem_file):
    status, result, _ = command("design", problem_file(), "--method", "pbpd", "--out", "d.toml", "--json")
    assert status == 0
    assert set(result) >= DESIGN_KEYS | {"period_s", "base_shear_n", "storey_forces_n"}
    assert set(result["energy_balance"]) >= {"sa_g", "yield_drift", "target_drift", "gamma", "alpha", "v_over_w"}
    assert command("assess", problem_file(), "d.toml", "--json")[1]["sections"] == result["sections"]
    text = command("design", problem_file())[1]
    assert all(words in text for words in ("gamma", "alpha", "V/W", "DBE rotation target governs", "kip"))
    text = command("design", problem_file(units="si"), "--method", "elf")[1]
    assert "kN" in text and "kip" not in text


def test_assess(command, problem_file):
    status, result, _ = command("assess", problem_file(), PUBLISHED, "--records", "check", "--json")
    assert (status, result["meets_targets"]) == (1, False)
    assert set(result) >= DESIGN_KEYS | {
        "periods_s",
        "governing",
        "checks",
        "records",
        "hazards",
        "steps",
        "engine_cpu_s",
    }
    assert [set(record) for record in result["records"]] == [{"name", "scale"}] * 4
    assert [len(result["hazards"]["MCE"][key]) for key in ("drift", "rotation", "residual_drift")] == [3, 3, 3]
    assert all(check["clause"] for check in result["checks"])
    assert (
        "Does not meet the targets on the generated search records" in command("assess", problem_file(), PUBLISHED)[1]
    )


def test_assess_on_both_engines(command, problem_file, tmp_path):
    write_records(tmp_path / "motions", 1)
    problem = problem_file(records={"files": "motions", "scale": 0.6})
    ours, theirs = (
        command("assess", problem, PUBLISHED, "--engine", engine, "--json")[1] for engine in ("fast", "opensees")
    )
    assert ours["steps"] == theirs["steps"] == 4 * (800 + 200)
    assert ours["hazards"]["MCE"]["rotation"] == pytest.approx(theirs["hazards"]["MCE"]["rotation"], rel=0.01)
    assert command("assess", problem, PUBLISHED, "--records", "check")[0] == 2


def test_optimize(command, problem_file, tmp_path):
    status, result, progress = command(
        "optimize", problem_file(), "--evaluations", 60, "--jobs", 1, "--no-verify", "--json"
    )
    assert status == (0 if result["recommended"]["meets_targets"] else 1)
    assert (result["evaluations"], result["run"], result["recommended"]["verified"]) == (
        60,
        str(tmp_path / "runs/problem"),
        False,
    )
    assert all(set(design) >= DESIGN_KEYS for design in (*result["front"], result["recommended"]))
    assert re.search(r"60/60 [\d.]+ a \w+, lightest passing", progress)
    assert "generated record" in command("optimize", problem_file(), "--evaluations", 60, "--jobs", 1, "--no-verify")[1]


@pytest.mark.parametrize(
    "arguments",
    [
        ("design", "absent.toml"),
        ("design", "."),
        ("design", PUBLISHED),
        ("design", "problem.toml", "--method", "modal"),
        ("assess", "problem.toml", "problem.toml"),
        ("assess", "problem.toml"),
        ("optimize", "problem.toml", "--evaluations", "0"),
        ("optimize", "problem.toml", "--seed", "many"),
        ("optimize", "problem.toml", "--out", "problem.toml"),
        ("design", "problem.toml", "--out", "."),
        ("new", "tower"),
        ("design", "problem.toml", "--method", "elf", "--second-pass"),
        ("optimize", "problem.toml", "--engine", "detailed"),
        ("compare", "problem.toml", "--run", "absent"),
        ("pushover", "problem.toml", PUBLISHED, "--drift", "4"),
        ("pushover", "problem.toml", PUBLISHED, "--out", "problem.toml"),
        ("cyclic", "problem.toml", PUBLISHED, "--drifts", "1%,much"),
        ("energy", "problem.toml", PUBLISHED, "--record", "absent"),
        ("optimise",),
    ],
)
def test_bad_input_exits_with_2_and_one_message(command, problem_file, arguments):
    problem_file()
    status, result, error = command(*arguments, "--json")
    assert (status, list(result)) == (2, ["error"])
    assert error.endswith(result["error"] + "\n")


@pytest.mark.parametrize("failure", [RuntimeError("unforeseen"), KeyboardInterrupt()])
def test_any_other_failure_exits_with_3(command, monkeypatch, failure):
    def fail():
        raise failure

    monkeypatch.setattr("fuseframe.workflows.doctor.doctor", fail)
    status, result, _ = command("doctor", "--json")
    assert (status, list(result)) == (3, ["error"])


@pytest.mark.parametrize(
    ("name", "words", "column"),
    [
        ("modal", "T, s", "period_s"),
        ("pushover", "Overstrength", "base_shear_n"),
        ("cyclic", "Peaks of the cycles", "fuse_force_n_3"),
        ("energy", "inelastic work", "input_j"),
        ("ida", "Collapse margin ratio", "collapse_sa_g"),
    ],
)
def test_each_analysis_prints_a_page_or_json_and_writes_its_table(command, problem_file, tmp_path, name, words, column):
    status, text, _ = command(name, problem_file(), PUBLISHED, "--out", "table.csv")
    assert (status, words in text) == (0, True)
    assert column in (tmp_path / "table.csv").read_text().splitlines()[0].split(",")
    assert command(name, problem_file(), PUBLISHED, "--json")[1]["engine"] == "fast"


def test_doctor_in_a_process_of_its_own_prints_only_json(tmp_path):
    done = subprocess.run([sys.executable, "-m", "fuseframe", "doctor", "--json"], capture_output=True, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, b"")
    assert [engine["available"] for engine in json.loads(done.stdout)["engines"].values()] == [True] * 3


@pytest.mark.slow
def test_without_opensees_the_rest_runs_and_says_why(command, problem_file, tmp_path, monkeypatch):
    (tmp_path / "shadow").mkdir()
    (tmp_path / "shadow/openseespy.py").write_text("raise ImportError('no wheel for this machine')")
    monkeypatch.syspath_prepend(os.fspath(tmp_path / "shadow"))
    status, result, _ = command("doctor", "--json")
    assert (status, result["engines"]["opensees"]["available"]) == (0, False)
    assert "no wheel for this machine" in result["engines"]["opensees"]["detail"]
    assert command("assess", problem_file(), PUBLISHED, "--engine", "opensees")[0] == 3
    status, result, _ = command(
        "optimize", problem_file(records__search=8), "--evaluations", 150, "--jobs", 1, "--json"
    )
    assert (status, result["recommended"]["meets_targets"], result["recommended"]["verified"]) == (0, True, False)
    assert "NOT VERIFIED" in result["verdict"] and "no wheel for this machine" in result["verdict"]


def test_python_results_are_immutable_and_have_tables(problem_file):
    design = fuseframe.design(problem_file(), "elf")
    result = fuseframe.assess(problem_file(), design)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.meets_targets = True
    with pytest.raises(TypeError):
        result.sections["beams"] = ()
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.demand_table["DBE", "drift"].tolist() == list(result.hazards["DBE"].drift)
    assert design.storey_table.beams[1] == result.section_table.beams[1] == design.sections["beams"][0]
    assert (len(result.record_table), result.check_table.passes.all()) == (4, result.meets_targets)
