import math

import numpy as np
import pytest
from scipy import signal
from support import SHARED, burst, needs_shared, read_at2

from fuseframe.hazard import scaling
from fuseframe.hazard.record import Record, motion_of
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.hazard.spectrum import CodeSpectrum, TabulatedSpectrum
from fuseframe.hazard.synthetic import generate_records
from fuseframe.units import GRAVITY, INCH

SITE = CodeSpectrum(1.0, 0.6, 12.0)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    wave = GRAVITY * np.sin(2 * np.pi * np.arange(8000) * 0.005)
    assert response_spectrum(wave, 0.005, np.array([1.0])) == pytest.approx([10], rel=2e-3)


@pytest.mark.parametrize("period", [0.08, 0.5, 2.0])
def test_the_spectrum_matches_a_state_space_solution(period):
    ground, frequency = np.append(0, burst(1).acceleration), 2 * math.pi / period
    times = 0.01 * np.arange(len(ground))
    fine = np.arange(0, times[-1], 0.001)
    _, response, _ = signal.lsim(
        ([frequency**2], [1, 0.1 * frequency, frequency**2]), np.interp(fine, times, ground), fine
    )
    assert response_spectrum(ground[1:], 0.01, np.array([period])) == pytest.approx(
        [abs(response).max() / GRAVITY], rel=0.012
    )


@needs_shared
def test_el_centro_gives_the_textbook_displacements():
    """2.67, 5.97 and 7.47 in at 0.5, 1 and 2 s with 2 % damping, recalled from Chopra's Dynamics of Structures."""
    record, periods = read_at2(SHARED / "records/classic/elcentro_1940_ns_peknold.AT2"), np.array([0.5, 1, 2])
    spectrum = response_spectrum(record.acceleration, record.time_step, periods, 0.02)
    assert spectrum * GRAVITY * (periods / 2 / np.pi) ** 2 / INCH == pytest.approx([2.67, 5.97, 7.47], rel=0.01)


def test_a_table_is_linear_between_its_rows():
    table = TabulatedSpectrum((0.1, 1.0, 2.0), (1.0, 0.6, 0.3))
    assert table([0.55, 1.5]) == pytest.approx([0.8, 0.45])
    assert [table.covers(period) for period in (0.05, 1, 2.1)] == [False, True, False]


def test_a_coarse_record_is_interpolated_and_given_a_tail():
    motion = motion_of(Record("a", "a", 0.02, np.array([2.0, 4.0])), 0.01, free_vibration=0.04)
    assert (motion.time_step, motion.substeps) == (0.01, 2)
    assert motion.acceleration == pytest.approx([1, 2, 3, 4, 2, 0, 0, 0])


def test_scaling_fits_the_logs_and_lifts_to_the_floor():
    target, spectra = np.array([1.0, 1.0]), np.array([[0.5, 0.5], [1.0, 4.0]])
    assert scaling.fit_factors(spectra, target) == pytest.approx([2, 0.5])
    assert scaling.floor_factor(np.array([[0.75, 2], [1, 2]]), target, 0.9) == pytest.approx([1.2, 1])
    assert scaling.scaling_periods(1.0, 0.5)[[0, -1]] == pytest.approx([0.2, 2])
    assert scaling.scaling_periods(1.0, 0.1)[0] == pytest.approx(0.1)


@pytest.fixture(scope="module")
def generated():
    return generate_records(SITE, 22, seed=0, longest_period=3.0)


def test_generated_motions_match_on_average_and_scatter_like_records(generated):
    periods = np.geomspace(0.1, 3, 30)
    ratios = np.array([response_spectrum(r.acceleration, r.time_step, periods) for r in generated]) / SITE(periods)
    assert ratios.mean(axis=0) == pytest.approx(1, abs=0.08)
    assert 0.2 < np.log(ratios).std(axis=0).mean() < 0.4


def test_generated_motions_last_like_records_and_end_at_rest(generated):
    durations = []
    for record in generated:
        energy, velocity = np.cumsum(record.acceleration**2), np.cumsum(record.acceleration)
        durations.append(record.time_step * np.diff(np.searchsorted(energy / energy[-1], [0.05, 0.95]))[0])
        assert abs(velocity[-1]) < 1e-6 * abs(velocity).max()
        assert abs(np.cumsum(velocity)[-1]) < 1e-3 * abs(np.cumsum(velocity)).max()
    assert 11 < np.median(durations) < 17
    assert max(durations) > 3 * min(durations)


def test_the_seed_decides_the_motions():
    first, again, other = (generate_records(SITE, 1, seed, 2.0)[0].digest() for seed in (1, 1, 2))
    assert first == again != other
