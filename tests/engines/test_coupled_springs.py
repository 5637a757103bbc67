"""Frames whose springs share a mechanism, go slack or soften, in all three engines."""

import math
from dataclasses import replace

import frames
import numpy as np
import pytest
from frames import link_frame, truss
from hypothesis import example, given
from hypothesis import strategies as st
from support import SECTIONS, broken, burst

from fuseframe.codes import aisc360
from fuseframe.engines.energy import energies
from fuseframe.engines.opensees.detailed_model import expected_buckling_load
from fuseframe.engines.opensees.lean import time_lean_history
from fuseframe.engines.opensees.tasks import opensees_task
from fuseframe.engines.oscillator import HEIGHT, oscillator
from fuseframe.engines.registry import SAME_MODEL_ENGINES, get_engine
from fuseframe.engines.response import MemberPeak, Outcome
from fuseframe.model.frame import Member
from fuseframe.model.laws import Bearing, Bilinear, Slack
from fuseframe.model.strength import Strength
from fuseframe.runtime.local import run_tasks
from fuseframe.verification.checks import agreement_checks

FAST, OPENSEES, DETAILED = (get_engine(name) for name in ("fast", "opensees", "detailed"))
MODELS = {
    "vierendeel": truss(),
    "bars": truss(bars=True),
    "three storeys of bars": truss(3, bars=True),
    "link": link_frame(),
    "pinched link": link_frame(is_pinched=True),
}
STRONG = [burst(3, 0.9, 3), burst(4, 1.5, 3)]
ROOF = np.ones(1)


@pytest.mark.parametrize("name", MODELS)
def test_the_two_engines_agree_under_strong_shaking(name):
    ours, theirs = (engine.analyse(MODELS[name], STRONG).peaks for engine in (FAST, OPENSEES))
    assert ours.outcome.tolist() == [Outcome.SOUND] * 2
    assert ours.spring_demand[:, :2].min() > 0.01
    assert broken(agreement_checks(ours, theirs)) == []


@pytest.mark.parametrize("name", MODELS)
def test_energy_balances(name):
    found = energies(MODELS[name], STRONG[1], FAST.history(MODELS[name], STRONG[1]).history)
    assert found.by_spring[-1].sum() > 0.5 * found.supplied[-1]
    assert found.imbalance < 1e-4


@pytest.mark.parametrize("name", ["three storeys of bars", "pinched link"])
def test_a_result_is_the_same_to_the_bit_whatever_shares_its_lanes(name):
    motions = [burst(seed, 0.3 + 0.05 * seed, 1 + seed % 3, (0.01, 0.02)[seed % 2]) for seed in range(40)]
    together = FAST.analyse(MODELS[name], motions).peaks
    assert together.travel.any(axis=1).mean() > 0.5, "most of the motions must yield the springs"
    for place, motion in enumerate(motions):
        for shared, own in zip(together, FAST.analyse(MODELS[name], [motion]).peaks, strict=True):
            assert np.array_equal(shared[place], own[0])


@given(st.integers(0, 999), st.sampled_from([0.0, 0.01, 1.0]), st.sampled_from([0.01, 0.05, 0.2]), st.booleans())
@example(0, 0.0, 0.05, True)
def test_coarse_steps_and_springs_that_never_harden_still_converge(seed, hardening, time_step, is_slack):
    for model in (truss(2, is_slack, hardening, gravity=0.0), link_frame(is_slack, hardening)):
        peaks = FAST.analyse(model, [burst(seed + each, 0.2 * each, 4, time_step) for each in range(1, 9)]).peaks
        assert Outcome.NOT_CONVERGED not in peaks.outcome
        assert peaks.travel.any(), "the motions must yield the springs"


def truss_collapse_load(bars):
    """The segment's shear, times the span, balances the overturning moment."""
    shear = 4 * frames.HINGE_MOMENT / (2 * frames.PANEL)
    shear += bars * (frames.BAR_TENSION + frames.BAR_COMPRESSION) * math.sin(math.atan2(frames.DEPTH, frames.PANEL))
    return shear * frames.SPAN / frames.HEIGHT


@pytest.mark.parametrize("bars", [False, True])
def test_a_truss_collapses_at_its_plastic_load_both_ways(bars):
    push = FAST.push(truss(1, bars, hardening=0.0, gravity=0.0), ROOF, np.array([0.15, -0.15]))
    assert push.base_shear[1:] == pytest.approx(np.array([1, -1]) * truss_collapse_load(bars), rel=1e-6)


def test_a_link_collapses_at_its_plastic_shear():
    push = FAST.push(link_frame(hardening=0.0, gravity=0.0), ROOF, np.array([0.05]))
    assert push.base_shear[-1] == pytest.approx(frames.LINK_SHEAR * frames.SPAN / frames.HEIGHT, rel=1e-6)


@pytest.mark.parametrize("name", ["vierendeel", "bars", "pinched link"])
def test_the_two_engines_agree_in_a_cyclic_push(name):
    roof = 0.08 * np.linspace(0.2, 1, 120) * np.sin(np.linspace(0, 5 * np.pi, 121)[1:])
    ours, theirs = (engine.push(MODELS[name], ROOF, roof) for engine in (FAST, OPENSEES))
    assert ours.outcome == theirs.outcome == Outcome.SOUND
    assert ours.base_shear == pytest.approx(theirs.base_shear, abs=1e-3 * ours.base_shear.max())


def test_a_push_snaps_through_a_spring_that_softens_faster_than_its_frame_unloads():
    """In series with a spring of stiffness 1000, the bearing's slope of -4500 leaves no balance on the way down."""
    brittle = Slack(Bilinear(5000.0, 1.0, 0.0), Bearing(0.0, 5000.0, 9.0, -0.9), Bearing(0.0, 0.0, 0.0))
    model = oscillator(brittle)
    (spring,) = model.springs
    joint = model.nodes[1]._replace(fixed=model.nodes[1].fixed[1:])
    springs = (spring._replace(end=3), spring._replace(start=3, law=Bilinear(1000.0, 1e3, 0.0)))
    push = FAST.push(replace(model, nodes=(*model.nodes, joint), springs=springs), ROOF, np.array([0.0118, 0.0119]))
    assert push.base_shear[1:] == pytest.approx([10.0, 1.0])
    assert push.drift[-1, 0] * HEIGHT == pytest.approx(0.0119)


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_a_links_end_hinges_count_towards_its_failure(engine):
    model = link_frame(failure=0.08)
    push = get_engine(engine).push(model, ROOF, np.linspace(0, 0.1, 201)[1:])
    history = get_engine(engine).history(model, STRONG[1])
    assert push.outcome == history.peaks.outcome[0] == Outcome.FUSE_FAILED
    for states in (push, history.history):
        demand = np.abs(model.spring_demands(states.spring_deformation, states.spring_force)[:, 2])
        own = np.abs(states.spring_deformation[:, 2]) / frames.LINK
        assert max(own.max(), demand[:-1].max()) < 0.08 < demand[-1]
    assert history.peaks.spring_demand[0, 2] == pytest.approx(demand[-1])


@pytest.mark.parametrize("name", ["vierendeel", "bars", "pinched link"])
@pytest.mark.slow
def test_the_detailed_engine_is_close_while_only_fuses_yield(name):
    ours, theirs = (engine.analyse(MODELS[name], [burst(3, 0.7, 2, 0.005)]) for engine in (FAST, DETAILED))
    assert theirs.peaks.outcome[0] == Outcome.SOUND
    assert ours.peaks.spring_demand.max() > 0.005
    assert theirs.periods == pytest.approx(ours.periods, rel=0.002)
    assert theirs.peaks.drift == pytest.approx(ours.peaks.drift, rel=0.05)
    assert theirs.peaks.spring_demand == pytest.approx(ours.peaks.spring_demand, rel=0.15, abs=5e-4)


def test_a_web_member_ends_the_detailed_analysis_where_it_buckles():
    model = truss(bars=True, web=SECTIONS["W6X8.5"])
    peaks = DETAILED.analyse(model, [burst(4, 1.5, 2)]).peaks
    assert peaks.outcome[0] == Outcome.MEMBER_BUCKLED
    diagonals = [index for index, member in enumerate(model.members) if member.role == "diagonals"]
    load = expected_buckling_load(model.members[diagonals[0]])
    assert load < peaks.members[0, diagonals, MemberPeak.COMPRESSION].max() < 1.15 * load


def test_a_chord_panel_yields_at_its_expected_plastic_moment():
    """With hinges too strong to turn, the segment's own chords make the mechanism."""
    model = truss(hardening=0.0, gravity=0.0)
    light, strength = SECTIONS["W8X31"], Strength(*[1e9] * 5)
    members = tuple(m if m.strength else m._replace(section=light, strength=strength) for m in model.members)
    springs = tuple(spring._replace(law=spring.law._replace(yield_force=1e7)) for spring in model.springs)
    push = DETAILED.push(replace(model, members=members, springs=springs), ROOF, np.linspace(0, 0.07, 30)[1:])
    share = frames.STEEL.expected_yield_stress * light.plastic_modulus / frames.HINGE_MOMENT
    assert push.base_shear[-1] == pytest.approx(share * truss_collapse_load(False), rel=0.1)


@given(st.floats(0.5, 12))
def test_the_buckling_load_is_the_codes_at_the_expected_yield_stress(length):
    section, steel = frames.WEB, frames.STEEL
    nominal, expected = (
        aisc360.compressive_strength(section, each, length, length) for each in (steel, steel.at_expected_strength())
    )
    member = Member("diagonals", 0, 0, 1, section, steel, Strength(1, aisc360.PHI * nominal, 1, 1, 1))
    assert expected_buckling_load(member) == pytest.approx(expected, rel=0.002)


def test_lean_opensees_converges_on_slack_and_near_rigid_springs():
    tasks = [opensees_task(time_lean_history, (model, STRONG[1], 300, 10.0), 60) for model in MODELS.values()]
    assert [type(spent) for spent in run_tasks(tasks, 1)] == [float] * len(MODELS)
