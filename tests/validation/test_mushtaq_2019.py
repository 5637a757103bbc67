"""The four EBF archetypes of Mushtaq (2019)."""

import numpy as np
import pytest
from support import SECTIONS, archetype, example, published, system_of, write_problem

import fuseframe
from fuseframe.codes import aisc341
from fuseframe.sections.steel import SHAPE_GRADES
from fuseframe.sizing import pbpd
from fuseframe.sizing.capacity import mechanism_causes
from fuseframe.sizing.pushover import first_mode_pushover
from fuseframe.units import INCH, KIP, POUND


@pytest.mark.parametrize(
    ("storeys", "kips", "period"), [(3, 14.33, 0.70), (6, 36.88, 1.31), (10, 102.02, 1.79), (14, 205.69, 2.24)]
)
def test_weight_and_period_of_the_published_sections(storeys, kips, period):
    analysis = published(storeys)
    assert analysis.model.mass / POUND / 1000 == pytest.approx(kips, rel=0.015)
    assert analysis.modes.periods[0] == pytest.approx(period, rel=0.12)


@pytest.mark.parametrize(
    ("storeys", "cap", "cs"), [(3, 0.62, 0.120), (6, 1.04, 0.072), (10, 1.52, 0.050), (14, 1.96, 0.044)]
)
def test_period_cap_and_coefficient_match_table_5_4(storeys, cap, cs):
    forces = system_of(archetype(storeys)).basis.strength_forces(computed_period=10.0)
    assert (forces.period, forces.response_coefficient) == pytest.approx((cap, cs), rel=0.02)


@pytest.mark.parametrize(("storeys", "kips"), [(3, 246), (6, 327), (10, 392), (14, 491)])
def test_base_shear_of_our_elf_design_matches_table_5_4(storeys, kips):
    result = fuseframe.design(archetype(storeys), "elf")
    assert result.passes_checks
    assert result.base_shear_n / KIP == pytest.approx(kips, rel=0.05)


def test_fourteen_storey_forces_match_table_a2():
    forces = published(14).strength_forces
    whole_building = forces.storey_forces * 2 / 1.04 / KIP
    assert forces.exponent == pytest.approx(1.73, rel=0.01)
    assert whole_building.sum() == pytest.approx(944, rel=0.01)
    assert whole_building[[6, 12, 13]] == pytest.approx([56, 162, 89], rel=0.01)


def test_fourteen_storey_link_shears_match_table_a2():
    analysis = published(14)
    shears = analysis.strength_forces.storey_shears * analysis.system.mechanism.fuse_force_ratios / KIP
    assert shears == pytest.approx([197, 196, 195, 192, 187, 181, 172, 161, 146, 128, 107, 81, 52, 20], abs=1.5)


@pytest.mark.parametrize(
    ("name", "plastic", "adjusted", "ratio"),
    [("W18X76", 215, 295, 1.11), ("W14X68", 156, 215, 1.14), ("W10X49", 91, 125, 1.26)],
)
def test_links_match_table_a3(name, plastic, adjusted, ratio):
    link = (SECTIONS[name], SHAPE_GRADES["A992"], 42 * INCH)
    assert aisc341.link_shear_strength(*link) / KIP == pytest.approx(plastic, rel=0.01)
    assert aisc341.adjusted_link_strength(*link) / KIP == pytest.approx(adjusted, rel=0.01)
    assert aisc341.link_length_ratio(*link) == pytest.approx(ratio, rel=0.01)


def test_fourteen_storey_gravity_matches_table_a6():
    assert 2 * published(14).model.storey_gravity[0] / KIP == pytest.approx(29701, rel=0.01)


def test_ground_column_force_matches_table_3_5():
    """Its adjusted link strengths were 172, 172, 172, 121, 82.5 and 82.5 kip; it gives 980 to 1001 kip."""
    analysis = published(6)
    frame = analysis.frame
    links = np.array([172, 172, 172, 121, 82.5, 82.5]) * KIP
    column = next(i for i, member in enumerate(analysis.model.members) if member.role == "columns")
    seismic = abs(frame.member_force[column, 0] @ mechanism_causes(frame, links))
    gravity = -frame.member_force[column, 0, frame.gravity] @ [1.4, 0.5]
    assert (seismic + gravity) / KIP == pytest.approx(980, rel=0.05)


@pytest.mark.parametrize(
    ("storeys", "period", "expected", "tolerance"),
    [
        (6, 1.31, dict(enumerate([3.641, 3.495, 3.196, 2.724, 2.036, 1])), 0.015),
        (14, 2.24, {0: 5.493, 6: 4.707, 12: 1.981}, 0.02),
    ],
)
def test_beta_matches_the_ratios_of_tables_7_1_and_7_2(storeys, period, expected, tolerance):
    building = system_of(archetype(storeys)).problem.building
    beta = pbpd.shear_distribution(building.frame_weights, building.floor_heights, pbpd.distribution_exponent(period))
    assert beta[list(expected)] == pytest.approx(list(expected.values()), rel=tolerance)


def test_six_storey_energy_balance_recomputed_from_chapter_7(tmp_path):
    changes = {"targets": {"DBE": {"drift": 0.02}}, "building__torsion_factor": 1.0}
    system = system_of(write_problem(tmp_path / "p6.toml", "ebf-s6", **changes))
    forces = pbpd.pbpd_forces(system.problem, 1.31, 0.005, 7.5)
    balance = forces.governing
    assert (balance.gamma, balance.alpha, balance.v_over_w) == pytest.approx((0.4375, 1.138, 0.0756), rel=1e-3)
    without_p_delta = pbpd.PbpdForces(**vars(forces) | {"p_delta_forces": np.zeros(6)})
    assert system.pbpd_strengths(without_p_delta, None)[0] / KIP == pytest.approx(131.9, rel=1e-3)


@pytest.mark.parametrize(("storeys", "drift"), [(6, 0.0032), (10, 0.0029), (14, 0.0029)])
def test_yield_drift_is_of_the_size_in_section_6_2_2_5(storeys, drift):
    """The thesis's is a storey's drift, fitted to its histories; ours is the lower half's, in a pushover."""
    pushed = first_mode_pushover(published(storeys))
    kinematic = pushed.model.springs[0].gauge / (30 * 12 * INCH)
    lower_half = slice(0, storeys // 2)
    elastic = (pushed.push.drift[-1] - kinematic * np.abs(pushed.fuse_rotation[-1]))[lower_half]
    assert elastic.mean() == pytest.approx(drift, abs=0.0015)


@pytest.mark.parametrize(
    ("name", "kips", "period"),
    [
        ("ebf-replaceable-link", 15.37, 0.73),
        ("ebf-r6", 40.36, 1.36),
        ("ebf-r10", 130.21, 1.92),
        ("ebf-r14", 283.81, 2.33),
    ],
)
def test_weight_and_period_of_the_frames_with_replaceable_links(name, kips, period):
    analysis = example(name)
    assert analysis.model.mass / POUND / 1000 == pytest.approx(kips, rel=0.015)
    assert analysis.modes.periods[0] == pytest.approx(period, rel=0.12)
