"""`choose`, on one storey and a few short records."""

import json
import shutil
from dataclasses import replace

import pandas
import pytest
from support import PROBLEMS, write_problem, write_records

import fuseframe
from fuseframe.assessment import choices as choices_module
from fuseframe.assessment.verdict import Verdict
from fuseframe.cli.exits import run
from fuseframe.reporting.ranking import ranking, status_of, uneven_targets, unlike
from fuseframe.reporting.scope import notes_on, scope_of
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.selection import design_from
from fuseframe.systems.registry import known_systems
from fuseframe.workflows import choose as choose_module
from fuseframe.workflows.common.arguments import open_problem

pytestmark = pytest.mark.usefixtures("without_charts")
NAME = "=1+1 </title><script>alert(1)</script>"
PINS = {"system": "inerd-pin", "column_shapes": "HE", "brace_shapes": "hollow"}
TOO_WEAK = {"system": "inerd-u", "bays": ["2 m"]}
QUICK = {"evaluations": 6, "jobs": 1, "verify": False}


def small(folder, choices):
    write_records(folder / "motions", 6, components=1)
    records = {"files": "motions", "search": 3, "check": 3}
    changes = {"building__storeys": 1, "building__seismic_weight": "2400 kN", "design__second_pass": False}
    changes |= {"targets": {"DBE": {"scale": 0.6, "drift": 0.02}}}  # easily met, whatever the search does
    return write_problem(folder / "p.toml", "choose", name=NAME, records=records, choices=choices, **changes)


def sample(problem):
    system = open_problem(problem)
    return CodeAnalysis(system, design_from(system, [0] * len(system.groups)))


@pytest.fixture(scope="module")
def chosen(tmp_path_factory, without_charts):
    folder = tmp_path_factory.mktemp("choose")
    problem = small(folder, {"weak": TOO_WEAK, "pins": PINS})
    return problem, fuseframe.choose(problem, out=folder / "out", **QUICK)


@pytest.fixture
def command(capsys, monkeypatch):
    monkeypatch.delenv("FUSEFRAME_DEBUG", raising=False)

    def call(problem, out, *options):
        arguments = ["choose", problem, "--out", out, "--evaluations", 6, "--jobs", 1, "--no-verify", *options]
        return run(list(map(str, arguments))), *capsys.readouterr()

    return call


def test_every_system_meets_the_same_records(chosen):
    links, pins = (chosen[1].choices[name].optimized.recommended for name in ("ebf", "pins"))
    assert (links.on_search.records, links.on_check.records) == (pins.on_search.records, pins.on_check.records)
    assert len({record.name for record in (*pins.on_search.records, *pins.on_check.records)}) == 6


def test_a_choices_own_problem_repeats_its_result(chosen):
    pins = chosen[1].choices["pins"]
    again = fuseframe.assess(pins.problem_file, pins.optimized.run / "design.toml", records="check")
    on_check = pins.optimized.recommended.on_check
    assert (again.records, again.utilization) == (on_check.records, on_check.utilization)


def test_the_files_show_every_choice_and_rank_none_that_is_not_verified(chosen):
    result = chosen[1]
    table, page = pandas.read_csv(result.files[0], index_col="choice"), result.files[1].read_text(encoding="utf-8")
    assert table.status.to_dict() == {"ebf": "not verified", "weak": "out of range", "pins": "not verified"}
    assert table.weight_kg.isna().tolist() == [False, True, False]
    assert result.lightest is None and result.verdict.startswith("NOT VERIFIED") and result.verdict in page
    assert 'id="best-ebf"' in page and 'id="best-pins"' in page and "the strongest" in page
    assert "<script>" not in page and "&lt;script&gt;" in page
    assert "by mass alone" in table.notes["pins"] and "connections" in table.notes["ebf"]


def test_a_search_that_breaks_does_not_stop_the_next(chosen, command, monkeypatch, tmp_path):
    search_into = choose_module.search_into

    def breaking(folder, *arguments):
        return 1 / 0 if folder.name == "ebf" else search_into(folder, *arguments)

    monkeypatch.setattr(choose_module, "search_into", breaking)
    status, out, err = command(chosen[0], tmp_path, "--json")
    found = json.loads(out)["choices"]
    assert (status, found["ebf"]["status"], found["ebf"]["optimized"]) == (1, "failed", None)
    assert "ZeroDivisionError" in found["ebf"]["verdict"] and "Going on without ebf" in err
    assert found["pins"]["optimized"]["front"] == chosen[1].choices["pins"].optimized.to_dict()["front"]


def test_choices_that_cannot_be_sized_still_get_a_page(command, monkeypatch, tmp_path):
    monkeypatch.setattr(choices_module, "pbpd_design", lambda sizer: 1 / 0)
    status, out, _ = command(small(tmp_path, {"weak": TOO_WEAK}), tmp_path / "out")
    words = "NO SYSTEM has a design that passes: ebf (failed), weak (out of range)."
    assert status == 1 and words in out and words in (tmp_path / "out" / "choose.html").read_text(encoding="utf-8")


def test_another_run_or_a_users_file_is_left_alone(chosen, command, tmp_path):
    out = shutil.copytree(chosen[1].files[0].parent, tmp_path / "out")
    before = (out / "pins" / "problem.toml").read_text()
    status, _, err = command(small(tmp_path, {"pins": PINS | {"column_shapes": "hollow"}}), out)
    assert status == 2 and "holds a run that differs" in err
    assert (out / "pins" / "problem.toml").read_text() == before
    (out / "pins" / "problem.toml").write_text("mine")
    assert "would be overwritten" in command(chosen[0], out)[2]
    assert (out / "pins" / "problem.toml").read_text() == "mine"


def test_a_problem_with_no_choices_is_told_how_to_add_them(command, tmp_path):
    status, _, err = command(PROBLEMS / "ebf.toml", tmp_path)
    assert status == 2 and "ebf.toml: has no other system" in err and "[choices.other]" in err


@pytest.fixture
def made_up(chosen):
    """A choice with this weight and these OpenSees results, and the system that it stands for."""
    base = chosen[1].choices["ebf"]

    def make(weight, stages=(True, True), meets=True, **scope):
        best = base.optimized.recommended
        best = replace(best, weight_kg=weight, **Verdict(True, meets, *stages).result_fields())
        optimized = replace(base.optimized, recommended=best)
        return replace(base, status=status_of(best), optimized=optimized, scope=replace(base.scope, **scope))

    return make


@pytest.fixture
def rank(chosen):
    system = open_problem(chosen[0])
    return lambda **choices: ranking(choices, dict.fromkeys(choices, system), "si")


@pytest.mark.parametrize(
    ("stages", "meets", "status"),
    [((), True, "not verified"), ((True, False), True, "verification failed"), ((), False, "nearest miss")],
)
def test_a_lighter_design_that_is_not_verified_never_wins(made_up, rank, stages, meets, status):
    lightest, verdict = rank(a=made_up(4000), b=made_up(1000, stages, meets), c=made_up(3000))
    assert lightest == "c"
    assert "25.0% under a" in verdict and f"Set aside: b ({status})." in verdict and "So small" not in verdict
    assert rank(b=made_up(1000, stages, meets))[0] is None


def test_a_small_lead_is_called_small(made_up, rank):
    assert "So small a gap" in rank(a=made_up(3000), b=made_up(2950))[1]


@pytest.mark.parametrize("scope", [{"bays_m": (6.0, 6.0, 6.0)}, {"leans_on": ("wall",)}])
def test_weights_that_cover_different_things_are_not_ranked(made_up, rank, scope):
    lightest, verdict = rank(a=made_up(3000), b=made_up(1000, **scope))
    assert lightest is None and verdict.startswith("NOT RANKED")


def test_frames_that_carry_different_floors_are_unlike(made_up, tmp_path):
    systems = choices_module.choice_systems(open_problem(small(tmp_path, {"wide": {"tributary_width": "6 m"}})))
    (reason,) = unlike(dict.fromkeys(systems, made_up(3000)), systems, "si")
    assert "different gravity loads" in reason


def test_a_system_with_no_fuse_limit_is_pointed_out():
    analyses = {name: sample(PROBLEMS / f"{name}.toml") for name in ("ebf", "mssh", "trsh")}
    assert list(uneven_targets(analyses)) == ["mssh has no stroke target, which may favour it over ebf."]


@pytest.mark.parametrize("name", known_systems())
def test_every_systems_notes_account_for_its_whole_weight(name):
    analysis = sample(PROBLEMS / f"{name}.toml")
    scope = scope_of(analysis)
    assert sum(scope.grades_kg.values()) == pytest.approx(analysis.model.mass)
    assert scope.column_lines > len(scope.bays_m)
    assert {"Weighed", "Gravity framing", "Devices and grades", "Foundations"} <= set(notes_on(analysis, scope))


def test_the_floor_that_frames_carry_and_the_wall_that_one_leans_on():
    # Two frames, each with 6 m and two half bays of floor 3 m wide, in 324 m^2.
    assert scope_of(sample(PROBLEMS / "choose.toml")).floor_share == pytest.approx(2 * 12 * 3 / 324)
    assert scope_of(sample(PROBLEMS / "self-centring.toml")).leans_on == ("wall",)
    assert scope_of(sample(PROBLEMS / "trsh.toml")).leans_on == ()
