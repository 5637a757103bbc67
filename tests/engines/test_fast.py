"""The fast engine on whole frames."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import burst, published

from fuseframe.engines.fast.engine import analyse
from fuseframe.engines.response import MemberPeak, Outcome

MODEL = published(3).model
MOTIONS = [burst(seed, 0.2 + 0.03 * seed, 2 + seed % 5, (0.01, 0.005, 0.004)[seed % 3]) for seed in range(40)]


@pytest.fixture(scope="module")
def alone():
    return [analyse(MODEL, [motion]).peaks for motion in MOTIONS]


@settings(max_examples=15)
@given(st.lists(st.integers(0, len(MOTIONS) - 1), min_size=2, max_size=50))
def test_a_result_is_the_same_to_the_bit_whatever_shares_its_lanes(alone, chosen):
    together = analyse(MODEL, [MOTIONS[index] for index in chosen]).peaks
    for place, index in enumerate(chosen):
        for shared, own in zip(together, alone[index], strict=True):
            assert np.array_equal(shared[place], own[0])


def test_those_motions_both_yield_and_break_links(alone):
    assert {int(peaks.outcome[0]) for peaks in alone} == {Outcome.SOUND, Outcome.FUSE_FAILED}
    assert np.median([peaks.spring_demand.max() for peaks in alone]) > 0.03


def test_a_yielding_frame_converges_with_the_time_step():
    results = [analyse(MODEL, [burst(3, 0.3, time_step=step)]).peaks.drift[0] for step in (0.01, 0.005, 0.0025, 0.0005)]
    errors = [np.abs(drift - results[-1]).max() / results[-1].max() for drift in results[:-1]]
    assert errors[2] < errors[1] / 2 < errors[0] / 4 < 0.01 / 4


def test_shaking_the_other_way_mirrors_the_frame():
    peaks = analyse(MODEL, [burst(3), burst(3).scaled(-1)]).peaks
    assert peaks.drift[0] == pytest.approx(peaks.drift[1], rel=1e-5)
    assert peaks.members[0, 0::2] == pytest.approx(peaks.members[1, 1::2], rel=1e-3, abs=1e-3)


def test_the_force_factor_multiplies_only_the_seismic_part():
    still = analyse(MODEL, [burst(3, 0.0)]).peaks
    once, twice = (analyse(MODEL, [burst(3)], factor).peaks for factor in (1.0, 2.0))
    gravity, single, double = (peaks.members[0, 4, MemberPeak.COMPRESSION] for peaks in (still, once, twice))
    assert 0 < gravity < single
    assert double - gravity == pytest.approx(2 * (single - gravity), rel=1e-4)
    assert np.array_equal(once.drift, twice.drift)
