import numpy as np
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import stored, write_one_storey

import fuseframe
from fuseframe import InputError
from fuseframe.problem.design import Design
from fuseframe.search.front import undominated
from fuseframe.units import GRAVITY
from fuseframe.workflows.common.arguments import open_problem

COST = {"per": "1000 kg", "rate": 2000, "roles": {"braces": 5000}}


def optimized(folder, objectives, **changes):
    problem = write_one_storey(folder, search__objectives=objectives, **changes)
    return problem, fuseframe.optimize(problem, out=folder / "out", evaluations=90, jobs=1, verify=False)


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=1, max_size=40))
def test_the_front_is_what_a_comparison_of_all_pairs_leaves(points):
    left = {p for p in points if not any(q != p and all(np.less_equal(q, p)) for q in points)}
    assert sorted(points[row] for row in undominated(np.array(points))) == sorted(left)


def test_three_objectives_reach_the_files_and_status(tmp_path):
    problem, result = optimized(tmp_path, ["drift", "cost", "distinct_sections"], search__cost=COST)
    assert result.objectives == ("cost", "drift", "distinct_sections") and len(result.front) > 1
    scores = pandas.read_csv(result.run / "front.csv")[list(result.objectives)]
    assert scores.cost.is_monotonic_increasing and len(undominated(scores.to_numpy())) == len(scores)
    assert fuseframe.status(result.run).front == result.front
    assert "Size shows distinct sections" in (result.run / "report.html").read_text(encoding="utf-8")

    first, system = result.front[0], open_problem(problem)
    model = system.build_model(Design.from_names(first.sections, {}))
    braces = sum(
        length * member.section.mass_per_length
        for member, length in zip(model.members, model.lengths, strict=True)
        if member.role == "braces"
    )
    assert first.scores["cost"] == pytest.approx(2 * first.weight_kg + 3 * braces)
    assert first.scores["distinct_sections"] == len({names[0] for names in first.sections.values()})
    best = result.recommended
    (same,) = (each for each in result.front if each.sections == best.sections)
    assert same.scores["drift"] == pytest.approx(max(best.on_search.hazards["DBE"].drift))


@pytest.mark.usefixtures("without_charts")
def test_without_a_price_the_recommended_design_is_on_the_front(tmp_path):
    _, result = optimized(tmp_path, ["acceleration", "residual_drift"])
    assert result.recommended.sections in [each.sections for each in result.front]
    assert all(0.1 * GRAVITY < each.to_dict()["scores"]["acceleration_m_s2"] < 3 * GRAVITY for each in result.front)
    assert len(stored(result.run)) == 90


@pytest.mark.parametrize(
    ("search", "message"),
    [
        ({"objectives": ["weight", "carbon"]}, r"search\.objectives names carbon, which needs your rates"),
        ({"objectives": ["weight", "drift", "utilization", "acceleration"]}, "one, two or three"),
        ({"objectives": []}, "one, two or three"),
        ({"cost": COST | {"roles": {"brace": 1}}}, r'search\.cost\.roles\.brace is not a role.*"braces"'),
        ({"cost": {"rate": 3}}, r"search\.cost\.per"),
        ({"carbon": {"per": "1 m", "rate": 3}}, r"search\.carbon\.per"),
    ],
)
def test_bad_objectives_and_rates(problem_file, search, message):
    with pytest.raises(InputError, match=message):
        fuseframe.design(problem_file(search=search))
