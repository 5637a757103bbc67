"""What a seismic code asks of a set of records."""

from typing import NamedTuple

from fuseframe.codes import en1998


class RecordRules(NamedTuple):
    """A code's rules for the scaling and the number of the records in a set."""

    source: str
    recorded_floor: float  # the least share of the target that a set's mean spectrum may have
    generated_floor: float
    for_a_mean: int
    worst_of_fewer: bool = False  # a smaller set is judged by its worst record; otherwise it draws a warning
    fewest: int = 1
    checks_peak_acceleration: bool = False  # the mean peak ground acceleration must reach the target's


AMERICAN_RULES = RecordRules("ASCE 7-16 chapter 16", 0.9, 1.1, 11)
EUROPEAN_RULES = RecordRules("EN 1998-1 3.2.3", 0.9, 0.9, en1998.RECORDS_FOR_A_MEAN, True, en1998.FEWEST_RECORDS, True)
