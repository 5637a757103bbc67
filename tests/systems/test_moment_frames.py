"""Link columns, splices and dual frames: their mechanics, their named checks and their messages."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, broken, burst, design_of, example, system_of, write_problem

import fuseframe
from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.suite import RecordSet
from fuseframe.engines.registry import get_engine
from fuseframe.errors import InputError
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.steel import EUROPEAN_GRADES
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import code_checks
from fuseframe.sizing.designs import elf_design, require_range
from fuseframe.sizing.pushover import push_through
from fuseframe.sizing.reactions import support_forces
from fuseframe.systems.moment.remainder import remainder_instability, remainder_shears
from fuseframe.systems.moment.splice_laws import Plate, bolted_backbone, welded_backbone
from fuseframe.systems.moment.strips import Panel, grid

BEAM_LINK, PIN_LINK, BOLTED, WELDED, DUAL_EBF, PANEL = SYSTEMS = [
    "fuseis-beam-link",
    "fuseis-pin-link",
    "fuseis-bolted-splice",
    "fuseis-welded-splice",
    "dual-ebf-bolted-link",
    "dual-shear-panel",
]
UNTIL_THE_LINK, UNTIL_THE_DESIGN = "elastic until a link's ultimate rotation", "elastic until the design displacement"


@pytest.fixture
def problem(tmp_path):
    return lambda name, **changes: write_problem(tmp_path / "problem.toml", name, **changes)


def failing(analysis, rule):
    return [check.member for check in code_checks(analysis) if check.rule == rule and not check.passes]


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_supports_take_the_whole_base_shear(name):
    analysis = example(name)
    shears = sum(support_forces(analysis).values())[0, analysis.case_kinds == "code seismic forces"]
    assert abs(shears) == pytest.approx(analysis.strength_forces.base_shear * analysis.amplifier[0], rel=1e-4)


def test_columns_carry_their_own_width_of_floor():
    analysis = example(BOLTED)
    upward = sum(force[1] for force in support_forces(analysis).values())[0]  # 1.35G + 1.5Q
    assert upward == pytest.approx(24 * 8 * 1e3 * (1.35 * (3 * 3.45 + 3.75) + 1.5 * (3 * 3.8 + 1)))


@pytest.mark.parametrize("systems", [1, 2])
def test_link_columns_beside_a_pinned_frame_have_the_strength_of_virtual_work(problem, systems):
    light = {"building__seismic_weight": "1 kN", "building__dead_load": "0 kPa", "building__live_load": "0 kPa"}
    path = problem(BEAM_LINK, building__storeys=1, frame__joints="pinned", frame__systems=systems, **light)
    design = design_of(1, links="BOX240X240X8", twin_columns="BOX400X600X50", beams="IPE400", columns="HEB200")
    model = CodeAnalysis(system_of(path), design).model
    pushed = push_through(get_engine("fast"), model, np.ones(1), [0.015])
    assert pushed.fit.yield_shear == pytest.approx(systems * 5 * 2 * 110.0e3 * 2.0 / (3.4 * 1.2), rel=0.03)


def test_a_splice_must_carry_the_factored_floor(problem):
    heavy = example(BOLTED, problem(BOLTED, frame__tributary_width="16 m"))
    assert failing(example(BOLTED), "moment under gravity") == []
    assert "splice 3" in failing(heavy, "moment under gravity")


def test_a_web_plate_carries_the_factored_floor(problem):
    analysis = example(BOLTED, problem(BOLTED, frame__tributary_width="8 m"))
    (check,) = [each for each in analysis.fuse_checks if each.label == "web plate's shear, splice 1"]
    assert check.demand == pytest.approx(8e3 * (1.35 * 3.45 + 1.5 * 3.8) * 6.5 / 2)


@pytest.mark.parametrize("name", [DUAL_EBF, PANEL])
def test_a_dual_frame_and_its_mirror_image_recentre_alike(problem, name):
    ratios = []
    for bays in (["9 m", "8 m", "5 m"], ["5 m", "8 m", "9 m"]):
        analysis = example(name, problem(name, frame__bays=bays))
        ratios.append(analysis.system.recentring(analysis).ratios)
    assert ratios[0] == pytest.approx(ratios[1], rel=0.005)


def test_a_frame_with_no_hinges_counts_the_moment_at_its_bases():
    assert example(DUAL_EBF).model.counted_ends.all()
    assert not example(PANEL).model.counted_ends.all()


@pytest.mark.parametrize("name", [BEAM_LINK, BOLTED])
def test_stronger_fuse_steel_raises_capacity_design(problem, name):
    usual, strong = (system_of(problem(name, frame__fuse_overstrength=each)) for each in (1.0, 1.375))
    assert (usual.capacity_multiple(2.0), strong.capacity_multiple(2.0)) == pytest.approx((2.75, 2.2 * 1.375))


def test_a_panel_frames_hinges_are_held_tighter_at_the_design_level():
    analysis, motions = example(PANEL), [burst(1, 0.6, duration=2.0)]
    response = get_engine("fast").analyse(analysis.model, [motions[0], motions[0].scaled(1.5)])
    limits = {
        c.label: c.capacity for c in Assessment(analysis, RecordSet("search", [None], motions), response).force_checks
    }
    assert (limits["DBE hinge rotation, beam end 1"], limits["MCE hinge rotation, beam end 1"]) == (0.002, 0.025)


def test_twin_columns_on_fixed_bases_do_not_chase_their_own_hinges(problem):
    fixed, pinned = (fuseframe.design(problem(PIN_LINK, frame__base=base)) for base in ("fixed", "pinned"))
    assert broken(fixed.checks) == []
    assert fixed.weight_kg < 1.25 * pinned.weight_kg


def test_gravity_hogs_both_splices_and_sway_sags_one():
    frame = example(BOLTED).frame
    assert (frame.spring_force[:2, frame.gravity] < 0).all()
    assert np.sign(frame.spring_force[:2] @ frame.lateral_causes(np.ones(4))).tolist() == [1, -1]


@given(
    width=st.floats(0.08, 0.3), thickness=st.floats(0.008, 0.015), length=st.floats(0.1, 0.3), arm=st.floats(0.35, 1)
)
def test_a_splice_never_buckles_above_its_squash_load_or_hardens_in_hogging(width, thickness, length, arm):
    plate = Plate(width, thickness, length, EUROPEAN_GRADES["S235"])
    rebar = 2.35 * plate.area, 1.175 * plate.area
    for backbone in (bolted_backbone(plate, arm, *rebar, 0.002, 0.0), welded_backbone(plate, arm, *rebar)):
        (rotation, buckled), (_, last) = backbone.hogging
        assert 0 < last < buckled <= 235e6 * plate.area * arm * (1 + 1e-12)
        assert buckled / rotation == pytest.approx(backbone.stiffness)


@pytest.mark.parametrize(
    ("name", "sections", "rule"),
    [
        (BEAM_LINK, {"links": "IPE400"}, "shear within half of Vpl"),
        (BEAM_LINK, {"twin_columns": "BOX250X300X35"}, "moment at the link's end"),
        (BEAM_LINK, {"twin_columns": "BOX600X300X35"}, "half a depth from link's hinge to column"),
        (PIN_LINK, {"pins": "NK130"}, "shear within half of Vpl"),
        (PIN_LINK, {"twin_columns": "BOX1500X400X40"}, "room for pin and receptacles"),
        (BOLTED, {"beams": "IPE240"}, "two lines of bolts in the flange"),
        (PIN_LINK, {"pins": "NK30"}, "axial force"),
        (PIN_LINK, {"receptacles": "SHS120X120X8"}, "room for the pin"),
        (BOLTED, {"plates": "SP200X10"}, "plate within the flange"),
        (BOLTED, {"plates": "SP190X20"}, "share of the beam's hogging strength"),
        (BOLTED, {"plates": ["SP170X8", "SP170X10", "SP170X8", "SP170X8"]}, "no weaker than the one above"),
        (BOLTED, {"inner_columns": "HEB240"}, "strong column, weak beam"),
        (BOLTED, {"columns": "HEB1000"}, "room for the splice"),
        (DUAL_EBF, {"beams": "IPE330"}, "a quarter of the storey's strength"),
        (DUAL_EBF, {"beams": "IPE240"}, "deflection under G + Q"),
        (DUAL_EBF, {"links": "H350X120X9X14"}, "length within 0.8*Mp/Vp"),
        (DUAL_EBF, {"inner_beams": "HEM280"}, "as deep as its link"),
        (DUAL_EBF, {"beams": "IPE160", "columns": "HEB100", "inner_columns": "HEB120"}, "stands with its links out"),
        (PANEL, {"stanchions": "HEB260"}, "the yielded plate's pull"),
        (PANEL, {"stanchions": "HEB240"}, "least inertia"),
        (PANEL, {"panels": ["SW1", "SW1.1", "SW1", "SW0.7"]}, "no thinner than the one above"),
    ],
)
def test_a_rule_fails_the_sections_that_break_it(name, sections, rule):
    assert set(failing(example(name, **sections), rule)) > set(failing(example(name), rule))


@pytest.mark.parametrize(("name", "rule"), [(DUAL_EBF, UNTIL_THE_LINK), (PANEL, UNTIL_THE_DESIGN)])
def test_a_dual_frame_that_yields_early_fails_by_name_and_a_higher_grade_mends_it(problem, name, rule):
    mild = example(name)
    assert "beam 1" in failing(mild, rule)
    assert mild.system.fuse_details(mild, 0)[-1].value == "does not return"
    strong = example(name, problem(name, frame__steel="S460"))
    assert "beam 2" in set(failing(mild, rule)) - set(failing(strong, rule))


@pytest.mark.parametrize("steel", ["S460", "S690"])
def test_the_links_hold_a_residual_drift_that_goes_when_they_do(problem, steel):
    analysis = elf_design(system_of(problem(DUAL_EBF, frame__steel=steel, frame__beam_shapes="I"))).analysis
    assert broken(code_checks(analysis)) == []
    storey = int(analysis.system.recentring(analysis).pushed.fuse_demands[-1].argmax())
    peak, held, freed = (detail.value for detail in analysis.system.fuse_details(analysis, storey)[-3:])
    assert freed == 0 < 0.3 * 0.15 / 16 < held < 0.15 / 16 < peak


def test_the_recentring_forces_are_those_of_opensees():
    analysis = example(DUAL_EBF)
    found, model = analysis.system.recentring(analysis), analysis.model
    roofs = np.linspace(0, found.pushed.at(found.pushed.roofs, found.place), 30)[1:]
    shares = [floor.mass for floor in model.floors] * (analysis.frame.floor_mean @ analysis.modes.shapes[:, 0])
    theirs = get_engine("opensees").push(model, shares / shares.sum(), roofs)
    ours = analysis.frame.spring_force @ found.pushed.causes(found.place)
    assert ours == pytest.approx(theirs.spring_force[-1], rel=0.01)
    assert np.abs(model.by_storey(model.spring_demands(theirs.spring_deformation, theirs.spring_force))).max() == (
        pytest.approx(0.15, rel=0.005)
    )


def test_a_storey_without_its_panels_is_four_columns_between_rigid_beams(problem):
    path = problem(PANEL, building__storeys=1)
    stiff = {"beams": "H3000X500X100X100", "inner_beams": "H3000X500X100X100", "stanchions": "HEB300"}
    analysis = CodeAnalysis(
        system_of(path), design_of(1, panels="SW1", columns="HEB100", inner_columns="HEB100", **stiff)
    )
    shear = 4 * 12 * 210e9 * find_section("HEB100").inertia / 4**2
    assert remainder_shears(analysis.frame, np.array([1e-4])) == pytest.approx(1e-4 * shear, rel=0.05)
    assert remainder_instability(analysis.frame) == pytest.approx(analysis.model.storey_gravity[0] / shear, rel=0.05)


@given(width=st.floats(2, 8), aspect=st.floats(0.6, 2.5), sense=st.sampled_from([1, -1]))
def test_ten_strips_or_more_cover_a_panel_once(width, aspect, sense):
    height = width / aspect
    strips = list(Panel(5.0, 3.0, width, height, 0.001, (0, 1)).strips(sense))
    (x1, y1), (x2, y2) = strips[0]
    angle = math.atan(sense * (x2 - x1) / (y2 - y1))
    spacing = width / grid(width, height)[0] * math.cos(angle)
    assert len(strips) >= 10
    assert abs(math.degrees(angle) - 40) < 3
    assert spacing * sum(math.dist(*strip) for strip in strips) == pytest.approx(width * height)


def test_strips_push_over_like_the_diagonals_that_stand_for_them(problem):
    system = system_of(problem(PANEL, building__storeys=1))
    members = {"stanchions": "HEB400", "inner_beams": "HEB400", "inner_columns": "HEM360", "columns": "HEB260"}
    model = CodeAnalysis(system, design_of(1, panels="SW1.1", beams="IPE450", **members)).model
    bars, strips = (
        get_engine(name).push(model, np.ones(1), np.linspace(0.002, 0.04, 20)) for name in ("fast", "detailed")
    )
    assert strips.base_shear[-1] == pytest.approx(bars.base_shear[-1], rel=0.07)
    assert strips.spring_force[-1, 0] == pytest.approx(1.5 * bars.spring_force[-1, 0], rel=0.1)


def test_a_fatigue_target_is_held(problem):
    analysis = example(PIN_LINK, problem(PIN_LINK, targets={"DBE": {"drift": 0.05, "fatigue": 0.001}}))
    motions = [burst(1, 0.6, duration=3.0)]
    response = get_engine("fast").analyse(analysis.model, motions)
    checks = Assessment(analysis, RecordSet("search", [None], motions), response, None).target_checks
    (first,) = [check for check in checks if check.label == "DBE fatigue, pin 1"]
    assert first.capacity == 0.001 < first.demand < 1


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        (BEAM_LINK, {"frame__hinge_spacing": "1.8 m"}, "leaves no room for the twin columns"),
        (BEAM_LINK, {"frame__flange_cut": 0.1}, "Cut more"),
        (BEAM_LINK, {"targets__DBE__fatigue": 0.5}, "no fatigue line"),
        (PIN_LINK, {"frame__systems": 2, "frame__bays": ["6 m"]}, "two bays or more"),
        (PIN_LINK, {"building__seismic_weight": "20000 kN"}, "Use more links"),
        (BOLTED, {"frame__hole_clearance": "0.1 mm"}, "outside 1 mm to 3 mm"),
        (BOLTED, {"frame__bays": ["2.5 m"]}, "over a quarter of the shortest bay"),
        (WELDED, {"frame__upper_rebar": "100 mm^2"}, "the upper layer must outdo"),
        (DUAL_EBF, {"frame__bays": ["8 m"]}, "three spans or more"),
        (PANEL, {"frame__panel_width": "2 m"}, "0.50 times the height of storey 1"),
        (PANEL, {"frame__panel_width": "3.8 m"}, "under 1 m between the two panels"),
    ],
)
def test_a_problem_that_cannot_be_built_says_why(problem, name, changes, words):
    with pytest.raises(InputError, match=words):
        fuseframe.design(problem(name, **changes), "elf")


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (BEAM_LINK, "BOX280X280X8", "NK90", "cannot be a link"),
        (PIN_LINK, "NK95", "IPE200", "is not a pin"),
        (PIN_LINK, "BOX260X220X25", "IPE200", "cannot be a receptacle"),
        (BOLTED, "SP170X10", "SP170", "is not a plate"),
        (BOLTED, "IPE450", "SHS200X200X8", "cannot be spliced"),
        (DUAL_EBF, "HEB280", "SW1", "is a device"),
        (PANEL, "SW1.1", "2SW1", "is not a panel"),
    ],
)
def test_a_design_with_the_wrong_kind_of_section_is_refused(tmp_path, name, old, new, words):
    (design := tmp_path / "design.toml").write_text(
        (PROBLEMS / "designs" / f"{name}.toml").read_text().replace(old, new)
    )
    with pytest.raises(InputError, match=words):
        fuseframe.modal(PROBLEMS / f"{name}.toml", design)


@pytest.mark.parametrize("name", SYSTEMS)
def test_gamma_m0_divides_a_fuses_design_strength_and_leaves_capacity_design(problem, name):
    """EN 1993-1-1 6.1: Rd = Rk/gamma_M0."""
    plain, factored = example(name), example(name, problem(name, site__gamma_m0=1.1))
    least = [check.capacity for check in code_checks(factored) if check.rule == "minimum strength"]
    assert least == pytest.approx(plain.strengths.design / 1.1)
    assert factored.overstrengths == pytest.approx(plain.overstrengths)
    assert factored.demands.axial == pytest.approx(plain.demands.axial)


def test_gamma_m0_divides_a_web_plates_shear_resistance(problem):
    analysis = example(BOLTED, problem(BOLTED, site__gamma_m0=1.1))
    size = next(each.value for each in analysis.system.fuse_details(analysis, 0) if each.name == "web plate, mm")
    (check,) = [each for each in analysis.fuse_checks if each.label == "web plate's shear, splice 1"]
    assert check.capacity == pytest.approx(math.prod(map(float, size.split(" x "))) * 235 / math.sqrt(3) / 1.1)


def test_a_problem_is_refused_only_beyond_the_thickest_panel(problem):
    """By Eq 8.5, SW6 carries 0.42*fy*t*L*sin(80), or 1.4 MN, between members 0.6 m deep. 0.55 g asks for half."""
    require_range(system_of(problem(PANEL, site__agr=0.55)))
    with pytest.raises(InputError, match="the strongest, SW6, carries"):
        require_range(system_of(problem(PANEL, building__seismic_weight="40000 kN")))


def test_a_link_with_flanges_over_40_mm_has_the_lower_yield_stress():
    """EN 1993-1-1 Table 3.1: 335 MPa in S355, and 215 in S235. The 9 mm web still delivers 355."""
    bolted, web = example(DUAL_EBF, links="H350X190X9X50"), 0.009 * 0.3 / math.sqrt(3)
    assert bolted.strengths.design[0] == pytest.approx(335e6 * web)
    assert bolted.model.springs[0].hardened_force == pytest.approx(1.25 * 1.8 * 355e6 * web)
    beam = example(BEAM_LINK, links="H350X190X9X50")
    modulus = (1 - beam.system.inputs.flange_cut) * 0.19 * 0.05 * 0.3 + 0.009 * 0.25**2 / 4
    assert beam.strengths.design[0] == pytest.approx(2 * 215e6 * modulus / beam.system.inputs.hinge_spacing)
