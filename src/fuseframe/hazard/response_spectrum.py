"""Elastic response spectra, exact for ground acceleration that is linear between samples."""

import math
from functools import lru_cache

import numpy as np
from scipy import signal

from fuseframe.hazard.record import subdivide
from fuseframe.units import GRAVITY, Array

_SAMPLES_PER_CYCLE = 20  # a peak between samples is then missed by 1.2 % at most
_MOST_PARTS = 10


@lru_cache(maxsize=4096)
def _oscillator(step_over_period: float, damping: float) -> tuple[Array, Array]:
    """The recursive filter from ground acceleration to pseudo-acceleration."""
    system = ([1.0], [1.0, 2 * damping, 1.0])
    numerator, denominator, _ = signal.cont2discrete(system, 2 * math.pi * step_over_period, method="foh")
    return numerator.ravel(), denominator


def response_spectrum(acceleration: Array, time_step: float, periods: Array, damping: float = 0.05) -> Array:
    """Pseudo-acceleration Sa in g, free vibration after the record included."""
    padded = np.append(acceleration, np.zeros(math.ceil(periods.max() / time_step)))
    parts = np.clip(np.ceil(_SAMPLES_PER_CYCLE * time_step / periods), 1, _MOST_PARTS).astype(int).tolist()
    samples = {count: subdivide(padded, count) for count in set(parts)}
    peaks = [
        np.abs(signal.lfilter(*_oscillator(time_step / count / period, damping), samples[count])).max()
        for period, count in zip(periods, parts, strict=True)
    ]
    return np.array(peaks) / GRAVITY
