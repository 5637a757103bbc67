"""Layouts, long links, axial force and replaceable links, against statics and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SECTIONS, broken, design_of, example, system_of, write_problem

from fuseframe.codes import aisc341_links
from fuseframe.codes.check import Part
from fuseframe.engines.registry import get_engine
from fuseframe.sizing.analysis import CodeAnalysis, member_index
from fuseframe.sizing.checks import code_checks
from fuseframe.sizing.designs import elf_design
from fuseframe.sizing.load_cases import CAPACITY_CASE
from fuseframe.sizing.pushover import push_through
from fuseframe.systems.ebf.geometry import link_thrust_ratios
from fuseframe.units import FOOT, INCH, KIP

SOUND = {"beams": "W14X68", "columns": "W14X132", "braces": "W12X96"}
BARE = {"building__storeys": 1, "frame__tributary_width": "0 ft"}
PLASTIC_SHEAR, PLASTIC_MOMENT = 0.6 * 50 * (14.0 - 2 * 0.72) * 0.415 * KIP, 50 * 115 * KIP * INCH  # of a W14X68


@pytest.fixture
def analysed(problem_file):
    def analyse(**changes):
        system = system_of(problem_file(**changes))
        return CodeAnalysis(system, design_of(system.storeys, **SOUND))

    return analyse


def details(analysis, storey=0):
    return {detail.name: detail.value for detail in analysis.system.fuse_details(analysis, storey)}


@pytest.mark.parametrize(
    ("layout", "ratio"), [("chevron", 7.5), ("D", 7.5), ("V", 3.75), (["V", "D", "chevron"], [3.75, 7.5, 7.5])]
)
def test_links_turned_by_the_kinematic_ratio_sway_the_frame_and_strain_nothing(analysed, layout, ratio):
    analysis = analysed(frame__layout=layout, frame__bays=["30 ft", "30 ft"])
    frame, ratios = analysis.frame, np.broadcast_to(ratio, 3)
    turns = [s.has_target * 0.01 * ratios[s.storey] * s.gauge for s in analysis.model.springs]
    assert analysis.system.mechanism.kinematic_ratios == pytest.approx(ratios)
    assert np.abs(frame.drift @ frame.displacement[:, frame.springs] @ turns) == pytest.approx([0.01] * 3)
    assert frame.member_force[:, :, frame.springs] @ turns == pytest.approx(0, abs=1.0)


def test_a_long_link_yields_at_its_ends_and_turns_as_the_mechanism_says(analysed):
    analysis = analysed(**BARE, frame__link_length="12 ft", frame__hardening=1.01, frame__failure_rotation=0.3)
    pushed = push_through(get_engine("fast"), analysis.model, np.ones(1), [0.025])
    rotation, shear = pushed.fuse_loops
    assert abs(shear[-1, 0]) == pytest.approx(2 * 1.1 * PLASTIC_MOMENT / (12 * FOOT), rel=0.01)
    assert np.diff(np.abs(rotation[-20:, 0])) == pytest.approx(30 / 12 * np.diff(pushed.roof_drift[-20:]), rel=0.01)


@pytest.mark.parametrize(("ratio", "limit"), [(1.5, 0.08), (2.1, 0.05), (3.0, 0.02)])
def test_a_longer_link_has_less_of_the_target_and_fails_sooner(analysed, ratio, limit):
    analysis = analysed(frame__link_length=f"{ratio * PLASTIC_MOMENT / PLASTIC_SHEAR} m")
    assert 0.08 * analysis.model.target_shares == pytest.approx([limit] * 3)
    assert analysis.model.springs[0].failure == pytest.approx(0.17 * limit / 0.08)
    assert len(analysis.model.springs) == (3 if ratio < 1.6 else 9)


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ("chevron", [0, 0]),
        ("D", [1 / 6, 1 / 2]),
        ("V", [1 / 6, 1 / 2]),
        (["D", "chevron"], [1 / 2, 0]),
        (["chevron", "D"], [1 / 3, 1 / 2]),
    ],
)
def test_link_thrust_follows_the_statics_of_a_floor(analysed, layout, expected):
    """Under floor forces of 1 and 2, half of each on each column."""
    system = analysed(building__storeys=2, frame__layout=layout, frame__joints="pinned").system
    analysis = CodeAnalysis(system, design_of(2, **SOUND | {"columns": "W4X13"}))  # too slender to take any shear
    assert link_thrust_ratios(analysis.system.inputs, np.array([3.0, 2.0])) == pytest.approx(expected)
    axial = analysis.frame.member_force[:, 0] @ analysis.frame.lateral_causes(np.array([1.0, 2.0]))
    found = [np.abs(axial[analysis.members.of_part[Part("links", storey)]]).max() for storey in (0, 1)]
    assert np.divide(found, [3, 2]) == pytest.approx(expected, abs=0.03)


def test_axial_force_weakens_a_link_s_law_but_not_what_it_delivers(analysed):
    analysis = analysed(**BARE, frame__layout="D")
    ratio = 1.375 * PLASTIC_SHEAR * 30 / 12 / 2 / (50 * 20.0 * KIP)
    shear, hinge, _ = analysis.model.springs
    assert shear.law.yield_force == pytest.approx(1.1 * PLASTIC_SHEAR * math.sqrt(1 - ratio**2))
    assert hinge.law.yield_force == pytest.approx(1.1 * PLASTIC_MOMENT * (1 - ratio) / 0.85)
    assert shear.hardened_force == pytest.approx(1.375 * PLASTIC_SHEAR)


@given(st.floats(0.151, 0.6), st.floats(0.3, 1.5))
def test_the_length_limit_under_axial_force_is_the_lesser_of_its_two_forms(ratio, shear):
    web_share = 0.27
    older = 1.6 * min(1, 1.15 - 0.5 * ratio / (shear * 0.6 * web_share) * web_share)
    newer = 1.6 * (1 - ratio) / 0.85 / math.sqrt(1 - ratio**2) * min(1, 1.15 - 0.3 * ratio / shear)
    assert aisc341_links.longest_link_ratio(ratio, shear) == pytest.approx(max(0, min(older, newer)))


def test_a_d_storey_adds_the_work_of_gravity(analysed):
    load = (1.2 * (2 * 78 + 36) + 0.5 * (2 * 65 + 20)) * 16.5 * KIP / 1000 / FOOT
    assert analysed(frame__layout="D").system.other_work(None) == pytest.approx(0.5 * 30 * 26 * FOOT**2 * load)


def test_a_yielded_link_carries_its_hardened_shear_whatever_gravity_gave_it(analysed):
    analysis = analysed(frame__layout="D")
    start, end = (moments[:, analysis.case_kinds == CAPACITY_CASE] for moments in analysis.demands[1:3])
    first, second = analysis.members.of_part[Part("links", 0)]
    assert np.abs(end[second] - start[first]) / (4 * FOOT) == pytest.approx(1.375 * PLASTIC_SHEAR)


def test_a_link_s_brace_end_takes_the_moment_that_its_column_end_cannot(problem_file):
    system = system_of(problem_file(frame__layout="D", frame__joints="pinned"))
    analysis = elf_design(system).analysis
    section = analysis.design.sections["beams"][1]
    shear = 1.25 * 1.1 * 0.6 * 50 * KIP / INCH**2 * section.clear_web_area
    hinge = next(spring for spring in analysis.model.springs if (spring.role, spring.storey) == ("link hinges", 1))
    left_over = shear * 48 * INCH - hinge.law.yield_force
    moments = analysis.demands.start[
        member_index(system).of_part[Part("links", 1)][0], analysis.case_kinds == CAPACITY_CASE
    ]
    assert np.abs(moments).max() == pytest.approx(left_over, rel=0.03)


def test_the_schedule_has_stiffeners_and_bracing(analysed):
    found = details(analysed())
    assert found["end stiffeners, thickness"] == pytest.approx(3 / 8 * INCH)
    assert found["end stiffeners, total width"] == pytest.approx((10.0 - 2 * 0.415) * INCH)
    assert found["inner stiffeners, evenly spaced"] == math.ceil(48 / (30 * 0.415 - 14 / 5)) - 1
    assert found["their thickness"] == pytest.approx(0.415 * INCH)
    assert found["lateral brace, each flange and end"] == pytest.approx(0.06 * 55 * 115 / (14 - 0.72) * KIP)
    long = details(analysed(frame__link_length="10 ft"))
    assert (long["type"], long["inner stiffeners, evenly spaced"]) == ("flexural", 0)
    assert long["one more from each end, at"] == pytest.approx(15 * INCH)


def test_a_replaceable_link_has_its_own_grade_and_a_quarter_of_the_stiffness():
    analysis, section = example("ebf-replaceable-link"), SECTIONS["W14X68"]
    law, bending = analysis.model.springs[0].law, (48 * INCH) ** 3 / (12 * 29e3 * KIP / INCH**2 * section.inertia)
    shearing = 48 * INCH / (11.2e3 * KIP / INCH**2 * section.clear_web_area)
    assert 1 / law.stiffness + bending == pytest.approx(4 * (shearing + bending))
    assert law.yield_force == pytest.approx(1.5 * 36 / 50 * PLASTIC_SHEAR)
    beam = analysis.members.of_part[Part("beams", 0)][0]
    assert analysis.members.capacity_shares[beam] == 1
    assert analysis.model.members[beam].strength.tension == pytest.approx(0.9 * 50 * 20.0 * KIP)


def test_a_link_must_fit_its_beam():
    assert "room for the link's depth, beam 1" in broken(code_checks(example("ebf-replaceable-link", links="W18X50")))


def test_bolted_webs_pinch_a_second_cycle_to_the_slip_share(tmp_path):
    changes = {**BARE, "frame__connection": "bolted web", "frame__hardening": 1.01, "frame__link_length": "18 in"}
    problem = write_problem(tmp_path / "bolted.toml", "ebf-replaceable-link", **changes)
    model = example("ebf-replaceable-link", problem, links="2C10X20", **SOUND).model
    rotation, shear = push_through(get_engine("fast"), model, np.ones(1), [0.006, -0.006, 0.006]).fuse_loops
    second_cycle = slice(-100, None)
    assert abs(shear[second_cycle][np.abs(rotation[second_cycle]).argmin(), 0]) / np.abs(shear).max() == pytest.approx(
        0.7, rel=0.02
    )


def test_gamma_m0_divides_a_european_links_resistances_but_not_its_overstrength(tmp_path):
    """EN 1998-1 Eq 6.13 and 6.14, for an HEB300 of S355."""
    system = system_of(write_problem(tmp_path / "p.toml", "ebf-eurocode", site__gamma_m0=1.1))
    analysis = CodeAnalysis(system, design_of(4, beams="HEB300", columns="HEB300", braces="HEB240"))
    shear, moment = 355e6 / math.sqrt(3) * 0.011 * 0.281, 355e6 * 0.3 * 0.019 * 0.281
    found = {
        check.rule: check.capacity for check in code_checks(analysis) if (check.role, check.storey) == ("links", 1)
    }
    assert (found["minimum strength"], found["bending (gravity)"]) == pytest.approx((shear / 1.1, moment / 1.1))
    assert analysis.overstrengths * analysis.analysed_fuse_forces == pytest.approx([1.5 * shear] * 4)
