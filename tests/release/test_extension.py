"""The example package of release ced265c runs unchanged. Never edit it: it stands for those that users wrote."""

import sys
from pathlib import Path

import pytest
from support import as_installed, write_problem

import fuseframe
from fuseframe import extension

PACKAGE = Path(__file__).parent / "hinged-frame"


@pytest.fixture
def problem(tmp_path, monkeypatch):
    as_installed(PACKAGE, tmp_path / "site", monkeypatch)
    written = fuseframe.new("hinged-frame", tmp_path).problem
    return write_problem(written, written, search__vary={"hinge_share": [0.5, 0.6]})


@pytest.mark.parametrize("method", ["elf", "pbpd"])
def test_it_is_sized_and_its_own_rule_is_checked(problem, method):
    design = fuseframe.design(problem, method)
    assert Path(sys.modules["hinged_frame"].__file__).is_relative_to(PACKAGE)
    assert design.passes_checks and {isinstance(check, extension.Check) for check in design.checks} == {True}
    own = [(check.member, check.capacity) for check in design.checks if check.rule == "depth over span"]
    assert own == [("beam 1", 1 / 7), ("beam 2", 1 / 7)]


def test_it_is_searched_and_reported(problem, tmp_path):
    result = fuseframe.optimize(problem, out=tmp_path / "run", evaluations=12, jobs=2, verify=False)
    assert (result.evaluations, set(result.recommended.sections)) == (12, {"beams", "columns"})
    assert "Beams hinge on the columns" in (result.run / "report.html").read_text(encoding="utf-8")
