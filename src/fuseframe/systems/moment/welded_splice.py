"""`fuseis-welded-splice`: INNOSEIS, chapter 6."""

import math

from fuseframe.basis.registry import behaviour_factors
from fuseframe.sections.shapes import Section
from fuseframe.sizing.description import Detail
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.splice import SpliceFrame, SpliceInputs
from fuseframe.systems.moment.splice_laws import Backbone, Plate, welded_backbone

_THROAT = 0.7  # of the plate's thickness
_WELD_FACTOR = math.sqrt(3) * 0.9 * 1.25  # under fu: EN 1993-1-8 4.5.3.3, with the beta of S355
_TESTED_WIDTHS, _TESTED_THICKNESSES = (0.08, 0.15), (0.01, 0.012)


class WeldedSpliceFrame(SpliceFrame):
    table = SpliceInputs
    coefficients = behaviour_factors(5.0, 4.0, 0.085)
    loop_area_ratio = 0.8
    pinch_force, slab_gap, narrowest = 0.7, 0.1, 80

    def usual_rebar(self, plate: Plate) -> float:
        return 2 * plate.area * plate.steel.tensile_stress / 360e6

    def backbone(self, plate: Plate, beam: Section, upper: float, lower: float) -> Backbone:
        return welded_backbone(plate, self.slab.height(beam) + plate.thickness / 2, upper, lower)

    def fixing(self, plate: Plate) -> tuple[float, list[Detail]]:
        """The length and details of the fillet welds across the end and along both edges."""
        throat, force = _THROAT * plate.thickness, self.material_overstrength * plate.area * plate.steel.tensile_stress
        whole = force * _WELD_FACTOR / (throat * plate.steel.tensile_stress)
        length = math.ceil((whole - plate.width) / 2 / 0.01) * 0.01
        return length, [
            Detail("fillet's throat", throat, "stroke"),
            Detail("fillet across each end, and along its edges for", length, "size"),
            Detail("force on them", force, "force"),
        ]

    def warnings(self, analysis: Statics) -> list[str]:
        plates = (self.splice_in(analysis.design.at(storey), storey).plate for storey in range(self.storeys))
        is_tested = all(
            least - 1e-9 <= size <= most + 1e-9
            for plate in plates
            for size, (least, most) in ((plate.width, _TESTED_WIDTHS), (plate.thickness, _TESTED_THICKNESSES))
        )
        words = (
            "The splices' stiffness was fitted on plates from 80 x 10 to 150 x 12 mm. Some of these are outside that."
        )
        return super().warnings(analysis) + [words] * (not is_tested)
