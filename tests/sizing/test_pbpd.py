import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import system_of

import fuseframe
from fuseframe.sizing import pbpd
from fuseframe.units import FOOT, GRAVITY, KIP


@given(st.floats(1.01, 10))
def test_newmark_hall_is_continuous_with_its_three_plateaus(ductility):
    periods = np.geomspace(0.02, 3, 2000)
    values = np.array([pbpd.ductility_reduction(ductility, period) for period in periods])
    assert np.abs(np.diff(np.log(values))).max() < 0.01
    assert (values[0], values[-1]) == (1, ductility)
    assert pbpd.ductility_reduction(ductility, 0.15) == pytest.approx(math.sqrt(2 * ductility - 1))


@given(st.floats(0.1, 2), st.floats(0.2, 4), st.floats(3, 60), st.floats(0.002, 0.05))
def test_the_base_shear_balances_the_energy(sa, period, height, target):
    balance = pbpd.energy_balance("DBE", "drift", sa, period, height, 0.005, target)
    elastic = (period / (2 * math.pi) * balance.v_over_w * GRAVITY) ** 2 / 2
    plastic = balance.v_over_w * GRAVITY * height * max(target - 0.005, 0)
    assert elastic + plastic == pytest.approx(balance.gamma * (period / (2 * math.pi) * sa * GRAVITY) ** 2 / 2)


def test_a_rotation_target_is_a_drift_target_and_the_largest_shear_governs(problem_file):
    result = fuseframe.design(problem_file())
    assert (result.energy_balance.level, result.energy_balance.target) == ("DBE", "rotation")
    assert result.energy_balance.target_drift == pytest.approx(0.005 + 0.08 * 4 / 30)
    assert result.base_shear_n == pytest.approx(max(b.v_over_w for b in result.energy_balances) * 1975 * KIP * 1.04)


def test_links_do_the_work_of_the_lateral_and_p_delta_forces(problem_file):
    result = fuseframe.design(problem_file())
    forces = np.array(result.storey_forces_n) + np.array([795, 795, 385]) * KIP * result.energy_balance.target_drift
    assert sum(result.fuse_demands_n) * 30 * FOOT == pytest.approx(forces @ [12, 24, 36] * FOOT)


def test_each_link_balances_its_storey_when_the_heights_differ(problem_file):
    system = system_of(problem_file(building__storey_height=["18 ft", "12 ft", "10 ft"]))
    forces = pbpd.pbpd_forces(system.problem, 0.7, 0.005, 7.5)
    forces = pbpd.PbpdForces(**vars(forces) | {"p_delta_forces": np.zeros(3)})
    shears = np.cumsum(forces.storey_forces[::-1])[::-1]
    assert system.pbpd_strengths(forces, None) == pytest.approx(shears * [18, 12, 10] / 30)


def test_fixed_bases_take_some_of_the_work(problem_file):
    pinned, fixed = (fuseframe.design(problem_file(frame__base=base)) for base in ("pinned", "fixed"))
    assert fixed.passes_checks
    assert 0.8 * sum(pinned.fuse_demands_n) < sum(fixed.fuse_demands_n) < 0.99 * sum(pinned.fuse_demands_n)


@pytest.mark.parametrize(("distribution", "ratios"), [("equal", [1, 1, 1]), ("triangular", [7080, 5490, 2310])])
def test_other_distributions_share_out_the_same_total(problem_file, distribution, ratios):
    total = sum(fuseframe.design(problem_file()).fuse_demands_n)
    result = fuseframe.design(problem_file(), distribution=distribution)
    assert result.passes_checks
    assert result.fuse_demands_n == pytest.approx(total * np.array(ratios) / sum(ratios))


def test_the_second_pass_takes_the_first_frames_own_period_and_yield_drift(problem_file):
    first = fuseframe.design(problem_file())
    pushed, second = fuseframe.pushover(problem_file(), first), fuseframe.design(problem_file(design__second_pass=True))
    assert (second.period_s, second.energy_balance.yield_drift) == pytest.approx(
        (first.periods_s[0], pushed.yield_drift)
    )
    assert second.passes_checks and second.base_shear_n != first.base_shear_n
