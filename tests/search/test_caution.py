"""The cautious model, the second front that it gives, and the chosen from both."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, burst, design_of, stored, system_of, write_one_storey, write_problem

import fuseframe
from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.assessment.verdict import Verdict
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Outcome
from fuseframe.model.cautious import cautious_model
from fuseframe.search import caution
from fuseframe.search.judge import Judge
from fuseframe.sizing.selection import sample_model
from fuseframe.sizing.sizer import Sizer
from fuseframe.store.conclusion import StoredConclusion, store_conclusion
from fuseframe.store.opening import open_run, read_run
from fuseframe.store.run_store import Evaluation
from fuseframe.verification.shortlist import shortlist

pytestmark = pytest.mark.usefixtures("without_charts")
EVERYTHING = f"SELECT number, origin, {', '.join(Evaluation._fields)} FROM evaluations ORDER BY number"
BUDGET = 330


@pytest.fixture
def one_storey(tmp_path):
    system = system_of(write_one_storey(tmp_path))
    return system.build_model(design_of(1, beams="W14X68", columns="W14X211", braces="W12X190"))


def test_a_link_levels_off_at_its_cap_and_fails_where_it_would_drop(one_storey):
    (link,), (cautious,) = one_storey.springs, cautious_model(one_storey).springs
    (_, yielding), (reach, cap) = cautious.law.points
    # FEMA 356's 1.3 and 0.15. The link gains 0.25 in 0.08 rad, so 0.3 in 0.096.
    assert (yielding, cap / yielding, cautious.law.final_slope) == pytest.approx((link.law.yield_force, 1.3, 0))
    assert (reach - cap / link.law.stiffness) / link.gauge == pytest.approx(0.096)
    assert (link.failure, cautious.failure) == pytest.approx((0.17, 0.15))


def test_it_foresees_the_detailed_engine_where_the_usual_model_does_not(one_storey):
    motions = [burst(3, peak_g) for peak_g in np.arange(0.5, 3, 0.02)]
    usual = get_engine("fast").analyse(one_storey, motions).peaks
    cautious = get_engine("fast").analyse(cautious_model(one_storey), motions).peaks
    first = int(np.argmax(cautious.outcome > 0))
    chosen = [first - 2, first + 1]
    detailed = get_engine("detailed", 2).analyse(one_storey, [motions[place] for place in chosen]).peaks
    assert detailed.outcome.tolist() == cautious.outcome[chosen].tolist() == [Outcome.SOUND, Outcome.FUSE_FAILED]
    assert cautious.spring_demand[chosen[0]] == pytest.approx(detailed.spring_demand[0], rel=0.05)
    assert usual.spring_demand[chosen[0]] != pytest.approx(detailed.spring_demand[0], rel=0.1)
    assert cautious.spring_force[chosen[0]] == pytest.approx(detailed.spring_force[0], rel=0.01)


def test_fuses_that_never_lose_strength_have_no_cautious_model():
    assert cautious_model(sample_model(system_of(PROBLEMS / "trsh.toml"))) is None
    assert cautious_model(sample_model(system_of(PROBLEMS / "stmf-vierendeel.toml"))) is not None


@pytest.fixture(scope="module")
def searched(tmp_path_factory):
    """A function that searches into a folder, and the folder of an unbroken run."""
    folder = tmp_path_factory.mktemp("cautious")
    problem = write_problem(folder / "ebf.toml", search__population=24)

    def search(out, evaluations=BUDGET, jobs=1):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(caution, "FIRST_AT", 0)
            return fuseframe.optimize(problem, out=out, evaluations=evaluations, jobs=jobs, verify=False)

    search.problem = problem
    return search, search(folder / "whole").run


@pytest.mark.slow
def test_a_cautious_pass_holds_in_both_models(searched):
    search, folder = searched
    system = system_of(search.problem)
    records = build_suite(Sizer(system)).sets[SEARCH]
    judge = Judge(system.problem, records)
    with read_run(folder) as store:
        passes, chosen = store.cautious_passes(), shortlist(store)
    assert passes and chosen[-1].design in {each.design for each in passes}
    for each in passes:
        usual = judge.assess(each.design)
        assert usual.meets_targets and usual.utilization == pytest.approx(each.utilization)
        cautious = assess_design(usual.analysis, records, model=cautious_model(usual.analysis.model))
        assert cautious.meets_targets
        assert cautious.response.peaks.spring_demand.max() / 0.15 <= each.cautiously.utilization + 1e-9


@pytest.mark.slow
def test_a_run_gains_the_same_front_however_it_is_broken_and_whichever_release_began_it(searched, tmp_path):
    search, whole = searched
    cautious = [number for number, origin, *_ in stored(whole, EVERYTHING) if origin == "cautious"]
    before = search(tmp_path, cautious[0] - 1)
    with closing(sqlite3.connect(tmp_path / "run.sqlite")) as store, store:
        store.execute("ALTER TABLE evaluations DROP COLUMN cautious")
        store.execute("UPDATE facts SET value = json_remove(value, '$.cautious') WHERE name = 'checkpoint'")
    assert fuseframe.report(tmp_path).recommended.sections == before.recommended.sections
    for budget, jobs in ((cautious[0], 1), (cautious[8], 1), (BUDGET, 2)):
        search(tmp_path, budget, jobs)
    assert stored(tmp_path, EVERYTHING) == stored(whole, EVERYTHING)


def key_of(weight, is_cautious):
    return json.dumps({"beams": [weight, is_cautious]}, separators=(",", ":"))


def planted(folder, usual, cautious):
    """The chosen' weights, from two fronts' weights. Each is safer than the last."""

    def evaluation(place, weight, is_cautious):
        fields = {"utilization": 1 - place / 500, "violation": 0} if is_cautious else {}
        return Evaluation(
            key_of(weight, is_cautious), weight, 1 if fields else 1 - place / 500, 0, "", 0, [], [], cautious=fields
        )

    with open_run(folder, {}) as store:
        for is_cautious, weights in enumerate((usual, cautious)):
            store.add("planted", [evaluation(*pair, is_cautious) for pair in enumerate(sorted(weights))])
        return [(each.weight_kg, bool(each.cautious)) for each in shortlist(store)]


def test_joined_candidates_are_spaced_by_the_logarithm_of_cost(tmp_path):
    lower = [(round(100 * 1.4 ** ((place / 4) ** 1.5)), False) for place in range(4)]
    upper = [(round(140 * 1.5 ** ((place / 3) ** 1.5)), True) for place in range(4)]
    assert planted(tmp_path, range(100, 180), range(140, 211)) == lower + upper


def test_a_verified_design_stays_on_the_shortlist_when_the_run_grows(tmp_path):
    assert (113, False) in planted(tmp_path, range(100, 131), [])
    with open_run(tmp_path, {}) as store:
        verified = {"recommended": {"sections": {"beams": [113, 0]}}}
        store_conclusion(store, StoredConclusion(verified, Verdict(True, True, True, True)))
        store_conclusion(store, StoredConclusion({"recommended": {"sections": {}}}, Verdict(True, True)))
    chosen = planted(tmp_path, [], range(180, 200))
    assert (113, False) in chosen and len(chosen) == 8 and chosen == sorted(chosen)


def test_with_no_cautious_front_the_candidates_are_spaced_by_utilization(tmp_path):
    weights = [100 + place**2 for place in range(71)]
    assert planted(tmp_path, weights, []) == [(weights[round(70 * (place / 7) ** 1.5)], False) for place in range(8)]


@given(st.sets(st.integers(100, 300), min_size=1, max_size=30), st.sets(st.integers(100, 400), min_size=1, max_size=30))
def test_candidates_rise_from_the_cheapest_to_the_safest_cautious_design(tmp_path_factory, usual, cautious):
    chosen = planted(tmp_path_factory.mktemp("chosen"), usual, cautious)
    weights = [weight for weight, _ in chosen]
    assert weights == sorted(set(weights)) and len(chosen) <= 8
    assert (weights[0], chosen[-1]) == (min(usual | cautious), (max(cautious), True))
    assert (min(cautious), True) in chosen
    assert all(is_cautious == (weight >= min(cautious)) for weight, is_cautious in chosen)
