"""`fuseframe.Problem`: problems that have no file."""

import pickle
import tomllib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, stored, write_one_storey

import fuseframe
from fuseframe import InputError, Problem
from fuseframe.problem.writing import design_text, problem_text

pytestmark = pytest.mark.usefixtures("without_charts")
TABLES = tomllib.loads((PROBLEMS / "ebf.toml").read_text())


def test_tables_give_the_design_that_their_file_gives():
    problem = Problem.from_dict(TABLES)
    assert fuseframe.design(problem) == fuseframe.design(PROBLEMS / "ebf.toml")
    assert problem.to_dict() == Problem.load(PROBLEMS / "ebf.toml").to_dict() == TABLES
    assert pickle.loads(pickle.dumps(problem)).to_dict() == TABLES


def test_it_shows_nothing_that_can_be_changed():
    problem = Problem.from_dict(TABLES)
    assert [name for name in dir(problem) if not name.startswith("_")] == ["from_dict", "load", "replace", "to_dict"]
    assert len({problem, Problem.from_dict(TABLES), problem.replace({"name": "Another"})}) == 2
    with pytest.raises(AttributeError):
        problem.name = "Another"
    for mistake in (lambda: Problem(**TABLES), lambda: fuseframe.design(TABLES)):
        with pytest.raises(InputError, match=r"Problem\.from_dict"):
            mistake()


def test_a_change_gives_the_design_of_the_changed_file_and_leaves_the_problem(problem_file):
    problem = Problem.load(problem_file())
    changed = problem.replace({"frame.link_length": "42 in", "targets.MCE": None, "site.sds": np.float64(0.9)})
    problem.to_dict()["frame"]["link_length"] = "1 in"
    assert problem.to_dict()["frame"]["link_length"] == "48 in"
    in_a_file = problem_file(frame__link_length="42 in", targets__MCE=None, site__sds=0.9)
    assert fuseframe.design(changed) == fuseframe.design(in_a_file) != fuseframe.design(problem)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"frame.link_length": "48"}, r"^the problem: frame\.link_length = .* has no unit"),
        ({"building.storys": 3}, r'^the problem: building\.storys is not a known key\. Did you mean "storeys"'),
        ({"frame.bays": [object()]}, r"^the problem: frame\.bays\[1\] = <object"),
        ({"site": None}, r"^the problem: site is missing"),
        ({"format": 2}, r"^the problem: format = 2 is not"),
    ],
)
def test_a_fault_names_its_key(changes, message):
    with pytest.raises(InputError, match=message):
        Problem.from_dict(TABLES).replace(changes)


def test_it_is_searched_resumed_and_reported_with_no_file(tmp_path):
    file = write_one_storey(tmp_path, name=None)
    options = {"evaluations": 8, "verify": False}
    from_file = fuseframe.optimize(file, out=tmp_path / "file", jobs=1, **options)
    problem = Problem.from_dict(tomllib.loads(file.read_text()), tmp_path)
    file.unlink()
    result = fuseframe.optimize(problem, out=tmp_path / "object", jobs=2, **options)
    assert stored(result.run) == stored(from_file.run)
    again = fuseframe.report(result.run)
    assert (again.problem, again.verdict) == (result.problem, result.verdict)
    assert fuseframe.optimize(problem, out=from_file.run, jobs=1, **options).front == from_file.front


def test_a_study_needs_no_file(tmp_path):
    problem = Problem.load(write_one_storey(tmp_path)).replace({"study": {"method": ["elf", "pbpd"]}})
    cases = fuseframe.study(problem, out=tmp_path / "out").cases
    assert [case.weight_kg for case in cases] == [fuseframe.design(problem, each).weight_kg for each in ("elf", "pbpd")]


VALUES = st.recursive(
    st.text() | st.booleans() | st.integers(-(2**63), 2**63 - 1) | st.floats(allow_nan=False),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=8,
)


@given(st.dictionaries(st.text().filter("format".__ne__), VALUES, max_size=4))
def test_what_we_write_is_what_the_standard_library_reads(tables):
    assert tomllib.loads(problem_text(tables)) == {"format": 1, **tables}


@pytest.mark.parametrize("text", ["\x1b[1m", "\x00\x7f", 'a "b" \\n', "\u2028\U0001f3d7"])
def test_awkward_text_survives_as_a_key_a_value_and_a_remark(text):
    assert tomllib.loads(problem_text({"name": text, "targets": {text: {"drift": 1}}}))["name"] == text
    written = design_text({"beams": [text]}, {"link_length": [text]}, [f"{text}\nformat = 2"])
    assert tomllib.loads(written) == {"format": 1, "sections": {"beams": [text]}, "frame": {"link_length": [text]}}
