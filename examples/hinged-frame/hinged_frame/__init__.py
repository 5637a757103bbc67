"""A moment frame whose beams hinge at the columns. It shows how to add a system, and is too simple to design with."""

from collections.abc import Mapping
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path
from typing import Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from fuseframe import extension as ff


class Inputs(ff.FrameInputs):
    base: Literal["pinned"] = "pinned"
    hinge_share: float = Field(0.6, ge=0.4, le=0.7)  # of the beam's plastic moment


class HingedFrame(ff.StructuralSystem):
    # Its inputs

    table = Inputs
    variables = ("hinge_share",)
    coefficients: ClassVar = {"ASCE 7-16": ff.SystemCoefficients(8.0, 5.5, 0.028, 0.8, {}, is_moment_frame=True)}
    examples = Path(__file__).parent / "problems"
    inputs: Inputs

    # Its mechanism: each beam turns with the columns, and its shear is its fuse force.

    fuse_type = ff.FuseType("beam")

    @cached_property
    def mechanism(self) -> ff.Mechanism:
        return ff.Mechanism(
            kinematic_ratios=np.ones(self.storeys),
            fuse_force_ratios=np.array(self.problem.building.storey_height) / sum(self.inputs.bays),
            yield_drift=0.01,
        )

    # Its sections

    roles = ("beams", "columns")

    @cached_property
    def groups(self) -> tuple[ff.SectionGroup, ...]:
        beams, columns = (
            self.requirements[ff.Part(role, 0)].usable(ff.offered_sections(self, role, ff.w_shapes()))
            for role in self.roles
        )
        weakest_first = tuple(sorted(beams, key=lambda beam: beam.plastic_modulus))
        return (
            *(ff.SectionGroup("beams", (storey,), weakest_first, is_fuse=True) for storey in range(self.storeys)),
            *(ff.SectionGroup("columns", (storey,), columns, is_column=True) for storey in range(self.storeys)),
        )

    def hinge_moment(self, beam: ff.Section) -> float:
        return self.inputs.hinge_share * ff.Grades(self.inputs.steel).of(beam).yield_stress * beam.plastic_modulus

    def fuse_strength(self, sections: Mapping[str, ff.Section], storey: int) -> ff.FuseStrength:
        shear = 2 * self.hinge_moment(sections["beams"]) / max(self.inputs.bays)
        return ff.FuseStrength.factored(shear, self.basis.resistance_factor)

    # Its checks

    @cached_property
    def requirements(self) -> Mapping[ff.Part, ff.MemberRequirements]:
        member = partial(ff.MemberRequirements, self.basis.members, ff.Grades(self.inputs.steel))
        span, requirements = max(self.inputs.bays), {}
        for storey, height in enumerate(self.problem.building.storey_height):
            requirements[ff.Part("beams", storey)] = member(span, span / 6, span / 6, ff.Ductility.HIGH)
            requirements[ff.Part("columns", storey)] = member(height, height, height, ff.Ductility.HIGH)
        return requirements

    def fuse_limits(self, design: ff.Design) -> Any:
        return np.full(self.storeys, 0.03)

    def fuse_checks(self, analysis: Any) -> list[ff.Check]:
        return [
            ff.Check(ff.Part("beams", storey), "depth over span", "assumed", beam.depth / min(self.inputs.bays), 1 / 7)
            for storey, beam in enumerate(analysis.design.sections["beams"])
        ]

    # Its model

    @property
    def assumptions(self) -> list[str]:
        return [f"Beams hinge on the columns' centre lines, at {self.inputs.hinge_share:g} of Ry*Mp."]

    def fuse_details(self, analysis: Any, storey: int) -> list[ff.Detail]:
        return [ff.Detail("hinge moment", self.hinge_moment(analysis.design.sections["beams"][storey]), "moment")]

    def build_model(self, design: ff.Design) -> ff.FrameModel:
        frame, members, springs = ff.Skeleton(self.problem.building, self.inputs), list[ff.Member](), []
        for storey, (feet, heads) in enumerate(pairwise(frame.joints)):
            beam, column = design.sections["beams"][storey], design.sections["columns"][storey]
            members += ff.part_members(self, ff.Part("columns", storey), column, zip(feet, heads, strict=True))
            moment = ff.Grades(self.inputs.steel).of(beam).expected_yield_ratio * self.hinge_moment(beam)
            law = ff.Bilinear(stiffness=1e4 * moment, yield_force=moment, hardening=3 * moment)
            for bay, ((left, right), span) in enumerate(zip(pairwise(heads), self.inputs.bays, strict=True)):
                start, end = frame.twin(left, ff.Direction.ROTATION), frame.twin(right, ff.Direction.ROTATION)
                load = frame.line_loads[storey]
                members += ff.part_members(self, ff.Part("beams", storey), beam, [(start, end)], load=load)
                springs += [
                    ff.Spring(
                        "hinges", storey, *nodes, ff.Direction.ROTATION, law,
                        failure=0.05, hardened_force=1.15 * moment, fuse=bay, shear_share=sign / span,
                    )
                    for sign, nodes in ((1, (left, start)), (-1, (end, right)))
                ]  # fmt: skip
        return ff.frame_model(self, frame, members, springs)
