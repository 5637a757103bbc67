"""`mssh`: packs of crescent plates in line with the braces of a chevron. INNOSEIS, chapter 12."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, NamedTuple

from pydantic import PlainValidator

from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.model.laws import Multilinear
from fuseframe.problem.fields import ratio_up_to
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import DENSITY
from fuseframe.sizing.description import Detail
from fuseframe.sizing.inputs import Family, length_within
from fuseframe.sizing.statics import Statics
from fuseframe.systems.braced.frame import BEAMS, BRACES, BracedFrame, as_tested
from fuseframe.systems.braced.fuse import DEVICE_FACTOR, Fuse
from fuseframe.systems.braced.geometry import Chevron
from fuseframe.systems.braced.inputs import BracedInputs

_YIELD_STRESS, _MODULUS = 334e6, 44_527e6  # Table 12.3
# The plate of Table 12.4, as strains and as forces over its first yield: a corner of our fit, and its last point.
_KNEE, _END = (35 / 1825.2, 148.4 / 103.6), (173 / 1825.2, 188.6 / 103.6)
_PLASTIC_SHARE = 1.39  # the corner of a bilinear fit, over first yield
_FAILURE_STRAIN = 0.09  # where the steel's data end
_EXPECTED_DRIFT = 0.03  # the least for which members resist the mechanism (assumed)
_TESTED_SHAPE, _NEAR_SHAPE = 390 / 110, 1.15  # h/b


class Crescent(NamedTuple):
    """A pack of crescent plates."""

    depth: float  # b
    lever: float  # h
    thickness: float  # of the whole pack

    @property
    def yield_force(self) -> float:
        """The force at first yield. Eq 12.1 and 12.3."""
        return self.thickness * self.depth**2 / (6 * self.lever) * _YIELD_STRESS

    @property
    def stroke_per_strain(self) -> float:
        """delta, the stroke per unit of strain. Eq 12.2, with the sine of 0.5 that reproduces the source's example."""
        return 1.32 * self.lever**2 / self.depth

    @property
    def law(self) -> Multilinear:
        slope = (_END[1] - _KNEE[1]) / (_END[0] - _KNEE[0])
        unit = Multilinear(((_YIELD_STRESS / _MODULUS, 1.0), _KNEE), slope)
        return unit.scaled(self.yield_force, self.stroke_per_strain)

    def force_at(self, stroke: float) -> float:
        """The force at that stroke, on the last branch of the law."""
        return self.law.points[-1][1] + self.law.final_slope * max(stroke - self.law.points[-1][0], 0.0)


class CrescentInputs(BracedInputs):
    plate_depth: Annotated[float, length_within("80 mm", "160 mm")] = 0.11
    plate_lever: Annotated[float, length_within("250 mm", "500 mm")] = 0.39
    compression_share: Annotated[float, PlainValidator(ratio_up_to(1.0))] = 0.3
    brace_shapes: Family = "hollow"


class CrescentFrame(BracedFrame):
    table = CrescentInputs
    variables = ("plate_depth", "plate_lever", "braced_bays")
    coefficients = behaviour_factors(3.0)
    yield_drift = 0.0075
    device_factor = DEVICE_FACTOR
    kind, source = "MS", "assumed: 9 % strain"
    name_form = 'Write the number of plates and their b, h and t in mm, as in "8MS110X390X60".'
    inputs: CrescentInputs

    @cached_property
    def geometry(self) -> Chevron:
        return Chevron(self.problem.building, self.inputs)

    def pack(self, size: DeviceSize) -> Crescent:
        if len(size.numbers) != 3:
            raise ValueError(f"is not a pack's name. {self.name_form}")
        depth, lever, thickness = size.numbers
        if not (80 <= depth <= 160 and 250 <= lever <= 500 and 20 <= thickness <= 60):
            raise ValueError("is outside the range covered here: b 80 to 160, h 250 to 500 and t 20 to 60 mm.")
        return Crescent(depth / 1e3, lever / 1e3, size.count * thickness / 1e3)

    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        pack = self.pack(size)
        drift = max(_EXPECTED_DRIFT, *(level.drift or 0.0 for level in self.problem.targets.values()))
        return Fuse(
            law=pack.law,
            strength=_PLASTIC_SHARE * pack.yield_force,
            design_strength=pack.yield_force / self.device_factor,
            hardened_force=self.rules.gamma_ov * pack.force_at(drift * float(self.mechanism.kinematic_ratios[storey])),
            design_limit=float("inf"),
            failure=_FAILURE_STRAIN * pack.stroke_per_strain,
            mass=DENSITY * 2.5 * pack.lever * pack.depth * pack.thickness,
            metal=as_tested("S355"),
            details=[
                Detail("plates", size.count, "count"),
                Detail("stroke at 1 % strain", pack.stroke_per_strain / 100, "stroke"),
                Detail("ultimate force", _END[1] * pack.yield_force, "force"),
            ],
        )

    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        shape = (round(1e3 * self.inputs.plate_depth), round(1e3 * self.inputs.plate_lever))
        offered = (device_size(self.kind, *shape, t, count=count) for count in range(1, 13) for t in range(20, 65, 5))
        return self.thinned(offered, storey)

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        ultimate = _END[1] * self.pack(self.size_in(analysis.design, part.storey)).yield_force
        force = self.rules.capacity_factor * ultimate
        if part.role == BRACES:
            resisted = self.brace_check(part, section, "the pack's ultimate force", "INNOSEIS Eq 12.20", force)
            return [self.brace_slenderness(part, section, "INNOSEIS Eq 12.19"), resisted]
        if part.role != BEAMS:
            return []
        height, spans = (
            self.problem.building.storey_height[part.storey],
            [self.inputs.bays[b] for b in self.inputs.braced],
        )
        pull = force * (1 - self.inputs.compression_share) * height / (height**2 + min(spans) ** 2 / 4) ** 0.5
        ratio = self.beam_ratio(analysis, part, section, pull * max(spans) / 4, pull / 2)
        return [part.check("the packs' unbalanced force", "INNOSEIS Eq 12.23", ratio, 1.0)]

    def warnings(self, analysis: Statics) -> list[str]:
        packs = [self.pack(self.size_in(analysis.design, storey)) for storey in range(self.storeys)]
        if all(1 / _NEAR_SHAPE <= pack.lever / pack.depth / _TESTED_SHAPE <= _NEAR_SHAPE for pack in packs):
            return []
        return [f"The plates' h/b is far from the source's {_TESTED_SHAPE:.1f}, so their shape is untested."]

    @property
    def device_assumptions(self) -> list[str]:
        return [
            "Each pack has a trilinear law with full loops, scaled from the source's plate, and the same in tension "
            "and compression. It fails at a strain of 9 % (assumed). It is for presizing: EN 15129 asks for tests.",
            "The packs are fitted after the floors are loaded, so they carry no gravity. Their fatigue is not checked.",
        ]
