"""A split of records that is already fixed. It loads no solver, so that the store can use it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class RecordSplit(NamedTuple):
    """The records of an earlier run's search and check sets."""

    names: Mapping[str, Sequence[str]]  # by set, in the set's order
    longest_period: float | None  # of that run's scaling range, on which generated records depend; None if not known
