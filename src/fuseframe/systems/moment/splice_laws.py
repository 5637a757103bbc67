"""A splice's backbones, from its plate and its rebar. Equations are those of INNOSEIS, chapters 5 and 6."""

import math
from typing import NamedTuple

from fuseframe.model.laws import Points
from fuseframe.sections.steel import Steel

REBAR_STRESS = 500e6
_BOW = 1 / 1000
_BOLTED_LAYERS, _WELDED_LAYERS = 0.04, 0.02  # between the layers of rebar (assumed; the second is fitted)
_BOLTED_FAILURE = 0.040
_WELDED_CALIBRATION, _WELDED_PEAK, _WELDED_END = 6.26, 0.0387, 0.050


class Plate(NamedTuple):
    width: float
    thickness: float
    free_length: float
    steel: Steel

    @property
    def area(self) -> float:
        return self.width * self.thickness


class Backbone(NamedTuple):
    """A splice's moment-rotation curves, as points whose two values are positive."""

    sagging: Points
    hogging: Points
    failure: float  # a whole rotation

    @property
    def stiffness(self) -> float:
        return self.sagging[0][1] / self.sagging[0][0]

    @property
    def peaks(self) -> tuple[float, float]:
        return max(moment for _, moment in self.sagging), self.hogging[0][1]


def bolted_backbone(plate: Plate, arm: float, upper: float, lower: float, clearance: float, floor: float) -> Backbone:
    """A bolted splice's backbone. Eq 5.13 to 5.33. `arm` is z. Hogging keeps at least `floor` of its strength."""
    steel, area, height = plate.steel, plate.area, arm + _BOLTED_LAYERS / 2
    axis = (height * area + _BOLTED_LAYERS * lower) / (area + upper + lower)
    in_rebar = (upper * axis**2 + lower * (axis - _BOLTED_LAYERS) ** 2) / (height - axis)
    moment = steel.yield_stress * (area * (height - axis) + in_rebar)
    stretch = steel.yield_stress / steel.elastic_modulus * plate.free_length + clearance
    rotation, peak = math.atan(stretch / (height - axis)), steel.tensile_stress * area * height
    sagging = ((rotation, moment), (6 * rotation, peak), (12 * rotation, 0.8 * peak))

    # The bowed plate buckles where its elastic path meets its plastic one.
    squash, bow, lever = steel.yield_stress * area, _BOW * plate.free_length, plate.thickness / 4  # Mp/Npl
    euler = math.pi**2 * steel.elastic_modulus * area * plate.thickness**2 / (12 * plate.free_length**2)
    middle = (squash + euler * (1 + bow / lever)) / 2
    buckling = middle - math.sqrt(middle**2 - squash * euler)
    left = max(squash / (1 + 12 * (squash / buckling - 1)), floor * buckling)
    first = buckling * arm * rotation / moment
    return Backbone(sagging, ((first, buckling * arm), (12 * first, left * arm)), min(_BOLTED_FAILURE, 12 * rotation))


def welded_backbone(plate: Plate, arm: float, upper: float, lower: float) -> Backbone:
    """A welded splice's backbone. Eq 6.4 to 6.6, and Tables 6.19 and 6.21. `arm` is z."""
    steel, area, (top, bottom) = plate.steel, plate.area, (arm + _WELDED_LAYERS / 2, arm - _WELDED_LAYERS / 2)
    axis = (upper * top + lower * bottom) / (area + upper + lower)
    moment = steel.yield_stress * (area * axis**2 + upper * (top - axis) ** 2 + lower * (bottom - axis) ** 2) / axis
    rotation = _WELDED_CALIBRATION * steel.yield_stress / steel.elastic_modulus * plate.free_length / axis
    peak = steel.tensile_stress * area * top
    buckling = (steel.yield_stress * math.sqrt(steel.elastic_modulus / 2) * plate.thickness / plate.free_length) ** (
        2 / 3
    )
    hogging = min(steel.yield_stress, buckling) * area * arm
    return Backbone(
        ((rotation, moment), (_WELDED_PEAK, peak), (_WELDED_END, 0.8 * peak)),
        ((hogging * rotation / moment, hogging), (_WELDED_PEAK, 0.75 * hogging)),
        _WELDED_PEAK,
    )
