"""The truss frames with aluminium links of Prasad (1999)."""

import math

import numpy as np
import pytest
from support import PROBLEMS, broken, example, system_of, write_problem

from fuseframe.codes import aluminium_links, is1893, truss_segments
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.steel import ALUMINIUM_3003, SHAPE_GRADES
from fuseframe.sizing.checks import code_checks

NAME, WEB = "tmf-aluminium-link", find_section("AL350X5")


def test_parabolic_forces_match_table_4_2(tmp_path):
    weights = [f"{weight} kN" for weight in (228, 228, 228, 96)]
    changes = {"building__storeys": 4, "building__storey_height": "4.5 m", "building__seismic_weight": weights}
    forces = system_of(write_problem(tmp_path / "four.toml", NAME, **changes)).basis.strength_forces(1.0)
    assert 495.32 * forces.storey_forces / forces.base_shear == pytest.approx([23.9, 95.5, 215.0, 160.9], rel=0.01)


def test_period_and_base_shear_match_appendix_a1():
    forces = system_of(PROBLEMS / f"{NAME}.toml").basis.strength_forces(1.0)
    assert forces.period == pytest.approx(0.46, abs=0.005)
    assert forces.base_shear * 6 / 1.034 == pytest.approx(145.11e3, rel=1e-3)


@pytest.mark.parametrize(
    ("soil", "corner", "tail"), [("rock", 0.40, 0.25), ("medium", 0.55, 0.34), ("soft", 0.67, 0.42)]
)
def test_the_spectrum_has_the_code_s_corners(soil, corner, tail):
    shape = is1893.spectral_shape(np.array([0, 0.1, corner, 2 * corner, 6.0]), soil)
    assert shape == pytest.approx([1, 2.5, 2.5, 1.25, tail], rel=0.012)


def test_the_link_matches_appendix_a3():
    link = (WEB, ALUMINIUM_3003)
    assert aluminium_links.yield_shear(*link) == pytest.approx(35.56e3, rel=1e-3)
    assert aluminium_links.greatest_shear(*link) == pytest.approx(115.8e3, rel=1e-3)
    assert aluminium_links.elastic_stiffness(*link, 0.12) == pytest.approx(378.3e6, rel=5e-3)
    assert aluminium_links.plastic_stiffness(*link, 0.12) == pytest.approx(3.356e6, rel=5e-3)
    assert aluminium_links.diagonal_force(115.8e3, math.radians(28.53)) == pytest.approx(121.2e3, rel=1e-3)
    assert aluminium_links.peak_stress(ALUMINIUM_3003, 0.2) * WEB.area == pytest.approx(115.8e3, rel=5e-3)


def test_the_modelled_link_reaches_rmax_as_it_fails():
    link = next(spring for spring in example(NAME).model.springs if spring.has_target)
    force = link.law.yield_force + link.law.hardening * link.failure * link.gauge
    assert force == pytest.approx(115.8e3, rel=1e-3)
    assert link.failure + force / link.law.stiffness / 0.12 == pytest.approx(0.2)


def test_the_published_stiffeners_keep_the_web_flat_to_failure():
    """At 120 mm, in a link 120 mm deep whose flanges are taken as 10 mm thick."""
    assert 0.2 < aluminium_links.buckling_strain(24, 120 / 100) < 0.22
    assert aluminium_links.least_stiffener_inertia(0.12, 0.1, 0.005) == pytest.approx(0.5 * 4 * 0.12 * 0.005**3)


def test_vss_recomputed_from_appendix_a4():
    """On its own Mnc and I. It prints 7.42 kN for the first term, and 2.51 for the second, which I does not give."""
    chord = find_section("2ISA55X55X8")
    moment = SHAPE_GRADES["E250"].yield_stress * chord.plastic_modulus
    second = 0.07 * 200e9 * chord.inertia * (12 - 3) / (3**2 * 2.7)
    shear = truss_segments.expected_chord_shear_prasad(chord, SHAPE_GRADES["E250"], 12, 3)
    assert (shear - second) * 5.36e3 / moment == pytest.approx(7.42e3, rel=1e-3)


def test_each_link_takes_half_of_the_span_times_the_drift():
    """The appendix gives each a quarter: 12 mm at 0.4 %. Moving each by 24 mm is what sways the frame that far."""
    analysis = example(NAME)
    frame, springs = analysis.frame, analysis.model.springs
    # The chord hinges turn with the links, by the span over the segment's length.
    unit = [0.024 if s.has_target else np.sign(s.shear_share) * 0.004 * 12 / 3 for s in springs]
    assert abs(frame.drift @ frame.displacement[:, frame.springs] @ unit) == pytest.approx(0.004)
    assert frame.member_force[:, :, frame.springs] @ unit == pytest.approx(0, abs=1.0)  # a mechanism strains nothing


@pytest.mark.parametrize(
    "rule",
    [
        "link strain at frame.design_drift, which sets link_depth, frame",
        "resists Rmax without buckling, link diagonal 1",  # the appendix takes r about a leg for the least r
        "axial force and bending (capacity design), post 1",
        "chords carry a quarter of the shear, segment 1",
    ],
)
def test_the_published_design_breaks_these_rules(rule):
    assert rule in broken(code_checks(example(NAME)))
