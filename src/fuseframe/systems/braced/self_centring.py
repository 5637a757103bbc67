"""`self-centring`: prestressed devices that tie the floors to a wall, or that stand in a chevron's braces."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Annotated

import numpy as np
from pydantic import Field, PlainValidator

from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.problem.fields import Length, Number, one_of, per_storey, quantity
from fuseframe.problem.problem import Problem
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import Section, flat
from fuseframe.sections.steel import Steel
from fuseframe.sizing.description import DesignRules, Detail, Mechanism
from fuseframe.sizing.inputs import Family, length_within
from fuseframe.sizing.statics import Statics
from fuseframe.systems.braced.centring_device import CentringDevice, with_sized_skeleton
from fuseframe.systems.braced.frame import BEAMS, COLUMNS, DEVICES, BracedFrame, as_tested
from fuseframe.systems.braced.fuse import Fuse
from fuseframe.systems.braced.geometry import BracedGeometry, Chevron, Walled
from fuseframe.systems.braced.inputs import BracedInputs

WALLS, BRACES = "walls", "braces"
_PARTS = ("piston", "sliding frame", "casing")
_GREATEST_FUSE_RATIO, _PRACTICAL_STROKE = 0.9, 0.025
_TUNING = 2.5  # the spread of k/m over the floors that still counts as equal (assumed)
_sized = lru_cache(maxsize=1024)(with_sized_skeleton)


class CentringInputs(BracedInputs):
    layout: Annotated[str, one_of([WALLS, BRACES])] = BRACES
    cable_length: Annotated[float, length_within("2 m", "8 m")] = 3.5
    piston_length: Annotated[tuple[float, ...], per_storey(quantity("length", within=("0.5 m", "5 m")))] = Field(
        "1 m", validate_default=True
    )
    prestress: Annotated[Number, Field(ge=0.3, le=0.6)] = 0.5
    fuse_ratio: Annotated[Number, Field(ge=0.1, le=0.85)] = 0.5
    skeleton: Annotated[str, one_of(["sized", "source"])] = "sized"
    wall_length: Length = 6.0
    wall_thickness: Length = 0.6
    wall_modulus: Annotated[float, PlainValidator(quantity("stress", within=("1 GPa", "250 GPa")))] = 31e9
    brace_shapes: Family = "hollow"


class CentringFrame(BracedFrame):
    table = CentringInputs
    variables = ("cable_length", "piston_length", "prestress", "fuse_ratio", "braced_bays")
    coefficients = behaviour_factors(1.0)
    kind, source = "SC", "INNOSEIS Eq 10.22"
    name_form = 'Write the number of devices, then the number and diameter of their cables, as in "3SC2X22".'
    inputs: CentringInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.yield_drift = 0.0022 if self.has_braces else 0.0012
        self.roles = self.roles if self.has_braces else (DEVICES, BEAMS, COLUMNS)
        shortest = min(made.brace_length for made in self.geometry.storeys)
        if self.has_braces and self.inputs.cable_length >= shortest:
            raise problem.error(
                f"frame.cable_length, {self.inputs.cable_length:g} m, does not fit in a brace of {shortest:.2f} m. "
                "Shorten the cables, or widen the bay."
            )

    @property
    def has_braces(self) -> bool:
        return self.inputs.layout == BRACES

    @cached_property
    def geometry(self) -> BracedGeometry:
        building, inputs = self.problem.building, self.inputs
        return Chevron(building, inputs) if self.has_braces else Walled(building, inputs, inputs.cable_length)

    @cached_property
    def prop(self) -> tuple[Section, Steel]:
        inputs, modulus = self.inputs, self.inputs.wall_modulus
        wall = replace(flat(inputs.wall_length, inputs.wall_thickness), name="wall", mass_per_length=0.0)
        return wall, Steel("concrete", math.inf, math.inf, 1.0, modulus, modulus / 2.4)

    @cached_property
    def mechanism(self) -> Mechanism:
        ratio = self.inputs.fuse_ratio
        return super().mechanism._replace(loop_area_ratio=ratio / (1 + ratio), racks=self.has_braces)

    @cached_property
    def design_rules(self) -> DesignRules:
        usual = super().design_rules
        remedy = usual.remedy if self.has_braces else "Add walls, each with its own frame (building.frames)."
        return usual._replace(remedy=remedy, always_designs_for_mechanism=True)

    def device(self, size: DeviceSize, storey: int) -> CentringDevice:
        inputs = self.inputs
        if len(size.numbers) not in (2, 3) or size.numbers[0] not in (2, 4) or not 8 <= size.numbers[1] <= 50:
            raise ValueError(f"needs 2 or 4 cables, of 8 to 50 mm. {self.name_form}")
        area = size.numbers[0] * math.pi * size.metres[1] ** 2 / 4
        device = CentringDevice(area, inputs.cable_length, inputs.prestress, 1.0, inputs.piston_length[storey])
        by_ratio = inputs.fuse_ratio * device.pretension / device.fuse_force
        device = replace(device, fuse_area=size.numbers[2] / 1e6 if len(size.numbers) == 3 else by_ratio)
        if device.fuse_force >= device.pretension:
            raise ValueError("has fuses stronger than its cables' pretension, so it would not recentre.")
        device = _sized(device, self.rules) if inputs.skeleton == "sized" else device
        if device.law.activation / device.stiffness >= device.stroke_limit:
            raise ValueError("is so flexible that it reaches its stroke before it opens. Use thinner cables.")
        return device

    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        device, count = self.device(size, storey), size.count
        law, limit = device.law, min(device.stroke_limit, _PRACTICAL_STROKE)
        return Fuse(
            law=law.scaled(count, 1.0),
            strength=count * law.activation,
            design_strength=count * (law.activation + law.slope * (limit - law.activation / law.stiffness)),
            hardened_force=count * device.capacity_force,
            design_limit=limit,
            failure=device.cables_yield_at,
            mass=count * device.mass,
            metal=as_tested("S355"),
            details=[
                Detail("devices side by side", count, "count"),
                Detail("pretension of each", device.pretension, "force"),
                Detail("area of its fuses, each side", device.fuse_area, "area"),
                *(Detail(name, strut.name) for name, strut in zip(_PARTS, device.skeleton, strict=True)),
            ],
        )

    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        def offered() -> Iterator[DeviceSize]:
            for cables, diameter in ((n, d) for n in (2, 4) for d in range(12, 34, 2)):
                with suppress(ValueError):
                    self.device(device_size(self.kind, cables, diameter), storey)
                    yield from (device_size(self.kind, cables, diameter, count=count) for count in range(1, 13))

        if not (sizes := self.thinned(offered(), storey)):
            raise self.problem.error('frame.skeleton = "source" is too flexible for any cables here. Use "sized".')
        return sizes

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        stiffnesses = np.array([self.fuse_in(analysis.design, storey).law.stiffness for storey in range(self.storeys)])
        tuning, checks = stiffnesses / self.problem.building.seismic_weight, list[Check]()
        for storey in range(self.storeys):
            part, device = Part(DEVICES, storey), self.device(self.size_in(analysis.design, storey), storey)
            ratio = device.fuse_force / device.pretension
            checks.append(
                part.check("fuse force over pretension", "INNOSEIS ch. 10", ratio, _GREATEST_FUSE_RATIO, "proportion")
            )
            checks += [
                part.check(
                    f"{name} in compression",
                    "assumed: 1.1(Fu + 1.25 F_DE)",
                    device.capacity_force,
                    strut.resistance,
                    "force",
                )
                for name, strut in zip(_PARTS, device.skeleton, strict=True)
            ]
            if not self.has_braces:
                spread, rule = float(tuning.max() / tuning[storey]), "greatest stiffness per mass over its own"
                checks.append(part.check(rule, "INNOSEIS Eq 10.19; the limit is assumed", spread, _TUNING))
        return checks

    @property
    def device_assumptions(self) -> list[str]:
        layout = (
            "Each brace is a tube in line with its devices. They are fitted after the floors are loaded."
            if self.has_braces
            else "The wall is an elastic, uncracked cantilever with no mass or shear strain. It is neither weighed nor "
            "checked: design it for the reactions, and for the devices' force on their connections."
        )
        return [
            "Each device is flag-shaped, and does not degrade. It fails when its cables yield (assumed). Its fuses are "
            "of fy = 240 MPa, and its cables of 1670 MPa. The code's forces are elastic, and are held against its "
            "force at its stroke limit (assumed).",
            layout,
        ]
