"""The EBF's model and checks, against statics."""

import math

import numpy as np
import pytest
from support import SECTIONS, broken, design_of, published, system_of

from fuseframe.codes.check import Part
from fuseframe.model.strength import largest_moment
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.capacity import mechanism_causes
from fuseframe.sizing.checks import buildability_checks, code_checks, design_warnings
from fuseframe.sizing.load_cases import CAPACITY_CASE, ELF_CASE, GRAVITY_CASE
from fuseframe.sizing.reactions import base_reactions, support_forces
from fuseframe.units import FOOT, INCH, KIP

SOUND = {"beams": "W14X68", "columns": "W14X132", "braces": "W12X96"}
PLASTIC_SHEAR = 0.6 * 50 * (14.0 - 2 * 0.72) * 0.415 * KIP  # of a W14X68


@pytest.fixture
def analysed(problem_file):
    return lambda changes=None, **roles: CodeAnalysis(
        system_of(problem_file(**changes or {})), design_of(**SOUND | roles)
    )


def test_the_link_hardens_to_a_quarter_more_at_the_rotation_limit(analysed):
    law = analysed().model.springs[0].law
    assert law.stiffness == pytest.approx(11200 * PLASTIC_SHEAR / 30 / 48 / INCH)
    assert (law.yield_force, law.yield_force + law.hardening * 0.08 * 4 * FOOT) == pytest.approx(
        (1.1 * PLASTIC_SHEAR, 1.375 * PLASTIC_SHEAR)
    )


def test_a_link_rotates_by_the_bay_over_its_length_times_the_drift(analysed):
    frame = analysed().frame
    drifts = frame.drift @ frame.displacement[:, frame.springs] @ np.full(3, 0.075 * 4 * FOOT)
    assert np.abs(drifts) == pytest.approx(0.01)


def test_capacity_forces_obey_the_statics_of_the_half_frame(analysed):
    analysis = analysed()
    frame, members, shear = analysis.frame, analysis.members.of_part, 1.375 * PLASTIC_SHEAR
    forces = frame.member_force @ mechanism_causes(frame, np.full(3, shear))
    beam, brace, link = (forces[members[Part(role, 2)][0]] for role in ("beams", "braces", "links"))
    assert abs(link[1]) == pytest.approx(shear * 2 * FOOT)
    assert abs(beam[2]) + abs(brace[2]) == pytest.approx(shear * 2 * FOOT)
    diagonal = math.hypot(13, 12)
    upward = (
        abs(brace[0]) * 12 / diagonal
        - abs(brace[2]) / (diagonal * FOOT) * 13 / diagonal
        - abs(beam[2] - beam[1]) / (13 * FOOT)
    )
    assert upward == pytest.approx(shear)


def test_the_beam_takes_its_reduced_share_on_expected_strength(analysed):
    analysis = analysed()
    beam = analysis.members.of_part[Part("beams", 2)][0]
    full = analysis.frame.member_force[beam, 0] @ mechanism_causes(analysis.frame, np.full(3, 1.375 * PLASTIC_SHEAR))
    axial = analysis.demands.axial[beam, analysis.case_kinds == CAPACITY_CASE]
    assert abs(axial[0] - axial[2]) / 2 == pytest.approx(0.88 * abs(full))
    assert analysis.model.members[beam].strength.tension == pytest.approx(0.9 * 55 * 20.0 * KIP)


def test_columns_carry_their_own_bay_and_half_of_the_next(analysed):
    def column_load(**changes):
        analysis = analysed(changes)
        return -analysis.demands.axial[
            analysis.members.of_part[Part("columns", 0)][0], analysis.case_kinds == GRAVITY_CASE
        ][0]

    assert column_load() - column_load(frame__adjacent_bay="0 ft") == pytest.approx(
        1.4 * 0.192 * 16.5 * 15 * KIP, rel=0.01
    )


def test_a_sound_design_passes_every_check(analysed):
    assert broken(code_checks(analysed()) + buildability_checks(analysed())) == []


@pytest.mark.parametrize(
    ("changes", "roles", "rule"),
    [
        ({}, {"braces": "W8X31"}, "axial force and bending (capacity design), brace 1"),
        ({}, {"braces": "W14X90"}, "flange slenderness (moderately ductile), brace 1"),
        ({}, {"braces": "W24X84"}, "web slenderness (moderately ductile), brace 1"),
        ({}, {"braces": "HSS12X8X3/16"}, "not covered: noncompact web in bending, brace 1"),
        ({}, {"columns": "W12X72"}, "flange slenderness (highly ductile), column 1"),
        ({}, {"columns": "W8X21"}, "axial force and bending (gravity), column 1"),
        ({}, {"beams": "W21X44"}, "axial force and bending (capacity design), beam 1"),
        ({"frame__link_length": "8 ft"}, {"beams": "W14X61"}, "flange slenderness (highly ductile), link 1"),
        ({"frame__stiffener_spacing": "10 in"}, {}, "stiffener spacing, link 1"),
        ({"frame__stiffener_thickness": "0.4 in"}, {}, "stiffener thickness, link 1"),
        ({}, {"beams": "BOX500X200X16X25"}, "box link Ix/Iy, link 1"),
        ({}, {"beams": "BOX400X350X8X25"}, "web slenderness (moderately ductile), link 1"),
        ({}, {"beams": "W14X90"}, "flange slenderness (moderately ductile), link 1"),
        ({"frame__link_length": "12 in"}, {}, "not covered: link depth over length, link 1"),
        ({}, {"beams": "W10X49"}, "minimum strength, link 1"),
        ({}, {"beams": ["W10X49", "W14X68", "W14X68"]}, "no extreme weak storey, storey 1"),
        ({"site__s1": 0.8}, {"beams": ["W12X53", "W14X68", "W14X68"]}, "no weak storey, storey 1"),
        (
            {"site__s1": 0.8, "building__storey_height": ["24 ft", "10 ft", "10 ft"]},
            {},
            "no extreme soft storey, storey 1",
        ),
        ({"site__redundancy": 1.3, "site__risk_category": "III"}, {}, "minimum strength, link 1"),
        ({"frame__link_length": "8 in"}, {}, "code rotation, link 1"),
        ({"building__floor_area": "1000000 ft^2"}, {}, "stability, storey 1"),
        ({"frame__wall_load": "30 klf"}, {}, "link length e*Vp/Mp under axial force, link 3"),
        ({"frame__wall_load": "30 klf"}, {}, "strength left by axial force, link 3"),
        ({"frame__layout": "D"}, {"beams": "W8X18"}, "minimum strength under axial force, link 3"),
        ({"frame__beam_unbraced_length": "40 ft"}, {}, "axial force and bending (capacity design), beam 1"),
        ({"site__risk_category": "IV", "frame__link_length": "15 ft"}, {}, "code drift, storey 1"),
    ],
)
def test_each_rule_can_fail(analysed, changes, roles, rule):
    assert rule in broken(code_checks(analysed(changes, **roles)))


def test_turning_the_minimum_strength_off_says_so(analysed):
    analysis = analysed({"design__minimum_strength": False}, beams="W10X49")
    assert broken(code_checks(analysis)) == []
    assert "minimum_strength is off" in design_warnings(analysis)[0]


def test_hss_braces_take_their_own_steel(analysed):
    analysis = analysed({"frame__hss_steel": "A500 B"}, braces="HSS10X10X5/8")
    brace = analysis.model.members[analysis.members.of_part[Part("braces", 0)][0]]
    assert brace.strength.tension == pytest.approx(0.9 * 46 * SECTIONS["HSS10X10X5/8"].area / INCH**2 * KIP)


def test_height_and_buildability_are_warnings(analysed):
    assert "168.0 ft, is past the basic limit of 160.0 ft" in design_warnings(published(14))[0]
    assert "columns no heavier going up" in design_warnings(analysed(columns=["W14X132", "W14X159", "W14X132"]))[0]


def test_a_missing_s1_is_a_warning_only_where_it_could_matter(analysed):
    assert "site.s1 is not given" in design_warnings(analysed({"site__s1": None}))[0]
    assert design_warnings(analysed({"site": {"sds": 0.6, "sd1": 0.3}})) == []


@pytest.mark.parametrize(("psf", "garage", "factor"), [(100, False, 0.5), (101, False, 1.0), (40, True, 1.0)])
def test_heavy_live_load_counts_in_full_beside_the_earthquake(analysed, psf, garage, factor):
    analysis = analysed({"building__live_load": f"{psf} psf", "building__heavy_live_load": garage})
    load = analysis.demands.span_moment[0, analysis.case_kinds == CAPACITY_CASE].max() * 8 / (13 * FOOT) ** 2
    assert load == pytest.approx((1.4 * 78 + factor * psf) * 16.5 * KIP / 1000 / FOOT)


def test_a_beam_meets_gravity_at_its_specified_yield_stress(analysed):
    analysis = analysed({"frame__steel": "A36"})
    forces, case = analysis.demands, 1
    moment = largest_moment(forces.start, forces.end, forces.span_moment)[0, case]
    expected = abs(forces.axial[0, case]) / (0.9 * 36 * 20.0 * KIP) / 2 + moment / (0.9 * 36 * 115 * KIP * INCH)
    assert expected <= analysis.interaction[0, case] < 1.1 * expected  # buckling and B1 add a little


@pytest.mark.parametrize("base", ["pinned", "fixed"])
def test_the_reactions_balance_the_loads(analysed, base):
    analysis = analysed({"frame__base": base})
    left, right = support_forces(analysis).values()
    dead = 0.192 * 16.5 * 60 * KIP
    assert (left + right)[:2, 0] == pytest.approx([0, 1.4 * dead], abs=1e-3)
    one_way, other_way = np.flatnonzero(analysis.case_kinds == ELF_CASE)[[0, 2]]
    seismic = [(support[:, one_way] - support[:, other_way]) / 2 for support in (left, right)]
    forces = analysis.strength_forces.storey_forces
    assert seismic[0][0] + seismic[1][0] == pytest.approx(-forces.sum())
    assert seismic[1][1] * 30 * FOOT + seismic[0][2] + seismic[1][2] == pytest.approx(forces @ [12, 24, 36] * FOOT)
    assert base_reactions(analysis)[0].uplift == pytest.approx(3 * 1.375 * PLASTIC_SHEAR - 0.7 * dead / 2, rel=0.05)
