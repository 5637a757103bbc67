"""The [frame] tables of the EBFs."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from fuseframe.problem.fields import (
    Choice,
    Count,
    Flag,
    Number,
    Rotation,
    StoreyLengths,
    one_of,
    per_storey,
    quantity,
)
from fuseframe.sections.steel import RECTANGULAR_HSS_GRADES, SHAPE_GRADES
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.shape_families import FAMILIES

CHEVRON, D_BRACED, V_BRACED = "chevron", "D", "V"
W, HSS, WELDED_I, WELDED_BOX = "W", "HSS", "welded I", "welded box"
END_PLATE, BOLTED_WEB = "end plate", "bolted web"
_HARDENING = 1.25  # of the link's law at 0.08 rad, as AISC 341 F3.3 takes it for an I shape

Shapes = Annotated[str, one_of([W, HSS, WELDED_I, WELDED_BOX, *(family for family in FAMILIES if family != "2UPN")])]
Plates = Annotated[tuple[float, ...] | None, per_storey(quantity("length", within=("3 mm", "3 m")))]


class EbfInputs(FrameInputs):
    layout: Annotated[tuple[str, ...], per_storey(Choice([CHEVRON, D_BRACED, V_BRACED]))] = Field(
        CHEVRON, validate_default=True
    )
    link_length: StoreyLengths = Field(examples=['"48 in"'])
    link_types: Annotated[str, one_of(["shear", "any"])] = "shear"
    joints: Annotated[str, one_of(["rigid", "pinned"])] = "rigid"
    hss_steel: Annotated[str, one_of(RECTANGULAR_HSS_GRADES)] = "A500-C"
    beam_shapes: Annotated[str, one_of([W, WELDED_I, WELDED_BOX, "IPE", "HEA", "HEB", "HEM", "HE", "I"])] = W
    brace_shapes: Shapes = W
    column_shapes: Shapes = W
    beam_group: Count = 1
    brace_group: Count = 1
    beam_unbraced_length: StoreyLengths | None = None
    brace_unbraced_length: StoreyLengths | None = None
    stiffener_spacing: Plates = None
    stiffener_thickness: Plates = None
    hardening: Annotated[Number, Field(ge=1.01, le=2)] = _HARDENING
    failure_rotation: Rotation = 0.17
    column_reduction_2010: Flag = False

    @model_validator(mode="after")
    def _links_fit(self) -> Self:
        for layout, length in zip(self.layout, self.link_length, strict=True):
            if (share := length / min(self.bays)) > (0.25 if layout == V_BRACED else 0.5):
                raise ValueError(
                    f".link_length is {share:.2f} times the bay, and can be "
                    f"{'a quarter of it at most in a V layout' if layout == V_BRACED else 'half of it at most'}. "
                    "Check both units; a shear link is usually 0.1 to 0.2 of its bay."
                )
        for storey, (below, above) in enumerate(pairwise(self.layout), 2):
            if above == V_BRACED and below != V_BRACED:
                raise ValueError(
                    f".layout has V at storey {storey}, over {below}. V braces stand at mid-span, so that point must "
                    "not rise or fall as the frame yields. Put the V storeys at the bottom."
                )
        return self


class ReplaceableLinkInputs(EbfInputs):
    connection: Annotated[str, one_of([END_PLATE, BOLTED_WEB])] = END_PLATE
    link_steel: Annotated[str, one_of(SHAPE_GRADES)] = "A36"
    link_shapes: Annotated[str, one_of([W, WELDED_I])] = W
    stiffness_share: Annotated[Number, Field(ge=0.05, le=1)] = 0.25
    slip_share: Annotated[Number, Field(ge=0.2, le=0.95)] = 0.7

    @model_validator(mode="after")
    def _has_a_web_to_bolt_to(self) -> Self:
        if self.connection == BOLTED_WEB and self.beam_shapes == WELDED_BOX:
            raise ValueError(f'.connection = "{BOLTED_WEB}" needs I beams. Change it, or beam_shapes.')
        return self
