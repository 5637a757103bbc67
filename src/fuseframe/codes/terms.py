"""The terms that all the codes share."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple


class SystemCoefficients(NamedTuple):
    """A code's seismic factors for one structural system, such as a row of ASCE 7 Tables 12.2-1 and 12.8-2."""

    response_modification: float  # R
    deflection_amplification: float  # Cd
    period_coefficient: float  # Ct, for a height in the code's own unit: feet in ASCE 7
    period_exponent: float  # x
    height_limits: Mapping[str, float]  # by seismic design category; 0 where it is not permitted
    is_moment_frame: bool = False
    medium_ductility: float | None = None  # EN 1998-1: q in DCM, where that is less than R, its q in DCH
    needs_modal: bool = False  # its own rules ask for the modal method
    caveat: str = ""  # a warning for every design, where the factors are borrowed from another system


class Combination(NamedTuple):
    """A load combination: the factors on dead load, live load and the earthquake."""

    name: str
    dead: float
    live: float
    quake: float = 1.0


class Ductility(Enum):
    """How ductile a member's section must be, which limits the slenderness of its plates."""

    HIGH = "highly ductile"
    MODERATE = "moderately ductile"
    NONE = "no seismic limit"  # for members that stay elastic


class Slenderness(NamedTuple):
    """The width-to-thickness ratio of one plate of a section, and its limit."""

    element: str
    ratio: float
    limit: float


class Stiffeners(NamedTuple):
    """The least web stiffeners that a code allows in a link."""

    end_thickness: float
    end_width: float  # of both sides together
    thickness: float  # of the intermediate ones
    spacing: float  # the greatest; infinite where there is no such rule
    end_distance: float | None  # from each end, where one must stand there
    sides: int
