"""`fuseis-bolted-splice`: INNOSEIS, chapter 5."""

import math
from typing import Annotated

from pydantic import PlainValidator

from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.problem.fields import ratio_up_to
from fuseframe.sections.shapes import ISection, Section
from fuseframe.sizing.description import Detail
from fuseframe.sizing.inputs import length_within
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.splice import SpliceFrame, SpliceInputs
from fuseframe.systems.moment.splice_laws import REBAR_STRESS, Backbone, Plate, bolted_backbone

# Grade 10.9, in single shear through the shank, in two lines. Eq 5.40.
_BOLT_STRESS, _PITCH, _END = 0.5 * 1000e6 / 1.25, 2.5, 1.5  # the last two in diameters (assumed)
_TWO_LINES, _NET_SHARE = 4.8, 0.9  # a width in holes, with the least edges and gauge; and EN 1993-1-1 6.7


class BoltedSpliceInputs(SpliceInputs):
    bolt_diameter: Annotated[float, length_within("12 mm", "36 mm")] = 0.024
    hole_clearance: Annotated[float, length_within("1 mm", "3 mm")] = 0.002
    hogging_floor: Annotated[float, PlainValidator(ratio_up_to(0.75, allow_zero=True))] = 0.0


class BoltedSpliceFrame(SpliceFrame):
    table = BoltedSpliceInputs
    coefficients = behaviour_factors(4.0, 4.0, 0.085)
    loop_area_ratio = 0.7
    pinch_force, slab_gap, narrowest = 0.5, 0.2, 100
    inputs: BoltedSpliceInputs

    def usual_rebar(self, plate: Plate) -> float:
        """The area of the upper layer, by Eq 5.34."""
        return 5 * plate.area * plate.steel.yield_stress / REBAR_STRESS

    def backbone(self, plate: Plate, beam: Section, upper: float, lower: float) -> Backbone:
        inputs = self.inputs
        return bolted_backbone(plate, self.slab.height(beam), upper, lower, inputs.hole_clearance, inputs.hogging_floor)

    def fixing(self, plate: Plate) -> tuple[float, list[Detail]]:
        diameter, force = (
            self.inputs.bolt_diameter,
            self.material_overstrength * plate.area * plate.steel.tensile_stress,
        )
        rows = math.ceil(force / (2 * _BOLT_STRESS * math.pi * diameter**2 / 4))
        bolts = Detail("bolts at each end", f"{2 * rows} M{1e3 * diameter:.0f} 10.9")
        return diameter * ((rows - 1) * _PITCH + _END), [
            bolts,
            Detail("force on them", force, "force"),
            Detail("plate's width at the bolts", self.end_width(plate), "size"),
        ]

    @property
    def _hole(self) -> float:
        return self.inputs.bolt_diameter + self.inputs.hole_clearance

    def end_width(self, plate: Plate) -> float:
        """The width at the bolts, at which the net section outlasts the free length."""
        return max(plate.width / _NET_SHARE + 2 * self._hole, _TWO_LINES * self._hole)

    def fixing_checks(self, part: Part, beam: ISection) -> list[Check]:
        ratio = _TWO_LINES * self._hole / beam.flange_width
        return [part.check("two lines of bolts in the flange", "EN 1993-1-8 Table 3.3", ratio, 1.0, "proportion")]

    def warnings(self, analysis: Statics) -> list[str]:
        plates = (self.splice_in(analysis.design.at(storey), storey).plate for storey in range(self.storeys))
        is_tested = all(11.5 <= plate.free_length / plate.thickness <= 25.5 for plate in plates)
        words = "Bolted plates were tested with free lengths of 12 to 25 thicknesses. Some of these are outside that."
        return super().warnings(analysis) + [words] * (not is_tested)
