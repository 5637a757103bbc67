"""The plate that carries all of a splice's shear."""

import math
from typing import NamedTuple

from fuseframe.codes.check import Check, Part
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel

_THICKNESSES = (0.006, 0.008, 0.010, 0.012, 0.015, 0.020)
_DEPTH = 0.38  # of the beam's, as in the source's examples
_ANY = Part("splices", 0)  # for a plate that is only being tried
_CLAUSE = "INNOSEIS Eq 5.36 to 5.39, 6.12"


class WebPlate(NamedTuple):
    depth: float
    thickness: float
    shear: float
    steel: Steel
    gamma_m0: float = 1.0

    @classmethod
    def sized(cls, beam: Section, shear: float, steel: Steel, gamma_m0: float) -> "WebPlate":
        """The thinnest plate that passes its checks, or else the thickest."""
        plates = [cls(round(_DEPTH * beam.depth, 2), thickness, shear, steel, gamma_m0) for thickness in _THICKNESSES]
        return next((plate for plate in plates if all(check.passes for check in plate.checks(_ANY))), plates[-1])

    @property
    def area(self) -> float:
        return self.depth * self.thickness

    def checks(self, part: Part) -> list[Check]:
        stress = self.steel.yield_stress
        resistance = self.area * stress / math.sqrt(3) / self.gamma_m0
        slenderest = 72 / 1.2 * math.sqrt(235e6 / stress)
        return [
            part.check("web plate's shear", _CLAUSE, self.shear, resistance, "force"),
            part.check("web plate's slenderness", _CLAUSE, self.depth / self.thickness, slenderest, "proportion"),
        ]
