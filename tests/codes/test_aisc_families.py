"""The clauses for pairs, angles, flats and built-up sections. AISC's examples and tables are as others quote them."""

import math
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuseframe.codes import aisc341, aisc360
from fuseframe.codes.check import NotCoveredError
from fuseframe.codes.terms import Ductility
from fuseframe.sections import catalogue
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.shapes import Angle, flat
from fuseframe.sections.steel import SHAPE_GRADES
from fuseframe.units import FOOT, INCH, KIP, KSI

STEEL, A36, E250 = (SHAPE_GRADES[name] for name in ("A992", "A36", "E250"))
ROOT = math.sqrt(29000 / 55)


def column_stress(euler, yielding=50):
    return 0.658 ** (yielding / euler) * yielding if yielding / euler <= 2.25 else 0.877 * euler


def euler_stress(slenderness):
    return math.pi**2 * 29000 / slenderness**2


@pytest.mark.parametrize(("feet", "published"), [(0, 100), (6, 86.5), (20, 39.2)])
def test_a_double_channel_bends_as_two_of_the_manuals_c10x30(feet, published):
    moment = aisc360.flexural_strength(find_section("2C10X30"), STEEL, feet * FOOT)
    assert 0.9 * moment / (KIP * FOOT) == pytest.approx(2 * published, rel=0.005)


def test_a_double_channel_buckles_across_its_gap_with_its_connectors_far_apart():
    pair = find_section("2C10X30")
    expected = column_stress(euler_stress(math.hypot(100, 0.75 * 75))) * KSI * pair.area
    assert aisc360.compressive_strength(pair, STEEL, 1, 100 * pair.weak_radius) == pytest.approx(expected)


def test_a_double_channel_braced_sideways_alone_twists():
    pair = find_section("2C15X50")  # Cw = 1110 in6, J = 5.3 in4 and Ix + Iy = 858.6 in4
    twisting = (math.pi**2 * 29000 * 1110 / 120**2 + 11200 * 5.3) / 858.6
    strength = aisc360.compressive_strength(pair, STEEL, 120 * INCH, 30 * INCH, 120 * INCH)
    assert strength / KIP == pytest.approx(column_stress(twisting) * 29.4, rel=0.002)


def test_both_slender_webs_of_a_double_channel_lose_area():
    pair = find_section("2MC12X10.6")
    share = 1.31 * 1.49 * math.sqrt(580) / pair.web_slenderness
    lost = 2 * pair.web_height * 0.19 * INCH * (1 - (1 - 0.18 * share) * share)
    assert aisc360.effective_area(pair, STEEL, 50 * KSI) == pytest.approx(pair.area - lost)


def test_flexural_torsional_buckling_matches_design_example_e5():
    assert aisc360.built_up_slenderness(find_section("2L4X4X3/8"), 56.8, 44.5) == pytest.approx(61.0, rel=0.002)
    assert aisc360.built_up_slenderness(find_section("2L4X4X3/8"), 56.8, 40) == 56.8
    unequal_legs = SimpleNamespace(
        area=5.36 * INCH**2,
        torsion_constant=0.264 * INCH**4,
        polar_radius=2.33 * INCH,
        shear_centre_offset=2.33 * INCH * math.sqrt(1 - 0.813),
    )
    stress = aisc360.flexural_torsional_buckling_stress(unequal_legs, STEEL, 76.9 * KSI)
    assert stress / KSI == pytest.approx(60.5, rel=0.005)


def test_a_thin_double_angle_twists_and_loses_area():
    # AISC's row for 2L4X4X1/4: A 3.86, rx 1.25, ry 1.78, ro 2.37, H 0.838, and J 0.0438 each.
    across, twisting = euler_stress(math.hypot(72 / 1.78, 0.5 * 0.75 * 72 / 1.25)), 11200 * 0.0876 / (3.86 * 2.37**2)
    total = across + twisting
    stress = column_stress(total / (2 * 0.838) * (1 - math.sqrt(1 - 4 * across * twisting * 0.838 / total**2)))
    share = 1.49 * 0.45 * math.sqrt(29000 / stress) / 16
    area = 3.86 - 4 * 4 * 0.25 * (1 - (1 - 0.22 * share) * share)
    strength = aisc360.compressive_strength(find_section("2L4X4X1/4"), STEEL, 72 * INCH, 72 * INCH)
    assert strength / KIP == pytest.approx(stress * area, rel=0.005)


@pytest.mark.parametrize("inches", [1, 120, 600])
def test_a_double_angle_bends_in_its_weaker_sense(inches):
    # F9-10 and F10-2 as printed, with AISC's row for 2L5X5X1/2.
    b = -2.3 * 5 / inches * math.sqrt(47.2 / 0.834)
    elastic = 1.95 * 29000 / inches * math.sqrt(47.2 * 0.834) * (b + math.sqrt(1 + b**2))
    expected = min(1.5, 1.92 - 1.17 * math.sqrt(315 / elastic)) * 315
    moment = aisc360.flexural_strength(find_section("2L5X5X1/2"), STEEL, inches * INCH)
    assert moment / (KIP * INCH) == pytest.approx(expected, rel=0.005)


def test_a_fully_braced_double_angle_takes_the_limit_of_f9_10():
    elastic = 1.95 * 29000 * 0.0876 / (2 * 2.3 * 4)
    moment = aisc360.flexural_strength(find_section("2L4X4X1/4"), STEEL, 0)
    assert moment / (KIP * INCH) == pytest.approx((1.92 - 1.17 * math.sqrt(103 / elastic)) * 103, rel=0.005)


def test_a_single_angle_is_just_under_the_principal_moments_of_design_example_f11c():
    moment = aisc360.flexural_strength(find_section("2L4X4X1/4").piece, A36, 6 * FOOT, 1.14)
    by_h2 = math.sqrt(2) / (1 / 5.96 + 1 / 3.15)
    assert 0.96 < 0.9 * moment / (KIP * FOOT) / (8 / 9 * by_h2) <= 1


def test_a_single_angle_is_loaded_through_one_leg_or_buckles_about_its_least_axis():
    angle = find_section("ISA75X75X10")  # IS 808 gives r = 22.7 mm, and 14.7 mm about the least axis
    assert aisc360.single_angle_slenderness(angle, 1) == pytest.approx(72 + 750 / 22.7, rel=0.005)
    assert aisc360.single_angle_slenderness(angle, 2) == pytest.approx(32 + 2500 / 22.7, rel=0.005)
    euler = math.pi**2 * 200e9 / (3000 / 14.7) ** 2
    assert aisc360.compressive_strength(angle, E250, 3, 1) == pytest.approx(0.877 * euler * 14.1e-4, rel=0.01)


def test_a_flat_bends_as_in_design_example_f12_and_buckles_as_prandtl_found():
    moment = aisc360.flexural_strength(flat(5 * INCH, 3 * INCH), STEEL, 6 * FOOT)
    assert 0.9 * moment / (KIP * FOOT) == pytest.approx(70.3, rel=0.002)
    prandtl = math.pi / 4 * math.sqrt(STEEL.elastic_modulus * STEEL.shear_modulus / 36) * 0.2 * 0.005**3
    assert aisc360.flexural_strength(flat(0.2, 0.005), STEEL, 4) == pytest.approx(prandtl, rel=0.03)


@pytest.mark.parametrize("name", ["FL50X20", "FL20X50"])
def test_a_long_flat_buckles_about_its_thin_axis(name):
    euler = math.pi**2 * STEEL.elastic_modulus * 0.05 * 0.02**3 / 12 / 1.5**2
    assert aisc360.flat_buckling_strength(find_section(name), STEEL, 1.5) == pytest.approx(0.877 * euler)


@pytest.mark.parametrize(
    ("name", "area"),
    [
        ("2C15X50", 0.9 * 2 * 15 * 0.716 * INCH**2),
        ("2L5X5X1/2", 0.9 * 5 * INCH**2),
        ("ISA75X75X10", 0.9 * 750e-6),
        ("FL50X20", 0.9 * 1000e-6 / 1.5),
        ("BOX400X250X12X20", 0.9 * 2 * 360 * 12e-6),
        ("ISMB600+320X10", 600 * 12e-6),
    ],
)
def test_shear_is_carried_by_the_webs(name, area):
    assert aisc360.design_shear_strength(find_section(name), E250) == pytest.approx(150e6 * area)


@pytest.mark.parametrize(
    ("name", "length"), [("AL350X5", 1), ("ISA75X75X10", 3.2), ("ISMB600+320X5", 3), ("ISMB300+500X10", 3)]
)
def test_compression_outside_the_clauses_is_not_covered(name, length):
    with pytest.raises(NotCoveredError):
        aisc360.compressive_strength(find_section(name), STEEL, length, length)


@pytest.mark.parametrize("name", ["AL350X5", "ISMB600+320X7", "ISMB300+500X10"])
def test_bending_outside_the_clauses_is_not_covered(name):
    with pytest.raises(NotCoveredError):
        aisc360.flexural_strength(find_section(name), STEEL, 3)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("2C15X50", [(3.72 / 0.65, 0.32 * ROOT), (12.12 / 0.716, 2.57 * ROOT)]),
        ("2L5X5X1/2", [(10, 0.32 * ROOT)]),
        ("ISA75X75X10", [(7.5, 0.32 * ROOT)]),
        ("FL60X20", [(3, 2.5)]),
        ("ISMB600+320X10", [(5.5, 0.32 * ROOT), (519.4 / 12, 2.57 * ROOT), (21, 0.65 * ROOT)]),
    ],
)
def test_seismic_limits_cover_every_element(name, expected):
    section = find_section(name)
    elements = aisc341.element_slenderness(section, STEEL, Ductility.HIGH, 0, is_brace=False)
    assert [element[1:] for element in elements] == [pytest.approx(pair) for pair in expected]
    assert aisc341.element_slenderness(section, STEEL, Ductility.NONE, 0, is_brace=False) == ()


def test_the_welded_series_and_the_flats_are_highly_ductile():
    steel = STEEL._replace(yield_stress=345e6)
    for section in (*catalogue.welded_i_shapes(), *catalogue.welded_box_shapes(), *catalogue.flats()):
        compression = 0.11 * 0.9 * steel.expected_yield_stress * section.area
        elements = aisc341.element_slenderness(section, steel, Ductility.HIGH, compression, is_brace=False)
        assert elements and all(ratio <= limit for _, ratio, limit in elements), section.name


def test_a_box_link_hardens_more_than_an_i_and_an_hss_is_no_link():
    box, pair = find_section("BOX400X250X12X20"), find_section("2C15X50")
    assert aisc341.adjusted_link_strength(box, E250, 0.5) == pytest.approx(1.40 * 1.1 * 150 * 2 * 360 * 12)
    assert aisc341.adjusted_link_strength(pair, STEEL, 0.5) / KIP == pytest.approx(1.25 * 1.1 * 30 * 2 * 13.7 * 0.716)
    with pytest.raises(NotCoveredError, match="HSS"):
        aisc341.link_plastic_shear(find_section("HSS8X8X1/2"), STEEL)


FAMILIES = (
    catalogue.double_channels,
    catalogue.double_angles,
    catalogue.flats,
    catalogue.indian_beams,
    catalogue.indian_angles,
    catalogue.indian_double_channels,
    catalogue.welded_box_shapes,
)


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
@given(data=st.data(), lengths=st.tuples(st.floats(0.01, 1), st.floats(0.01, 1)))
def test_a_longer_member_is_never_stronger(family, data, lengths):
    section = data.draw(st.sampled_from(family()))
    longest = (130 if isinstance(section, Angle) else 300) * section.weak_radius
    short, long = (longest * share for share in sorted(lengths))
    compression = [aisc360.compressive_strength(section, E250, length, length) for length in (short, long)]
    bending = [aisc360.flexural_strength(section, E250, length) for length in (short, long)]
    assert 0 < compression[1] <= 1.002 * compression[0] <= 1.002 * E250.yield_stress * section.area
    assert 0 < bending[1] <= 1.002 * bending[0] <= 1.003 * E250.yield_stress * section.plastic_modulus
