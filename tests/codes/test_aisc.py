import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SECTIONS

from fuseframe.codes import aisc341, aisc360
from fuseframe.codes.check import Check, NotCoveredError, Part
from fuseframe.codes.terms import Ductility
from fuseframe.sections.catalogue import w_shapes
from fuseframe.sections.shapes import welded_i
from fuseframe.sections.steel import SHAPE_GRADES

STEEL = SHAPE_GRADES["A992"]
ROOT = math.sqrt(29000 / 55)
shapes, lengths = st.sampled_from(w_shapes()), st.floats(0.5, 20)


@given(shapes, lengths, lengths)
def test_a_longer_member_is_never_stronger(section, first, second):
    short, long = sorted((first, second))
    compression = [aisc360.compressive_strength(section, STEEL, length, length) for length in (short, long)]
    bending = [aisc360.flexural_strength(section, STEEL, length) for length in (short, long)]
    assert compression[1] <= 1.002 * compression[0] <= 1.002 * STEEL.yield_stress * section.area
    assert bending[1] <= 1.002 * bending[0] <= 1.002 * (STEEL.yield_stress * section.plastic_modulus)


def test_a_very_long_beam_buckles_at_timoshenkos_moment():
    section, length = SECTIONS["W18X50"], 15.0
    bending = math.pi**2 * STEEL.elastic_modulus / length**2
    torsion = STEEL.shear_modulus * section.torsion_constant + bending * section.warping_constant
    expected = math.sqrt(bending * section.weak_inertia * torsion)
    assert aisc360.flexural_strength(section, STEEL, length) == pytest.approx(expected, rel=0.01)


def test_a_column_braced_on_its_weak_axis_alone_twists():
    section = SECTIONS["W14X48"]
    assert aisc360.compressive_strength(section, STEEL, 6, 1.5, 6) < 0.8 * aisc360.compressive_strength(
        section, STEEL, 6, 1.5
    )


@given(st.floats(0, 1.5), st.floats(0, 1.5))
def test_interaction_passes_what_h1_passes_and_is_never_lower(axial, moment):
    code = axial + 8 / 9 * moment if axial >= 0.2 else axial / 2 + moment
    ours = aisc360.interaction(axial, moment)
    assert ours >= code - 1e-12
    assert (ours <= 1) == (code <= 1) or code == pytest.approx(1)


@pytest.mark.parametrize(("other_end", "cm"), [(1, 1.0), (0, 0.6), (-1, 0.2), (-0.5, 0.4)])
def test_b1_follows_appendix_8(other_end, cm):
    uniform = aisc360.equivalent_uniform_moment(np.array(1.0), np.array(other_end))
    assert aisc360.amplified_moment(1.0, uniform, 0.5, 1.0) == pytest.approx(max(1, cm / 0.5))
    assert aisc360.amplified_moment(1.0, uniform, -5.0, 1.0) == 1


@pytest.mark.parametrize("compression", [1.0, 3.0])
def test_a_member_past_its_euler_load_fails(compression):
    assert aisc360.amplified_moment(1.0, 1.0, compression, 1.0) == math.inf


@pytest.mark.parametrize(
    "section", [welded_i(1.5, 0.3, 0.006, 0.03), SECTIONS["HSS12X8X3/16"], SECTIONS["HSS20.000X0.250"]]
)
def test_a_section_outside_the_clauses_fails_as_not_covered(section):
    with pytest.raises(NotCoveredError) as raised:
        aisc360.flexural_strength(section, STEEL, 3.0)
    check = raised.value.as_check(Part("braces", 0))
    assert not check.passes
    assert check.rule.startswith("not covered")


@pytest.mark.parametrize(
    ("ductility", "axial", "factor"),
    [
        (Ductility.HIGH, -0.3, 2.57),
        (Ductility.HIGH, 0.1, 2.57 * 0.896),
        (Ductility.HIGH, 0.5, 0.88 * 2.18),
        (Ductility.HIGH, 1.0, 1.57),
        (Ductility.MODERATE, 0.1, 3.96 * 0.696),
        (Ductility.MODERATE, 0.5, 1.29 * 1.62),
    ],
)
def test_web_limits_follow_table_d1_1(ductility, axial, factor):
    section = SECTIONS["W14X68"]
    compression = axial * 0.9 * 1.1 * STEEL.yield_stress * section.area
    assert aisc341.web_limit(section, STEEL, ductility, compression) == pytest.approx(factor * ROOT)


@pytest.mark.parametrize(
    ("name", "ductility", "is_brace", "limits"),
    [
        ("W14X68", Ductility.MODERATE, True, [0.40 * ROOT, 1.57 * ROOT]),
        ("W14X68", Ductility.HIGH, False, [0.32 * ROOT, 2.57 * ROOT]),
        ("HSS8X8X1/2", Ductility.MODERATE, True, [0.76 * ROOT]),
        ("HSS8X8X1/2", Ductility.HIGH, False, [0.65 * ROOT]),
        ("HSS6.625X0.280", Ductility.MODERATE, True, [0.062 * ROOT**2]),
    ],
)
def test_element_limits_follow_table_d1_1(name, ductility, is_brace, limits):
    elements = aisc341.element_slenderness(SECTIONS[name], STEEL, ductility, 0.0, is_brace=is_brace)
    assert [element.limit for element in elements] == pytest.approx(limits)


def test_link_rotation_limit_falls_with_length():
    assert [aisc341.link_rotation_limit(ratio) for ratio in (1, 1.6, 2.1, 2.6, 4)] == pytest.approx(
        [0.08, 0.08, 0.05, 0.02, 0.02]
    )


@pytest.mark.parametrize(("demand", "capacity"), [(math.nan, 1), (1, math.nan), (1, 0), (math.inf, 1)])
def test_a_check_that_is_not_a_number_fails(demand, capacity):
    check = Check("beams", 1, "rule", "clause", demand, capacity)
    assert (check.passes, check.ratio) == (False, math.inf)
