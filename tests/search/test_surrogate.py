"""The surrogate's parts, against closed forms and enumeration."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, burst, system_of, write_problem

from fuseframe.assessment.suite import RecordSet
from fuseframe.search.judge import Judge
from fuseframe.search.surrogate.annealing import Options, annealed
from fuseframe.search.surrogate.features import Prior
from fuseframe.search.surrogate.regression import fit
from fuseframe.sizing.space import Space

SEEDS = st.integers(0, 2**32)


@given(SEEDS)
def test_the_fit_recovers_planted_slopes_and_leaves_out_what_the_prior_does(seed):
    rng = np.random.default_rng(seed)
    deviation = (rng.random((6, 3)) < 0.7) | np.eye(6, 3, dtype=bool)
    slopes, inputs = 0.5 * rng.standard_normal((6, 3)) * deviation, 0.1 * rng.standard_normal((400, 6))
    found = fit(inputs, inputs @ slopes - 0.3, 0, Prior(np.zeros((6, 3)), 10.0 * deviation))
    assert found.slopes == pytest.approx(slopes, abs=1e-3) and found.scatter.max() < 1e-3
    assert not found.drawn(1.0, rng)[~deviation].any()


def test_one_design_leaves_the_prior_as_it_is():
    prior = Prior(np.array([[-1.5], [0.3]]), np.array([[1.5], [0.2]]))
    found, rng = fit(np.ones((1, 2)), np.ones((1, 1)), 0, prior), np.random.default_rng(0)
    draws = np.array([found.drawn(1.0, rng) for _ in range(2000)])
    assert found.slopes == pytest.approx(prior.slope)
    assert draws.std(axis=0) == pytest.approx(prior.deviation, rel=0.05)


@pytest.mark.parametrize("most_sections", [4, 2])
@pytest.mark.parametrize("seed", range(5))
def test_annealing_reaches_the_enumerated_optimum(seed, most_sections):
    rng, groups, sections = np.random.default_rng(seed), np.repeat(range(4), 5), np.tile(range(5), 4)
    costs = (1 + 0.04 * sections + 0.01 * rng.random(20)) / 4
    effects = (-0.05 * sections[:, None] * (np.eye(4)[groups] + 0.2 * rng.random((20, 4)))).astype(np.float32)
    start, excess = np.arange(4, 20, 5), -rng.uniform(0.03, 0.25, 4).astype(np.float32)

    def is_kept(options):
        limits = excess + effects[options].sum(axis=0) - effects[start].sum(axis=0)
        return (limits <= 0).all() and len(set(sections[options])) <= most_sections

    every = [np.arange(0, 20, 5) + places for places in product(range(5), repeat=4)]
    ends = [annealed(Options(groups, costs, effects, sections, excess, most_sections), start, rng) for _ in range(40)]
    least, found = (min(costs[each].sum() for each in choices if is_kept(each)) for choices in (every, ends))
    assert found == pytest.approx(least, rel=1e-9 if most_sections == 4 else 0.03)


@pytest.fixture(scope="module")
def space(tmp_path_factory):
    path = tmp_path_factory.mktemp("space") / "p.toml"
    return Space(system_of(write_problem(path, search__vary={"link_length": ["36 in"]})))


@given(data=st.data())
def test_a_design_gives_back_its_genes_and_repair_only_raises_them(space, data):
    genes = tuple(data.draw(st.integers(0, max(1, int(upper) // 3))) for upper in space.upper)
    assert space.genes_of(space.as_chosen(genes).key) == genes
    repaired = space.genes_of(space.decode(genes).design.key)
    assert min(np.subtract(repaired, genes)) >= 0 and repaired[-1] == genes[-1]


@pytest.mark.parametrize(
    "example", ["ebf-replaceable-link", "stmf-x-diagonal", "cbf-modified-brace", "dual-ebf-bolted-link"]
)
def test_a_design_scores_the_same_on_the_worker_that_repaired_it_and_on_any_other(example):
    judge = Judge(system_of(PROBLEMS / f"{example}.toml").problem, RecordSet("search", ("burst",), (burst(1),)))
    for genes in np.random.default_rng(0).integers(judge.space.upper + 1, size=(3, len(judge.space.upper))).tolist():
        design = judge.decode(tuple(genes))
        assert judge.evaluate(design) == judge.evaluate(design)  # only the first finds the repair's analysis
