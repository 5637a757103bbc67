import math

import pytest

from fuseframe.sections.catalogue import catalogue, find_section, hss_shapes, w_shapes
from fuseframe.sections.shapes import RoundSection, welded_box, welded_i


def test_it_holds_all_the_shapes_of_the_sixteenth_edition():
    assert (len(w_shapes()), len(hss_shapes()), len(catalogue())) == (289, 714, 1003)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("w14x68", "W14X68"),
        ("W 6 x 8.5", "W6X8.5"),
        ("hss3-1/2x2x1/4", "HSS3-1/2X2X1/4"),
        ("HSS6.625X0.280", "HSS6.625X0.280"),
    ],
)
def test_names_are_the_manuals(typed, name):
    assert find_section(typed).name == name


def test_every_w_shape_agrees_with_its_own_plates():
    for shape in w_shapes():
        plates = welded_i(shape.depth, shape.flange_width, shape.web_thickness, shape.flange_thickness)
        for field in (
            "area",
            "mass_per_length",
            "inertia",
            "plastic_modulus",
            "elastic_modulus",
            "weak_inertia",
            "warping_constant",
            "effective_radius",
        ):
            assert getattr(shape, field) == pytest.approx(getattr(plates, field), rel=0.06), (shape.name, field)
        assert 0 < shape.web_height < plates.web_height


def test_every_hss_agrees_with_its_own_sizes():
    for shape in hss_shapes():
        if isinstance(shape, RoundSection):
            bore = shape.depth - 2 * shape.wall
            assert shape.area == pytest.approx(math.pi / 4 * (shape.depth**2 - bore**2), rel=0.015), shape.name
            assert shape.plastic_modulus == pytest.approx((shape.depth**3 - bore**3) / 6, rel=0.015), shape.name
        else:
            sharp = welded_box(shape.depth, shape.width, shape.wall)
            corners = (4 - math.pi) * 3 * shape.wall**2  # an outside radius of twice the wall
            assert shape.area == pytest.approx(sharp.area - corners, rel=0.015), shape.name
            assert 0.88 * sharp.weak_radius < shape.weak_radius < 1.01 * sharp.weak_radius, shape.name
