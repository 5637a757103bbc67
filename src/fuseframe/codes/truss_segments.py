"""The special segment of a truss moment frame: AISC 341 E4, and the other published strengths.

Equation numbers are those of Olmez (2009), or of Prasad (1999) where he is named.
"""

import math

from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel

LONGEST_SPAN, DEEPEST_TRUSS = 20.0, 1.8
SEGMENT_SHARES = (0.1, 0.5)  # of the span
PANEL_ASPECTS = (0.67, 1.5)  # length over depth
LEAST_CHORD_SHARE = 0.25  # of the segment's shear
CHORD_AXIAL_STRESS = 0.4  # of Fy. Prasad, 3.2.2
BAR_GRAVITY_STRESS = 0.03  # of Fy, recalled
POST_BUCKLING_SHARE = 0.3  # of Pnc


def chord_shear(moment: float, length: float) -> float:
    """The nominal shear of the two chords, 4*Mnc/Ls. Eq 1.1."""
    return 4 * moment / length


def diagonal_shear(tension: float, compression: float, angle: float) -> float:
    """The nominal shear of a pair of crossed bars, (Pnt + 0.3*Pnc)*sin(a). Eq 1.1."""
    return (tension + POST_BUCKLING_SHARE * compression) * math.sin(angle)


def _expected_moment(chord: Section, steel: Steel) -> float:
    return steel.expected_yield_stress * chord.plastic_modulus


def expected_chord_shear_2005(chord: Section, steel: Steel, span: float, length: float) -> float:
    """The chords' part of Vne in AISC 341-05. Eq 1.2."""
    rigidity = steel.elastic_modulus * chord.inertia
    return 3.75 * _expected_moment(chord, steel) / length + 0.075 * rigidity * (span - length) / length**3


def expected_chord_shear_chao_goel(chord: Section, steel: Steel, span: float, length: float) -> float:
    """The chords' part of Vne, recalled as that of AISC 341-10 and -16. Eq 4.8."""
    rigidity = steel.elastic_modulus * chord.inertia
    return 3.6 * _expected_moment(chord, steel) / length + 0.036 * rigidity * span / length**3


def expected_chord_shear_olmez(chord: Section, steel: Steel, length: float, drift: float) -> float:
    """The chords' part of Vne by a fit to shell models of double channels, at the expected yield stress. Eq 4.12."""
    material = 1.25 - 0.000725 * steel.expected_yield_stress / 1e6
    return material * (10 * drift + 1.05) * chord_shear(_expected_moment(chord, steel), length)


def expected_chord_shear_prasad(chord: Section, steel: Steel, span: float, length: float) -> float:
    """The chords' part of Vss, with hinges 0.9 of the segment apart. Prasad, Eq 3.9."""
    between, rigidity = 0.9 * length, steel.elastic_modulus * chord.inertia
    return 3.4 * _expected_moment(chord, steel) / between + 0.07 * rigidity * (span - length) / (length**2 * between)


def shell_model_hardening(span: float, length: float) -> float:
    """The moment that a chord gains per radian of plastic rotation, over Mp: the 10*drift of Eq 4.12."""
    return 10 * length / span


def lateral_brace_force(steel: Steel, flange_area: float) -> float:
    """The force to brace on each chord at each end of the segment. AISC 341-16 E4.5, recalled."""
    return 0.06 * steel.expected_yield_stress * flange_area
