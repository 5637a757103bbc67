"""Each law alone, in the kernel and in OpenSees."""

from collections import Counter
from itertools import pairwise

import cycling
import numpy as np
import pytest
from frames import UNIT_LAWS, flat_bar, pinched
from hypothesis import given, settings
from hypothesis import strategies as st

from fuseframe.engines.opensees.tasks import opensees_task
from fuseframe.model.frame import Direction, Spring
from fuseframe.model.laws import Bearing, Bilinear, Degradation, Flag, Multilinear, Pinched, Slack
from fuseframe.runtime.local import run_tasks

BAR, LINK = flat_bar(1000.0, 1.0, 0.4), pinched(1000.0, 1.0, 20.0)
LAWS = {
    "bilinear": Bilinear(1000.0, 1.0, 20.0),
    "bar": BAR,
    "link": LINK,
    "rod": BAR._replace(compression=Bearing(0.0, 0.0, 0.0)),
    **{name: law.scaled(1.0, 0.001) for name, law in UNIT_LAWS.items()},
}
PEAKS = {
    "growing": [sign * size for size in (0.3, 0.9, 2, 4, 8, 15) for sign in (1, -1)],
    "shrinking": [sign * size for size in (15, 8, 4, 2, 0.9, 0.3) for sign in (-1, 1)],
    "asymmetric": [3, -0.5, 5, 2, 9, -2, -1, -3, 12, 11.5, 14, -10, -2, -12],
}


def path(peaks, steps=40):
    return np.concatenate([np.linspace(start, end, steps + 1)[1:] for start, end in pairwise([0, *peaks])]) / 1000


def opensees_forces(cases, degradation=None):
    cases = [(Spring("fuses", 0, 0, 1, Direction.X, law, degradation=degradation), each) for law, each in cases]
    return [np.array(forces) for forces in run_tasks([opensees_task(cycling.in_opensees, (cases,), 60)], 1)[0]]


def assert_alike(cases):
    for (law, deformations), theirs in zip(cases, opensees_forces(cases), strict=True):
        assert cycling.in_the_kernel(law, deformations)[:, 0] == pytest.approx(theirs, abs=1e-9), law


def test_every_law_follows_opensees_through_every_protocol():
    assert_alike([(law, path(peaks)) for law in LAWS.values() for peaks in PEAKS.values()])


sizes = st.floats(0.1, 3)
bearings = st.builds(
    Bearing, st.floats(0, 0.003), st.floats(200, 3000), sizes | st.just(0.0), st.integers(-30, 30).map(lambda n: n / 99)
)
slack_laws = st.builds(Slack, st.builds(Bilinear, st.floats(200, 3000), sizes, st.floats(0, 100)), bearings, bearings)
paths = st.lists(st.integers(-2000, 2000).map(lambda n: n / 101), min_size=2, max_size=10).map(lambda p: path(p, 7))


@st.composite
def multilinear_laws(draw):
    points, slope = [(0.0, 0.0)], draw(st.floats(200, 3000))
    for _ in range(draw(st.integers(1, 3))):
        run = draw(sizes) / 1000
        points.append((points[-1][0] + run, points[-1][1] + slope * run))
        slope *= draw(st.integers(0, 10)) / 10
    return Multilinear(tuple(points[1:]), slope)


@st.composite
def backbones(draw):
    points = [(draw(sizes),) * 2]
    for _ in range(draw(st.integers(0, 3))):
        run, (deformation, force) = 2 * draw(sizes), points[-1]
        points.append((deformation + run, max(force + run * draw(st.integers(-9, 9)) / 10, 0.05)))
    return tuple(points)


shares = st.integers(1, 98).map(lambda n: n / 99)
flag_laws = st.builds(Flag, st.just(1.0), st.just(1.0), shares | st.just(0.0), shares | st.just(0.0))
pinched_laws = st.builds(Pinched, backbones(), backbones(), shares, shares)
ANY = {
    "slack": slack_laws,
    "multilinear": multilinear_laws(),
    "flag": st.builds(Flag.scaled, flag_laws, sizes, sizes.map(lambda size: size / 1000)),
    "pinched": pinched_laws.map(lambda law: law.scaled(1.0, 0.001)),
}


@pytest.mark.parametrize("kind", ANY)
def test_any_law_follows_opensees_along_any_path(kind):
    cases = []

    @settings(max_examples=150)
    @given(ANY[kind], paths)
    def collect(law, deformations):
        cases.append((law, deformations))

    collect()
    assert_alike(cases)


def test_q_moves_just_when_the_force_leaves_the_elastic_range():
    steps = Counter()

    @given(slack_laws, paths)
    def check(law, deformations):
        force, lowest, highest = cycling.in_the_kernel(law, deformations).T
        inelastic = deformations - force / law.stiffness
        trial = law.stiffness * (deformations[1:] - inelastic[:-1])
        is_elastic = (lowest[:-1] <= trial) & (trial <= highest[:-1])
        assert np.diff(inelastic)[is_elastic] == pytest.approx(0, abs=1e-12)
        is_just_outside = (lowest <= highest)[:-1] & (np.maximum(trial - highest[:-1], lowest[:-1] - trial) > 1e-3)
        assert np.diff(inelastic)[is_just_outside].all()
        steps.update(elastic=is_elastic.sum(), yielding=is_just_outside.sum())

    check()
    assert steps["elastic"] > 0 and steps["yielding"] > 0


def test_a_bar_buckles_falls_to_its_core_for_good_and_goes_slack():
    force, lowest, highest = cycling.in_the_kernel(BAR, np.array([-0.4, -10, 1, 5, 2, 2.1, -11]) / 1000).T
    assert force[[0, 1, 2, 4, 6]] == pytest.approx([-0.4, -0.12, 1.0, -0.12, -0.12], abs=0.002)
    assert highest[5] - lowest[5] == pytest.approx(2 * 0.12)


def test_a_pinched_link_keeps_its_law_up_to_the_cap_then_drops():
    early, late = path([3, -3, 8, -8, 0]), path([25, -25, 29, 40, -40])
    before, after = opensees_forces([(LINK, early), (LINK, late)], Degradation(cap=1.3, onset=0.03, residual=0.6))
    assert before == pytest.approx(cycling.in_the_kernel(LINK, early)[:, 0], abs=1e-9)
    assert after[39::40] == pytest.approx([1.3, -1.3, 1.3, 0.6, -0.6])


def forces(law, deformations):
    return cycling.in_the_kernel(law, np.array(deformations, dtype=float))[:, 0]


@given(st.one_of(*ANY.values()), paths)
def test_no_law_needs_to_hear_of_a_step_inside_its_quiet_range(law, deformations):
    """The solver commits only the steps that leave the range."""
    rows = cycling.in_the_kernel(law, deformations)
    trial = rows[:-1, 0] + law.stiffness * np.diff(deformations)
    is_quiet = np.append(False, (rows[:-1, 1] + 1e-9 < trial) & (trial < rows[:-1, 2] - 1e-9))
    assert rows[is_quiet, 0] == pytest.approx(trial[is_quiet[1:]], abs=1e-9)
    assert forces(law, deformations[~is_quiet]) == pytest.approx(rows[~is_quiet, 0], abs=1e-9)


@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
def test_scaling_a_law_scales_its_loops(law):
    deformations = path(PEAKS["asymmetric"])
    assert forces(law.scaled(3.0, 7.0), 7 * deformations) == pytest.approx(3 * forces(law, deformations), abs=1e-9)


def test_a_multilinear_law_unloads_along_its_backbone_doubled():
    law, back = UNIT_LAWS["multilinear"], np.linspace(0, 16, 33)
    backbone = ([0, 1, 2.5, 6, 8], [0, 1, 1.4, 1.6, 1.64])
    assert forces(law, 8 - back) == pytest.approx(1.64 - 2 * np.interp(back / 2, *backbone))


def test_a_flag_drops_by_its_height_and_returns_to_the_origin():
    law = Flag(10.0, 20.0, 1.0, 15.0)
    assert forces(law, [2, 6, 4.5, 3, 4, 0.5, 0, -6, 1]) == pytest.approx([20, 24, 9, 7.5, 17.5, 5, 0, -24, 10])


def test_a_flag_is_opensees_self_centering_material():
    law, deformations = Flag(1000.0, 1.0, 80.0, 0.6), path([0.7, 3, 2, 5, 0.400000000001, -4, -0.400000000001, 6, 1])
    (theirs,) = run_tasks([opensees_task(cycling.self_centering, (law, deformations), 60)], 1)
    assert forces(law, deformations) == pytest.approx(theirs, abs=1e-9)


def test_a_pin_reloads_through_half_its_peak_force():
    """From zero force at -3.2, half way to 4.6, where unloading from the peak has lost half its force."""
    assert forces(UNIT_LAWS["pin"], [6, 3.2, -6, -3.2, 0.7, 6, 9]) == pytest.approx([2.8, 0, -2.8, 0, 1.4, 2.8, 2.8])


@pytest.mark.parametrize("reach", [1.5, 2, 3, 8, 14])
def test_a_yielded_half_brace_encloses_less_than_the_pivot_rule(reach):
    """The pivot rule's loop is a polygon: through 0.4 Nb and 0.02 Fy, and out of compression towards 0.1 Fy."""
    law = UNIT_LAWS["half-brace"]
    pulled, pushed = (np.interp(reach, *zip(*points, strict=True)) for points in (law.tension, law.compression))
    released, pinch = -reach + pushed * (reach + 0.1) / (pushed + 0.1), -0.4 * law.compression[0][1]
    corners = [(reach, pulled), (reach - pulled, 0), (pinch, pinch), (-reach, -pushed), (released, 0), (0.02, 0.02)]
    deformation, force = np.array([*corners, corners[0]]).T
    loops = 1000 * path([reach, -reach, reach, -reach, reach], 400)
    area = np.trapezoid(forces(law, loops)[-801:], loops[-801:])
    assert 0.4 < area / np.trapezoid(force, deformation) < 0.7


@pytest.mark.parametrize(("name", "cap"), [("multilinear", 1.5), ("multilinear", 1.7), ("pin", 2.8)])
def test_a_device_levels_off_at_its_cap_then_drops(name, cap):
    (force,) = opensees_forces([(LAWS[name], path([20, 40]))], Degradation(cap, onset=0.03, residual=0.6))
    assert force[39::40] == pytest.approx([cap, 0.6])


@pytest.mark.parametrize(
    "law",
    [
        Multilinear(()),
        Multilinear(((1, 1), (2, 3))),
        Multilinear(((1, 1), (2, 1.5), (3, 1.7), (4, 1.8))),
        Flag(1.0, 1.0, 0.1, 1.0),
        Flag(1.0, 1.0, 1.0, 0.5),
        Pinched(((1, 1),), ((1, 0.5),), 0.5, 0.5),
        Pinched(((1, 1), (0.5, 1)), ((1, 1),), 0.5, 0.5),
        Pinched(((1, 1),), ((1, 1),), 0.5, 0.0),
    ],
)
def test_a_law_that_the_engines_cannot_follow_is_refused(law):
    with pytest.raises(ValueError, match=type(law).__name__):
        forces(law, [1])
