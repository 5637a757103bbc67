"""The checked values of INNOSEIS chapters 3 to 8. Tolerances are those that the source's rounding and gaps allow."""

import math

import numpy as np
import pytest
from support import example, system_of, write_problem

from fuseframe.codes import en1998
from fuseframe.codes.check import Part
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.steel import EUROPEAN_GRADES
from fuseframe.systems.moment.beam_link import reduced_section
from fuseframe.systems.moment.bolted_link import web_stiffness
from fuseframe.systems.moment.composite import Slab
from fuseframe.systems.moment.pin_link import FATIGUE, Neck
from fuseframe.systems.moment.shear_panel import field_angle
from fuseframe.systems.moment.splice_laws import Plate, bolted_backbone, welded_backbone
from fuseframe.systems.moment.web_plate import WebPlate

S235, S275, S355 = (EUROPEAN_GRADES[name] for name in ("S235", "S275", "S355"))


@pytest.mark.parametrize(
    ("name", "period", "tolerance"),
    [
        ("fuseis-beam-link", 1.178, 0.10),
        ("fuseis-pin-link", 0.990, 0.05),
        ("dual-ebf-bolted-link", 0.517, 0.07),
        ("dual-shear-panel", 0.929, 0.05),
    ],
)
def test_first_periods(name, period, tolerance):
    assert example(name).strength_forces.period == pytest.approx(period, rel=tolerance)


def test_a_beam_link_by_the_equations_of_chapter_3():
    """Worked out apart from the code, for a tube of 240 x 8 with 40 % of each flange cut."""
    system, tube = example("fuseis-beam-link").system, find_section("BOX240X240X8")
    assert reduced_section(tube, 0.4).plastic_modulus == pytest.approx(467_968e-9, rel=1e-3)
    assert system.moment(tube) == pytest.approx(110.0e3, rel=1e-3)
    shear = system.fuse_strength({"links": tube}, 1).nominal
    assert (shear, shear / system.mechanism.fuse_force_ratios[1]) == pytest.approx((183.3e3, 431.3e3), rel=2e-3)
    assert system.connection_forces(tube, 1.6) == pytest.approx((319.8e3, 1.375 * 183.3e3), rel=2e-3)
    assert system.yield_rotation(tube) == pytest.approx(2.276e-3, rel=2e-3)


def test_a_slotted_tube_keeps_what_its_two_arcs_give():
    tube, angles = find_section("CHS323.9X5"), np.linspace(math.asin(0.4), math.pi / 2, 10_001)
    radius = (tube.depth - tube.wall) / 2
    expected = [4 * tube.wall * radius ** (n + 1) * np.trapezoid(np.cos(angles) ** n, angles) for n in (1, 2)]
    assert reduced_section(tube, 0.4) == pytest.approx(expected, rel=2e-3)


def test_the_necks_of_tables_4_8_to_4_16():
    large, small = Neck(0.095, 0.2, S235), Neck(0.07, 0.2, S235)
    assert (large.moment, small.moment) == pytest.approx((33.25e3, 13.30e3), rel=0.015)
    assert (large.axial, large.plastic_shear, large.shear) == pytest.approx((1655.1e3, 862.9e3, 332.5e3), rel=0.015)
    assert [4 * n.moment / n.plastic_shear for n in (small, large)] == pytest.approx([0.114, 0.154], rel=0.01)
    assert [n * small.yield_rotation for n in (20, 100)] == pytest.approx([0.036, 0.181], rel=0.01)
    limits = [n * neck.yield_rotation for neck in (large, small) for n in (30, 60)]
    assert limits == pytest.approx([0.040, 0.080, 0.055, 0.109], rel=0.015)
    assert large.full_diameter == pytest.approx(0.110)


def test_a_pins_life_is_that_of_eq_4_11_on_a_rotation_15_percent_greater():
    assert 1 / FATIGUE.damage(0.05 / 1.15) == pytest.approx(10 ** (-0.90 - 3 * math.log10(0.1)))


def test_the_pin_frames_forces():
    analysis = example("fuseis-pin-link")
    assert analysis.strength_forces.base_shear == pytest.approx(716e3, rel=0.05)
    assert (analysis.overstrengths.min(), analysis.overstrengths.max()) == pytest.approx((1.07, 1.17), rel=0.03)


def test_a_bolted_splice_by_the_equations_of_chapter_5():
    """Its figure is lost, so these were worked out apart from the code."""
    plate = Plate(0.17, 0.012, 0.2, S235)
    (first, peak, _), (buckled, last), _ = backbone = bolted_backbone(plate, 0.5615, 4800e-6, 2400e-6, 0.002, 0.0)
    assert (*first, backbone.stiffness) == pytest.approx((5.02e-3, 273.7e3, 54.5e6), rel=2e-3)
    assert (peak[1], buckled[1], last[1]) == pytest.approx((427.1e3, 244.4e3, 121.4e3), rel=2e-3)
    floored = bolted_backbone(plate, 0.5615, 4800e-6, 2400e-6, 0.002, 0.75)
    assert floored.hogging[1][1] == pytest.approx(0.75 * 244.4e3, rel=2e-3)


def test_the_bolted_frames_rebar_and_sway():
    analysis = example("fuseis-bolted-splice-8")
    splice, frame = analysis.system.splice_in(analysis.design.at(0), 0), analysis.frame
    assert (splice.upper_rebar, splice.lower_rebar) == pytest.approx((4800e-6, 2400e-6), rel=0.005)
    shears = 1e3 * np.array([346, 336, 316, 287, 248, 199, 139, 71])
    sway = frame.floor_mean @ frame.displacement @ frame.lateral_causes(-np.diff(shears, append=0))
    assert sway[-1] == pytest.approx(0.0958, rel=0.05)


def test_the_welded_splices_of_tables_6_17_to_6_21():
    backbone = welded_backbone(Plate(0.17, 0.01, 0.2, S235), 0.568, 2413e-6, 905e-6)
    assert backbone.peaks[1] == pytest.approx(226.916e3, rel=1e-3)
    assert (*backbone.sagging[0], backbone.stiffness) == pytest.approx((3.7e-3, 228.94e3, 61.816e6), rel=5e-3)
    assert backbone.peaks[0] == pytest.approx(365.06e3, rel=0.04)
    thin = welded_backbone(Plate(0.17, 0.008, 0.2, S235), 0.567, 2413e-6, 1357e-6)
    assert thin.peaks[1] == pytest.approx(162.73e3, rel=0.01)
    assert WebPlate(0.17, 0.008, 0.0, S235).checks(Part("splices", 0))[0].capacity == pytest.approx(184.52e3, rel=1e-3)


def test_the_composite_beam_of_chapter_6():
    assert Slab(2.0, 0.073, 0.077).plastic_moment(find_section("IPE450"), S275) == pytest.approx(841e3, rel=0.02)


def test_the_welded_buildings_period_and_shear(tmp_path):
    lower = [f"{area} mm^2" for area in (628, 628, 628, 628, 905, 905, 1357, 1357)]
    name, rebar = "fuseis-welded-splice", {"frame__upper_rebar": "2413 mm^2", "frame__lower_rebar": lower}
    forces = example(name, write_problem(tmp_path / "rebar.toml", name, **rebar)).strength_forces
    assert forces.period == pytest.approx(1.942, rel=0.04)
    assert 4 * forces.base_shear == pytest.approx(1463e3, rel=0.05)


@pytest.mark.parametrize(
    ("name", "length", "shear", "stiffness"),
    [
        ("H350X190X9X18", 0.5, 612, 433_680),
        ("H230X140X6X16", 0.5, 263, 174_867),
        ("H350X130X6X18", 0.5, 408, 289_798),
        ("H210X190X4X14", 0.9, 161, 50_887),
    ],
)
def test_the_bolted_links_of_tables_7_18_and_7_19(name, length, shear, stiffness):
    link = find_section(name)
    assert en1998.link_plastic_shear(link, S355) / 1e3 == pytest.approx(shear, rel=3e-3)
    flexibility = 1 / web_stiffness(link, S355, length) + length**3 / (12 * 210e9 * link.inertia)
    assert 1e-3 / flexibility == pytest.approx(stiffness, rel=3e-3)


def test_the_dual_frames_overstrengths_share_and_sways():
    analysis = example("dual-ebf-bolted-link")
    system, first = analysis.system, analysis.design.at(0)
    assert analysis.overstrengths == pytest.approx([2.28, 2.42, 2.23, 2.16], rel=0.05)
    # Worked out apart from the code.
    strengths = system.frame_strength(first["beams"], 0), analysis.strengths.storey[0]
    assert strengths == pytest.approx((464e3, 1225e3), rel=2e-3)
    assert system.sways(first, 0) == pytest.approx((0.0408, 0.0771), rel=0.01)


def test_a_panel_of_chapter_8():
    analysis = example("dual-shear-panel")
    angle = field_angle(0.0011, 3.0, 4.0, find_section("HEB320"), find_section("IPE360"))
    assert math.degrees(angle) == pytest.approx(40, abs=1)
    assert analysis.strengths.design[0] == pytest.approx(0.42 * 235e6 * 0.0011 * 2.68 * math.sin(math.radians(80)))
    # Table 8.9 has ten strips of 535.6 mm2 each way.
    fine = analysis.model.refine(analysis.model)
    strips = [spring for spring, owner in zip(fine.model.springs, fine.springs, strict=True) if owner == 0]
    assert sum(strip.law.yield_force for strip in strips) / (0.8 * 235e6) == pytest.approx(5356e-6, rel=0.1)


def test_the_eight_storey_dual_frames_periods(tmp_path):
    def twice(*names):
        return [name for name in names for _ in range(2)]

    changes = {"building__storeys": 8, "search__vary": {}}
    problem = write_problem(tmp_path / "ebf.toml", "dual-ebf-bolted-link", frame__link_length="0.9 m", **changes)
    braced = example(
        "dual-ebf-bolted-link",
        problem,
        links=[*twice("H490X260X8X20", "H440X230X7X20", "H390X200X6X20"), "H330X210X5X16", "H250X190X4X14"],
        braces=[f"HEB{size}" for size in (320, 320, 300, 280, 280, 260, 240, 200)],
        inner_beams=[*twice("HEA500", "HEA450", "HEA400"), "HEA340", "HEA260"],
        inner_columns=twice("HEM340", "HEM300", "HEB300", "HEB280"),
        beams=twice("IPE450", "IPE400", "IPE360", "IPE360"),
        columns=twice("HEB260", "HEB240", "HEB220", "HEB220"),
    )
    assert braced.strength_forces.period == pytest.approx(1.126, rel=0.05)
    walled = example(
        "dual-shear-panel",
        write_problem(tmp_path / "panel.toml", "dual-shear-panel", **changes),
        panels=["SW2"] * 3 + ["SW1.5"] * 3 + ["SW1.2", "SW1"],
        stanchions=["HEB400"] * 7 + ["HEB300"],
        inner_beams="IPE400",
        inner_columns="HEB400",
    )
    assert walled.strength_forces.period == pytest.approx(1.701, rel=0.05)
    assert system_of(problem).mechanism.kinematic_ratios == pytest.approx(8 / 0.9)
