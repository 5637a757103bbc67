"""Amplitude scaling to a target spectrum, after ASCE 7-16 16.2.3. Spectra are (records, periods)."""

import numpy as np

from fuseframe.units import Array


def scaling_periods(period: float, mass_period: float) -> Array:
    """The periods over which records are scaled: 0.2T to 2T.

    They start from `mass_period` if that is shorter. It is the period of the last mode needed for 90 % of the mass.
    """
    return np.geomspace(min(0.2 * period, mass_period), 2 * period, 120)


def fit_factors(spectra: Array, target: Array) -> Array:
    """For each record, the factor that fits its log spectrum to the target by least squares."""
    return np.exp(np.log(target / spectra).mean(axis=1))


def shape_misfit(spectra: Array, target: Array) -> Array:
    """For each record, the root mean square of the log error that is left after `fit_factors`."""
    return np.log(spectra / target).std(axis=1)


def floor_factor(mean_spectrum: Array, target: Array, floor: float) -> Array:
    """The factor, never below 1, that lifts a set's mean spectrum to `floor` times the target at every period."""
    return np.maximum(1.0, (floor * target / mean_spectrum).max(axis=-1))
