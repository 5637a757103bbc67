"""`inerd-u`: braces that reach the columns through plates bent into a U. INNOSEIS, chapter 2, gives no law for them."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, NamedTuple, Self

from pydantic import Field, PlainValidator, model_validator

from fuseframe.basis.registry import behaviour_factors
from fuseframe.model.laws import Bilinear
from fuseframe.problem.fields import Count, Stroke, Table, quantity
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.steel import DENSITY
from fuseframe.sizing.description import DesignRules, Detail
from fuseframe.sizing.statics import Statics
from fuseframe.systems.braced.frame import BracedFrame, as_tested
from fuseframe.systems.braced.fuse import Fuse
from fuseframe.systems.braced.geometry import Crossed
from fuseframe.systems.braced.inputs import BracedInputs

_STEEL, _WIDTH, _MOST_STOREYS = as_tested("S355"), 0.16, 6
_YIELD_SHARE, _LIFE_SAFETY_SHARE, _LIMIT = 0.65, 0.75, 0.06  # all assumed
_LEG = 0.15  # each straight end, for its weight (assumed)

Force = Annotated[float, PlainValidator(quantity("force", within=("1 kN", "20000 kN")))]


class Plate(NamedTuple):
    capacity: float  # F_test
    stiffness: float
    mass: float


def _tested(capacity: float, radius: float, thickness: float) -> Plate:
    """A tested plate, whose stiffness is that of a half ring pulled across its diameter."""
    stiffness = 2 * _STEEL.elastic_modulus * (_WIDTH * thickness**3 / 12) / (math.pi * radius**3)
    return Plate(capacity, stiffness, DENSITY * _WIDTH * thickness * (math.pi * radius + 2 * _LEG))


# Tables 2.1 and 2.11.
TESTED = {"U3": _tested(144e3, 0.1, 0.025), "U10": _tested(260e3, 0.125, 0.025), "U12": _tested(390e3, 0.125, 0.03)}


class OwnPlate(Table):
    """A device of the user's own, or numbers in place of a tested one's."""

    capacity: Force | None = None
    stiffness: Annotated[float, PlainValidator(quantity("stiffness", within=("0.5 kN/mm", "5000 kN/mm")))] | None = None
    yield_force: Force | None = None
    stroke_limit: Stroke | None = None
    failure_stroke: Stroke | None = None
    mass: Annotated[float, PlainValidator(quantity("mass", within=("0.1 kg", "2000 kg")))] | None = None


def _plate(name: str, own: OwnPlate, count: int) -> Fuse:
    known = TESTED.get(name, Plate(0.0, 0.0, 0.0))
    capacity, stiffness, mass = own.capacity or known.capacity, own.stiffness or known.stiffness, own.mass or known.mass
    if not (capacity and stiffness and mass):
        raise ValueError("is not a tested plate, so it needs capacity, stiffness and mass.")
    first, failure = own.yield_force or _YIELD_SHARE * capacity, own.failure_stroke or _LIMIT
    limit, plastic = own.stroke_limit or _LIFE_SAFETY_SHARE * failure, failure - capacity / stiffness
    if first >= capacity or plastic <= 0 or limit > failure:
        raise ValueError(
            "needs a yield_force under its capacity, and a failure_stroke over both its stroke_limit and its "
            "capacity over its stiffness."
        )
    law = Bilinear(stiffness, first, (capacity - first) / plastic).scaled(count, 1.0)
    strength = first + law.tangent_ratio * stiffness * max(limit - first / stiffness, 0.0) / 2  # the mean up to there
    origin = "as given" if own.stiffness and own.yield_force and own.failure_stroke else "assumed"
    forces = (count * strength, count * capacity, count * capacity)
    return Fuse(law, *forces, limit, failure, count * mass, _STEEL, [Detail("its law is", origin)])


class UPlateInputs(BracedInputs):
    ends: Annotated[Count, Field(le=2)] = 2
    in_parallel: Annotated[Count, Field(le=6)] = 1
    sway_limit: Stroke = 0.12
    devices: dict[str, OwnPlate] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _devices_are_whole(self) -> Self:
        for name, own in self.devices.items():
            if not re.fullmatch(r"U[1-9][0-9]{0,4}", name):
                raise ValueError(f'.devices has "{name}". Name a device by U and a number, as in [frame.devices.U20].')
            try:
                _plate(name, own, 1)
            except ValueError as error:
                raise ValueError(f".devices.{name} {error}") from None
        return self


class UPlateFrame(BracedFrame):
    table = UPlateInputs
    variables = ("ends", "braced_bays")
    coefficients = behaviour_factors(3.0, modal=False)
    yield_drift = 0.0065
    kind, source = "U", "assumed"
    name_form = 'Write "U3", "U10", "U12", or a name from [frame.devices].'
    inputs: UPlateInputs

    @cached_property
    def geometry(self) -> Crossed:
        return Crossed(self.problem.building, self.inputs, self.inputs.ends)

    @cached_property
    def design_rules(self) -> DesignRules:
        usual = super().design_rules
        also = "Or give a stronger, tested plate under [frame.devices], or raise frame.in_parallel."
        return usual._replace(
            sway_limit=self.inputs.sway_limit,
            remedy=f"{usual.remedy} {also}",
            uniform_overstrength=False,
            always_designs_for_mechanism=True,
        )

    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        name = device_size(self.kind, *size.numbers).name
        if name not in TESTED | self.inputs.devices:
            raise ValueError(f"is not a known plate. {self.name_form}")
        return _plate(name, self.inputs.devices.get(name, OwnPlate()), size.count)

    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        names, counts = TESTED | self.inputs.devices, range(1, self.inputs.in_parallel + 1)
        offered = [device_size(self.kind, int(name[1:]), count=count) for name in names for count in counts]
        return sorted(offered, key=lambda size: self.fuse(size, storey).strength)

    def warnings(self, analysis: Statics) -> list[str]:
        warnings = [
            "The U-plates' law is assumed: their source gives only tested capacities. Test the device before you build "
            "it, and give its numbers under [frame.devices]."
        ]
        if self.storeys > _MOST_STOREYS:
            warnings.append(f"U-plates are meant for {_MOST_STOREYS} storeys at most, because they are so flexible.")
        return warnings

    @property
    def device_assumptions(self) -> list[str]:
        return [
            "Unless [frame.devices] says otherwise, a U-plate is as stiff as a half ring, yields at 0.65 of its tested "
            "capacity, and hardens to that at 60 mm, where it fails. All this is assumed. Fatigue is not checked.",
            "Its capacity does not depend on the brace's angle, and plates side by side add up (assumed). Members "
            "resist the tested capacity of every plate at once.",
        ]
