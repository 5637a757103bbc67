import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, archetype, published

import fuseframe
from fuseframe.engines.oscillator import HEIGHT, oscillator
from fuseframe.engines.registry import SAME_MODEL_ENGINES, get_engine
from fuseframe.model.laws import Bilinear
from fuseframe.sizing.pushover import PATTERNS, bilinear_fit, cycle_protocol, push_through
from fuseframe.units import FOOT

S3 = (archetype(3), PROBLEMS / "designs/ebf.toml")


@given(st.integers(10, 100), st.floats(1, 1e6), st.floats(0, 0.3))
def test_a_bilinear_curve_is_its_own_fit(corner, strength, slope):
    drift = np.linspace(0, 0.02, 201)
    shear = strength * np.minimum(drift / drift[corner], 1 + slope * (drift / drift[corner] - 1))
    assert bilinear_fit(drift, shear)[:2] == pytest.approx((drift[corner], strength), rel=1e-6)


def test_a_rounded_curve_keeps_its_area_and_meets_the_fit_at_six_tenths():
    drift = np.linspace(0, 5, 2001)
    fit = bilinear_fit(drift, np.tanh(drift))
    area = fit.yield_shear * fit.yield_drift / 2 + (fit.yield_shear + fit.end_shear) * (5 - fit.yield_drift) / 2
    assert area == pytest.approx(np.log(np.cosh(5)), rel=1e-5)
    assert np.tanh(0.6 * fit.yield_drift) == pytest.approx(0.6 * fit.yield_shear, rel=1e-4)


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_an_oscillator_under_p_delta_traces_its_parallelogram(engine):
    model = oscillator(Bilinear(1e5, 2e3, 0.0), gravity=2e3 * HEIGHT)
    pushed = push_through(get_engine(engine), model, np.ones(1), cycle_protocol([0.01], 2))
    sway, shear = pushed.roof_drift * HEIGHT, pushed.push.base_shear
    assert shear[np.isclose(sway, 0.1)] == pytest.approx([2e3 - 2e3 * 0.1] * 2)
    assert shear.max() == pytest.approx(2e3 + 2e3 * 0.06)  # it yields again at a sway of -0.06
    first, second = np.flatnonzero(np.isclose(sway, 0.1))
    cycle = slice(first, second + 1)
    assert np.trapezoid(shear[cycle], sway[cycle]) == pytest.approx(4 * 2e3 * (0.1 - 0.02))


@pytest.mark.parametrize("pattern", PATTERNS)
def test_the_engines_push_alike(pattern):
    ours, theirs = (fuseframe.pushover(*S3, pattern=pattern, engine=engine) for engine in SAME_MODEL_ENGINES)
    assert ours.outcome == theirs.outcome == "fuse failed"
    assert ours.table.to_numpy() == pytest.approx(theirs.table.to_numpy(), rel=1e-3, abs=0.5)
    assert (ours.overstrength, ours.ductility) == pytest.approx((theirs.overstrength, theirs.ductility), rel=1e-3)


def test_the_engines_cycle_and_find_modes_alike():
    ours, theirs = (fuseframe.cyclic(*S3, drifts=["0.5 %", 0.01], engine=engine) for engine in SAME_MODEL_ENGINES)
    assert ours.turning_points == (0.005, -0.005) * 2 + (0.01, -0.01) * 2 + (0,)
    assert ours.fuse_energy_j[0] > 0
    assert ours.fuse_energy_j == pytest.approx(theirs.fuse_energy_j, rel=1e-3, abs=1)
    ours, theirs = (fuseframe.modal(*S3, engine=engine) for engine in SAME_MODEL_ENGINES)
    assert ours.table.to_numpy() == pytest.approx(theirs.table.to_numpy(), abs=1e-6)
    assert sum(ours.mass_shares) == pytest.approx(1)


def test_the_patterns_are_what_they_say():
    def floor_forces(pattern):
        shears = np.array(fuseframe.pushover(*S3, pattern=pattern, drift=0.001).storey_shear_n)[:, -1]
        return -np.diff(shears, append=0) / shears[0]

    weights = np.array([1590, 1590, 770])
    modal, code = weights * fuseframe.modal(*S3).shapes[0], published(3).strength_forces.storey_forces
    for pattern, expected in (("uniform", weights), ("first-mode", modal), ("code", code)):
        assert floor_forces(pattern) == pytest.approx(expected / expected.sum())


def test_the_links_forces_balance_the_overturning_moment():
    result, model = fuseframe.pushover(*S3), published(3).model
    shears, drifts, links = (
        np.array(series)[:, -1] for series in (result.storey_shear_n, result.storey_drift, result.fuse_force_n)
    )
    assert (shears + model.storey_gravity * drifts).sum() * 12 * FOOT == pytest.approx(np.abs(links).sum() * 30 * FOOT)


def test_the_fit_of_a_steeply_hardening_curve_keeps_its_own_corner():
    drift = np.linspace(0, 0.016, 161)
    fit = bilinear_fit(drift, np.interp(drift, [0, 0.0025, 0.016], [0, 160, 580]))
    assert (fit.yield_drift, fit.yield_shear) == pytest.approx((0.0025, 160))
