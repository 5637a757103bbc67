"""Site spectra: 5 %-damped Sa in g, by period."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from fuseframe.codes import asce7, en1998, is1893
from fuseframe.units import Array


@dataclass(frozen=True)
class CodeSpectrum:
    """The design spectrum of ASCE 7, from SDS and SD1 in g and the long-period transition TL in s."""

    sds: float
    sd1: float
    long_period: float

    def __call__(self, periods: ArrayLike) -> Array:
        return asce7.design_spectrum(np.asarray(periods, dtype=float), self.sds, self.sd1, self.long_period)

    def covers(self, period: float) -> bool:
        return period >= 0


@dataclass(frozen=True)
class IndianSpectrum:
    """The elastic spectrum of IS 1893."""

    ground_acceleration: float  # I*Z/2
    soil: is1893.Soil

    def __call__(self, periods: ArrayLike) -> Array:
        return self.ground_acceleration * is1893.spectral_shape(np.asarray(periods, dtype=float), self.soil)

    def covers(self, period: float) -> bool:
        return period >= 0


@dataclass(frozen=True)
class EuropeanSpectrum:
    """The horizontal elastic spectrum of EN 1998-1."""

    ground_acceleration: float  # ag
    ground: en1998.Ground

    def __call__(self, periods: ArrayLike) -> Array:
        return en1998.elastic_spectrum(np.asarray(periods, dtype=float), self.ground_acceleration, self.ground)

    def covers(self, period: float) -> bool:
        return period >= 0


@dataclass(frozen=True)
class TabulatedSpectrum:
    """A spectrum given as points, and linear between them.

    Outside the table it is flat below and falls as 1/T above, which serves only to shape generated motions.
    """

    periods: tuple[float, ...]
    accelerations: tuple[float, ...]

    def __call__(self, periods: ArrayLike) -> Array:
        periods = np.asarray(periods, dtype=float)
        last = self.periods[-1]
        return np.interp(periods, self.periods, self.accelerations) * last / np.maximum(periods, last)

    def covers(self, period: float) -> bool:
        """Whether a period lies within the table."""
        return self.periods[0] <= period <= self.periods[-1]


Spectrum: TypeAlias = CodeSpectrum | EuropeanSpectrum | IndianSpectrum | TabulatedSpectrum
