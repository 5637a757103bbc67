"""The two OpenSees checks: another solver on the same model, then a richer model."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from fuseframe.assessment.assessment import Assessment
from fuseframe.codes.check import FRAME, Check, worst
from fuseframe.engines.response import MemberPeak, Outcome, Peaks

AGREEMENT = 0.01
RESIDUAL_AGREEMENT = 1e-4
DETAILED_ALLOWANCE = 1.10
_SUSPECT, _SPARE_SUSPECTS = 0.7, 4  # nearness to failure; and how many beyond the allowance are tried first
_NEGLIGIBLE = 0.01  # a value under this share of the largest of its kind is measured against that share


@dataclass(frozen=True)
class Stage:
    """One engine's run of the check records, and what verification asks of it."""

    engine: str
    assessment: Assessment | None  # None if a few of the analyses were enough to fail it
    checks: list[Check]

    @property
    def passes(self) -> bool:
        return all(check.passes for check in self.checks)

    @property
    def governing(self) -> Check:
        """The check nearest to its limit. A count matters only if it fails."""
        return worst(check for check in self.checks if check.kind != "count" or not check.passes)


def agreement_checks(ours: Peaks, theirs: Peaks, measure: str = "rotation") -> list[Check]:
    """The checks that two engines agree, on the largest difference in any one analysis."""
    pairs = {"peak drift": (ours.drift, theirs.drift), f"fuse {measure}": (ours.spring_demand, theirs.spring_demand)}
    pairs |= {
        f"member {peak.name.lower()}": (ours.members[..., peak], theirs.members[..., peak]) for peak in MemberPeak
    }
    pairs |= {"fatigue damage": (ours.damage, theirs.damage)} if ours.damage.any() else {}
    clause, checks = "verification", []
    for name, (first, second) in pairs.items():
        size = np.maximum(first, max(_NEGLIGIBLE * float(first.max(initial=0)), 1e-6))
        difference = float((np.abs(first - second) / size).max(initial=0))
        checks.append(Check(FRAME, None, f"difference in {name}", clause, difference, AGREEMENT, "share"))
    residual = float(np.abs(ours.residual_drift - theirs.residual_drift).max())
    unlike = int((ours.outcome != theirs.outcome).sum())
    return [
        *checks,
        Check(FRAME, None, "difference in residual drift", clause, residual, RESIDUAL_AGREEMENT, "share"),
        Check(FRAME, None, "analyses that end differently", clause, unlike, 0, "count"),
    ]


def detailed_checks(assessment: Assessment) -> list[Check]:
    """The checks on the detailed model: every target with its allowance, and the share of failures with none."""
    targets = [
        replace(check, rule=f"{check.rule} (+10 %)", capacity=DETAILED_ALLOWANCE * check.capacity)
        for check in assessment.target_checks
    ]
    return [*targets, *(level.failure_check() for level in assessment.levels)]


def suspect_analyses(on_check: Assessment) -> list[int]:
    """The numbers of the analyses nearest to failure, at each level that has more of them than may fail."""
    suspects: list[int] = []
    for place, level in enumerate(on_check.levels):
        nearness = level.record_nearness
        nearest = np.argsort(-nearness, kind="stable")[: level.allowed + _SPARE_SUSPECTS]
        if len(near := nearest[nearness[nearest] > _SUSPECT]) > level.allowed:
            suspects += (place * len(nearness) + near).tolist()
    return suspects


def excess_failures(on_check: Assessment, analyses: NDArray[np.int64], peaks: Peaks) -> Stage | None:
    """The failed stage, if these few detailed analyses already have more failures than a level allows."""
    levels = analyses[peaks.endings != Outcome.SOUND] // len(on_check.record_set.records)
    checks = (
        replace(level.failure_check(), demand=int((levels == place).sum()))
        for place, level in enumerate(on_check.levels)
    )
    return next((Stage("detailed", None, [check]) for check in checks if not check.passes), None)
