"""Run folders that users edit, move, and keep from one analysis model to the next."""

import json
import shlex
import shutil
import tomllib
from functools import partial
from unittest import mock

import pytest
from support import stored, write_one_storey

import fuseframe
from fuseframe.assessment import suite
from fuseframe.cli.exits import run
from fuseframe.engines.fast import engine as fast
from fuseframe.model import version

pytestmark = pytest.mark.usefixtures("without_charts")
optimize = partial(fuseframe.optimize, evaluations=30, jobs=1, verify=False)


@pytest.fixture(scope="module")
def original(tmp_path_factory, without_charts):
    folder = tmp_path_factory.mktemp("original")
    return optimize(write_one_storey(folder), out=folder / "runs" / "one")


@pytest.fixture
def copy(original, tmp_path):
    """The problem and the run folder, in a copy of the whole project."""
    home = shutil.copytree(original.run.parents[1], tmp_path / "my project")
    return home / "one.toml", home / "runs" / "one"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    return path.read_bytes()


def test_an_edited_design_is_noticed_kept_and_given_no_verdict(original, copy, capsys):
    problem, folder = copy
    sections = original.recommended.sections
    mine = edit(folder / "design.toml", f'columns = ["{sections["columns"][0]}"]', 'columns = ["W14X730"]')
    for result in (fuseframe.status(folder), fuseframe.report(folder), fuseframe.status(folder)):
        assert (result.design_file_edited, result.recommended.sections) == (True, sections)
        assert "design.toml was edited" in result.warnings[-1]
    compared = fuseframe.compare(problem, run=folder)
    assert compared.designs["optimized"].sections == sections and "was edited" in compared.notes[0]
    extended = optimize(problem, out=folder, evaluations=45)
    assert extended.design_file_edited and (folder / "design.toml").read_bytes() == mine
    assert fuseframe.assess(problem, folder / "recommended.toml").sections == extended.recommended.sections
    assert run(["status", str(folder)]) == 0 and "design.toml was edited" in capsys.readouterr().out

    (folder / "design.toml").unlink()
    assert not fuseframe.report(folder).design_file_edited
    assert [(folder / name).exists() for name in ("design.toml", "recommended.toml")] == [True, False]


def test_a_design_from_the_front_is_an_edit_too(original, copy):
    other = next(each for each in original.front if each.sections != original.recommended.sections)
    lines = [f"{role} = {json.dumps(names)}" for role, names in other.sections.items()]
    (copy[1] / "design.toml").write_text("\n".join(["# VERIFIED", "format = 1", "[sections]", *lines]))
    seen = fuseframe.status(copy[1])
    assert (seen.design_file_edited, seen.recommended.verdict_state) == (True, "unverified")


@pytest.mark.parametrize(
    ("old", "new", "is_edited", "is_kept"),
    [
        ("\n", "\r\n", False, False),
        ("[sections]", "# Ask about the columns.\n[sections]", False, True),
        ('["W', '["w', False, True),
        ("[sections]", "[sections", True, True),
        ("[sections]", '[frame]\nlink_length = "36 in"\n[sections]', True, True),
    ],
)
def test_what_counts_as_an_edit(copy, old, new, is_edited, is_kept):
    mine = edit(copy[1] / "design.toml", old, new)
    assert fuseframe.status(copy[1]).design_file_edited is is_edited
    assert fuseframe.report(copy[1]).design_file_edited is is_edited
    assert ((copy[1] / "design.toml").read_bytes() == mine) is is_kept


def test_an_earlier_design_that_is_put_back_is_the_users(tmp_path):
    problem, folder = write_one_storey(tmp_path), tmp_path / "out"
    first, earlier = optimize(problem, out=folder, evaluations=1), (folder / "design.toml").read_bytes()
    assert optimize(problem, out=folder).recommended.sections != first.recommended.sections
    (folder / "design.toml").write_bytes(earlier)
    assert fuseframe.status(folder).design_file_edited and fuseframe.report(folder).design_file_edited
    assert (folder / "design.toml").read_bytes() == earlier


def test_a_file_of_the_users_is_kept_under_any_of_the_runs_names(copy):
    folder = copy[1]
    (folder / "recommended.toml").write_text("mine")
    assert fuseframe.report(folder).design_file == folder / "design.toml"
    edit(folder / "design.toml", "[sections]", "# Mine too.\n[sections]")
    assert fuseframe.report(folder).design_file == folder / "recommended-2.toml"
    assert (folder / "recommended.toml").read_text() == "mine"


@pytest.mark.parametrize("name", ["recommended.toml", "recommended-final.toml"])
def test_a_users_copy_of_the_design_is_kept(copy, name):
    backup = shutil.copy(copy[1] / "design.toml", copy[1] / name)
    fuseframe.report(copy[1])
    assert backup.read_text() == (copy[1] / "design.toml").read_text()


def test_a_design_file_is_the_runs_own_after_a_kill_as_it_was_written(copy, monkeypatch):
    problem, folder = copy
    edit(problem, 'name = "', 'name = "Renamed ')
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr("fuseframe.workflows.common.run_files.write_csv", mock.Mock(side_effect=SystemExit))
        optimize(problem, out=folder)
    assert "Renamed" in (folder / "design.toml").read_text()
    assert optimize(problem, out=folder).design_file == folder / "design.toml"


def test_a_study_keeps_an_edited_design(tmp_path):
    problem = write_one_storey(tmp_path, study={"method": ["pbpd"]})
    (case,) = fuseframe.study(problem, out=tmp_path / "out").cases
    mine = edit(case.folder / "design.toml", "[sections]", "# Mine.\n[sections]")
    again = fuseframe.study(problem, out=tmp_path / "out")
    assert (case.folder / "design.toml").read_bytes() == mine and "recommended.toml" in again.warnings[-1]
    assert again.cases == (case,)


@pytest.mark.parametrize("with_its_problem", [True, False])
def test_a_moved_run_resumes_in_its_new_place(tmp_path, monkeypatch, with_its_problem):
    (old := tmp_path / "old").mkdir()
    problem = write_one_storey(old)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("fuseframe.search.run.descend", mock.Mock(side_effect=KeyboardInterrupt))
        optimize(problem, out=old / "run", evaluations=8)
    new = tmp_path / "new place"
    (old if with_its_problem else old / "run").rename(new)
    problem, folder = (new / "one.toml", new / "run") if with_its_problem else (problem, new)
    command = shlex.split(fuseframe.status(folder).command)
    assert command[:5] == ["fuseframe", "optimize", str(problem), "--out", str(folder)]
    assert fuseframe.report(folder).evaluations == len(stored(folder)) < 8
    run(command[1:])
    assert len(stored(folder)) == 8 and not (old / "run").exists()


def test_a_run_taken_out_of_its_study_resumes_by_itself(tmp_path, monkeypatch):
    problem = write_one_storey(tmp_path, study={"seed": [0]})
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("fuseframe.search.run.descend", mock.Mock(side_effect=KeyboardInterrupt))
        fuseframe.study(problem, out=tmp_path / "study", evaluations=8, jobs=1, verify=False)
    assert shlex.split(fuseframe.status(tmp_path / "study" / "seed-0").command)[1] == "study"
    (tmp_path / "elsewhere").mkdir()
    folder = (tmp_path / "study" / "seed-0").rename(tmp_path / "elsewhere" / "alone")
    run(shlex.split(fuseframe.status(folder).command)[1:])
    assert len(stored(folder)) == 8 and [path.name for path in folder.parent.iterdir()] == ["alone"]


@pytest.fixture
def newer_model(monkeypatch):
    """A later version, whose fuses deform a tenth more, and which splits the records the other way round."""
    analyse, split = fast.analyse, suite._select_and_split

    def deforming_more(*arguments):
        response = analyse(*arguments)
        response.peaks.spring_demand[:] *= 1.1
        return response

    monkeypatch.setattr(version, "MODEL_VERSION", version.MODEL_VERSION + 1)
    monkeypatch.setattr(fast, "analyse", deforming_more)
    monkeypatch.setattr(
        suite, "_select_and_split", lambda *a: dict(zip(("check", "search"), split(*a).values(), strict=True))
    )


def record_names(result):
    return [
        [each.name for each in seen.records] for seen in (result.recommended.on_search, result.recommended.on_check)
    ]


def test_an_older_run_gives_its_stored_result_and_says_so(original, copy, newer_model, monkeypatch):
    folder = copy[1]
    monkeypatch.setattr(fast, "analyse", lambda *_: pytest.fail("analysed again"))
    report, seen, again = fuseframe.report(folder), fuseframe.status(folder), fuseframe.report(folder)
    for result in (report, seen, again):
        assert (result.older_model, result.model_version) == (True, original.model_version)
        assert result.verdict == f"From an older analysis model: {original.verdict}"
        assert (result.front, result.design_file_edited) == (original.front, False)
    assert report.recommended == original.recommended and seen.command
    assert "older analysis model" in (folder / "report.html").read_text(encoding="utf-8")
    for name in ("design.toml", "front.csv", "report.html"):
        assert (folder / f"model-{original.model_version}" / name).read_bytes() == (original.run / name).read_bytes()


def test_an_older_run_goes_on_afresh_on_its_own_records(original, copy, newer_model):
    problem, folder = copy
    assert record_names(optimize(problem, out=folder.parent / "new", evaluations=2)) != record_names(original)
    result, old = optimize(problem, out=folder), original.model_version
    assert (result.older_model, result.model_version, result.evaluations) == (False, old + 1, 30)
    assert record_names(result) == record_names(original)
    assert [each.scale for each in result.recommended.on_check.records] == pytest.approx(
        [each.scale for each in original.recommended.on_check.records]
    )
    columns = "origin, design, weight_kg, utilization, violation"
    assert stored(folder, f"SELECT {columns} FROM evaluations_model_{old} ORDER BY number") == stored(original.run)
    assert (
        json.loads(stored(folder, f"SELECT value FROM facts_model_{old} WHERE name = 'result'")[0][0])
        == original.to_dict()
    )

    best = dict(original.to_dict()["recommended"]["sections"])
    assert [json.loads(row[1]) for row in stored(folder) if row[0] == "carried"][:1] == [best]
    ratios = "SELECT design, storey_utilization FROM evaluations"
    then, now = dict(stored(original.run, ratios)), dict(stored(folder, ratios))
    assert any(then[design] != now[design] for design in then.keys() & now.keys())
    assert tomllib.loads((folder / f"model-{old}" / "design.toml").read_text())["sections"] == best

    for later in (optimize(problem, out=folder, evaluations=35), fuseframe.report(folder)):
        assert record_names(later) == record_names(original)
    compared = fuseframe.compare(problem, run=folder).designs["optimized"]
    assert [each.name for each in compared.records] == record_names(original)[1]


def test_an_older_verdict_does_not_outlast_the_start_of_the_new_search(original, copy, newer_model, monkeypatch):
    problem, folder = copy
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("fuseframe.workflows.common.run.search", mock.Mock(side_effect=KeyboardInterrupt))
        optimize(problem, out=folder)
    assert not any((folder / name).exists() for name in ("design.toml", "report.html", "front.csv"))
    assert f"model-{original.model_version}" in fuseframe.status(folder).warnings[0]
    shutil.copy(original.run / "design.toml", folder)
    edit(folder / "design.toml", "[sections]", "# Mine.\n[sections]")
    with pytest.raises(fuseframe.InputError, match="toml from a run"):
        fuseframe.compare(problem, run=folder)
    assert record_names(optimize(problem, out=folder, evaluations=3)) == record_names(original)


def test_every_method_of_an_older_study_keeps_the_same_records(tmp_path, request):
    problem = write_one_storey(tmp_path, study={"method": ["pbpd", "optimized"]})
    options = {"out": tmp_path / "out", "evaluations": 3, "jobs": 1, "verify": False}
    then = fuseframe.study(problem, **options).cases[0].demands
    request.getfixturevalue("newer_model")
    now = fuseframe.study(problem, **options).cases[0].demands
    assert (now["DBE_drift"], now["DBE_rotation"]) == pytest.approx((then["DBE_drift"], 1.1 * then["DBE_rotation"]))


def test_a_run_from_a_later_model_is_refused_untouched(copy, monkeypatch):
    monkeypatch.setattr(version, "MODEL_VERSION", version.MODEL_VERSION - 1)
    before = (copy[1] / "run.sqlite").read_bytes()
    for command in (partial(optimize, copy[0], out=copy[1]), partial(fuseframe.report, copy[1])):
        with pytest.raises(fuseframe.InputError, match="a later version"):
            command()
    assert (copy[1] / "run.sqlite").read_bytes() == before
