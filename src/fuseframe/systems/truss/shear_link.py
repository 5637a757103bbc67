"""One aluminium link: its law, its stiffeners and its rules."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from fuseframe.codes import aluminium_links as rules
from fuseframe.codes.check import Check, Part
from fuseframe.model.laws import Bilinear
from fuseframe.sections.shapes import ShearPanel
from fuseframe.sections.steel import ALUMINIUM_3003, ALUMINIUM_DENSITY
from fuseframe.sizing.description import CLOSEST_STIFFENERS, Detail
from fuseframe.systems.truss.inputs import AluminiumLinkInputs

METAL = ALUMINIUM_3003
SOURCE = "Prasad (1999)"
_PLATE_STEP = 0.002  # assumed


def _plate(thickness: float) -> float:
    return _PLATE_STEP * math.ceil(thickness / _PLATE_STEP - 1e-9)


@dataclass(frozen=True)
class ShearLink:
    web: ShearPanel
    inputs: AluminiumLinkInputs
    resistance_factor: float  # on a stiffener's yield force

    @property
    def yield_shear(self) -> float:
        return rules.yield_shear(self.web, METAL)

    @property
    def greatest_shear(self) -> float:
        return rules.greatest_shear(self.web, METAL)

    @cached_property
    def law(self) -> Bilinear:
        first = rules.elastic_stiffness(self.web, METAL, self.inputs.link_depth)
        second = rules.plastic_stiffness(self.web, METAL, self.inputs.link_depth)
        return Bilinear(first, self.yield_shear, first * second / (first - second))

    @property
    def failure_strain(self) -> float:
        """The plastic part of the shear strain at which it fails."""
        return rules.FAILURE_STRAIN - self.greatest_shear / (self.law.stiffness * self.inputs.link_depth)

    @property
    def _clear_depth(self) -> float:
        return self.inputs.link_depth - 2 * self.inputs.link_flange_thickness

    @property
    def _slenderness(self) -> float:
        return self.inputs.link_depth / self.web.web_thickness

    def _buckling_strain(self, panels: int) -> float:
        return rules.buckling_strain(self._slenderness, self.web.web_length / panels / self._clear_depth)

    @cached_property
    def panels(self) -> int:
        """The number of web panels: as given, or the fewest that keep the web flat until it fails, if there is room."""
        if self.inputs.stiffener_spacing:
            return max(1, math.ceil(self.web.web_length / self.inputs.stiffener_spacing - 1e-9))
        most = max(1, int(self.web.web_length / CLOSEST_STIFFENERS))
        return next((count for count in range(1, most) if self._buckling_strain(count) >= rules.FAILURE_STRAIN), most)

    @property
    def _stiffener_width(self) -> float:
        """The width of a stiffener, over both sides of the web."""
        return self.inputs.link_flange_width - 2 * self.web.web_thickness

    def _strut_thickness(self, force: float) -> float:
        return force / (self.resistance_factor * METAL.yield_stress * self._stiffener_width)

    @cached_property
    def _least_thicknesses(self) -> dict[str, float]:
        """The least thickness of a stiffener, by each rule."""
        web = self.web
        inertia = rules.least_stiffener_inertia(web.web_length / self.panels, self._clear_depth, web.web_thickness)
        return {
            "no thinner than the web": web.web_thickness,
            "rigidity": 12 * inertia / self._stiffener_width**3,
            "strut for 0.3*Rmax": self._strut_thickness(rules.STIFFENER_FORCE_SHARE * self.greatest_shear),
        }

    @property
    def stiffener_thickness(self) -> float:
        return self.inputs.stiffener_thickness or _plate(max(self._least_thicknesses.values()))

    @property
    def end_stiffener_thickness(self) -> float:
        """The thickness of the end stiffeners, which also carry the link's moment, Rmax*d, as a couple (assumed)."""
        couple = self.greatest_shear * self.inputs.link_depth / self.web.web_length
        return max(self.stiffener_thickness, _plate(self._strut_thickness(couple)))

    @cached_property
    def mass(self) -> float:
        web, inputs = self.web, self.inputs
        stiffeners = 2 * self.end_stiffener_thickness + (self.panels - 1) * self.stiffener_thickness
        flanges = 2 * inputs.link_flange_width * inputs.link_flange_thickness * web.web_length
        return ALUMINIUM_DENSITY * (flanges + self._clear_depth * (web.area + stiffeners * self._stiffener_width))

    def checks(self, part: Part) -> Iterator[Check]:
        web, inputs = self.web, self.inputs
        if self._slenderness >= rules.UNSTIFFENED_SLENDERNESS:
            buckling = self._buckling_strain(self.panels)
            yield part.check("web buckling strain", f"{SOURCE} Eq 3.6", rules.FAILURE_STRAIN, buckling, "proportion")
        for rule, least in self._least_thicknesses.items():
            ratio = round(least / self.stiffener_thickness, 9)
            yield part.check(f"stiffener thickness: {rule}", f"{SOURCE} 3.2.3", ratio, 1.0, "proportion")
        for rule, ratio in (
            ("link depth over its length", inputs.link_depth / web.web_length),
            ("link length over half of the truss's depth", 2 * web.web_length / inputs.truss_depth),
        ):
            yield part.check(rule, "assumed", round(ratio, 9), 1.0, "proportion")

    def details(self) -> list[Detail]:
        return [
            Detail("link", self.web.name),
            Detail("depth", self.inputs.link_depth, "size"),
            Detail("yield shear", self.yield_shear, "force"),
            Detail("Rmax", self.greatest_shear, "force"),
            Detail("inner stiffeners, evenly spaced", self.panels - 1, "count"),
            Detail("their thickness", self.stiffener_thickness, "size"),
            Detail("end stiffeners, thickness", self.end_stiffener_thickness, "size"),
            Detail("aluminium in one link", self.mass, "mass"),
        ]
