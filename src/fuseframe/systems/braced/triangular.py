"""`trsh`: packs of triangular plates at the apex of a chevron. Equations are those of INNOSEIS, chapter 11."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, Any, NamedTuple

from pydantic import Field

from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.model.laws import Bilinear
from fuseframe.problem.fields import one_of, per_storey
from fuseframe.sections.devices import DeviceSize, device_named, device_size
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import DENSITY
from fuseframe.sizing.description import DesignRules, Detail
from fuseframe.sizing.inputs import Family, length_within
from fuseframe.sizing.statics import Statics
from fuseframe.systems.braced.frame import BEAMS, BRACES, BracedFrame, as_tested
from fuseframe.systems.braced.fuse import DEVICE_FACTOR, Fuse
from fuseframe.systems.braced.geometry import Apex
from fuseframe.systems.braced.inputs import BracedInputs

MILD, _MOST_PLATES, _HEAD = "S355J2", 40, 0.05
_STROKE_FACTOR = 1.2  # from the design earthquake to failure (assumed)
_FORM = 'Write "TR250", "TR190", or an untested plate\'s h, b and t in mm, as in "TR300X100X40".'


class Plate(NamedTuple):
    stiffness: float  # k1
    second_stiffness: float  # k2
    yield_force: float
    ultimate_force: float
    stroke: float  # su


_SHAPES = {250: (0.25, 0.07, 0.04), 190: (0.19, 0.1, 0.014)}  # h, b and t
# Tables 11.3 and 11.4.
TESTED = {
    (250, MILD): Plate(5.00e6, 0.180e6, 50e3, 59e3, 0.060),
    (190, MILD): Plate(1.10e6, 0.080e6, 12e3, 18e3, 0.085),
    (250, "1.4301"): Plate(4.70e6, 0.160e6, 47e3, 55e3, 0.060),
    (190, "1.4301"): Plate(0.67e6, 0.072e6, 8e3, 12.5e3, 0.075),
    (190, "1.4462"): Plate(0.93e6, 0.082e6, 13e3, 18e3, 0.075),
}


def scaled_plate(height: float, width: float, thickness: float, head: float = _HEAD) -> Plate:
    """An untested plate of mild steel at a strain of 0.04, by the scaling method. Eq 11.9 to 11.15, Table 11.1."""
    strain, yield_strain, stress, modulus, second_modulus = 0.04, 0.0061, 424e6, 70e9, 758e6
    per_stress, per_strain = width * thickness**2 / (4 * height), (height**2 - head**2) / thickness
    stiffening, stroke, force = 2 / (height + head) ** 2, per_strain * strain, per_stress * stress
    second = per_stress * second_modulus / per_strain + stiffening * force * stroke * (1 + yield_strain / strain)
    first = per_stress * modulus / per_strain
    return Plate(first, second, force, force + second * (stroke - force / first), stroke)


def _plate_name(value: Any) -> str:
    size = device_named("".join(str(value).upper().split()))
    if size is None or size.kind != "TR" or size.count != 1:
        raise ValueError(f"is not a plate. {_FORM}")
    _shape(size)
    return size.name


def _shape(size: DeviceSize) -> tuple[float, ...]:
    if len(size.numbers) == 1 and size.numbers[0] in _SHAPES:
        return _SHAPES[int(size.numbers[0])]
    if len(size.numbers) != 3:
        raise ValueError(f"is not a known plate. {_FORM}")
    height, width, thickness = size.numbers
    if not (190 <= height <= 400 and 70 <= width <= 200 and 25 <= thickness <= 50):
        raise ValueError("is outside the scaling method's range here: h 190 to 400, b 70 to 200 and t 25 to 50 mm.")
    return size.metres


class TriangularInputs(BracedInputs):
    plate: Annotated[tuple[str, ...], per_storey(_plate_name)] = Field("TR250", validate_default=True)
    plate_steel: Annotated[str, one_of([MILD, "1.4301", "1.4462"])] = MILD
    eccentricity: Annotated[float, length_within("0.2 m", "0.9 m")] = 0.5
    brace_shapes: Family = "hollow"


class TriangularFrame(BracedFrame):
    table = TriangularInputs
    variables = ("plate", "braced_bays")
    coefficients = behaviour_factors(3.0)
    yield_drift = 0.0035
    device_factor = DEVICE_FACTOR
    kind, source = "TR", "assumed: su/1.2"
    name_form = 'Write the number of plates and their name, as in "18TR250".'
    inputs: TriangularInputs

    @cached_property
    def geometry(self) -> Apex:
        return Apex(self.problem.building, self.inputs, self.inputs.eccentricity)

    @cached_property
    def design_rules(self) -> DesignRules:
        usual = super().design_rules
        return usual._replace(remedy=f"{usual.remedy} Or name a stronger frame.plate.")

    def plate(self, size: DeviceSize) -> Plate:
        shape, steel = _shape(size), self.inputs.plate_steel
        if len(size.numbers) == 3 and steel == MILD:
            return scaled_plate(*shape)
        if len(size.numbers) == 3 or (int(size.numbers[0]), steel) not in TESTED:
            raise ValueError(f'has no test in frame.plate_steel = "{steel}". Use "{MILD}", or another plate.')
        return TESTED[int(size.numbers[0]), steel]

    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        plate, (height, width, thickness), count = self.plate(size), _shape(size), size.count
        hardening = 1 / (1 / plate.second_stiffness - 1 / plate.stiffness)
        return Fuse(
            law=Bilinear(plate.stiffness, plate.yield_force, hardening).scaled(count, 1.0),
            strength=count * plate.yield_force,
            design_strength=count * plate.yield_force / self.device_factor,
            hardened_force=count * max(self.rules.capacity_factor * plate.yield_force, plate.ultimate_force),
            design_limit=plate.stroke / _STROKE_FACTOR,
            failure=plate.stroke,
            mass=count * DENSITY * thickness * (width * height / 2 + _HEAD**2),
            metal=as_tested("S355")._replace(name=self.inputs.plate_steel),
            details=[
                Detail("plates", count, "count"),
                Detail("h x b x t, mm", " x ".join(f"{1e3 * each:g}" for each in (height, width, thickness))),
                Detail("tested", "yes" if len(size.numbers) == 1 else "NO"),
                Detail("ultimate force", count * plate.ultimate_force, "force"),
            ],
        )

    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        one = device_named(self.inputs.plate[storey])
        assert one is not None
        try:
            self.plate(one)
        except ValueError as error:
            raise self.problem.error(f'frame.plate holds "{one.name}", which {error}') from None
        return [device_size(self.kind, *one.numbers, count=count) for count in range(1, _MOST_PLATES + 1)]

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        size, drop = self.size_in(analysis.design, part.storey), self.inputs.eccentricity
        ultimate, spans = (
            size.count * self.plate(size).ultimate_force,
            [self.inputs.bays[b] for b in self.inputs.braced],
        )
        if part.role == BEAMS:
            ratio = self.beam_ratio(analysis, part, section, ultimate * drop / 2, ultimate * drop / min(spans))
            room = part.check(
                "room for the plates", "frame.eccentricity", section.depth / 2 + _shape(size)[0], drop, "size"
            )
            return [part.check("bending under the plates' ultimate force", "by statics", ratio, 1.0), room]
        if part.role != BRACES:
            return []
        rise = self.problem.building.storey_height[part.storey] - drop
        per_shear = (min(spans) ** 2 / 4 + rise**2) ** 0.5 / min(spans)  # 1/(2 cos a)
        checks = [
            self.brace_slenderness(part, section, "INNOSEIS Eq 11.19"),
            self.brace_check(part, section, "the plates' ultimate force", "by statics", per_shear * ultimate),
        ]
        if self.problem.design.minimum_strength:
            force = 2 * per_shear * float(analysis.fuse_demands[part.storey])
            checks.append(self.brace_check(part, section, "twice the code's force", "INNOSEIS Eq 11.18", force))
        return checks

    def warnings(self, analysis: Statics) -> list[str]:
        untested = [size.name for size in analysis.design.sections[self.roles[0]] if "X" in size.name]
        words = "are untested: their laws come from the scaling method. Test them before you build."
        return [f"{', '.join(dict.fromkeys(untested))} {words}"] if untested else []

    @property
    def device_assumptions(self) -> list[str]:
        return [
            "The plates take the braces' horizontal force alone, below the beam, and the beam carries its floor "
            "without them. Their loops are full and bilinear, up to their ultimate stroke. Fatigue is not checked."
        ]
