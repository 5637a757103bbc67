"""Vayas (ed.), Innovative anti-seismic devices and systems (2017): chapters 1, 2 and 9 to 12."""

import math
from dataclasses import replace

import numpy as np
import pytest
from support import broken, design_of, example, system_of, write_problem

from fuseframe.codes import en1993
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.steel import EUROPEAN_GRADES
from fuseframe.sizing.checks import code_checks
from fuseframe.systems.braced.centring_device import CentringDevice
from fuseframe.systems.braced.crescent import Crescent
from fuseframe.systems.braced.pin import Pin
from fuseframe.systems.braced.triangular import scaled_plate
from fuseframe.systems.braced.u_plate import TESTED

S355 = EUROPEAN_GRADES["S355"]
RIGID = "HEM1000"  # a pinned beam that stands for the source's rigid floor


def test_pin_specimens_span_240_mm_as_in_table_1_2():
    spans = [Pin(b, 0.04, a, S355, inner).clear_span for b, inner, a in ((0.05, 0.07, 0.07), (0.06, 0.05, 0.08))]
    assert spans == pytest.approx([0.24, 0.24])


def test_pin_of_type_b_by_the_chapters_equations():
    """The chapter prints no force or stiffness: these are its equations, evaluated apart from this code."""
    pin = Pin(0.06, 0.04, 0.07, S355._replace(tensile_stress=510e6), 0.07)
    assert (pin.stiffness, pin.yield_resistance) == pytest.approx((207.0e6, 266.6e3), rel=0.001)
    assert pin.ultimate_resistance == pytest.approx(741.7e3, rel=0.002)
    single = replace(pin, inner_gap=None)
    assert single.stiffness == pytest.approx(32 * 210e9 * 0.06 * 0.04**3 / 12 / 0.2**3)  # Eq 1.2a


def test_pin_drift_limit_of_the_test_frame_by_eq_1_14(tmp_path):
    changes = {"building__storeys": 1, "building__storey_height": "3 m", "frame__bays": ["3.4 m"]}
    system = system_of(write_problem(tmp_path / "p.toml", "inerd-pin", **changes))
    limit = system.fuse_limits(design_of(1, devices="PIN60X40X70")) / system.mechanism.kinematic_ratios
    assert limit == pytest.approx(0.0498, rel=0.001)


def test_u_plate_office_forces_match_tables_2_10_and_2_11():
    analysis = example("inerd-u")
    forces = analysis.strength_forces
    assert (forces.period, forces.base_shear) == pytest.approx((0.4, 1114.1e3), rel=0.001)
    assert forces.storey_forces == pytest.approx([114.6e3, 229.1e3, 343.7e3, 426.7e3], rel=0.001)
    assert (forces.storey_shears * analysis.system.mechanism.fuse_force_ratios)[[0, 3]] == pytest.approx(
        [311e3, 119e3], rel=0.005
    )
    assert [plate.stiffness for plate in TESTED.values()] == pytest.approx([27.9e6, 14.3e6, 24.6e6], rel=0.003)


@pytest.mark.parametrize(("name", "published"), [("HEA160", 447e3), ("HEA120", 186e3)])
def test_u_plate_braces_buckle_as_published(name, published):
    found = en1993.member_resistance(find_section(name), S355, 4.472, 4.472, 4.472, section_class=3)
    assert found.weak_buckling == pytest.approx(published, rel=0.005)


def test_u_plate_office_sways_as_published_only_with_rigid_devices(tmp_path):
    rigid = {name: {"stiffness": "5000 kN/mm"} for name in TESTED}
    frame = example("inerd-u", write_problem(tmp_path / "p.toml", "inerd-u", frame__devices=rigid)).frame
    sway = frame.floor_mean @ frame.displacement @ frame.lateral_causes(np.array([142.5e3, 285e3, 427.5e3, 531e3]))
    assert sway == pytest.approx([4.86e-3, 9.66e-3, 14.9e-3, 19.3e-3], rel=0.15)


def test_triangular_plate_by_the_scaling_method():
    assert scaled_plate(0.19, 0.07, 0.035, 0.07)[2::2] == pytest.approx((47.8e3, 35.7e-3), rel=0.002)
    assert scaled_plate(0.19, 0.07, 0.035).stiffness == pytest.approx(8227.1e3, rel=0.0005)


def test_triangular_plate_frame_of_tables_11_9_and_11_10(tmp_path):
    """The source's plates act on the beam's axis, so ours hang as little as they may."""
    analysis = example("trsh", write_problem(tmp_path / "p.toml", "trsh", frame__eccentricity="0.2 m"))
    assert analysis.strength_forces.period == pytest.approx(0.613, rel=0.06)
    assert analysis.modes.mass_shares[0] == pytest.approx(0.811, rel=0.06)
    sway = np.cumsum(analysis.elastic_drift * 4)
    assert sway[[0, 3]] == pytest.approx([8.8e-3, 37.9e-3], rel=0.06)
    omega = 1.32 * analysis.strengths.design / [498.2e3, 515.4e3, 374.8e3, 195.6e3]
    assert omega == pytest.approx([1.81, 1.55, 1.60, 1.53], rel=0.005)


def test_crescent_pack_and_its_backbone_of_table_12_4():
    pack = Crescent(0.11, 0.39, 8 * 0.06)
    assert (pack.yield_force, pack.law.stiffness) == pytest.approx((829e3, 60_551e3), rel=0.001)
    forces = [pack.force_at(stroke / 1e3) / 8e3 for stroke in (35, 69, 104, 139, 173)]
    assert forces == pytest.approx([148.4, 156.3, 164.8, 175.9, 188.6], rel=0.03)


def test_crescent_frame_breaks_two_of_its_own_rules():
    analysis = example("mssh", beams=RIGID)
    assert analysis.strength_forces.period == pytest.approx(0.781, rel=0.05)
    assert analysis.strength_forces.base_shear == pytest.approx(525e3, rel=0.06)
    assert analysis.overstrengths == pytest.approx([2.2, 1.9, 1.6, 1.3], rel=0.08)
    failed = broken(code_checks(analysis))
    assert {"minimum strength, device 4", "greatest overstrength over its own, device 4"} <= set(failed)
    assert "minimum strength, device 3" not in failed


def test_self_centring_device_matches_table_10_14():
    device = CentringDevice(2 * math.pi * 0.011**2, 3.5, 0.5, 480e-6, 1.0)
    ours = (device.stiffness, device.open_stiffness, device.pretension, device.stroke_limit, device.ultimate_force)
    assert ours == pytest.approx((144.658e6, 28.886e6, 634.822e3, 14.911e-3, 938.765e3), rel=0.0005)
    assert device.fuse_force / device.pretension == pytest.approx(0.181, rel=0.005)


def test_self_centring_building_has_its_period_and_too_weak_a_skeleton(tmp_path):
    analysis = example(
        "self-centring", write_problem(tmp_path / "p.toml", "self-centring", frame__skeleton="source"), beams=RIGID
    )
    assert analysis.modes.periods[0] == pytest.approx(0.315, rel=0.05)
    assert "piston in compression, device 1" in broken(analysis.fuse_checks)


def test_modified_brace_of_storey_1_matches_tables_9_13_and_9_20():
    analysis = example("cbf-modified-brace")
    brace = analysis.system.half_brace(analysis.design.sections["braces"][0], 0)
    assert (brace.yield_force, analysis.strengths.design[0]) == pytest.approx((409e3, 389.4e3), rel=0.002)
    assert brace.yield_stretch == pytest.approx(2.53e-3, rel=0.01)
    assert 93.9 * brace.slenderness == pytest.approx(136.9, rel=0.05)
    assert en1993.reduction_factor(136.9 / 93.9, "c") * brace.yield_force / 1.05 == pytest.approx(128e3, rel=0.005)
    assert np.array(brace.law(with_spike=True).tension) == pytest.approx(
        np.array([(2.53, 409), (7.58, 348), (35.4, 348)]) * [1e-3, 1e3], rel=0.005
    )
    shortening, force = np.transpose(brace.law(with_spike=True).compression)
    assert force / force[0] == pytest.approx(np.array([128, 64, 38, 26]) / 128, abs=0.004)
    assert shortening[:3] / shortening[0] == pytest.approx(np.array([0.79, 2.37, 6.33]) / 0.79, rel=0.005)
    assert replace(brace, diagonal=1.92 / 0.4).bow(10.31e-3) == pytest.approx(140.69e-3, rel=0.001)


def test_modified_brace_frame_with_only_its_tension_diagonals():
    analysis = example("cbf-modified-brace")
    assert analysis.strength_forces.period == pytest.approx(0.881, rel=0.04)
    assert analysis.strength_forces.base_shear == pytest.approx(234.2e3, rel=0.02)
    assert 4 * analysis.elastic_drift.sum() == pytest.approx(27.6e-3, rel=0.06)
    assert analysis.stability == pytest.approx([0.11, 0.10, 0.07], abs=0.012)
    assert broken(analysis.fuse_checks) == []
