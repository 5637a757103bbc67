"""The truss frames' models and rules, against statics and their sheets."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import broken, example, write_problem

import fuseframe
from fuseframe.basis.grades import Grades
from fuseframe.cli.exits import run
from fuseframe.codes.check import Part
from fuseframe.search.genome import Genome
from fuseframe.sections.catalogue import find_section
from fuseframe.sizing.checks import code_checks, design_warnings
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.load_cases import CAPACITY_CASE
from fuseframe.sizing.reactions import support_forces
from fuseframe.sizing.sizer import Sizer

VIERENDEEL, X_BARS, ALUMINIUM = "stmf-vierendeel", "stmf-x-diagonal", "tmf-aluminium-link"
ONE_STOREY = {"building__storeys": 1}


@pytest.fixture
def analysed(tmp_path):
    return lambda name, changes=None, **roles: example(
        name, write_problem(tmp_path / "truss.toml", name, **changes or {}), **roles
    )


def seismic_part(analysis, part):
    """The largest axial force in a part under capacity design, with gravity cancelled between the two directions."""
    axial = analysis.demands.axial[analysis.members.of_part[part]][:, analysis.case_kinds == CAPACITY_CASE]
    return np.abs(axial[:, 0] - axial[:, axial.shape[1] // 2]).max() / 2


def test_hinges_turn_by_the_span_over_the_segment_times_the_drift(analysed):
    analysis = analysed(VIERENDEEL)
    frame = analysis.frame
    turns = [0.05 * np.sign(spring.shear_share) for spring in analysis.model.springs]
    assert np.abs(frame.drift @ frame.displacement[:, frame.springs] @ turns) == pytest.approx([0.01] * 6)


@pytest.mark.parametrize(
    ("formula", "kilonewtons"),
    [
        ("AISC 341-05", 3.75 * 1.1 * 182.4 / 2 + 0.075 * 11205 * 8 / 8),
        ("Chao and Goel", 3.6 * 1.1 * 182.4 / 2 + 0.036 * 11205 * 10 / 8),
        ("Olmez", (1.25 - 0.000725 * 385) * 1.35 * 4 * 1.1 * 182.4 / 2),
    ],
)
def test_the_columns_carry_the_expected_shear_of_every_segment(analysed, formula, kilonewtons):
    analysis = analysed(VIERENDEEL, {"frame__expected_strength": formula})
    assert seismic_part(analysis, Part("columns", 0)) == pytest.approx(6e3 * kilonewtons, rel=0.003)


def test_bars_add_their_expected_strength_to_the_columns(analysed):
    chord, area = find_section("2C7X12.25"), 40 * 18
    chords = 3.6 * 385e6 * chord.plastic_modulus / 2 + 0.036 * 200e9 * chord.inertia * 10 / 8
    buckling = 0.877 * math.pi**2 * 200e3 / (math.sqrt(2) * 500 / (18 / math.sqrt(12))) ** 2
    bars = 1.1 * area * (350 + 0.3 * buckling) * math.sin(math.pi / 4)
    assert seismic_part(analysed(X_BARS), Part("columns", 0)) == pytest.approx(chords + bars)


@pytest.mark.parametrize("name", [VIERENDEEL, X_BARS, ALUMINIUM])
def test_the_ground_carries_all_of_the_floors(analysed, name):
    analysis = analysed(name, {**ONE_STOREY, "frame__bays": ["10 m", "12 m"], "frame__adjacent_bay": "6 m"})
    building, factors = analysis.system.problem.building, analysis.system.basis.gravity_combinations[0]
    pressure = factors.dead * building.dead_load[0] + factors.live * building.live_load[0]
    upward = sum(forces[1, 0] for forces in support_forces(analysis).values())
    assert upward == pytest.approx(pressure * analysis.system.inputs.tributary_width[0] * 28)


def test_weights_count_bars_and_keep_aluminium_apart(analysed):
    def per_metre(name):
        return find_section(name).mass_per_length

    members = 4 * per_metre("2C7X12.25") + 16 * per_metre("2MC12X35") + 9 * per_metre("2L3X3X1/2")
    members += 8 * math.sqrt(2) * per_metre("2L5X5X5/16") + 7 * per_metre("W14X370")
    assert analysed(X_BARS).model.mass == pytest.approx(members + 4 * math.sqrt(2) * 720e-6 * 7850)
    masses = analysed(ALUMINIUM, {"frame__stiffener_thickness": "40 mm"}).model.mass_by_metal
    plates = 2 * 100 * 10 * 350 + 100 * (350 * 5 + 4 * 40 * 90)
    assert masses["aluminium"] == pytest.approx(6 * plates * 2700e-9)


def test_a_hinge_s_slope_can_be_a_share_of_the_chord_s(analysed):
    law = analysed(VIERENDEEL, {"frame__hinge_slope": "10 %"}).model.springs[0].law
    bending = 6 * 200e9 * find_section("2C10X15.3").inertia / 2
    assert 1 / (1 / bending + 1 / law.hardening) == pytest.approx(0.1 * bending)


def test_by_default_a_segment_hardens_as_the_shell_models_do(analysed):
    law = analysed(VIERENDEEL).model.springs[0].law
    assert law.hardening * 5 * 0.01 / law.yield_force == pytest.approx(10 * 0.01)


HEAVY = {"frame__tributary_width": "30 m"}


@pytest.mark.parametrize(
    ("name", "changes", "roles", "rule"),
    [
        (VIERENDEEL, {}, {"segments": "2L6X6X3/8"}, "leg slenderness (highly ductile), segment 1"),
        (VIERENDEEL, HEAVY, {"segments": "2C4X5.4"}, "chord axial stress, segment 1"),
        (VIERENDEEL, HEAVY | {"frame__segment_length": "4 m"}, {"segments": "2C4X5.4"}, "chord buckling, segment 6"),
        (VIERENDEEL, HEAVY, {"segments": "2C4X5.4"}, "chord axial force and bending (gravity), segment 1"),
        (VIERENDEEL, {"frame__segment_length": "1 m"}, {}, "chord shear, segment 1"),
        (VIERENDEEL, {"frame__segment_length": "5 m"}, {"segments": "2MC12X10.6"}, "chord yields before it buckles"),
        (VIERENDEEL, {"frame__design_rotation": 0.01}, {}, "code rotation, segment 1"),
        (VIERENDEEL, {}, {"segments": "2C5X9"}, "minimum strength, segment 1"),
        (VIERENDEEL, {}, {"verticals": "2L2X2X1/4"}, "axial force and bending (capacity design), vertical 1"),
        (X_BARS, {}, {"bars": "FL80X35"}, "bars' share of the shear, bar 1"),
        (X_BARS, {}, {"bars": "FL60X12"}, "bar width over thickness, bar 1"),
        (X_BARS, HEAVY, {}, "bar stress (D + L), segment 1"),
        (X_BARS, HEAVY, {"bars": "FL12X5"}, "bars alone carry the shear (gravity, in patterns), segment 1"),
        (ALUMINIUM, {"frame__stiffener_spacing": "350 mm"}, {}, "web buckling strain, link 1"),
        (ALUMINIUM, {"frame__stiffener_thickness": "4 mm"}, {}, "stiffener thickness: no thinner than the web"),
        (ALUMINIUM, {"frame__stiffener_thickness": "6 mm"}, {}, "stiffener thickness: strut for 0.3*Rmax"),
        (
            ALUMINIUM,
            {"frame__stiffener_thickness": "3 mm", "frame__link_flange_width": "50 mm"},
            {},
            "stiffener thickness: rigidity",
        ),
        (ALUMINIUM, {}, {"links": "AL200X3"}, "link alone stays elastic (gravity, in patterns), link 1"),
        (ALUMINIUM, {}, {"links": "AL100X10"}, "link depth over its length, link 1"),
        (ALUMINIUM, {}, {"links": "AL800X5"}, "link length over half of the truss's depth, link 1"),
        (ALUMINIUM, {"building__seismic_weight": "30000 kN"}, {}, "code drift, storey 1"),
        (
            ALUMINIUM,
            {"frame__design_drift": "0.1 %", "building__seismic_weight": "30000 kN"},
            {},
            "link strain at the code's",
        ),
    ],
)
def test_each_rule_can_fail(analysed, name, changes, roles, rule):
    assert any(label.startswith(rule) for label in broken(code_checks(analysed(name, changes, **roles))))


def test_a_segment_s_chords_meet_gravity_s_axial_force_and_moment_together(analysed):
    """By hand, with live load on half of the span: 393 of 705 kN and 42.6 of 75.3 kNm, so H1 gives 1.06."""
    loads = {"building__dead_load": "3 kPa", "building__live_load": "4.8 kPa", "frame__tributary_width": "8 m"}
    analysis = analysed(VIERENDEEL, ONE_STOREY | loads, segments="2C6X13", chords="2MC12X40", columns="W30X108")
    (check,) = (check for check in analysis.fuse_checks if "bending" in check.rule)
    assert check.ratio > 1.06  # it has B1, and the full load's axial force


def test_the_mce_of_is_1893_is_twice_its_design_earthquake(analysed):
    assert analysed(ALUMINIUM).system.problem.targets["MCE"].scale == 2


def test_a_rule_that_a_larger_fuse_only_worsens_does_not_inflate_the_nearest_miss(tmp_path):
    usual, thin = (
        fuseframe.design(write_problem(tmp_path / "thin.toml", ALUMINIUM, **changes), "elf")
        for changes in ({}, {"frame__stiffener_thickness": "3 mm"})
    )
    assert any("stiffener thickness" in label for label in broken(thin.checks))
    assert thin.weight_kg < 1.1 * usual.weight_kg


def test_the_first_rough_analysis_does_not_size_chords_that_yield(analysed):
    """The search starts from a large link, and must still find the chords that sizing from a small one does."""
    sizer = Sizer(analysed(ALUMINIUM).system)
    frame, genome = pbpd_design(sizer).frame, Genome(sizer)
    assert (
        genome.decode(genome.encode(frame.indices)).design.sections["segments"]
        == frame.analysis.design.sections["segments"]
    )


def test_a_moment_frame_s_drift_limit_is_divided_by_its_redundancy(analysed):
    assert analysed(VIERENDEEL, {"site__redundancy": 1.3}).system.basis.drift_limit == pytest.approx(0.02 / 1.3)


def test_is_1893_factors_the_storey_shear_by_1_7(analysed):
    analysis = analysed(ALUMINIUM, {"frame__bays": ["12 m"]})
    assert analysis.fuse_demands == pytest.approx(1.7 * 25.0e3 * 9.5 / 12, rel=0.005)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        (VIERENDEEL, {}, "The open segment is 2.00 times as long as it is deep"),
        (ALUMINIUM, {"site__spectrum": [["0 s", 2], ["9 s", 2]]}, "The code's forces still come from site.zone"),
        (X_BARS, {"frame__bar_gravity_stress": 0.1}, "Gravity may stress the bars to 0.1*Fy"),
        (ALUMINIUM, {"site": {"sds": 0.5, "sd1": 0.2}}, "ASCE 7 does not list this system"),
    ],
)
def test_warnings(analysed, name, changes, words):
    assert words in " ".join(design_warnings(analysed(name, changes)))


@pytest.mark.parametrize(
    ("name", "changes", "rule"),
    [
        (VIERENDEEL, {"frame__segment_length": "6 m"}, "lie within its middle half (AISC 341 E4)"),
        (VIERENDEEL, {"frame__segment_length": "0.9 m"}, "must be 0.1 to 0.5 of the span"),
        (VIERENDEEL, {"search__vary": {"segment_length": ["6 m"]}}, "in search.vary, segment_length is 0.60 of its"),
        (VIERENDEEL, {"frame__bays": ["21 m"]}, "It may be 20 m at most (AISC 341 E4)"),
        (VIERENDEEL, {"frame__truss_depth": "1.9 m"}, "It may be 1.8 m at most (AISC 341 E4)"),
        (VIERENDEEL, {"building__storey_height": "1.5 m"}, "over 0.6 of a storey's height"),
        (VIERENDEEL, {"frame__expected_strength": "olmez", "frame__chord_shapes": "double angles"}, "channels only"),
        (X_BARS, {"frame__segment_panels": 1}, "That must be 0.67 to 1.5 (AISC 341 E4)"),
        (X_BARS, {"frame__diagonal_share": "90 %"}, "the chords must carry a quarter of the shear"),
        (ALUMINIUM, {"frame__segment_length": "1.5 m"}, "That must be 0.67 to 1.5"),
        (ALUMINIUM, {"frame__link_depth": "900 mm"}, "at most half of a segment panel"),
        (ALUMINIUM, {"frame__stiffener_spacing": "3 mm"}, "must be 50 mm or more"),
        (ALUMINIUM, {"frame__steel": "E350", "frame__segment_length": "4 m"}, "no Indian double angles of E350 steel"),
        (ALUMINIUM, {"site": {"zone": "V", "soil": "soft"}}, 'site.code is missing. Add it, as in code = "IS 1893"'),
        (X_BARS, {"site__s1": 0.8, "site__risk_category": "IV"}, "not permitted in design category F"),
        (X_BARS, {"frame__design_rotation": 0.15}, "must be less than failure_rotation"),
    ],
)
def test_a_forbidden_geometry_gets_status_2_and_the_rule(tmp_path, capsys, name, changes, rule):
    path = write_problem(tmp_path / "bad.toml", name, **changes)
    assert run(["design", str(path)]) == 2
    message = " ".join(capsys.readouterr().err.split())
    assert rule in message and "bad.toml" in message


@pytest.mark.parametrize(
    ("name", "role", "section"),
    [(VIERENDEEL, "segments", "W14X68"), (X_BARS, "bars", "2L2X2X1/4"), (ALUMINIUM, "links", "FL40X18")],
)
def test_a_fuse_of_the_wrong_kind_is_refused(tmp_path, name, role, section):
    problem, design = fuseframe.new(name, tmp_path).files
    lines = [f'{role} = "{section}"' if line.startswith(role) else line for line in design.read_text().splitlines()]
    design.write_text("\n".join(lines))
    with pytest.raises(fuseframe.InputError, match=rf'sections.{role} holds "{section}", but must hold'):
        fuseframe.modal(problem, design)


@pytest.mark.parametrize(("name", "megapascals"), [("2ISA80X80X12", 250), ("ISMB600", 240), ("H700X500X14X55", 230)])
def test_thick_indian_plate_has_a_lower_yield_stress_and_the_same_expected_one(name, megapascals):
    steel = Grades("E250").of(find_section(name))
    assert (steel.yield_stress, steel.expected_yield_stress) == pytest.approx((megapascals * 1e6, 275e6))


def test_the_web_that_is_too_thick_is_the_one_named(analysed, tmp_path):
    analysis = analysed(ALUMINIUM, {"frame__link_flange_width": "57 mm"})
    webs = (find_section("AL350X5"), find_section("AL350X20"))  # the upper is over 57/3
    design = replace(analysis.design, sections={**analysis.design.sections, "links": webs})
    with pytest.raises(fuseframe.InputError, match='holds "AL350X20", but must hold webs no thicker'):
        analysis.system.validate_design(design, tmp_path)
