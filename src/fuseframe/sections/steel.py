"""Steel grades. Ry is from AISC 341 Table A3.1."""

from typing import NamedTuple

from fuseframe.units import KSI

DENSITY = 7850.0
ALUMINIUM_DENSITY = 2700.0


class Steel(NamedTuple):
    """A grade of steel, or of another metal. Stresses and moduli are in Pa, and `expected_yield_ratio` is Ry."""

    name: str
    yield_stress: float
    tensile_stress: float
    expected_yield_ratio: float
    elastic_modulus: float = 29_000 * KSI
    shear_modulus: float = 11_200 * KSI
    metal: str = "steel"  # weights are reported by it

    @property
    def expected_yield_stress(self) -> float:
        """The expected yield stress, Ry*Fy."""
        return self.expected_yield_ratio * self.yield_stress

    def at_expected_strength(self) -> "Steel":
        """The same steel with Ry*Fy as its yield stress, for members whose check may use the expected strength."""
        return self._replace(yield_stress=self.expected_yield_stress, expected_yield_ratio=1.0)


def _grades(*rows: tuple[str, float, float, float]) -> dict[str, Steel]:
    return {name: Steel(name, fy * KSI, fu * KSI, ry) for name, fy, fu, ry in rows}


# IS 2062. Ry is the 1.1 that Prasad (1999) uses for E250, and is assumed for E350.
_INDIAN_GRADES = {
    "E250": Steel("E250", 250e6, 410e6, 1.1, 200e9, 76.9e9),
    "E350": Steel("E350", 350e6, 490e6, 1.1, 200e9, 76.9e9),
}
# EN 1993-1-1 Table 3.1, up to 40 mm. Ry is the gamma_ov that EN 1998-1 recommends.
EUROPEAN_GRADES: dict[str, Steel] = {
    f"S{fy}": Steel(f"S{fy}", fy * 1e6, fu * 1e6, 1.25, 210e9, 81e9)
    for fy, fu in ((235, 360), (275, 430), (355, 490), (420, 520), (460, 540))
}
# EN 1993-1-12 (recalled), for members that stay elastic. Ry is assumed.
HIGH_STRENGTH_GRADES = {"S690": Steel("S690", 690e6, 770e6, 1.1, 210e9, 81e9)}
SHAPE_GRADES = (
    _grades(("A992", 50, 65, 1.1), ("A572-50", 50, 65, 1.1), ("A36", 36, 58, 1.5)) | _INDIAN_GRADES | EUROPEAN_GRADES
)
# No plate is rolled to A992: the key stands for its match, A572 Grade 50.
PLATE_GRADES = SHAPE_GRADES | _grades(("A36", 36, 58, 1.3))
RECTANGULAR_HSS_GRADES = _grades(("A500-B", 46, 58, 1.4), ("A500-C", 50, 62, 1.3))
ROUND_HSS_GRADES = _grades(("A500-B", 42, 58, 1.4), ("A500-C", 46, 62, 1.3))
# IS 2062 lowers Fy from these thicknesses (recalled).
_THICK_YIELD: dict[str, tuple[tuple[float, float], ...]] = {
    "E250": ((0.020, 240e6), (0.0401, 230e6)),
    "E350": ((0.020, 330e6), (0.0401, 320e6)),
}
# EN 1993-1-1 Table 3.1, over 40 mm. It ends at 80 mm, and codes.en1993 covers nothing thicker.
_THICK_YIELD |= {
    name: ((0.040001, stress),)
    for name, stress in (("S235", 215e6), ("S275", 255e6), ("S355", 335e6), ("S420", 390e6), ("S460", 430e6))
}
_THICK_YIELD["S690"] = ((0.050001, 650e6),)
_THICK_TENSILE = {"S275": 410e6, "S355": 470e6}


def at_thickness(steel: Steel, thickness: float) -> Steel:
    """The grade with the Fy and Fu of a plate of this thickness, in m. Ry*Fy stays as it is."""
    for least, stress in reversed(_THICK_YIELD.get(steel.name, ())):
        if thickness >= least:
            return steel._replace(
                yield_stress=stress,
                tensile_stress=_THICK_TENSILE.get(steel.name, steel.tensile_stress),
                expected_yield_ratio=steel.expected_yield_stress / stress,
            )
    return steel


# The tensile stress is the alloy's typical value, recalled.
ALUMINIUM_3003 = Steel("3003-O", 35.2e6, 110e6, 1.0, 69e9, 26e9, metal="aluminium")
