"""AISC Design Examples v16 (D.1: v14), as others quote them. Fy is 50 ksi and K is 1. Tolerance 0.5 %."""

import pytest
from support import SECTIONS

from fuseframe.codes import aisc360
from fuseframe.codes.aisc360 import PHI
from fuseframe.sections.steel import SHAPE_GRADES
from fuseframe.units import FOOT, KIP

STEEL = SHAPE_GRADES["A992"]


def near(value):
    return pytest.approx(value, rel=0.005)


def test_d1_tensile_yielding():
    assert PHI * aisc360.tensile_yield_strength(SECTIONS["W8X21"], STEEL) / KIP == near(277)


@pytest.mark.parametrize(
    ("name", "feet", "kips"),
    [("W14X132", 30, 892), ("W16X31", 5, 314), ("HSS12X8X3/16", 24, 151)],
    ids=["E.1C", "E.1E", "E.10"],
)
def test_compression(name, feet, kips):
    assert PHI * aisc360.compressive_strength(SECTIONS[name], STEEL, feet * FOOT, feet * FOOT) / KIP == near(kips)


@pytest.mark.parametrize(
    ("name", "feet", "gradient", "kip_feet"),
    [("W18X50", 17.5, 1.30, 288), ("HSS10X6X3/16", 21, 1.14, 59.7)],
    ids=["F.1-3B", "F.7B"],
)
def test_flexure(name, feet, gradient, kip_feet):
    assert PHI * aisc360.flexural_strength(SECTIONS[name], STEEL, feet * FOOT, gradient) / KIP / FOOT == near(kip_feet)


def test_gradient_factors_of_f1_3b_and_f7b():
    def moment(x):
        return x * (1 - x)

    assert aisc360.moment_gradient_factor(*map(moment, (0.5, 0.125, 0.25, 0.375))) == near(1.30)
    assert aisc360.moment_gradient_factor(*map(moment, (0.5, 0.25, 0.5, 0.75))) == near(1.14)


def test_g1b_shear():
    assert aisc360.design_shear_strength(SECTIONS["W24X62"], STEEL) / KIP == near(306)


def test_h1b_biaxial_beam_column():
    section, length = SECTIONS["W14X99"], 14 * FOOT
    axial = 400 * KIP / (PHI * aisc360.compressive_strength(section, STEEL, length, length))
    strong = 250 * KIP * FOOT / (PHI * aisc360.flexural_strength(section, STEEL, length))
    weak = 80 * KIP * FOOT / (PHI * aisc360.weak_flexural_strength(section, STEEL))
    assert aisc360.interaction(axial, strong + weak) == near(0.929)
