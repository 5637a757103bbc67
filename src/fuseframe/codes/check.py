"""A check is data, so the search, the terminal and the files all read the same object."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

FRAME, STOREY = "frame", "storey"  # the roles of checks on the whole frame, and on one whole storey


def noun_of(role: str) -> str:
    """The words for one member of a role: "inner beam" for "inner_beams"."""
    return role.removesuffix("s").replace("_", " ")


def role_of(noun: str) -> str:
    """The role of the members that go by these words: "inner_beams" for "inner beam"."""
    return noun.replace(" ", "_") + "s"


@dataclass(frozen=True, slots=True)
class Check:
    """One demand held against one capacity.

    Attributes:
        role: What is checked: a role such as "beams" or "links", or "storey", or "frame".
        storey: Its storey, counted from 1 at the ground. None for the whole frame.
        rule: What is required, in words.
        clause: Where that is required: a clause, a publication, a key of the problem, or "assumed".
        demand: In SI units.
        capacity: In the same unit.
        kind: What the two measure, such as "force", "drift" or "ratio".
    """

    role: str
    storey: int | None
    rule: str
    clause: str
    demand: float
    capacity: float
    kind: str = "ratio"

    @property
    def passes(self) -> bool:
        """Whether the demand is within the capacity. False if either is NaN."""
        return bool(self.demand <= self.capacity)

    @property
    def ratio(self) -> float:
        """Demand over capacity. Where that is undefined, zero if it passes and infinite if not."""
        if self.capacity > 0 and not math.isnan(self.demand):
            return float(self.demand / self.capacity)
        return 0.0 if self.passes else math.inf

    @property
    def member(self) -> str:
        """The role and storey in words, as in "beam 2"."""
        return self.role if self.storey is None else f"{noun_of(self.role)} {self.storey}"

    @property
    def label(self) -> str:
        """The rule and the member in words, as in "shear, beam 2"."""
        return f"{self.rule}, {self.member}"


class Part(NamedTuple):
    """The members of one role in one storey. Here storeys count from 0."""

    role: str
    storey: int

    @property
    def noun(self) -> str:
        """The words for one of its members, as in "beam"."""
        return noun_of(self.role)

    @property
    def name(self) -> str:
        """The part in words, as in "beam 2" for `Part("beams", 1)`."""
        return f"{self.noun} {self.storey + 1}"

    def check(self, rule: str, clause: str, demand: float, capacity: float, kind: str = "ratio") -> Check:
        """A check of this part."""
        return Check(self.role, self.storey + 1, rule, clause, demand, capacity, kind)


def worst(checks: Iterable[Check]) -> Check:
    """The check with the greatest ratio of demand to capacity."""
    return max(checks, key=lambda check: check.ratio)


class NotCoveredError(Exception):
    """A case outside the range of the clauses written here. It becomes a check that fails."""

    def __init__(self, case: str, clause: str, value: float, limit: float) -> None:
        super().__init__(case, clause, value, limit)
        self.case, self.clause, self.value, self.limit = case, clause, value, limit

    def as_check(self, part: Part) -> Check:
        return part.check(f"not covered: {self.case}", self.clause, self.value, self.limit)


def require_covered(case: str, clause: str, value: float, limit: float) -> None:
    """Raise NotCoveredError if the value is past the limit up to which a clause applies."""
    if value > limit:
        raise NotCoveredError(case, clause, value, limit)
