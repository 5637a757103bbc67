"""A check is data, so the search, the terminal and the files all read the same object."""

import math
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Check:
    member: str
    rule: str
    clause: str
    demand: float
    capacity: float
    kind: str = "ratio"  # what demand and capacity measure; see units.display_unit

    @property
    def passes(self) -> bool:
        """False, too, if either number is NaN."""
        return bool(self.demand <= self.capacity)

    @property
    def ratio(self) -> float:
        if self.capacity > 0 and not math.isnan(self.demand):
            return float(self.demand / self.capacity)
        return 0.0 if self.passes else math.inf

    @property
    def label(self) -> str:
        return f"{self.rule}, {self.member}"


def worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: check.ratio)


class NotCoveredError(Exception):
    """A case outside the range of the clauses written here. It becomes a check that fails."""

    def __init__(self, case: str, clause: str, value: float, limit: float) -> None:
        super().__init__(case, clause, value, limit)
        self.case, self.clause, self.value, self.limit = case, clause, value, limit

    def as_check(self, member: str) -> Check:
        return Check(member, f"not covered: {self.case}", self.clause, self.value, self.limit)


def require_covered(case: str, clause: str, value: float, limit: float) -> None:
    if value > limit:
        raise NotCoveredError(case, clause, value, limit)
