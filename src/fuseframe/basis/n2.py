"""The N2 method of EN 1998-1 Annex B."""

import math
from typing import NamedTuple

import numpy as np

from fuseframe.codes import en1998
from fuseframe.hazard.spectrum import Spectrum
from fuseframe.units import GRAVITY, Array

_ROUNDS = 30


class Oscillator(NamedTuple):
    """A frame's capacity curve, as that of the equivalent single-degree-of-freedom system."""

    mass: float  # m*
    participation: float  # Gamma
    displacement: Array
    force: Array

    def idealised(self, until: float) -> tuple[float, float]:
        """dy* and Fy* of the elastic-plastic curve with the same area up to that displacement. B.3."""
        until = min(until, float(self.displacement[-1]))
        points = np.append(self.displacement[self.displacement < until], until)
        forces = np.interp(points, self.displacement, self.force)
        strength = float(forces.max())
        return 2 * (until - float(np.trapezoid(forces, points)) / strength), strength


def equivalent_oscillator(masses: Array, force_shares: Array, roof: Array, base_shear: Array) -> Oscillator:
    """The oscillator of a pushover curve whose forces are m*phi, with phi = 1 at the roof. B.2."""
    shape = force_shares / masses / (force_shares[-1] / masses[-1])
    mass = float(masses @ shape)
    participation = mass / float(masses @ shape**2)
    return Oscillator(mass, participation, roof / participation, base_shear / participation)


def target_displacement(oscillator: Oscillator, spectrum: Spectrum, scale: float, plateau_end: float) -> float:
    """The roof's target displacement. The curve is idealised afresh up to each estimate, as B.5 allows."""
    target = float(oscillator.displacement[-1])
    for done in range(_ROUNDS):
        at_yield, strength = oscillator.idealised(target)
        period = math.tau * math.sqrt(oscillator.mass * at_yield / strength)
        elastic = scale * GRAVITY * float(spectrum(period))
        found = en1998.n2_displacement(period, elastic, strength / oscillator.mass, plateau_end)
        target = (target + found) / 2 if done else found
    return oscillator.participation * target
