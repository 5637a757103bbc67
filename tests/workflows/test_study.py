import json
import shutil

import pandas
import pytest
from support import PROBLEMS, archetype, stored, write_one_storey, write_problem

import fuseframe
from fuseframe.cli.exits import run
from fuseframe.problem.problem import load_problem
from fuseframe.problem.study import cases_of
from fuseframe.search.judge import Judge
from fuseframe.workflows.common import study_cases

pytestmark = pytest.mark.usefixtures("without_charts")
QUICK = {"evaluations": 12, "jobs": 1, "verify": False}
AXES = {"frame": {"link_length": ["20 ft", "36 in", "48 in"]}, "method": ["pbpd", "optimized"]}


@pytest.fixture(scope="module")
def studied(tmp_path_factory, without_charts):
    folder = tmp_path_factory.mktemp("study")
    problem = write_one_storey(folder, study=AXES, name="</title><script>")
    return problem, fuseframe.study(problem, out=folder / "out", **QUICK)


def test_every_case_is_in_the_table_the_file_and_the_page(studied):
    result = studied[1]
    table, page = pandas.read_csv(result.files[0], index_col="case"), result.files[1].read_text(encoding="utf-8")
    assert table.index.tolist() == [f"link_length-{n}_{m}" for n in ("20ft", "36in", "48in") for m in AXES["method"]]
    assert (table.status == "failed").tolist() == [True] * 2 + [False] * 4 and not result.succeeded
    assert table.weight_kg[2:].tolist() == pytest.approx(result.table.weight_kg[2:].tolist())
    assert "half of it at most" in table.verdict.iloc[0] and "half of it at most" in page
    assert page.count("<svg") == 2 and "<script>" not in page


def test_a_case_is_what_the_single_commands_give(studied, tmp_path):
    pbpd, optimum = studied[1].cases[2:4]
    alone = write_one_storey(tmp_path, frame__link_length="36 in")
    assert pbpd.weight_kg == fuseframe.design(alone).weight_kg
    assert stored(optimum.folder) == stored(fuseframe.optimize(alone, out=tmp_path / "out", **QUICK).run)
    again = fuseframe.assess(pbpd.folder / "problem.toml", pbpd.folder / "design.toml", records="check")
    assert (again.utilization, max(again.hazards["MCE"].drift)) == (pbpd.utilization, pbpd.demands["MCE_drift"])


@pytest.mark.slow
def test_it_resumes_past_finished_cases_but_not_past_changed_ones(studied, tmp_path, monkeypatch, capsys):
    home = shutil.copytree(studied[0].parent, tmp_path / "home")
    arguments = ["study", home / "one.toml", "--out", home / "out", "--evaluations", 12, "--jobs", 1, "--no-verify"]
    with monkeypatch.context() as patch:
        patch.setattr(Judge, "assess", lambda *_: pytest.fail("analysed twice"))
        assert run(list(map(str, arguments))) == 1
    assert "6 cases" in capsys.readouterr().out
    assert (home / "out" / "study.csv").read_text() == studied[1].files[0].read_text()

    write_one_storey(home, study=AXES, targets__DBE__drift=0.0001)
    run([*map(str, arguments), "--json"])
    pbpd, optimum = json.loads(capsys.readouterr().out)["cases"][2:4]
    assert not pbpd["meets_targets"] and "differs from this one in: targets.DBE.drift" in optimum["verdict"]


def test_a_case_that_breaks_does_not_stop_the_next_but_ctrl_c_does(studied, tmp_path, monkeypatch):
    def fail(folder, *_):
        raise ZeroDivisionError if "36in" in folder.name else KeyboardInterrupt

    monkeypatch.delenv("FUSEFRAME_DEBUG", raising=False)
    monkeypatch.setattr(study_cases, "search_into", fail)
    with pytest.raises(KeyboardInterrupt, match="To resume, run: fuseframe study"):
        fuseframe.study(studied[0], out=tmp_path, **QUICK)
    table = pandas.read_csv(tmp_path / "study.csv")
    assert table.status[[3, 5]].tolist() == ["failed", "not run"] and table.weight_kg[4] > 0


def test_the_bundled_study_holds_the_four_archetypes():
    whole = load_problem(PROBLEMS / "ebf-study.toml")
    cases = cases_of(whole)
    assert [case.method for case in cases] == ["elf", "pbpd", "optimized"] * 4
    for case in cases[::3]:
        ours, theirs = study_cases.case_problem(whole, case), load_problem(archetype(case.labels["storeys"]))
        assert (ours.building, ours.frame, ours.targets) == (theirs.building, theirs.frame, theirs.targets)


def test_any_key_can_vary_however_it_is_written(tmp_path):
    axes = {"Targets.DBE.Drift": [0.01], "Seed": [3], "system": ["ebf-replaceable-link"], "frame.bays": [["9 m"]]}
    whole = load_problem(write_problem(tmp_path / "p.toml", study=axes, frame__layout=None))
    (case,) = cases_of(whole)
    case.changes[("frame", "link_length")] = "48 in"
    problem = study_cases.case_problem(whole, case)
    assert (problem.targets["DBE"].drift, problem.search.seed, problem.frame["bays"]) == (0.01, 3, ["9 m"])
    assert (problem.frame["system"], list(problem.targets)) == ("ebf-replaceable-link", ["DBE", "MCE"])


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({}, "ebf-study"),
        ({"storeys": [3, 6]}, "such as building.storeys"),
        ({"building": {"storys": [3, 6]}}, 'Did you mean "storeys"'),
        ({"building": {"storeys": 3}}, "must be a list"),
        ({"method": ["optimised"]}, 'Did you mean "optimized"'),
        ({"seed": [1, 1]}, "has 1 twice"),
        ({"seed": [1], "more": [{"search": {"seed": 2}}]}, "and so does study.seed"),
        ({"seed": list(range(100)), "building.storeys": list(range(1, 30))}, "2,900 cases"),
    ],
)
def test_a_fault_in_the_study_is_bad_input(problem_file, tmp_path, study, words):
    with pytest.raises(fuseframe.InputError, match=r"problem\.toml") as error:
        fuseframe.study(problem_file(study=study), out=tmp_path / "out")
    assert words in str(error.value) and not (tmp_path / "out").exists()
