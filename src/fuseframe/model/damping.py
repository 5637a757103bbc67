"""Viscous damping, as one ratio for each mode of the elastic frame."""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from fuseframe.units import Array

DampingKind: TypeAlias = Literal["modal", "rayleigh", "mass", "stiffness"]


class Damping(NamedTuple):
    """A kind of viscous damping, and its ratio to critical."""

    kind: DampingKind = "modal"
    ratio: float = 0.025
    modes: tuple[int, ...] = (1, 3)  # sway modes that get exactly `ratio`; the highest stands in for any beyond it

    def ratios(self, frequencies: Array, sway_frequencies: Array) -> Array:
        """The damping ratio at each of `frequencies`. `sway_frequencies` are those that `modes` counts, from 1."""
        first, second = (float(sway_frequencies[min(self.modes[end], len(sway_frequencies)) - 1]) for end in (0, -1))
        if self.kind == "rayleigh":
            return self.ratio * (first * second / frequencies + frequencies) / (first + second)
        if self.kind == "mass":
            return self.ratio * first / frequencies
        if self.kind == "stiffness":
            return self.ratio * frequencies / first
        return np.full_like(frequencies, self.ratio)
