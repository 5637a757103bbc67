"""Table values are those in eurocodepy 2027.0.12, and for UPN those in steelsnakes 0.0.1a11. Centimetres."""

import pytest

from fuseframe.sections import european
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.shapes import thickest_plate
from fuseframe.sections.steel import EUROPEAN_GRADES, PLATE_GRADES, SHAPE_GRADES, at_thickness

FAMILIES = [
    european.ipe_shapes,
    european.hea_shapes,
    european.heb_shapes,
    european.hem_shapes,
    european.double_upn_shapes,
    european.shs_shapes,
    european.rhs_shapes,
    european.chs_shapes,
]


def in_centimetres(section):
    """A, Iy, Iz, Wel,y, Wpl,y, Wel,z, Wpl,z."""
    moduli = (
        section.elastic_modulus,
        section.plastic_modulus,
        section.weak_elastic_modulus,
        section.weak_plastic_modulus,
    )
    return [section.area * 1e4, section.inertia * 1e8, section.weak_inertia * 1e8, *(size * 1e6 for size in moduli)]


@pytest.mark.parametrize(
    ("name", "table", "torsion", "warping"),
    [
        ("IPE400", [84.46, 23130, 1318, 1156, 1307, 146.4, 229.0], 50.41, 482890),
        ("HEA160", [38.77, 1673, 615.6, 220.1, 245.1, 76.95, 117.6], 11.84, 30615),
        ("HEB300", [149.08, 25170, 8563, 1678, 1869, 570.9, 870.1], 187.4, 1651000),
        ("HEM300", [303.08, 59200, 19400, 3482, 4078, 1252, 1913], 1415, 4280100),
    ],
)
def test_rolled_i_shapes_match_the_tables(name, table, torsion, warping):
    section = find_section(name)
    assert in_centimetres(section) == pytest.approx(table, rel=1e-3)
    # Ours are thin-walled formulas, which differ from these by a few per cent.
    assert section.torsion_constant * 1e8 == pytest.approx(torsion, rel=0.03)
    assert section.warping_constant * 1e12 == pytest.approx(warping, rel=0.03)


def test_a_rolled_web_is_measured_clear_of_its_fillets():
    assert find_section("IPE400").web_height == pytest.approx(0.400 - 2 * 0.0135 - 2 * 0.021)


@pytest.mark.parametrize(
    ("name", "table", "torsion"),
    [
        ("SHS200X200X16", [115, 6394, 6394, 639, 785, 639, 785], 10340),
        ("RHS200X100X8", [44.8, 2234, 739, 223, 282, 148, 172], 1804),
        ("CHS168.3X8", [40.3, 1297, 1297, 154, 206, 154, 206], 2594),
    ],
)
def test_hollow_shapes_match_the_tables(name, table, torsion):
    section = find_section(name)
    assert [*in_centimetres(section), section.torsion_constant * 1e8] == pytest.approx([*table, torsion], rel=4e-3)
    assert european.is_hot_finished(section)


@pytest.mark.parametrize(
    ("name", "table", "mass"),
    [
        ("2UPN300", [58.8, 8030, 495, 535, 632, 68, 130], 46.2),
        ("2UPN400", [91.5, 20400, 846, 1020, 1240, 102, 190], 71.8),
    ],
)
def test_channels_of_both_flange_slopes_match_the_tables(name, table, mass):
    pair = find_section(name)
    assert in_centimetres(pair.piece) == pytest.approx(table, rel=0.015)
    assert (pair.mass_per_length, pair.gap) == pytest.approx((2 * mass, 0.010), rel=3e-3)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_lightest_first_and_found_by_name(family):
    masses = [round(section.mass_per_length, 6) for section in family()]
    assert len(masses) >= 18
    assert masses == sorted(masses)
    assert all(find_section(section.name) is section for section in family())


@pytest.mark.parametrize("name", ["HE 300 B", "heb 300", "he300b"])
def test_the_series_letter_may_come_first_or_last(name):
    assert find_section(name).name == "HEB300"


@pytest.mark.parametrize(
    ("name", "valid"),
    [
        ("UPN300", "2UPN300"),
        ("HE300", "HEA300"),
        ("HE300C", "HEM300"),
        ("HEB310", "HEB300"),
        ("SHS200X200X1", "SHS200X200X16"),
    ],
)
def test_other_names_find_nothing(name, valid):
    assert find_section(name) is None
    assert find_section(valid).name == valid


@pytest.mark.parametrize(
    ("name", "thin", "thick"),
    [
        ("S235", (235, 360), (215, 360)),
        ("S275", (275, 430), (255, 410)),
        ("S355", (355, 490), (335, 470)),
        ("S420", (420, 520), (390, 520)),
        ("S460", (460, 540), (430, 540)),
    ],
)
def test_grades_follow_en_1993_table_3_1(name, thin, thick):
    grade = EUROPEAN_GRADES[name]
    assert SHAPE_GRADES[name] == PLATE_GRADES[name] == grade
    for thickness, expected in ((thickest_plate(find_section("HEM400")), thin), (0.04005, thick)):
        steel = at_thickness(grade, thickness)
        assert (steel.yield_stress / 1e6, steel.tensile_stress / 1e6) == expected
        assert steel.expected_yield_stress == pytest.approx(1.25e6 * thin[0])
