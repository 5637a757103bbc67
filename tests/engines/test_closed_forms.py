"""Oscillators and beams whose answers are known."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SECTIONS

from fuseframe.engines.fast.engine import analyse, history
from fuseframe.engines.linear import condense
from fuseframe.engines.oscillator import HEIGHT, MASS, oscillator
from fuseframe.engines.registry import SAME_MODEL_ENGINES, get_engine
from fuseframe.engines.response import Outcome
from fuseframe.hazard.record import Motion
from fuseframe.model.damping import Damping
from fuseframe.model.frame import Direction, Floor, FrameModel, Gravity, Member, Node
from fuseframe.model.laws import Bilinear
from fuseframe.model.strength import largest_moment
from fuseframe.sections.steel import SHAPE_GRADES

FREQUENCY = 2 * math.pi
STIFFNESS = MASS * FREQUENCY**2
ELASTIC = Bilinear(STIFFNESS, 1e12, 0.0)
PLASTIC = Bilinear(STIFFNESS, 2 * MASS, 0.0)
YIELD = PLASTIC.yield_force / STIFFNESS


def constant(acceleration, seconds=2.0, time_step=0.001):
    return Motion(time_step, np.full(round(seconds / time_step), float(acceleration)))


@given(st.floats(0, 0.2))
def test_a_sudden_load_overshoots_by_the_damped_formula(damping):
    drift = analyse(oscillator(ELASTIC, damping), [constant(1)]).peaks.drift[0, 0]
    overshoot = math.exp(-math.pi * damping / math.sqrt(1 - damping**2))
    assert drift * HEIGHT == pytest.approx((1 + overshoot) / FREQUENCY**2, rel=1e-4)


def harmonic_error(time_step):
    forcing = 0.6 * FREQUENCY
    times = time_step * np.arange(round(3 / time_step) + 1)
    sway = history(oscillator(ELASTIC), Motion(time_step, np.sin(forcing * times[1:]))).history.displacement
    exact = -(np.sin(forcing * times) - 0.6 * np.sin(FREQUENCY * times)) / (FREQUENCY**2 - forcing**2)
    return np.abs(sway[:, 0] - exact).max() / np.abs(exact).max()


def test_a_harmonic_response_converges_at_second_order():
    coarse, fine = harmonic_error(0.01), harmonic_error(0.005)
    assert coarse < 0.003
    assert coarse / fine == pytest.approx(4, rel=0.02)


@given(st.floats(0.55, 0.9), st.floats(0, 0.3))
def test_a_sudden_load_on_a_yielding_spring_does_the_work_that_it_stores(share, hardening):
    law = PLASTIC._replace(hardening=hardening * STIFFNESS)
    peaks = analyse(oscillator(law), [constant(2 * share, 4.0)]).peaks
    ductility, slope = peaks.drift[0, 0] * HEIGHT / YIELD, hardening / (1 + hardening)
    assert share * ductility == pytest.approx(0.5 + (ductility - 1) + slope * (ductility - 1) ** 2 / 2, rel=1e-4)
    assert peaks.spring_demand[0, 0] == pytest.approx((1 - slope) * (ductility - 1) * YIELD, rel=1e-4)


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_an_impulse_leaves_the_residual_that_its_energy_gives(engine):
    speed, time_step = 3 * FREQUENCY * YIELD, 0.001
    peaks = (
        get_engine(engine)
        .analyse(oscillator(PLASTIC), [Motion(time_step, np.append(speed / time_step, np.zeros(1300)))])
        .peaks
    )
    assert peaks.drift[0, 0] * HEIGHT == pytest.approx(5 * YIELD, rel=1e-3)
    assert peaks.residual_drift[0, 0] * HEIGHT == pytest.approx(4 * YIELD, rel=1e-3)


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_p_delta_lengthens_the_period_and_amplifies_the_residual(engine):
    response = get_engine(engine).analyse(
        oscillator(PLASTIC, 0.05, gravity=0.1 * STIFFNESS * HEIGHT), [constant(1.2, 1.0)]
    )
    assert response.periods == pytest.approx([1 / math.sqrt(0.9)])
    assert response.peaks.spring_demand[0, 0] > 0.2 * YIELD
    assert response.peaks.residual_drift[0, 0] * HEIGHT == pytest.approx(
        response.peaks.spring_demand[0, 0] / 0.9, rel=1e-4
    )


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_each_way_to_fail_is_told_apart(engine):
    breakable = get_engine(engine).analyse(oscillator(PLASTIC, failure=0.2), [constant(0.5), constant(3)]).peaks
    assert breakable.outcome.tolist() == [Outcome.SOUND, Outcome.FUSE_FAILED]
    assert breakable.spring_demand[1, 0] == pytest.approx(0.2, rel=0.01)
    assert breakable.residual_drift[1] == breakable.drift[1]
    falling = get_engine(engine).analyse(oscillator(PLASTIC), [constant(3)]).peaks
    assert (falling.outcome[0], falling.drift[0, 0]) == (Outcome.COLLAPSED, pytest.approx(0.1, rel=0.01))
    unstable = get_engine(engine).analyse(oscillator(PLASTIC, gravity=2 * STIFFNESS * HEIGHT), [constant(0.1)])
    assert unstable.peaks.outcome[0] == Outcome.COLLAPSED
    assert "unstable" in unstable.notes[0]


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_a_floor_accelerates_by_its_spring_force_over_its_mass(engine):
    """Undamped, a sudden ground acceleration is doubled, unless the spring yields first."""
    model = replace(oscillator(PLASTIC), tracks_acceleration=True)
    peaks = get_engine(engine).analyse(model, [constant(0.4, 0.7), constant(0.5, 0.7).scaled(-3)]).peaks
    assert peaks.acceleration[:, 0] == pytest.approx([2 * 0.4, PLASTIC.yield_force / MASS], rel=1e-4)


def test_a_motion_that_is_not_a_number_fails_alone():
    peaks = analyse(oscillator(PLASTIC), [constant(math.nan, 3.0), *[constant(0.5)] * 20]).peaks
    assert peaks.outcome.tolist() == [Outcome.NOT_CONVERGED] + [Outcome.SOUND] * 20
    assert peaks.drift[1:, 0] * HEIGHT == pytest.approx(1 / FREQUENCY**2, rel=1e-4)


@pytest.mark.parametrize(
    ("pins", "moments"),
    [
        ((False, False), (-1 / 12, -1 / 12)),
        ((True, False), (0, -1 / 8)),
        ((False, True), (-1 / 8, 0)),
        ((True, True), (0, 0)),
    ],
)
def test_a_loaded_beam_has_its_textbook_end_moments(pins, moments):
    nodes = (Node(0, 3, tuple(Direction)), Node(6, 3, (Direction.Y, Direction.ROTATION)))
    beam = Member("beams", 0, 0, 1, SECTIONS["W14X68"], SHAPE_GRADES["A992"], None, Gravity(1000, 0), *pins)
    frame = condense(FrameModel(nodes, (), (beam,), (), (Floor(3, (1,), 1, 0),), Damping()))
    assert frame.member_force[0, 1:, -2] == pytest.approx(np.array(moments) * 1000 * 36, abs=1e-6)


@given(st.floats(-10, 10), st.floats(-10, 10), st.floats(0, 10))
def test_the_largest_moment_is_the_peak_of_the_diagram(start, end, span):
    x = np.linspace(0, 1, 2001)
    diagram = start + (end - start) * x + 4 * span * x * (1 - x)
    assert largest_moment(start, end, span) == pytest.approx(np.abs(diagram).max(), abs=1e-4)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("modal", [1, 1, 1]), ("rayleigh", [1, 0.8, 1]), ("mass", [1, 0.5, 0.25]), ("stiffness", [1, 2, 4])],
)
def test_damping_ratios_by_mode(kind, expected):
    frequencies = np.array([3.0, 6, 12])
    assert Damping(kind, 0.05, (1, 3)).ratios(frequencies, frequencies) == pytest.approx(0.05 * np.array(expected))
