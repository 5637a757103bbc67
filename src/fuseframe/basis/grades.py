"""The steel of a section, from the grades that a problem names."""

from functools import lru_cache
from typing import NamedTuple

from fuseframe.sections.shapes import BoxSection, RoundSection, Section, is_plate, thickest_plate
from fuseframe.sections.steel import (
    EUROPEAN_GRADES,
    HIGH_STRENGTH_GRADES,
    PLATE_GRADES,
    RECTANGULAR_HSS_GRADES,
    ROUND_HSS_GRADES,
    SHAPE_GRADES,
    Steel,
    at_thickness,
)


class Grades(NamedTuple):
    """The names of the steel grades for open shapes and plates, and for hollow sections."""

    shapes: str
    hollow: str = "A500-C"  # with a European grade for shapes, hollow sections take that too

    def of(self, section: Section) -> Steel:
        """The steel of a section, with the strength of its thickest plate."""
        return _steel(self, section)


@lru_cache(maxsize=8192)
def _steel(grades: Grades, section: Section) -> Steel:
    if european := (EUROPEAN_GRADES | HIGH_STRENGTH_GRADES).get(grades.shapes):
        return at_thickness(european, thickest_plate(section))
    if isinstance(section, BoxSection) and not section.welded:
        return RECTANGULAR_HSS_GRADES[grades.hollow]
    if isinstance(section, RoundSection):
        return ROUND_HSS_GRADES[grades.hollow]
    return at_thickness((PLATE_GRADES if is_plate(section) else SHAPE_GRADES)[grades.shapes], thickest_plate(section))
