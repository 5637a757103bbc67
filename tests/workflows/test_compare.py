import json

import pandas
import pytest
from support import PROBLEMS

import fuseframe
from fuseframe.cli.exits import run as command


@pytest.fixture(scope="module")
def compared(small_run, tmp_path_factory):
    out = tmp_path_factory.mktemp("compare")
    return fuseframe.compare(small_run[0], run=small_run[1].run, designs=[PROBLEMS / "designs/ebf.toml"], out=out)


def test_every_design_is_what_its_own_command_gives_on_the_same_records(small_run, compared):
    names = ["elf", "pbpd-drift", "pbpd", "elf-strengthened", "pbpd-strengthened", "optimized", "ebf"]
    assert list(compared.designs) == pandas.read_csv(compared.files[0]).design.tolist() == names
    for method in ("elf", "pbpd"):
        assert compared.designs[method].sections == fuseframe.design(small_run[0], method).sections
    assert (
        compared.designs["optimized"].hazards
        == fuseframe.assess(small_run[0], small_run[1].recommended, records="check").hazards
    )
    assert len({design.records for design in compared.designs.values()}) == 1
    assert compared.designs["pbpd-drift"].base_shear_n < compared.designs["pbpd"].base_shear_n


def test_savings_are_quoted_only_against_designs_that_pass(small_run, compared):
    assert not compared.designs["elf"].passes
    assert set(compared.savings) == {"elf-strengthened", "pbpd-strengthened"}
    for name, saving in compared.savings.items():
        baseline = compared.designs[name]
        assert all(fuseframe.assess(small_run[0], baseline, records=each).meets_targets for each in ("search", "check"))
        assert (1 - saving) * baseline.weight_kg == pytest.approx(small_run[1].recommended.weight_kg)


def test_designs_that_never_pass_are_said_to(small_run, problem_file, tmp_path, capsys):
    arguments = [
        "compare",
        str(problem_file(targets__DBE__drift="0.01 %")),
        "--run",
        str(small_run[1].run),
        "--out",
        str(tmp_path),
    ]
    assert command([*arguments, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["savings"], set(result["designs"])) == ({}, {"elf", "pbpd-drift", "pbpd", "optimized"})
    assert [note.split(",")[0] for note in result["notes"][:2]] == ["ELF never passes", "PBPD never passes"]


@pytest.mark.slow
def test_with_no_run_it_says_how_to_get_the_optimum(problem_file, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert command(["compare", str(problem_file())]) == 0
    assert "Run `fuseframe optimize` first" in capsys.readouterr().out
    assert (tmp_path / "runs/problem/compare.html").exists()


@pytest.mark.slow
def test_a_folder_with_a_design_file_alone_has_no_verdict(small_run, tmp_path):
    problem, result = small_run
    (tmp_path / "design.toml").write_text((result.run / "design.toml").read_text())
    compared = fuseframe.compare(problem, run=tmp_path)
    assert compared.designs["optimized"].sections == result.recommended.sections
    assert any("holds no verdict" in note for note in compared.notes)
