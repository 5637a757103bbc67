"""The design strengths of a member that must stay elastic, and how much of them its forces use."""

import math
from typing import NamedTuple

import numpy as np

from fuseframe.codes import aisc360
from fuseframe.units import Array

LARGEST_INTERACTION = 100.0  # stands for a member past its Euler load, so that means stay finite


class Strength(NamedTuple):
    """A member's design strengths, in N and N·m, and the form of its axial-flexural interaction."""

    tension: float
    compression: float
    moment: float
    shear: float
    euler_load: float  # the moment is amplified by 1/(1 - P/euler_load)
    # The interaction is the greater of p + moment_weight*m and axial_weight*p + m.
    moment_weight: float = aisc360.MOMENT_WEIGHT
    axial_weight: float = aisc360.AXIAL_WEIGHT


UNLIMITED = Strength(*[math.inf] * 5)


def largest_moment(start: Array, end: Array, span_moment: Array) -> Array:
    """The greatest moment along a member, from its sagging end moments and wL^2/8 of its uniform load."""
    slope = np.abs(end - start)
    reach = np.minimum(slope, 4 * span_moment)
    sagging = (start + end) / 2 + span_moment + reach * (2 * slope - reach) / (16 * np.maximum(span_moment, 1e-9))
    return np.maximum(np.maximum(np.abs(start), np.abs(end)), sagging)


def largest_shear(start: Array, end: Array, span_moment: Array, length: Array | float) -> Array:
    """The greatest shear along a member, from its sagging end moments, wL^2/8 and its length."""
    return (np.abs(end - start) + 4 * span_moment) / length


class BeamColumnForces(NamedTuple):
    """A member's forces, reduced to those that the interaction needs. They do not depend on its section."""

    tension: Array
    compression: Array  # the same force, with the other sign
    largest_moment: Array
    uniform_moment: Array  # Cm times that

    @classmethod
    def of(cls, axial: Array, start: Array, end: Array, span_moment: Array) -> "BeamColumnForces":
        """The forces of a member with this axial tension, these sagging end moments and this wL^2/8."""
        largest = largest_moment(start, end, span_moment)
        uniform = np.where(span_moment > 0, largest, aisc360.equivalent_uniform_moment(start, end))
        return cls(axial, -axial, largest, uniform)

    def ratio(self, strength: Array) -> Array:
        """The interaction ratio in the form of AISC 360 H1, with B1. The first axis of `strength` is a `Strength`."""
        tension, compression, moment, _, euler, moment_weight, axial_weight = strength
        amplified = aisc360.amplified_moment(self.largest_moment, self.uniform_moment, self.compression, euler)
        axial_ratio = np.maximum(self.tension / tension, self.compression / compression)
        ratio = aisc360.interaction(axial_ratio, amplified / moment, moment_weight, axial_weight)
        return np.minimum(ratio, LARGEST_INTERACTION)


def beam_column_ratio(axial: Array, start: Array, end: Array, span_moment: Array, strength: Array) -> Array:
    """The interaction ratio of members. Tension is positive, and the last axis of `strength` is a `Strength`."""
    return BeamColumnForces.of(axial, start, end, span_moment).ratio(strength.transpose(-1, *range(strength.ndim - 1)))
