"""The detailed engine: like the fast one while members stay elastic, and unlike it where that matters."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, SECTIONS, SHARED, burst, design_of, needs_shared, published, read_at2, system_of

from fuseframe.codes import aisc360
from fuseframe.engines.opensees.fibres import fibres_of
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import MemberPeak, Outcome
from fuseframe.hazard.record import Motion, motion_of
from fuseframe.hazard.shortening import shortened
from fuseframe.model.damping import Damping
from fuseframe.model.frame import Direction, Floor, FrameModel, Member, Node
from fuseframe.model.strength import Strength
from fuseframe.sections.steel import SHAPE_GRADES
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.sizer import Sizer

FAST, DETAILED = get_engine("fast"), get_engine("detailed", 2)


@given(st.sampled_from(sorted(SECTIONS)))
def test_fibres_have_the_catalogues_plastic_modulus(name):
    y, _, area = fibres_of(SECTIONS[name]).T
    assert np.abs(y) @ area == pytest.approx(SECTIONS[name].plastic_modulus, rel=0.03)


@pytest.mark.parametrize("example", ["ebf", "ebf-si"])
@pytest.mark.slow
def test_it_follows_the_fast_engine_while_only_fuses_yield(example):
    model, motions = (
        pbpd_design(Sizer(system_of(PROBLEMS / f"{example}.toml"))).frame.analysis.model,
        [burst(3, 0.55, 3)],
    )
    ours, theirs = FAST.analyse(model, motions), DETAILED.analyse(model, motions)
    assert 0.02 < ours.peaks.spring_demand.max() < 0.09
    assert theirs.periods == pytest.approx(ours.periods, rel=0.005)
    assert theirs.peaks.drift == pytest.approx(ours.peaks.drift, rel=0.04)
    compression = [each.peaks.members[0, 4:8, MemberPeak.COMPRESSION] for each in (ours, theirs)]
    assert compression[1] == pytest.approx(compression[0], rel=0.04)


@pytest.mark.parametrize("example", ["ebf", "trsh", "fuseis-bolted-splice", "fuseis-pin-link"])
def test_loaded_beams_have_the_moments_of_the_fast_engine_under_gravity(example):
    model = pbpd_design(Sizer(system_of(PROBLEMS / f"{example}.toml"))).frame.analysis.model
    loaded = [index for index, member in enumerate(model.members) if member.load.expected and member.strength]
    ours, theirs = (
        engine.analyse(model, [Motion(0.01, np.full(3, 1e-6))]).peaks.members[0, loaded, MemberPeak.MOMENT]
        for engine in (FAST, DETAILED)
    )
    assert theirs == pytest.approx(ours, abs=0.02 * ours.max())


@pytest.mark.parametrize(("length", "spans"), [(4.0, 1), (9.0, 1), (9.0, 2)])
def test_a_strut_buckles_near_the_codes_curve(length, spans):
    """The curve allows for residual stresses too, which the model has not, so it may be a little stronger."""
    section, steel = SECTIONS["W10X49"], SHAPE_GRADES["A992"]
    nodes = (Node(length, 3, (Direction.X, Direction.Y)), Node(0, 3, (Direction.Y,)))
    strut = Member("braces", 0, 0, 1, section, steel, Strength(1, 1, 1, 1, 1), braced_spans=spans)
    model = FrameModel(nodes, (), (strut,), (), (Floor(3, (1,), 1e5, 0),), Damping())
    push = DETAILED.push(model, np.ones(1), np.linspace(0, 0.003 * length, 300)[1:])
    code = aisc360.compressive_strength(section, steel.at_expected_strength(), length, length / spans)
    euler = math.pi**2 * steel.elastic_modulus * section.weak_inertia * (spans / length) ** 2
    assert code < push.base_shear.max() < min(1.25 * code, 1.06 * euler)


def test_a_link_caps_drops_and_then_fails(problem_file):
    system = system_of(problem_file(building__storeys=1))
    model = system.build_model(design_of(1, beams="W10X49", columns="W14X132", braces="W14X132"))
    push = DETAILED.push(model, np.ones(1), np.linspace(0, 0.12, 200)[1:])
    rotation = np.abs(model.spring_demands(push.spring_deformation, push.spring_force)[:, 0])
    force = np.abs(push.spring_force[:, 0]) / model.springs[0].law.yield_force
    assert np.interp([0.04, 0.08, 0.12, 0.145, 0.167], rotation, force) == pytest.approx(
        [1.125, 1.25, 1.3, 1.3, 0.8], rel=0.005
    )
    assert (push.outcome, rotation[-1]) == (Outcome.FUSE_FAILED, pytest.approx(0.17, abs=0.002))


def test_a_slender_brace_buckles_where_the_fast_engine_sees_a_sound_frame(problem_file):
    model = system_of(problem_file(building__storeys=1)).build_model(
        design_of(1, beams="W14X68", columns="W14X68", braces="W8X21")
    )
    assert FAST.analyse(model, [burst(3, 0.6, 3)]).peaks.outcome[0] == Outcome.SOUND
    assert DETAILED.analyse(model, [burst(3, 0.6, 3)]).peaks.outcome[0] == Outcome.MEMBER_BUCKLED


def test_its_leaning_columns_carry_the_p_delta_load():
    model = published(3).model
    heavy = replace(model, floors=tuple(floor._replace(gravity=12 * floor.gravity) for floor in model.floors))
    assert FAST.modes(heavy).periods[0] > 1.1 * FAST.modes(model).periods[0]
    assert DETAILED.modes(heavy).periods == pytest.approx(FAST.modes(heavy).periods, rel=0.005)


@needs_shared
def test_shortened_records_give_the_same_means():
    model = pbpd_design(Sizer(system_of(PROBLEMS / "ebf-s6.toml"))).frame.analysis.model
    motions = [
        motion_of(read_at2(path), 0.01, 2.0).scaled(1.8) for path in sorted(SHARED.glob("records/far-field/*.AT2"))
    ]
    whole, short = (FAST.analyse(model, each).peaks for each in (motions, [shortened(m, 0.02) for m in motions]))
    assert short.steps.sum() < 0.35 * whole.steps.sum()
    assert short.drift.mean(axis=0) == pytest.approx(whole.drift.mean(axis=0), rel=0.02)
    assert short.spring_demand.mean(axis=0) == pytest.approx(whole.spring_demand.mean(axis=0), rel=0.03)


@needs_shared
@pytest.mark.slow
def test_a_step_that_is_tried_again_does_not_crush_a_sound_column():
    """Step 327 needs a second try. The columns are well within their strength, so `fast` gives the answer."""
    design = design_of(
        6,
        beams=["W27X114", "W24X94", "W24X76", "W21X62", "W14X74", "W10X49"],
        columns=["W12X170", "W12X170", "W12X96", "W12X96", "W8X40", "W8X40"],
        braces=["W24X162", "W24X131", "W21X122", "W21X111", "W12X72", "W10X49"],
    )
    model = system_of(PROBLEMS / "ebf-s6.toml").build_model(design)
    record = read_at2(SHARED / "records/far-field/RSN1158_KOCAELI_DZC270.AT2")
    motion = motion_of(record, 0.01, 2.0).scaled(1.1664182433243862)
    ours, theirs = (engine.analyse(model, [motion]).peaks for engine in (FAST, DETAILED))
    assert theirs.outcome[0] == Outcome.SOUND
    assert theirs.drift == pytest.approx(ours.drift, rel=0.1)
