"""The two-storey EBF exercise, in tonnes-force and centimetres."""

import pytest
from support import system_of

from fuseframe.codes import aisc341, aisc360
from fuseframe.sections.shapes import welded_box, welded_i
from fuseframe.sections.steel import Steel
from fuseframe.units import GRAVITY

TONNE = 1000 * GRAVITY
STEEL = Steel("SN490", 3.5 * TONNE * 1e4, 5.0 * TONNE * 1e4, 1.1, 2040 * TONNE * 1e4)
LINK = welded_i(0.5, 0.3, 0.012, 0.026)


def test_link_properties():
    assert LINK.area * 1e6 == pytest.approx(20976, rel=1e-3)
    assert LINK.plastic_modulus * 1e9 == pytest.approx(4299312, rel=1e-3)
    assert aisc341.link_plastic_shear(LINK, STEEL) / TONNE == pytest.approx(112.9, rel=1e-3)
    assert aisc341.link_length_ratio(LINK, STEEL, 2.1325) == pytest.approx(1.6, rel=1e-3)


def test_link_shear_under_200_tonnes(problem_file):
    system = system_of(problem_file(building__storey_height="4 m", frame__bays=["9.4 m"]))
    assert 200 * system.fuse_force_ratios[0] == pytest.approx(85.11, rel=1e-3)


def test_stiffener_spacing():
    assert aisc341.link_stiffener_spacing(LINK, 0.0714) == pytest.approx(0.2978, rel=1e-3)


def test_box_brace_with_the_older_resistance_factor():
    strength = aisc360.compressive_strength(welded_box(0.28, 0.28, 0.01), STEEL, 5.6569, 5.6569)
    assert 0.85 * strength / TONNE == pytest.approx(265.4, rel=2e-3)
