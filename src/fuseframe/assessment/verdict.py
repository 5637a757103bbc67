"""The verdict: the one rule for what a design has passed. It is plain data, and loads no solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any


class VerdictState(StrEnum):
    """What is known of a design. Each is equal to its name in the JSON, such as "nearest_miss"."""

    VERIFIED = "verified"
    UNVERIFIED = "unverified"
    INCOMPLETE = "incomplete"
    REJECTED = "rejected"
    NEAREST_MISS = "nearest_miss"

    @property
    def accepted(self) -> bool:
        """Whether the design meets the targets, and no OpenSees check failed or was lost."""
        return self in (VerdictState.VERIFIED, VerdictState.UNVERIFIED)

    @property
    def exit_status(self) -> int:
        return 0 if self.accepted else 3 if self is VerdictState.INCOMPLETE else 1


@dataclass(frozen=True)
class Verdict:
    """Whether a design passed each of its four tests, in their order. None is a test that did not finish."""

    search: bool  # the search records, with the search's margins
    check: bool | None = None  # the check records, on the fast engine
    opensees: bool | None = None  # the same model in OpenSees
    detailed: bool | None = None  # the detailed model
    lost: str | None = None  # how an analysis was lost with its worker, if one was

    @property
    def meets_targets(self) -> bool:
        """Whether it passes on the search records and on any check records."""
        return self.search and self.check is not False

    @property
    def state(self) -> VerdictState:
        if self.lost is not None:
            return VerdictState.INCOMPLETE
        if not self.meets_targets:
            return VerdictState.NEAREST_MISS
        if self.opensees is False or self.detailed is False:
            return VerdictState.REJECTED
        return VerdictState.VERIFIED if self.check and self.opensees and self.detailed else VerdictState.UNVERIFIED

    @property
    def verified(self) -> bool:
        return self.state is VerdictState.VERIFIED

    def result_fields(self) -> Mapping[str, Any]:
        """The verdict as results and their JSON give it."""
        return {"meets_targets": self.meets_targets, "verified": self.verified, "verdict_state": self.state}
