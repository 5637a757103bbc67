"""Fewer steps for a slow engine, at little cost in accuracy. docs/reference/engines.md gives the measured effect."""

from dataclasses import replace

import numpy as np

from fuseframe.hazard.record import Motion

_KEPT_INTENSITY = (0.0001, 0.997)  # of the Arias intensity


def shortened(motion: Motion, longest_step: float) -> Motion:
    """The motion without its quiet start and end, resampled to a step of up to `longest_step`.

    Its tail of free vibration is kept.
    """
    from scipy.signal import resample_poly

    samples = motion.acceleration
    intensity = np.cumsum(samples**2)
    first, last = np.searchsorted(intensity, np.multiply(_KEPT_INTENSITY, intensity[-1]))
    tail = len(samples) - len(np.trim_zeros(samples, "b"))
    kept = np.append(samples[first : last + 1], np.zeros(tail))
    ratio = max(1, int(longest_step / motion.time_step + 1e-9))
    coarse = kept if ratio == 1 else resample_poly(kept, 1, ratio)
    return replace(
        motion, time_step=ratio * motion.time_step, acceleration=coarse, substeps=max(1, motion.substeps // ratio)
    )
