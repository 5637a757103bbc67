"""X-braced frames of each device's law, with strokes, travel and fatigue, in all three engines."""

import numpy as np
import pytest
from cycling import in_the_kernel
from frames import UNIT_LAWS, x_braced
from hypothesis import given
from hypothesis import strategies as st
from support import broken, burst

from fuseframe.engines.energy import energies
from fuseframe.engines.rainflow import miners_sum
from fuseframe.engines.registry import SAME_MODEL_ENGINES, get_engine
from fuseframe.engines.response import Outcome
from fuseframe.model.laws import Bilinear, Fatigue
from fuseframe.verification.checks import agreement_checks

FAST, OPENSEES, DETAILED = (get_engine(name) for name in ("fast", "opensees", "detailed"))
GAUGE = 2.0
LINE = Fatigue(0.110 / GAUGE, 0.052 / GAUGE, 0.002 / GAUGE)
STRONG = [burst(3, 0.6, 3), burst(4, 1.0, 3)]
ROOF = np.ones(1)


def braced(name, storeys=1):
    return x_braced(UNIT_LAWS[name], storeys, gauge=GAUGE, fatigue=LINE, is_stroke=name != "pin")


@pytest.mark.parametrize("storeys", [1, 3])
@pytest.mark.parametrize("name", UNIT_LAWS)
def test_the_two_engines_agree_under_strong_shaking(name, storeys):
    ours, theirs = (engine.analyse(braced(name, storeys), STRONG) for engine in (FAST, OPENSEES))
    assert ours.peaks.outcome.tolist() == [Outcome.SOUND] * 2
    assert ours.peaks.travel.max() * GAUGE > 0.02
    assert ours.periods == pytest.approx(theirs.periods, rel=1e-6)
    assert broken(agreement_checks(ours.peaks, theirs.peaks)) == []
    assert ours.peaks.travel == pytest.approx(theirs.peaks.travel, rel=0.01, abs=1e-6)
    assert ours.peaks.damage == pytest.approx(theirs.peaks.damage, rel=0.01)


@pytest.mark.parametrize("name", UNIT_LAWS)
def test_the_two_engines_agree_in_a_push_and_a_cyclic_one(name):
    cyclic = 0.06 * np.linspace(0.2, 1, 240) * np.sin(np.linspace(0, 5 * np.pi, 241)[1:])
    for roof in (np.linspace(0, 0.1, 201)[1:], cyclic):
        ours, theirs = (engine.push(braced(name), ROOF, roof) for engine in (FAST, OPENSEES))
        assert ours.outcome == theirs.outcome == Outcome.SOUND
        assert ours.base_shear == pytest.approx(theirs.base_shear, abs=1e-3 * ours.base_shear.max())


@pytest.mark.parametrize("name", UNIT_LAWS)
@pytest.mark.slow
def test_the_detailed_engine_is_close(name):
    """In a history, since `analyse` would cut the motion short for the detailed engine alone."""
    ours, theirs = (engine.history(braced(name), burst(3, 0.5, 2)) for engine in (FAST, DETAILED))
    assert theirs.peaks.outcome[0] == Outcome.SOUND
    assert theirs.periods == pytest.approx(ours.periods, rel=0.002)
    assert theirs.peaks.drift == pytest.approx(ours.peaks.drift, rel=0.05)
    assert theirs.peaks.travel.sum() == pytest.approx(ours.peaks.travel.sum(), rel=0.05)
    assert theirs.peaks.damage.sum() == pytest.approx(ours.peaks.damage.sum(), rel=0.05)


@given(st.integers(0, 999), st.sampled_from(list(UNIT_LAWS)), st.sampled_from([0.005, 0.02, 0.1]))
def test_coarse_steps_and_softening_braces_still_converge(seed, name, time_step):
    peaks = FAST.analyse(braced(name, 3), [burst(seed + each, 0.15 * each, 4, time_step) for each in range(1, 9)]).peaks
    assert Outcome.NOT_CONVERGED not in peaks.outcome
    assert peaks.travel.any(), "the motions must yield the springs"


@pytest.mark.parametrize("name", UNIT_LAWS)
def test_energy_balances_and_wear_is_that_of_the_history(name):
    model = braced(name)
    response = FAST.history(model, STRONG[1])
    assert energies(model, STRONG[1], response.history).imbalance < 1e-4
    deformation, force = response.history.spring_deformation, response.history.spring_force
    travel = np.abs(np.diff(deformation - force / model.spring_stiffnesses, axis=0)).sum(axis=0)
    assert response.peaks.travel[0] == pytest.approx(travel / GAUGE)
    assert response.peaks.damage[0] == pytest.approx([miners_sum(each / GAUGE, LINE) for each in deformation.T])


@pytest.mark.parametrize("name", UNIT_LAWS)
def test_every_spring_follows_its_law_as_if_alone(name):
    """Twenty springs take two vectors. Alone, a law is told of every step; in the frame, only of those at corners."""
    model = braced(name, 5)
    states = FAST.history(model, STRONG[0]).history
    assert np.ptp(states.spring_deformation - states.spring_force / model.spring_stiffnesses, axis=0).max() > 0.002
    for spring, deformation, force in zip(
        model.springs, states.spring_deformation.T, states.spring_force.T, strict=True
    ):
        assert force == pytest.approx(in_the_kernel(spring.law, deformation)[:, 0], abs=1e-7 * np.abs(force).max())


@pytest.mark.parametrize("name", UNIT_LAWS)
def test_a_result_is_the_same_to_the_bit_whatever_shares_its_lanes(name):
    model = braced(name, 2)
    motions = [burst(seed, 0.3 + 0.05 * seed, 1 + seed % 3, (0.01, 0.02)[seed % 2]) for seed in range(24)]
    together = FAST.analyse(model, motions).peaks
    assert together.travel.any(axis=1).mean() > 0.5, "most of the motions must yield the springs"
    for place, motion in enumerate(motions):
        for shared, own in zip(together, FAST.analyse(model, [motion]).peaks, strict=True):
            assert np.array_equal(shared[place], own[0])


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_a_stroke_breaks_a_spring_that_never_yields(engine):
    model = x_braced(Bilinear(1.0, 100.0, 0.0), gauge=GAUGE, is_stroke=True, failure=0.002)
    response = get_engine(engine).history(model, STRONG[1])
    stroke = np.abs(response.history.spring_deformation) / GAUGE
    assert response.peaks.outcome[0] == Outcome.FUSE_FAILED
    assert stroke[:-1].max() < 0.002 < stroke[-1].max()
    assert response.peaks.spring_demand[0] == pytest.approx(stroke.max(axis=0))
    assert response.peaks.travel[0] == pytest.approx(0, abs=1e-12)
    assert not response.peaks.damage.any()
