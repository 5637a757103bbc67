"""The braced frames with devices: their mechanics, their limits and their messages."""

import json
import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, broken, burst, design_of, example, system_of, write_problem

import fuseframe
from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.suite import RecordSet
from fuseframe.cli.exits import run
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Outcome, Peaks, Response
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.steel import EUROPEAN_GRADES
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import code_checks
from fuseframe.sizing.designs import elf_design
from fuseframe.sizing.reactions import support_forces
from fuseframe.systems.braced.half_brace import Zone, lightest_middle
from fuseframe.systems.braced.pin import Pin

SYSTEMS = ["inerd-pin", "inerd-u", "trsh", "mssh", "self-centring", "cbf-modified-brace"]


@pytest.fixture
def problem(tmp_path):
    return lambda name, **changes: write_problem(tmp_path / "problem.toml", name, **changes)


@pytest.mark.parametrize("ends", [1, 2])
def test_a_crossed_storey_is_as_stiff_as_its_devices_and_braces_in_series(problem, ends):
    changes = {"building__storeys": 1, "frame__bays": ["8 m"], "frame__braced_bays": 1, "frame__ends": ends}
    system = system_of(problem("inerd-u", **changes, search__vary={}))
    analysis = CodeAnalysis(system, design_of(1, devices="U12", braces="HEA160", beams="HEM1000", columns="HEM1000"))
    length = math.hypot(8, 4)
    diagonal = 1 / (ends / 24.64e6 + length / (210e9 * find_section("HEA160").area))
    assert analysis.storey_stiffness[0] == pytest.approx(2 * diagonal * (8 / length) ** 2, rel=0.01)


@pytest.mark.parametrize("name", ["trsh", "mssh"])
def test_devices_under_a_beam_carry_no_gravity(name):
    frame = example(name).frame
    devices = [spring.has_target for spring in frame.model.springs]
    assert np.abs(frame.spring_force[devices][:, frame.gravity]).max() < 1e-3


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_supports_take_the_whole_base_shear(name):
    analysis = elf_design(system_of(PROBLEMS / f"{name}.toml")).analysis
    shears = sum(support_forces(analysis).values())[0, analysis.case_kinds == "code seismic forces"]
    assert abs(shears) == pytest.approx(analysis.strength_forces.base_shear * analysis.amplifier[0], rel=1e-4)


@pytest.mark.parametrize("minimum", [True, False])
def test_a_frame_and_its_mirror_image_are_checked_alike(problem, minimum):
    changes = {"frame__braced_bays": 1, "frame__tributary_width": "12 m", "design__minimum_strength": minimum}
    ratios = []
    for bays in (["8 m", "4 m", "4 m"], ["4 m", "4 m", "8 m"]):
        analysis = example("cbf-modified-brace", problem("cbf-modified-brace", frame__bays=bays, **changes))
        ratios.append(
            [analysis.interaction[analysis.members.of_part[role, 0]].max() for role in ("columns", "splitting_beams")]
        )
    assert ratios[0] == pytest.approx(ratios[1], rel=0.01)
    # With or without the code's forces, the unbalanced case gives the splitting beam about PL/8.
    assert ratios[0][1] > 1.375 * 1.15 * 119e3 * 0.707 * 4 / 8 / (836e-6 * 275e6)


@pytest.mark.parametrize("storey", [0, 1])
def test_the_codes_capacity_case_keeps_a_hinges_moment_and_amplifies_the_rest(storey):
    analysis = example("trsh")
    moments = np.abs(analysis.demands.start[analysis.members.of_part["columns", storey]]).max(axis=0)
    amplified, plain = (
        moments[analysis.case_kinds == kind].max() for kind in ("capacity design", "code seismic forces")
    )
    assert amplified == pytest.approx((1.375 * analysis.overstrengths.min() if storey else 1.0) * plain, rel=0.02)


def test_a_self_centring_skeleton_nests():
    system = system_of(PROBLEMS / "self-centring.toml")
    assert system.groups[0].sections
    for size in system.groups[0].sections:
        tubes = [find_section(strut.name) for strut in system.device(size, 0).skeleton]
        assert len(tubes) == 3
        assert all(inner.depth < outer.depth - 2 * outer.wall for inner, outer in pairwise(tubes))


def test_the_unbalanced_case_presses_one_half_brace_to_its_buckling_force():
    analysis = example("cbf-modified-brace")
    _, lower, upper = analysis.system.idealisation.capacity_causes(
        analysis, np.zeros(analysis.frame.spring_force.shape[1])
    )
    buckling = analysis.system.half_brace(analysis.design.sections["braces"][0], 0).buckling_force
    forces = analysis.frame.spring_force[[1, 3]] @ np.column_stack([lower, upper])
    assert forces == pytest.approx(-1.15 * buckling * np.eye(2), abs=1e-3 * buckling)


@given(st.integers(25, 80), st.floats(1, 2), st.floats(1, 2.5))
def test_a_pin_hardens_and_never_passes_its_shear_strength(depth, aspect, ratio):
    depth /= 1e3
    pin = Pin(aspect * depth, depth, ratio * depth, EUROPEAN_GRADES["S355"], 0.05)
    assert pin.yield_resistance < pin.ultimate_resistance <= 2 * 1.2 / 1.1 * aspect * depth**2 * 355e6 / 3**0.5 + 1
    pin.law(pinched=False).validate()


@given(st.integers(12, 30), st.integers(4, 12), st.integers(8, 20), st.integers(4, 10))
def test_the_middle_zone_is_the_lightest_that_keeps_both_ratios(width, flange, depth, web):
    """Against every flange width in steps of 5 mm, with every narrower web in steps of 1 mm. Eq 9.12 and 9.13."""
    reduced = Zone(0.005 * width, flange / 1e3, depth / 100, web / 1e3)
    every = [Zone(b / 1e3, flange / 1e3, depth / 100, t / 1e3) for b in range(20, 5 * width, 5) for t in range(1, b)]
    areas = [
        zone.area
        for zone in every
        if zone.area > 1.4 * reduced.area + 1e-12 and 2 * zone.plastic_modulus <= reduced.plastic_modulus
    ]
    middle = lightest_middle(reduced)
    assert (middle is None) == (not areas)
    if areas:
        assert middle.area == pytest.approx(min(areas))
        assert middle.area >= 1.4 * reduced.area
        assert 2 * middle.plastic_modulus <= reduced.plastic_modulus


def test_a_usual_half_brace_has_a_middle_zone_and_a_narrow_one_has_none():
    assert lightest_middle(Zone(0.095, 0.006, 0.12, 0.005)).area >= 1.4 * 1740e-6
    assert lightest_middle(Zone(0.06, 0.004, 0.2, 0.01)) is None


def judged(analysis, **peaks):
    """An assessment of planted peaks, on eight records at each level."""
    count = 8 * len(analysis.system.problem.targets)
    planted = Peaks.blank(analysis.model, count, Outcome.SOUND)
    for name, value in peaks.items():
        getattr(planted, name)[:, :1] = value
    return Assessment(analysis, RecordSet("search", (None,) * 8, ()), Response(planted, np.ones(1), 0.0))


@pytest.mark.parametrize(
    ("target", "stroke", "failed"),
    [
        (None, 0.049, []),
        (None, 0.051, ["DBE stroke, device 1"]),
        ("30 mm", 0.031, ["DBE stroke, device 1"]),
        ("55 mm", 0.051, ["DBE stroke, device 1"]),
    ],
)
def test_the_lesser_of_the_target_and_the_devices_own_limit_holds(problem, target, stroke, failed):
    analysis = example("trsh", problem("trsh", **({"targets__DBE__stroke": target} if target else {})))
    assert broken(judged(analysis, spring_demand=stroke).target_checks) == failed


def test_a_u_plate_storey_may_sway_120_mm_at_any_level():
    assert "MCE drift, storey 1" in broken(judged(example("inerd-u"), drift=0.0301).target_checks)
    assert "MCE drift, storey 1" not in broken(judged(example("inerd-u"), drift=0.0299).target_checks)


def test_one_record_that_spends_a_braces_fatigue_life_is_a_failure():
    found = judged(example("cbf-modified-brace"), damage=np.array([[1.01]] + [[0.1]] * 7))
    assert "DBE failed analyses, frame" in broken(found.checks)
    assert "DBE fatigue, brace 1" not in broken(found.checks)


@pytest.mark.parametrize(
    ("name", "roles", "label"),
    [
        ("trsh", {"braces": "CHS114.3X5"}, "twice the code's force, brace 1"),
        ("trsh", {"braces": "SHS60X60X5"}, "relative slenderness, brace 1"),
        ("trsh", {"beams": "HEA700"}, "room for the plates, beam 1"),
        ("mssh", {}, "the packs' unbalanced force, beam 1"),
        ("self-centring", {"devices": "2SC2X22X2500"}, "fuse force over pretension, device 1"),
        ("self-centring", {"devices": "2SC2X22"}, "greatest stiffness per mass over its own, device 1"),
        ("cbf-modified-brace", {"braces": "MB95X6X120X5X45X10"}, "middle zone's area ratio, brace 1"),
        ("cbf-modified-brace", {"braces": "MB95X6X120X5X70X16"}, "middle zone's modulus ratio, brace 1"),
        ("cbf-modified-brace", {"braces": "MB200X12X120X5"}, "least relative slenderness, brace 1"),
        ("cbf-modified-brace", {"splitting_beams": "IPE400"}, "lateral-torsional slenderness, splitting beam 1"),
        ("cbf-modified-brace", {"splitting_beams": "HEB400"}, "stronger than the splitting beam, column 1"),
    ],
)
def test_each_rule_can_fail(name, roles, label):
    assert label in broken(code_checks(example(name, **roles)))


def test_each_rule_of_a_pin_can_fail():
    design = design_of(
        3, devices=["PIN90X40X70", "PIN30X40X35", "PIN25X25X60"], braces="HEA100", beams="IPE300", columns="HEB160"
    )
    failed = broken(code_checks(CodeAnalysis(system_of(PROBLEMS / "inerd-pin.toml"), design)))
    assert {
        "b over 2h, device 1", "h over b, device 2", "h over a, device 2", "room for the pin's plates, column 1",
        "first yield (nu times the code's forces), device 3", "the pin's ultimate force, brace 1",
    } <= set(failed)  # fmt: skip


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("inerd-u", {"site__agr": 0.4}, "the strongest, U12, carries 390 kN. Brace more bays"),
        ("trsh", {"site__agr": 0.6, "frame__plate": "TR190"}, "Or name a stronger frame.plate"),
        ("trsh", {"targets__DBE__rotation": 0.08}, "targets.DBE.rotation does not apply"),
        ("ebf", {"targets__DBE__stroke": "40 mm"}, "links take a rotation target"),
        ("trsh", {"frame__plate_steel": "1.4462"}, "has no test in frame.plate_steel"),
        ("trsh", {"frame__plate": "TR900X70X40"}, "outside the scaling method's range"),
        ("trsh", {"frame__braced_bays": 2}, "frame.braced_bays = 2, but bays lists 1"),
        ("trsh", {"site": {"sds": 1.0, "sd1": 0.6}}, "Use one of: EN 1998-1"),
        ("trsh", {"site__tc": "0.1 s"}, "site.tb, tc and td must rise"),
        ("inerd-u", {"frame__devices": {"U20": {"capacity": "600 kN"}}}, "frame.devices.U20 is not a tested plate"),
        ("inerd-u", {"frame__devices": {"U12": {"stifness": "9 kN/mm"}}}, "stiffness"),
        ("self-centring", {"frame__layout": "braces", "frame__cable_length": "6 m"}, "does not fit in a brace"),
        ("ebf-eurocode", {"frame__steel": "A992"}, 'a grade such as "S355"'),
    ],
)
def test_a_bad_problem_is_refused_with_its_cure(problem, capsys, tmp_path, name, changes, words):
    assert run(["optimize", str(problem(name, **changes)), "--out", str(tmp_path / "run"), "--json"]) == 2
    assert words in json.loads(capsys.readouterr().out)["error"]
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"devices": "HEB200"}, "is not one of this system's"),
        ({"devices": "8TR999"}, "is not a known plate"),
        ({"beams": "U12"}, "is a device"),
    ],
)
def test_a_design_file_with_the_wrong_kind_of_name(tmp_path, changes, words):
    sections = {"devices": "8TR250", "braces": "HEA200", "beams": "IPE500", "columns": "HEB300"} | changes
    (tmp_path / "d.toml").write_text(
        "format = 1\n[sections]\n" + "".join(f'{k} = "{v}"\n' for k, v in sections.items())
    )
    with pytest.raises(fuseframe.InputError, match=words):
        fuseframe.modal(PROBLEMS / "trsh.toml", tmp_path / "d.toml")


def test_an_own_u_plate_widens_the_range_and_every_result_says_what_is_assumed(problem):
    own = {"U20": {"capacity": "900 kN", "stiffness": "60 kN/mm", "mass": "60 kg"}}
    result = fuseframe.design(problem("inerd-u", site__agr=0.4, frame__devices=own), "elf")
    assert (result.passes_checks, result.sections["devices"][0]) == (True, "U20")
    assert any("law is assumed" in warning for warning in result.warnings)


def test_untested_plates_are_flagged(problem):
    result = fuseframe.design(problem("trsh", frame__plate="TR300X100X40", frame__eccentricity="0.65 m"), "elf")
    assert any("are untested" in warning for warning in result.warnings)


def test_a_search_says_first_that_stroke_caps_the_drift_and_reports_strokes(problem, tmp_path, capsys):
    path = problem("trsh", targets__DBE__drift="2 %", building__storeys=2)
    run(
        [
            "optimize",
            str(path),
            "--out",
            str(tmp_path / "run"),
            "--evaluations",
            "6",
            "--no-verify",
            "--jobs",
            "1",
            "--json",
        ]
    )
    printed = capsys.readouterr()
    assert printed.err.index("stroke caps the DBE drift") < printed.err.index("Evaluations")
    hazard = json.loads(printed.out)["recommended"]["on_search"]["hazards"]["DBE"]
    assert "rotation" not in hazard
    assert min(hazard["stroke_m"]) > 0
    assert len(hazard["plastic_travel_m"]) == 2
    assert "Stroke, mm" in (tmp_path / "run" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", SYSTEMS)
@pytest.mark.slow
def test_the_detailed_engine_follows_the_fast_one_under_a_moderate_motion(problem, name):
    changes = {"building__storeys": 1, "building__seismic_weight": "2000 kN", "search__vary": {}}
    model = elf_design(system_of(problem(name, **changes))).analysis.model
    motions = [burst(2, 0.3, duration=1.5)]
    ours, theirs = (get_engine(engine).analyse(model, motions).peaks for engine in ("fast", "detailed"))
    assert theirs.outcome.tolist() == ours.outcome.tolist() == [Outcome.SOUND]
    assert theirs.drift == pytest.approx(ours.drift, rel=0.1)


def test_a_devices_hardened_compression_is_turned_through_its_braces_angle(problem):
    analysis = example(
        "mssh", problem("mssh", building__storey_height="4 m", frame__bays=["6 m"], frame__braced_bays=1)
    )
    system = system_of(analysis.system.problem.path)
    system.fuse = lambda size, storey: replace(analysis.system.fuse(size, storey), hardened_compression=100e3)
    leading, following = system.build_model(analysis.design).springs[:2]
    assert (leading.hardened_compression, following.hardened_compression) == (pytest.approx(100e3 * 3 / 5), None)
