"""The I-shaped shear link of annealed aluminium. Equation numbers are those of Prasad (1999)."""

import math

from fuseframe.sections.shapes import ShearPanel
from fuseframe.sections.steel import Steel

FAILURE_STRAIN = 0.2
DESIGN_STRAIN = 0.1  # the most, at the design drift. Eq 3.5
LINK_SHARE = 0.75  # of the segment's required shear
UNSTIFFENED_SLENDERNESS = 20.0  # d/tw
STIFFENER_FORCE_SHARE = 0.3  # of the shear
_POST_BUCKLING_RIGIDITY = 4.0  # of an open stiffener


def yield_shear(web: ShearPanel, metal: Steel) -> float:
    """The shear at which the web first yields."""
    return metal.yield_stress / math.sqrt(3) * web.area


def greatest_shear(web: ShearPanel, metal: Steel) -> float:
    """Rmax, at the failure strain. Eq 3.4."""
    return 1.88 * metal.yield_stress * web.area


def peak_stress(metal: Steel, strain: float) -> float:
    """The peak shear stress in cycles to that shear strain. Eq 3.1."""
    return float(2.6 * metal.yield_stress * strain**0.2)


def elastic_stiffness(web: ShearPanel, metal: Steel, depth: float) -> float:
    """K1, the link's shear stiffness before it yields."""
    return metal.shear_modulus * web.area / depth


def plastic_stiffness(web: ShearPanel, metal: Steel, depth: float) -> float:
    """K2, the slope from first yield to Rmax."""
    yielding = yield_shear(web, metal)
    travel = FAILURE_STRAIN * depth - yielding / elastic_stiffness(web, metal, depth)
    return (greatest_shear(web, metal) - yielding) / travel


def buckling_strain(slenderness: float, aspect: float) -> float:
    """The strain at which a web buckles, from its d/tw and its stiffener spacing over its depth. Eq 3.6 and 3.7."""
    coefficient = 5.6 + 8.98 / aspect**2 if aspect <= 1 else 8.98 + 5.6 / aspect**2
    return 9.37 * coefficient / slenderness**2


def least_stiffener_inertia(spacing: float, clear_depth: float, web_thickness: float) -> float:
    """The least second moment of area of an intermediate stiffener. Eq 3.8."""
    factor = max(2.5 / (spacing / clear_depth) ** 2 - 2, 0.5)
    return factor * _POST_BUCKLING_RIGIDITY * spacing * web_thickness**3


def diagonal_force(shear: float, angle: float) -> float:
    """The axial force in each of the two diagonals that meet at a link."""
    return shear / (2 * math.sin(angle))
