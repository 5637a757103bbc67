"""What every registered system must do, on its own example; and so must the other shapes that ours can take."""

import numpy as np
import pytest
from support import broken, burst, system_of, write_problem

import fuseframe
from fuseframe.engines.energy import energies
from fuseframe.engines.registry import get_engine
from fuseframe.model.laws import Bilinear
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.pbpd import force_shares
from fuseframe.sizing.pushover import push_through
from fuseframe.sizing.sizer import Sizer
from fuseframe.systems.moment.frame import MomentFrame
from fuseframe.systems.moment.remainder import remainder_shears
from fuseframe.systems.registry import known_systems
from fuseframe.verification.checks import agreement_checks

TWO_STOREYS = {"building__storeys": 2}
CENTRING_BRACES = {
    "frame": {"system": "self-centring", "bays": ["8 m"], "tributary_width": "8 m", "cable_length": "5.1 m"},
    "site__agr": 0.2,
}
SHAPES = {
    "D": ("ebf", {"frame__layout": "D", "frame__link_length": "36 in", "building__frames": 4}),
    "V, fixed": ("ebf", {"frame__layout": "V", "frame__link_length": "30 in", "frame__base": "fixed"}),
    "mixed, two bays": (
        "ebf",
        {"frame__layout": ["V", "chevron", "D"], "frame__link_length": "36 in", "frame__bays": ["30 ft", "24 ft"]},
    ),
    "long links": (
        "ebf",
        {
            "frame__link_length": "10 ft",
            "frame__link_types": "any",
            "frame__brace_shapes": "HSS",
            "building__frames": 6,
        },
    ),
    "box links": ("ebf", {"frame__beam_shapes": "welded box", "frame__column_shapes": "welded I"}),
    "bolted webs": ("ebf-replaceable-link", {"frame__connection": "bolted web", "building__frames": 4}),
    "angles, two bays, fixed": (
        "stmf-vierendeel",
        {**TWO_STOREYS, "frame__bays": ["10 m", "8 m"], "frame__base": "fixed", "frame__chord_shapes": "double angles"},
    ),
    "X, two storeys": ("stmf-x-diagonal", {**TWO_STOREYS, "frame__segment_length": "3 m"}),
    "aluminium, two storeys": (
        "tmf-aluminium-link",
        {**TWO_STOREYS, "building__storey_height": "4.5 m", "frame__bays": ["10 m"], "frame__tributary_width": "4 m"},
    ),
    "Eurocode": ("ebf-eurocode", {}),
    "one pinched pin": (
        "inerd-pin",
        {"frame__ends": 1, "frame__pinching": True, "frame__inner_plates": 1, "building__frames": 6},
    ),
    "untested plates, two bays": (
        "trsh",
        {
            "frame__plate": "TR300X100X40",
            "frame__eccentricity": "0.65 m",
            "frame__bays": ["8 m", "6 m", "7 m"],
            "frame__braced_bays": 2,
            "frame__base": "pinned",
        },
    ),
    "self-centring braces": ("trsh", CENTRING_BRACES),
    "two systems of I links, rigid joints": (
        "fuseis-beam-link",
        {**TWO_STOREYS, "frame__link_shapes": "IPE", "frame__systems": 2, "frame__joints": "rigid"},
    ),
    "tubes, pinned joints": (
        "fuseis-beam-link",
        {**TWO_STOREYS, "frame__link_shapes": "CHS", "frame__joints": "pinned"},
    ),
    "splices, one bay, pinned": (
        "fuseis-bolted-splice",
        {**TWO_STOREYS, "building__frames": 2, "frame__bays": ["7 m"], "frame__base": "pinned"},
    ),
}


OTHER_SHAPES = [pytest.param(name, marks=pytest.mark.slow) for name in SHAPES]


@pytest.fixture(scope="module", params=[*known_systems(), "hinged-frame", *OTHER_SHAPES])
def case(request):
    """Its name, and a place for its tests to share a design."""
    return request.param, {}


@pytest.fixture
def problem(case, tmp_path, added_package):
    if case[0] in SHAPES:
        name, changes = SHAPES[case[0]]
        return write_problem(tmp_path / "shape.toml", name, **changes)
    return fuseframe.new(case[0], tmp_path).problem


@pytest.fixture
def pbpd(problem, case):
    if not case[1]:
        case[1]["pbpd"] = pbpd_design(Sizer(system_of(problem)))
    return case[1]["pbpd"]


def motion_that_yields(model):
    """The weakest of some bursts that takes a fuse a fifth of the way to failure."""
    motions = [burst(1, peak_g, duration=2.0) for peak_g in np.geomspace(0.3, 10, 16)]
    demands = get_engine("fast").analyse(model, motions).peaks.spring_demand
    nearness = (demands / [spring.failure for spring in model.springs]).max(axis=1)
    assert nearness.max() > 0.2
    return motions[int(np.argmax(nearness > 0.2))]


@pytest.mark.parametrize("method", ["pbpd", "elf"])
def test_both_methods_size_it_and_the_design_reads_back(problem, method, tmp_path):
    result = fuseframe.design(problem, method, out=tmp_path / "design.toml")
    assert broken(result.checks) == []
    assert sum(result.weights_kg.values()) == pytest.approx(result.weight_kg)
    assert len(result.fuse_table) == len(result.storey_forces_n)
    assert fuseframe.modal(problem, tmp_path / "design.toml").periods_s == pytest.approx(result.periods_s)


def test_fast_and_opensees_agree_and_energy_balances(pbpd):
    model = pbpd.frame.analysis.model
    motion = motion_that_yields(model)
    ours, theirs = (get_engine(name).history(model, motion) for name in ("fast", "opensees"))
    assert broken(agreement_checks(ours.peaks, theirs.peaks)) == []
    found = energies(model, motion, ours.history)
    assert found.imbalance < 1e-3
    assert found.by_spring[-1].sum() > 0.05 * found.supplied.max()


def test_a_pushover_forms_the_mechanism_at_about_its_strength(pbpd):
    """Sections are discrete, so the forces follow the strengths as built: then every storey should yield."""
    analysis, forces = pbpd.frame.analysis, pbpd.forces
    system, model, heights = analysis.system, analysis.model, analysis.model.storey_heights
    drift = max(0.8 * forces.governing.target_drift, 2 * system.mechanism.yield_drift)
    sways = system.mechanism.sways(system.problem.building)
    if not system.mechanism.racks:  # the roof moves by the stroke, and by the bending of the wall
        elastic = push_through(get_engine("fast"), model, force_shares(analysis.strengths.storey), [1e-4])
        at_strength = 1e-4 * analysis.strengths.storey[0] / elastic.push.base_shear[-1]
        drift = at_strength + (drift - forces.governing.yield_drift) * sways.sum() / heights.sum()
    strengths, in_fuses = analysis.strengths.storey, 1.0
    if has_remainder := isinstance(system, MomentFrame):
        # The frame around the fuses evens out their strengths, and takes back a share of what they yield.
        drift, strengths, shape = 1.25 * drift, forces.distribution, analysis.elastic_drift
        in_fuses -= remainder_shears(analysis.frame, shape) @ heights / (analysis.drift_forces.storey_shears @ heights)
    pushed = push_through(get_engine("fast"), model, force_shares(strengths), [drift])
    shear, forces_now = pushed.push.base_shear, pushed.push.spring_force[-1]
    yielded = pushed.push.spring_deformation - pushed.push.spring_force / model.spring_stiffnesses
    demands = np.abs(model.spring_demands(yielded, 0 * yielded))
    aimed = [[s.has_target and s.storey == storey for s in model.springs] for storey in range(system.storeys)]
    rotations = np.column_stack([demands[:, springs].mean(axis=1) for springs in aimed])
    assert rotations[-1].min() > 0.1 * rotations[-1].max() > 0

    # Once the mechanism has formed, the fuses' rotations account for any more drift that is not elastic.
    roof_shares = (
        sways if system.mechanism.racks else np.roll(sways, -1)
    )  # beside a wall, only the roof's fuse moves the roof
    late = len(shear) * 4 // 5
    plastic = in_fuses * rotations / system.mechanism.kinematic_ratios @ roof_shares / heights.sum()
    inelastic = pushed.roof_drift - pushed.roof_drift[1] * shear / shear[1]
    assert plastic[-1] - plastic[late] == pytest.approx(inelastic[-1] - inelastic[late], rel=0.15)

    # Virtual work gives the strength: that of the fuses at Ry*Fy, and some more for their hardening.
    storey_shears = shear[-1] * strengths / strengths[0]
    work = (storey_shears + model.storey_gravity * pushed.push.drift[-1]) @ sways
    assert work > forces.storey_forces @ np.cumsum(sways)
    if has_remainder:
        work -= remainder_shears(analysis.frame, pushed.push.drift[-1]) @ sways
    else:
        work -= sum(abs(force) for spring, force in zip(model.springs, forces_now, strict=True) if spring.fuse is None)
    fuse_roles = {spring.role for spring in model.springs if spring.has_target} | {system.groups[0].role}
    fuse = next(piece for piece in (*model.devices, *model.members) if piece.role in fuse_roles)
    expected = analysis.strengths.storey @ sways * fuse.steel.expected_yield_ratio
    steep = [  # a law that is published with more hardening than that
        1 + s.law.hardening * s.gauge * demand / s.law.yield_force
        for s, demand in zip(model.springs, demands[-1], strict=True)
        if has_remainder and s.has_target and isinstance(s.law, Bilinear)
    ]
    assert 0.95 < work / expected < max([1.4, *steep])
