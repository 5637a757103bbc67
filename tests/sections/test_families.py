import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from fuseframe.engines.opensees.fibres import fibres_of
from fuseframe.errors import FuseframeError
from fuseframe.sections import catalogue
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.shapes import is_plate, shear_panel, welded_i
from fuseframe.sections.steel import PLATE_GRADES, SHAPE_GRADES
from fuseframe.units import INCH

FAMILIES = [
    catalogue.double_channels,
    catalogue.double_angles,
    catalogue.flats,
    catalogue.indian_beams,
    catalogue.indian_angles,
    catalogue.indian_double_angles,
    catalogue.indian_double_channels,
    catalogue.welded_i_shapes,
    catalogue.welded_box_shapes,
]
each_family = pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)


@each_family
def test_a_family_runs_from_its_lightest_and_is_found_by_name(family):
    sections = family()
    assert len({section.name for section in sections}) == len(sections)
    assert np.diff([section.mass_per_length for section in sections]).min() > -1e-6
    assert [find_section(section.name.lower().replace("x", " x ")) for section in sections] == list(sections)


@pytest.mark.parametrize(
    ("name", "inertia", "plastic_modulus", "elastic_modulus", "polar_radius", "coupling"),
    [
        ("2L2X2X1/4", 1.82, 1.46, 0.832, 1.24, 0.862),
        ("2L3-1/2X3-1/2X1/4", 8.38, 3.88, 2.27, 2.08, 0.842),
        ("2L5X5X1/2", 47.2, 15.4, 9.10, 2.94, 0.842),
        ("2L8X8X1", 374, 76.9, 45.7, 4.66, 0.841),
    ],
)
def test_double_angles_match_aiscs_table(name, inertia, plastic_modulus, elastic_modulus, polar_radius, coupling):
    pair = find_section(name)
    assert pair.weak_inertia / INCH**4 == pytest.approx(inertia, rel=0.01)  # from three inputs of three digits
    assert pair.weak_plastic_modulus / INCH**3 == pytest.approx(plastic_modulus, rel=0.005)
    assert pair.weak_elastic_modulus / INCH**3 == pytest.approx(elastic_modulus, rel=0.01)
    assert pair.polar_radius / INCH == pytest.approx(polar_radius, rel=0.005)
    assert 1 - (pair.shear_centre_offset / pair.polar_radius) ** 2 == pytest.approx(coupling, rel=0.005)


def test_a_double_channel_follows_from_aiscs_row_for_c15x50():
    pair = find_section("2C15X50")
    assert pair.weak_inertia / INCH**4 == pytest.approx(2 * (11.0 + 14.7 * (0.799 + 3 / 16) ** 2))
    assert pair.clear_web_area / INCH**2 == pytest.approx(2 * 13.7 * 0.716)
    assert pair.warping_constant / INCH**6 == pytest.approx(2 * (492 + 404 * (0.583 - 3 / 16) ** 2), rel=0.002)
    assert pair.piece.effective_radius / INCH == pytest.approx(1.17, rel=0.005)


def test_every_channel_and_indian_beam_agrees_with_its_own_plates():
    channels = [pair.piece for pair in (*catalogue.double_channels(), *catalogue.indian_double_channels())]
    for shape in (*channels, *(beam for beam in catalogue.indian_beams() if beam.rolled)):
        plates = welded_i(shape.depth, shape.flange_width, shape.web_thickness, shape.flange_thickness)
        for field in ("area", "mass_per_length", "inertia", "plastic_modulus", "elastic_modulus"):
            assert getattr(shape, field) == pytest.approx(getattr(plates, field), rel=0.045), (shape.name, field)
        assert 0.95 < shape.torsion_constant / plates.torsion_constant < 1.5, shape.name
        assert 0.17 < shape.weak_radius / shape.flange_width < 0.34, shape.name
        assert 0 < shape.web_height < plates.web_height


def test_every_angle_agrees_with_its_own_legs():
    for angle in (pair.piece for pair in (*catalogue.double_angles(), *catalogue.indian_double_angles())):
        b, t = angle.leg, angle.thickness
        area, centroid = t * (2 * b - t), (b**2 + b * t - t**2) / (4 * b - 2 * t)
        inertia = (t * b**3 + (b - t) * t**3) / 3 - area * centroid**2
        least = inertia - (b * t * (b - t)) ** 2 / (4 * area)
        found = (angle.area, angle.mass_per_length / 7850, angle.centroid, angle.inertia, angle.elastic_modulus)
        assert found == pytest.approx((area, area, centroid, inertia, inertia / (b - centroid)), rel=0.035), angle.name
        assert angle.weak_inertia == pytest.approx(least, rel=0.06), angle.name


def test_flange_plates_add_by_the_parallel_axis_theorem():
    column = find_section("ISMB 600 + 320x10")  # IS 808 gives 154 cm2, 90200 cm4, 2570 cm4 and 3450 cm3
    assert column.area * 1e4 == pytest.approx(154 + 64)
    assert column.inertia * 1e8 == pytest.approx(90200 + 64 * 30.5**2 + 64 / 12)
    assert column.weak_inertia * 1e8 == pytest.approx(2570 + 2 * 32**3 / 12)
    assert column.plastic_modulus * 1e6 == pytest.approx(3450 + 64 * 30.5)
    assert column.clear_web_area * 1e6 == pytest.approx((600 - 2 * 20.3) * 12)


def test_a_box_may_have_flanges_thicker_than_its_webs():
    box = find_section("BOX400X250X12X20")
    assert box.area * 1e6 == pytest.approx(2 * 250 * 20 + 2 * 360 * 12)
    assert box.clear_web_area * 1e6 == pytest.approx(2 * 360 * 12)
    assert box.plastic_modulus * 1e9 == pytest.approx(250 * 20 * 380 + 24 * 360**2 / 4)
    assert box.torsion_constant * 1e12 == pytest.approx(4 * (380 * 238) ** 2 / (2 * 380 / 12 + 2 * 238 / 20))
    assert (box.flange_slenderness, box.web_slenderness) == pytest.approx((226 / 20, 30))
    assert find_section("BOX280X280X10X10") == find_section("BOX280X280X10")


def test_flats_are_stocky_and_close_together():
    areas = np.array([bar.area for bar in catalogue.flats()])
    assert 1.05 < (areas[1:] / areas[:-1]).min() < (areas[1:] / areas[:-1]).max() < 1.12
    assert max(bar.aspect_ratio for bar in catalogue.flats()) == 2.5
    # Timoshenko's torsion coefficient for sides of 2.5 to 1.
    assert find_section("FL50X20").torsion_constant * 1e12 == pytest.approx(0.249 * 50 * 20**3, rel=0.005)


def test_a_shear_panel_is_aluminium():
    panel = find_section("al 350 x 5")
    assert panel == shear_panel(0.35, 0.005)
    assert (panel.area, panel.mass_per_length) == pytest.approx((1750e-6, 4.725))
    with pytest.raises(FuseframeError, match="no fibre layout"):
        fibres_of(panel)


def test_only_sections_cut_wholly_from_plate_take_its_grade():
    names = ["H500X300X12X26", "BOX280X280X10", "FL50X20", "W14X68", "HSS8X8X1/2", "ISMB600+320X10", "2C10X30"]
    assert [name for name in names if is_plate(find_section(name))] == names[:3]
    assert PLATE_GRADES.keys() == SHAPE_GRADES.keys()
    assert (PLATE_GRADES["A36"].expected_yield_ratio, SHAPE_GRADES["A36"].expected_yield_ratio) == (1.3, 1.5)


# Names that are wrong in some way, by a valid name that is near them.
IMPOSSIBLE = {
    "FL50X5": ("", "FL50", "FL0X5", "FL50X-5", "FL50X5X5", "FL1E3X5", "FLNANX5", "FL9000X20"),
    "AL350X5": ("AL5X350", "AL350X0"),
    "H500X300X12X20": ("H", "H500X300X12", "H500X300X12X250", "H100X300X12X50", "H500X12X12X20"),
    "BOX200X100X10": ("BOX200X100X50", "BOX200X100X50X10", "BOX100X200X10X50"),
    "ISMB600+320X10": ("W14X68+300X10", "ISMB601+320X10", "ISMB600+320X0", "ISMB600+320X10+320X10"),
    "2C10X30": ("C10X30",),
}


@pytest.mark.parametrize(("name", "valid"), [(name, valid) for valid, names in IMPOSSIBLE.items() for name in names])
def test_an_impossible_name_finds_nothing(name, valid):
    assert find_section(name) is None
    assert find_section(valid).name == valid


def assert_sound(section):
    assert all(0 < value < math.inf for value in vars(section).values() if isinstance(value, float))
    assert find_section(section.name) == section


def millimetres(least, most):
    return st.integers(round(10 * least), round(10 * most)).map(lambda tenths: tenths / 10)


@given(millimetres(101, 3000), millimetres(101, 3000), millimetres(0.5, 50), millimetres(0.5, 50))
def test_plates_that_fit_together_give_a_section_of_their_area(depth, width, web, flange):
    areas = {
        f"H{depth}X{width}X{web}X{flange}": 2 * width * flange + (depth - 2 * flange) * web,
        f"BOX{depth}X{width}X{web}X{flange}": 2 * width * flange + 2 * (depth - 2 * flange) * web,
        f"BOX{depth}X{width}X{web}": 2 * web * (depth + width - 2 * web),
        f"FL{width}X{flange}": width * flange,
        f"AL{depth}X{web}": depth * web,
        f"ISMB600+{width}X{flange}": 15_400 + 2 * width * flange,  # IS 808 gives 154 cm2
    }
    for name, area in areas.items():
        section = find_section(name)
        assert section.area * 1e6 == pytest.approx(area), name
        assert_sound(section)


@pytest.mark.parametrize("prefix", ["H", "BOX", "FL", "AL", "ISWB600+"])
def test_any_parsed_section_is_sound_and_keeps_its_name(prefix):
    found = []

    @given(st.lists(millimetres(0, 400), min_size=2, max_size=4))
    @example([400, 20])
    @example([400, 200, 20, 10])
    def parse(sizes):
        if section := find_section(prefix + "X".join(map(str, sorted(sizes, reverse=True)))):
            assert_sound(section)
            found.append(section)

    parse()
    assert found


@each_family
def test_fibres_have_the_sections_properties(family):
    for section in family():
        y, z, area = fibres_of(section).T
        assert 12 <= len(area) <= 24
        expected = (section.area, section.inertia, section.weak_inertia)
        assert (area.sum(), area @ y**2, area @ z**2) == pytest.approx(expected, rel=1e-9, abs=0)
        assert (area @ y, area @ z, area @ (y * z)) == pytest.approx((0, 0, 0), abs=1e-15)
        plastic_modulus = min(area @ abs(y - axis) for axis in y)
        assert plastic_modulus == pytest.approx(section.plastic_modulus, rel=0.03), section.name
