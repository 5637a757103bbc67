from dataclasses import replace
from functools import partial

import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import stored, write_problem

import fuseframe
from fuseframe import InputError
from fuseframe.search.front import passing_front
from fuseframe.search.judge import Judge
from fuseframe.store.run_store import Evaluation
from fuseframe.verification.shortlist import spaced
from fuseframe.workflows.common import run as run_module

pytestmark = pytest.mark.usefixtures("without_charts")
BUDGET = 230
optimize = partial(fuseframe.optimize, verify=False)


@pytest.fixture(scope="module")
def run(tmp_path_factory, without_charts):
    folder = tmp_path_factory.mktemp("run")
    problem = write_problem(folder / "small.toml", records={"search": 8, "check": 8}, search__population=20)
    return problem, optimize(problem, out=folder / "out", evaluations=BUDGET, jobs=1)


def test_every_evaluation_is_stored_once_from_both_methods_on(run):
    rows = stored(run[1].run)
    assert run[1].evaluations == len(rows) == len({row[1] for row in rows}) == BUDGET
    assert list(dict.fromkeys(row[0] for row in rows)) == ["pbpd", "elf", "descent", "nsga2"]


def test_the_recommended_file_passes_a_fresh_assessment_on_both_sets(run):
    problem, result = run
    assert result.recommended.meets_targets and not result.recommended.verified
    assessed = [fuseframe.assess(problem, result.run / "design.toml", records=name) for name in ("search", "check")]
    assert [each.meets_targets for each in assessed] == [True, True]
    assert assessed[1].weight_kg == result.recommended.weight_kg
    assert not {record.name for record in assessed[0].records} & {record.name for record in assessed[1].records}


def test_the_front_grows_heavier_and_safer_from_the_lightest_that_passes(run):
    front = pandas.read_csv(run[1].run / "front.csv")
    assert front.weight_kg.is_monotonic_increasing and front.utilization.is_monotonic_decreasing
    assert front.weight_kg[0] == pytest.approx(min(row[2] for row in stored(run[1].run) if row[4] == 0))
    assert front.beams_1.tolist() == [design.sections["beams"][0] for design in run[1].front]


def test_a_finished_run_analyses_nothing_again(run, monkeypatch):
    monkeypatch.setattr(Judge, "evaluate", lambda *_: pytest.fail("evaluated twice"))
    assert optimize(run[0], out=run[1].run, evaluations=BUDGET, jobs=1).front == run[1].front


def test_a_folder_that_holds_something_else_is_left_alone(run, tmp_path):
    before = (run[1].run / "run.sqlite").read_bytes()
    changed = write_problem(
        tmp_path / "small.toml", records={"search": 8, "check": 8}, search__population=20, targets__DBE__drift=0.015
    )
    with pytest.raises(InputError, match=r"differs from this one in: targets\.DBE\.drift"):
        optimize(changed, out=run[1].run, evaluations=5)
    assert (run[1].run / "run.sqlite").read_bytes() == before
    for name, message in (("design.toml", "would be overwritten"), ("run.sqlite", "cannot be opened as a run")):
        (tmp_path / name).write_text("mine, and longer than a database's header " * 9)
        with pytest.raises(InputError, match=message):
            optimize(changed, out=tmp_path, evaluations=5)


def test_a_design_that_passes_only_on_its_search_records_is_not_recommended(run, tmp_path, monkeypatch):
    build = run_module.build_suite

    def with_harsher_check_set(*arguments):
        suite = build(*arguments)
        harsh = replace(suite.sets["check"], motions=tuple(motion.scaled(3) for motion in suite.sets["check"].motions))
        return replace(suite, sets={**suite.sets, "check": harsh})

    monkeypatch.setattr(run_module, "build_suite", with_harsher_check_set)
    result = optimize(run[0], out=tmp_path, evaluations=BUDGET, jobs=1)
    assert result.front == run[1].front, "the check records must not steer the search"
    assert (result.recommended.meets_targets, result.recommended.verdict_state) == (False, "nearest_miss")
    assert result.rungs_tried == len(result.rejected) == min(8, len(result.front))
    assert {candidate.stage for candidate in result.rejected} == {"check"}
    assert "NEAREST MISS" in (tmp_path / "design.toml").read_text()


def test_an_impossible_brief_gets_the_nearest_miss_and_its_limit(problem_file, tmp_path):
    result = optimize(problem_file(targets__DBE__drift="0.001 %"), out=tmp_path / "out", evaluations=30, jobs=1)
    assert not result.recommended.meets_targets
    assert result.recommended.governing.startswith("DBE drift")
    assert [design.passes_search for design in result.front] == [False]


def test_with_no_check_set_the_verdict_says_so(problem_file, tmp_path):
    result = optimize(
        problem_file(records__check=0, search__objectives=["weight"]), out=tmp_path / "out", evaluations=150, jobs=1
    )
    assert result.recommended.meets_targets and not result.recommended.verified
    assert "no check records" in result.verdict


@given(st.lists(st.tuples(st.floats(1, 100), st.floats(0.75, 1)), min_size=1, max_size=60), st.integers(1, 40))
def test_the_front_is_undominated_and_its_shortlist_spans_it(points, staircase):
    points += [(100 + step, 0.9 - 0.003 * step) for step in range(staircase)]
    front = passing_front(
        Evaluation("", weight, utilization, 0, "", 0, [], []) for weight, utilization in sorted(points)
    )
    undominated = {p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)}
    assert {(each.weight_kg, each.utilization) for each in front} == undominated
    shortlist = spaced(front, 8, lambda each: -each.utilization)
    assert len({candidate.weight_kg for candidate in shortlist}) == min(8, len(front))
    assert (shortlist[0], shortlist[-1]) == (front[0], front[-1])
