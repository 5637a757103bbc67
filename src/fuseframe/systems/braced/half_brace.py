"""A modified half-brace: a welded H with two reduced zones and a hinge between. INNOSEIS, chapter 9."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fuseframe.basis.devices import DeviceRules
from fuseframe.model.laws import Fatigue, Law, modified_brace_law
from fuseframe.sections.steel import DENSITY, Steel

LEAST_AREA_RATIO, LEAST_MODULUS_RATIO = 1.4, 2.0  # Eq 9.12 and 9.13
PIN_LENGTH_SHARE = 0.4  # of the whole diagonal
_REDUCED_SHARE, _MIDDLE_SHARE = 0.3, 0.08  # of the length between its pins
LAST_DUCTILITY = 14.0
_PEAK_WITHOUT_SPIKE = (0.5 + 3 * 0.04) / 1.04  # of Nb


class Zone(NamedTuple):
    """The H section of one zone of a half-brace. Bending is about the weak axis."""

    flange_width: float
    flange_thickness: float
    web_depth: float
    web_thickness: float

    @property
    def area(self) -> float:
        return 2 * self.flange_width * self.flange_thickness + self.web_depth * self.web_thickness

    @property
    def inertia(self) -> float:
        return (2 * self.flange_thickness * self.flange_width**3 + self.web_depth * self.web_thickness**3) / 12

    @property
    def plastic_modulus(self) -> float:
        return self.flange_thickness * self.flange_width**2 / 2 + self.web_depth * self.web_thickness**2 / 4


def lightest_middle(reduced: Zone) -> Zone | None:
    """The lightest middle zone that keeps both ratios, in steps of 5 mm in flange width and 1 mm in web."""
    options = []
    for width in range(20, round(1e3 * reduced.flange_width), 5):
        web_area = LEAST_AREA_RATIO * reduced.area - 2e-3 * width * reduced.flange_thickness
        web = math.ceil(1e3 * web_area / reduced.web_depth + 1e-9) / 1e3
        middle = reduced._replace(flange_width=width / 1e3, web_thickness=web)
        if web < middle.flange_width and reduced.plastic_modulus >= LEAST_MODULUS_RATIO * middle.plastic_modulus:
            options.append(middle)
    return min(options, key=lambda middle: (round(middle.area, 9), -middle.inertia), default=None)


@dataclass(frozen=True)
class HalfBrace:
    reduced: Zone
    middle: Zone
    steel: Steel
    diagonal: float  # the whole one, from corner to corner
    rules: DeviceRules

    @property
    def length(self) -> float:
        """l_d, the length between its pins."""
        return PIN_LENGTH_SHARE * self.diagonal

    @property
    def length_factor(self) -> float:
        """mu, the effective length factor. Eq 9.14, in which KI is the ratio of inertias."""
        lengths, inertias = _REDUCED_SHARE / _MIDDLE_SHARE, self.middle.inertia / self.reduced.inertia
        return 0.88 * math.pow(lengths, 0.033) * math.pow(inertias, 0.1 * math.log(lengths) - 0.36)

    @cached_property
    def slenderness(self) -> float:
        """The relative slenderness. Eq 9.15."""
        radius = math.sqrt(self.reduced.inertia / self.reduced.area)
        return self.rules.relative_slenderness(self.steel, self.length_factor * self.length, radius)

    @property
    def yield_force(self) -> float:
        return self.reduced.area * self.steel.yield_stress

    @property
    def yield_stretch(self) -> float:
        return self.steel.yield_stress * self.length / self.steel.elastic_modulus

    @cached_property
    def buckling_force(self) -> float:
        """Nb, on curve c. Eq 9.18."""
        return self.rules.buckling_reduction(self.slenderness, "c") * self.yield_force / self.rules.gamma_m1

    def law(self, *, with_spike: bool) -> Law:
        """The backbones for response histories. Table 9.20.

        From Nb it falls so steeply that two in series can balance in several ways, and solvers would not agree. Without
        that spike, its next branch runs back to the elastic line.
        """
        force, stretch, buckling = self.yield_force, self.yield_stretch, self.buckling_force
        shortening, last = buckling / force * stretch, LAST_DUCTILITY * stretch
        tension = ((stretch, force), (3 * stretch, 0.85 * force), (last, 0.85 * force))
        peak = 1.0 if with_spike else _PEAK_WITHOUT_SPIKE
        falling = ((peak, peak), (3, 0.5), (8, 0.3))
        compression = (*((times * shortening, share * buckling) for times, share in falling), (last, 0.2 * buckling))
        return modified_brace_law(tension, compression)

    @property
    def fatigue(self) -> Fatigue:
        """The fatigue line of Eq 9.6, which is for a length of 2 m. That it scales with length is assumed."""
        return Fatigue(0.110 * self.length / 2.0, 0.052 * self.length / 2.0, 0.005)

    @property
    def mass(self) -> float:
        """Its mass. Outside the reduced zones it is as heavy as its middle (assumed)."""
        reduced = 2 * _REDUCED_SHARE * self.length
        return DENSITY * (reduced * self.reduced.area + (self.diagonal / 2 - reduced) * self.middle.area)

    def bow(self, shortening: float) -> float:
        """The sideways deflection once it has buckled. Eq 9.4."""
        return math.sqrt(self.length * shortening)
