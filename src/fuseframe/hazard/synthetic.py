"""Seeded artificial motions whose mean spectrum matches the site's. docs/guide/hazard.md gives the assumptions."""

import numpy as np
from scipy import fft, stats

from fuseframe.hazard.record import Record
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.hazard.spectrum import Spectrum
from fuseframe.units import GRAVITY, Array

TIME_STEP = 0.01
MEDIAN_DURATION = 14.0  # significant duration, 5 to 95 % of Arias intensity
DURATION_SCATTER = 0.4  # standard deviation of its logarithm
SPECTRAL_SCATTER = 0.3  # standard deviation of log Sa about the site spectrum
CORRELATION_LENGTH = 0.7  # of log Sa, in log period
_PERIODS_PER_DECADE = 24
_MATCHING_PASSES = 8


def generate_records(spectrum: Spectrum, count: int, seed: int, longest_period: float) -> list[Record]:
    """Artificial records whose mean spectrum matches the site's, past `longest_period` in s.

    Each is matched to a spectrum of its own, which strays from the site's as real records do.
    """
    random = np.random.default_rng(seed)
    longest = max(4.0, 1.25 * longest_period)
    periods = np.geomspace(0.03, longest, round(_PERIODS_PER_DECADE * np.log10(longest / 0.03)))
    targets = spectrum(periods) * _scatter(periods, count, random)
    quantiles = stats.norm.ppf((random.permutation(count) + 0.5) / count)
    durations = MEDIAN_DURATION * np.exp(DURATION_SCATTER * quantiles)
    names = [f"generated-{number:02d}" for number in range(1, count + 1)]
    return [
        Record(name, name, TIME_STEP, _matched_motion(periods, target, duration, random))
        for name, target, duration in zip(names, targets, durations, strict=True)
    ]


def _scatter(periods: Array, count: int, random: np.random.Generator) -> Array:
    """Factors, smooth in period, whose mean over the records is 1 at every period."""
    centres = np.arange(np.log(periods[0]) - 2, np.log(periods[-1]) + 2, CORRELATION_LENGTH / 3)
    bumps = np.exp(-(((np.log(periods) - centres[:, None]) / CORRELATION_LENGTH) ** 2))
    bumps /= np.linalg.norm(bumps, axis=0)
    factors: Array = np.exp(SPECTRAL_SCATTER * random.standard_normal((count, len(centres))) @ bumps)
    return factors / factors.mean(axis=0)


def _envelope(duration: float) -> Array:
    """A motion's envelope: the square root of a gamma density, of this significant duration and tapered to zero."""
    energy = stats.gamma(3.0)
    stretch = duration / (energy.ppf(0.95) - energy.ppf(0.05))
    times = np.arange(0.0, stretch * energy.ppf(0.9995), TIME_STEP)
    envelope = np.sqrt(energy.pdf(times / stretch)) * np.minimum(1.0, 10 * (1 - times / times[-1]))
    return envelope / envelope.max()


def _matched_motion(periods: Array, target: Array, duration: float, random: np.random.Generator) -> Array:
    envelope = _envelope(duration)
    length = fft.next_fast_len(2 * len(envelope))
    frequencies = np.maximum(fft.rfftfreq(length, TIME_STEP), 1e-6)

    def by_frequency(values: Array) -> Array:
        return np.interp(-np.log(frequencies), np.log(periods), values)

    band = 1 / np.sqrt((1 + (0.7 / (frequencies * periods[-1])) ** 8) * (1 + (frequencies * periods[0]) ** 8))
    noise = fft.rfft(random.standard_normal(length)) * band * by_frequency(target) / np.sqrt(frequencies) * GRAVITY
    for _ in range(_MATCHING_PASSES):
        motion = _brought_to_rest(fft.irfft(noise, length)[: len(envelope)] * envelope, envelope)
        noise *= by_frequency(target / response_spectrum(motion, TIME_STEP, periods))
    return motion


def _brought_to_rest(motion: Array, envelope: Array) -> Array:
    """Take out the slow drift that would leave the ground moving or displaced."""
    conditions = np.vander(np.linspace(0, 1, len(motion)), 2).T
    shapes = conditions * envelope
    return motion - np.linalg.solve(conditions @ shapes.T, conditions @ motion) @ shapes
