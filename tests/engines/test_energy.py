import numpy as np
import pytest
from support import PROBLEMS, burst, system_of

from fuseframe.engines.energy import energies
from fuseframe.engines.oscillator import MASS, oscillator
from fuseframe.engines.registry import SAME_MODEL_ENGINES, get_engine
from fuseframe.hazard.record import Motion
from fuseframe.model.laws import Bilinear
from fuseframe.sizing.designs import elf_design

FRAME = elf_design(system_of(PROBLEMS / "ebf-si.toml")).analysis.model


@pytest.mark.parametrize("engine", SAME_MODEL_ENGINES)
def test_energy_balances_through_a_yielding_history(engine):
    found = energies(FRAME, burst(3, 0.6), get_engine(engine).history(FRAME, burst(3, 0.6)).history)
    assert found.by_spring[-1].sum() > 0.5 * found.supplied[-1]
    assert found.imbalance < 1e-4


def test_a_history_that_is_wrong_does_not_balance():
    history = get_engine("fast").history(FRAME, burst(3, 0.6)).history
    assert energies(FRAME, burst(3, 0.6), history._replace(spring_force=1.05 * history.spring_force)).imbalance > 0.01


def test_an_impulse_is_dissipated_but_for_what_the_spring_can_store():
    model, motion = oscillator(Bilinear(40 * MASS, 2 * MASS, 0.0)), Motion(0.001, np.append(1000.0, np.zeros(1500)))
    found = energies(model, motion, get_engine("fast").history(model, motion).history)
    assert found.supplied[-1] == pytest.approx(MASS / 2, rel=1e-3)
    assert found.by_spring[-1, 0] == pytest.approx(MASS / 2 - 2**2 * MASS / 40 / 2, rel=1e-3)
