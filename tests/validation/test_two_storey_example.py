"""The two-storey EBF exercise, in tonnes-force and centimetres."""

import numpy as np
import pytest
from support import PROBLEMS, example, system_of

import fuseframe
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
    assert 200 * system.mechanism.fuse_force_ratios[0] == pytest.approx(85.11, rel=1e-3)


def test_stiffener_spacing():
    assert aisc341.link_stiffener_spacing(LINK, 0.0714) == pytest.approx(0.2978, rel=1e-3)


def test_box_brace_with_the_older_resistance_factor():
    strength = aisc360.compressive_strength(welded_box(0.28, 0.28, 0.01), STEEL, 5.6569, 5.6569)
    assert 0.85 * strength / TONNE == pytest.approx(265.4, rel=2e-3)


def test_the_bundled_frame_has_the_source_s_forces_and_link_shears():
    analysis = example("ebf-two-storey")
    forces = analysis.system.basis.strength_forces(0.3).storey_forces
    assert forces / TONNE == pytest.approx([100, 200], rel=1e-3)
    shears = analysis.frame.spring_force @ analysis.frame.lateral_causes(forces)
    assert abs(shears) / TONNE == pytest.approx([127.66, 85.11], rel=0.01)  # ours has continuous columns


def test_design_drifts_match_part_6():
    """It takes the whole of Cd times the elastic drift as plastic."""
    analysis = example("ebf-two-storey")
    frame = analysis.frame
    elastic = frame.drift @ frame.displacement @ frame.lateral_causes(np.array([100, 200]) * TONNE)
    assert 4 * elastic == pytest.approx([0.01288, 0.010635], rel=0.01)


def test_the_cycles_of_part_7_harden_the_link_to_between_1_3_and_1_4_vp(tmp_path):
    files = [PROBLEMS / folder / "ebf-two-storey.toml" for folder in ("", "designs")]
    drifts, plot = ["0.5 %", "1 %", "1.5 %", "2 %", "2.5 %"], tmp_path / "loops.svg"
    result = fuseframe.cyclic(*files, drifts=drifts, pattern="code", plot=plot)
    assert (result.outcome, max(result.roof_drift)) == ("sound", pytest.approx(0.025))
    assert 1.3 < max(result.fuse_force_n[0]) / (0.6 * 3.5 * 44 * 1.6 * TONNE) < 1.4
    assert [title in plot.read_text() for title in ("Storey 1", "Storey 2", "Link 1", "Link 2")] == [True] * 4
