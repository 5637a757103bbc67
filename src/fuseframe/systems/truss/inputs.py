"""The [frame] tables of the truss moment frames, with the code's limits on their geometry."""

from typing import Annotated, Self

from pydantic import Field, PlainValidator, model_validator

from fuseframe.basis.segments import SegmentRules
from fuseframe.problem.fields import Count, Drift, Length, Number, Rotation, one_of, ratio_up_to
from fuseframe.sections.steel import SHAPE_GRADES
from fuseframe.sizing.description import CLOSEST_STIFFENERS
from fuseframe.sizing.inputs import FrameInputs, length_within

AISC, INDIAN = "AISC", "Indian"
DOUBLE_CHANNELS, DOUBLE_ANGLES, ANGLES = "double channels", "double angles", "angles"
AISC_2005, CHAO_GOEL, OLMEZ = "AISC 341-05", "Chao and Goel", "Olmez"
_LIMITS = SegmentRules()  # a table is validated before its design basis is known
_RULE = _LIMITS.clause
_ROUNDING = 1 + 1e-9

Catalogue = Annotated[str, one_of([AISC, INDIAN])]
ChordShapes = Annotated[str, one_of([DOUBLE_CHANNELS, DOUBLE_ANGLES])]
Plate = length_within("3 mm", "1 m")


class TrussInputs(FrameInputs):
    truss_depth: Length = Field(examples=['"1 m"'])
    segment_length: Length = Field(examples=['"2 m"'])
    panel_length: Length | None = None
    catalogue: Catalogue = AISC
    chord_shapes: ChordShapes = DOUBLE_CHANNELS
    web_shapes: Annotated[str, one_of([DOUBLE_ANGLES, ANGLES])] = DOUBLE_ANGLES
    truss_group: Count = 1
    chord_unbraced_length: Length | None = None
    hinge_slope: Annotated[float | None, PlainValidator(ratio_up_to(0.2))] = None
    design_rotation: Rotation = 0.07
    failure_rotation: Rotation = 0.10

    @property
    def panels_in_segment(self) -> int:
        return 1

    @property
    def panel_aspect(self) -> float:
        """The length of a panel of the segment, over its depth."""
        return self.segment_length / self.panels_in_segment / self.truss_depth

    def outer_panels(self, span: float) -> int:
        """The number of panels on each side of the segment."""
        return max(1, round((span - self.segment_length) / 2 / (self.panel_length or self.truss_depth)))

    @model_validator(mode="after")
    def _keeps_the_limits(self) -> Self:
        if max(self.bays) > _LIMITS.longest_span * _ROUNDING:
            raise ValueError(
                f".bays has a span of {max(self.bays):.1f} m. It may be {_LIMITS.longest_span:g} m at most ({_RULE})."
            )
        if self.truss_depth > _LIMITS.deepest_truss * _ROUNDING:
            raise ValueError(
                f".truss_depth is {self.truss_depth:.2f} m. It may be {_LIMITS.deepest_truss:g} m at most ({_RULE})."
            )
        least, most = _LIMITS.segment_shares
        for share in (self.segment_length / span for span in self.bays):
            if not least / _ROUNDING <= share <= most * _ROUNDING:
                raise ValueError(
                    f".segment_length is {share:.2f} of its span. The special segment must be {least:g} to {most:g} "
                    f"of the span, and lie within its middle half ({_RULE})."
                )
        if not 0.5 <= (self.panel_length or self.truss_depth) / self.truss_depth <= 3:
            raise ValueError(".panel_length must be 0.5 to 3 times truss_depth. Check both units.")
        if self.design_rotation >= self.failure_rotation:
            raise ValueError(f".design_rotation must be less than failure_rotation, {self.failure_rotation:g}.")
        if self.web_shapes == ANGLES and self.catalogue != INDIAN:
            raise ValueError(f'.web_shapes = "{ANGLES}" needs catalogue = "{INDIAN}". Use "{DOUBLE_ANGLES}".')
        return self

    def require_panel_aspect(self, cure: str) -> None:
        least, most = _LIMITS.panel_aspects
        if not least <= round(self.panel_aspect, 2) <= most:
            raise ValueError(
                f".segment_length gives the segment panels {self.panel_aspect:.2f} times as long as they are deep. "
                f"That must be {least:g} to {most:g} ({_RULE}). {cure}"
            )


class VierendeelInputs(TrussInputs):
    expected_strength: Annotated[str, one_of([AISC_2005, CHAO_GOEL, OLMEZ])] = CHAO_GOEL
    expected_drift: Drift = 0.03

    @model_validator(mode="after")
    def _formula_applies(self) -> Self:
        if self.expected_strength == OLMEZ and self.chord_shapes != DOUBLE_CHANNELS:
            raise ValueError(f'.expected_strength = "{OLMEZ}" is for double channels only. Use "{CHAO_GOEL}".')
        return self


class XDiagonalInputs(VierendeelInputs):
    segment_panels: Annotated[Count, Field(le=12)] | None = None
    diagonal_share: Annotated[float, PlainValidator(ratio_up_to(1.0))] = 0.5
    bar_length_factor: Annotated[Number, Field(le=1)] = 0.5
    bar_strain: Drift = 0.05
    bar_gravity_stress: Annotated[float, PlainValidator(ratio_up_to(0.3))] = _LIMITS.bar_gravity_stress

    @property
    def panels_in_segment(self) -> int:
        nearest = self.segment_length / self.truss_depth
        return self.segment_panels or max(1, int(nearest + 0.5 - 1e-9))

    @model_validator(mode="after")
    def _has_sound_panels(self) -> Self:
        self.require_panel_aspect("Change segment_length, truss_depth or segment_panels.")
        if self.diagonal_share > 0.75:
            raise ValueError(
                f".diagonal_share is {self.diagonal_share:g}, and may be 0.75 at most: the chords must carry a "
                f"quarter of the shear ({_RULE})."
            )
        return self


class AluminiumLinkInputs(TrussInputs):
    steel: Annotated[str, one_of(SHAPE_GRADES)] = "E250"
    catalogue: Catalogue = INDIAN
    chord_shapes: ChordShapes = DOUBLE_ANGLES
    link_depth: Annotated[float, Plate] = Field(examples=['"240 mm"'])
    design_drift: Drift = 0.004
    link_flange_width: Annotated[float, Plate] = 0.100
    link_flange_thickness: Annotated[float, Plate] = 0.010
    stiffener_spacing: Annotated[float | None, Plate] = None
    stiffener_thickness: Annotated[float | None, Plate] = None

    @property
    def panels_in_segment(self) -> int:
        return 2

    @model_validator(mode="after")
    def _link_fits(self) -> Self:
        self.require_panel_aspect("It has two panels: change segment_length or truss_depth.")
        if not 4 * self.link_flange_thickness <= self.link_depth <= self.segment_length / 4:
            raise ValueError(
                ".link_depth must be at least four times link_flange_thickness, and at most half of a segment panel."
            )
        if self.link_flange_width < 0.05:
            raise ValueError(".link_flange_width must be 50 mm or more, to leave room for stiffeners.")
        if self.stiffener_spacing and self.stiffener_spacing * _ROUNDING < CLOSEST_STIFFENERS:
            raise ValueError(".stiffener_spacing must be 50 mm or more, to leave room for welding.")
        return self
