"""One hazard level's results, as checks against its targets."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.assessment.statistics import allowed_failures, lognormal_percentile, mean_demand, standard_error
from fuseframe.codes.check import FRAME, STOREY, Check, Part
from fuseframe.engines.response import MemberPeak, Outcome, Peaks
from fuseframe.model.frame import COLLAPSE_DRIFT, FrameModel
from fuseframe.problem.measures import fuse_limits
from fuseframe.problem.schema import Level
from fuseframe.sizing.analysis import member_index
from fuseframe.sizing.checks import by_storey
from fuseframe.sizing.system import System
from fuseframe.units import Array

_PAST_FAILURE = 0.15  # assumed: an analysis stops as it fails, so each failure too many counts as this much more
_UNLIKELY = 0.25  # expected failures in another set of records, below which the search does not plan for one


class Margins(NamedTuple):
    """Standard errors that the search adds to each mean."""

    demand: float
    force: float


@dataclass(frozen=True)
class LevelResult:
    """The peak responses of one design to a set of records, at one hazard level.

    With `margins` it is the search's judgement, which allows for another set of records being worse.
    """

    name: str
    level: Level
    system: System
    model: FrameModel
    peaks: Peaks
    margins: Margins | None

    @cached_property
    def failed(self) -> NDArray[np.bool_]:
        """Whether each record's analysis ended in a failure."""
        return self.peaks.endings != Outcome.SOUND

    @property
    def allowed(self) -> int:
        """The number of analyses that may fail."""
        return allowed_failures(self.level.failures, len(self.failed))

    @cached_property
    def by_record(self) -> dict[str, Array]:
        """The peak demands as (records, storeys), by the key of their target."""
        fuses = {self.system.fuse_type.measure.key: self.model.by_storey(self.peaks.spring_demand)}
        return {"drift": self.peaks.drift, **fuses, "residual_drift": self.peaks.residual_drift}

    @property
    def fuse_demands(self) -> Array:
        """The fuses' peak rotation or stroke, as (records, storeys)."""
        return self.by_record[self.system.fuse_type.measure.key]

    @property
    def has_fatigue(self) -> bool:
        return any(spring.fatigue for spring in self.model.springs)

    @cached_property
    def _nearness(self) -> Array:
        """How near each storey came to failing, where 1 is failure, as (records, storeys)."""
        nearness = self.peaks.drift / COLLAPSE_DRIFT
        for spring, demand in zip(self.model.springs, self.peaks.spring_demand.T, strict=True):
            nearness[:, spring.storey] = np.maximum(nearness[:, spring.storey], demand / spring.failure)
        return np.maximum(nearness, self.model.by_storey(self.peaks.damage)) if self.has_fatigue else nearness

    @cached_property
    def record_nearness(self) -> Array:
        """How near each record took the frame to failure, where 1 is failure."""
        return np.maximum(self._nearness.max(axis=1), self.failed)

    @cached_property
    def deciding_nearness(self) -> Array:
        """Each storey's nearness to failure, over all records but the worst few, which may fail."""
        nearness = self._nearness[np.argsort(-self.record_nearness, kind="stable")[self.allowed :]]
        return np.asarray(nearness.max(axis=0) * (1 + _PAST_FAILURE * (nearness >= 1).sum(axis=0)))

    @cached_property
    def _expect_failures(self) -> bool:
        # One failure changes the rule for every mean. The search must not rely on its own records having none.
        if self.margins is None or not self.allowed:
            return False
        return bool(lognormal_percentile(self.record_nearness, _UNLIKELY / len(self.failed)) > 1)

    def typical(self, values: Array, *, expect_failures: bool = False) -> Array:
        """The mean over the records; or the worst, where the code asks that of so few."""
        mean = mean_demand(values, self.failed, expect_failures=expect_failures)
        rules = self.system.problem.site.record_rules
        return np.maximum(mean, values.max(axis=0)) if rules.worst_of_fewer and len(values) < rules.for_a_mean else mean

    def _estimate(self, values: Array, *, is_force: bool = False) -> Array:
        mean = self.typical(values, expect_failures=self._expect_failures)
        if self.margins is None:
            return mean
        return mean + (self.margins.force if is_force else self.margins.demand) * standard_error(values)

    @cached_property
    def demands(self) -> dict[str, Array]:
        """The demand in each storey that is held against each target, by the target's key."""
        return {key: self._estimate(values) for key, values in self.by_record.items()}

    @cached_property
    def targets(self) -> dict[str, float]:
        """The targets that the level sets, by key."""
        return {key: target for key in self.by_record if (target := getattr(self.level, key)) is not None}

    @cached_property
    def _limits(self) -> dict[str, Array | float]:
        """The targets, cut for any storey whose fuses are less ductile than they presume."""
        shares = {"rotation": self.model.target_shares}
        limits = {key: target * shares.get(key, 1.0) for key, target in self.targets.items()}
        if np.isfinite(own := fuse_limits(self.level, self.model)).any():
            limits[self.system.fuse_type.measure.key] = np.minimum(
                own, limits.get(self.system.fuse_type.measure.key, np.inf)
            )
        if np.isfinite(self.system.design_rules.sway_limit):
            limits["drift"] = np.minimum(
                limits.get("drift", np.inf), self.system.design_rules.sway_limit / self.model.storey_heights
            )
        return limits

    def _tail(self, values: Array) -> Array:
        return lognormal_percentile(values, self.level.failures) if self.allowed else np.asarray(values.max(axis=0))

    def target_checks(self) -> list[Check]:
        """The checks of each target and of fatigue; and for the search, of nearness to failure."""
        checks, fuse = [], self.system.fuse_type
        for key, limits in self._limits.items():
            role, kind = (fuse.role, key) if key == fuse.measure.key else (STOREY, "drift")
            rule, clause = f"{self.name} {key.replace('_', ' ')}", f"targets.{self.name}.{key}"
            shares = self.model.target_shares if key == "rotation" else 1.0
            if np.any(limits < self.targets.get(key, np.inf) * shares):
                clause = f"{clause}; " * (key in self.targets) + f"the {fuse.name}'s own limit"
            checks += by_storey(role, rule, clause, self.demands[key], limits, kind)
        if self.has_fatigue:
            damage = self._estimate(self.model.by_storey(self.peaks.damage))
            rule, clause = (
                f"{self.name} fatigue",
                "Miner's sum" + f"; targets.{self.name}.fatigue" * bool(self.level.fatigue),
            )
            checks += by_storey(fuse.role, rule, clause, damage, self.level.fatigue or 1.0, "ratio")
        if self.margins is not None:
            # A count gives a search no slope to follow.
            record = f"{1 - self.level.failures:.0%} point" if self.allowed else "worst record"
            deciding = np.sort(self.record_nearness)[-1 - self.allowed]  # the fit can pass under it
            rule, nearness = (
                f"{self.name} nearness to failure ({record})",
                float(max(self._tail(self.record_nearness), deciding)),
            )
            checks.append(Check(FRAME, None, rule, f"targets.{self.name}.failures", nearness, 1.0))
        return checks

    def failure_check(self) -> Check:
        """The check of the number of failed analyses."""
        clause = f"targets.{self.name}.failures"
        return Check(FRAME, None, f"{self.name} failed analyses", clause, int(self.failed.sum()), self.allowed, "count")

    def storey_utilization(self) -> Array:
        """Each storey's worst ratio of demand to target."""
        tails = self._tail(self._nearness)
        tails = tails * self._tail(self.record_nearness) / max(tails.max(), 1e-12)
        if self.level.fatigue:
            tails = np.maximum(tails, self._estimate(self.model.by_storey(self.peaks.damage)) / self.level.fatigue)
        return np.max([tails, *(self.demands[key] / limits for key, limits in self._limits.items())], axis=0)

    @cached_property
    def member_ratios(self) -> Array:
        """Each member's peak force over its design strength, as (interaction and shear, members)."""
        members, strengths = (
            self.peaks.members,
            [m.strength.shear if m.strength else np.inf for m in self.model.members],
        )
        ratios = np.stack([members[..., MemberPeak.INTERACTION], members[..., MemberPeak.SHEAR] / strengths], axis=1)
        return self._estimate(ratios, is_force=True)

    def force_checks(self) -> list[Check]:
        """The checks of the members that must stay elastic, and of the hinges and bars with limits of their own."""
        checks, members = [], member_index(self.system).of_part
        for part, required in self.system.requirements.items():
            interaction, shear = self.member_ratios[:, members[part]].max(axis=1).tolist()
            checks.append(
                part.check(f"{self.name} peak axial force and bending", required.code.clauses.peak, interaction, 1.0)
            )
            checks.append(part.check(f"{self.name} peak shear", required.code.clauses.shear, shear, 1.0))
        return checks + self.hinge_checks

    @cached_property
    def hinge_checks(self) -> list[Check]:
        """The checks of the springs that have a `demand_limit` in place of the fuses' target."""
        checks, hinges = [], dict[tuple[Part, float], list[int]]()
        for index, spring in enumerate(self.model.springs):
            if spring.demand_limit is not None and spring.demand_limit < np.inf:
                limit = min(spring.demand_limit, spring.design_limit if self.level.scale <= 1 else np.inf)
                hinges.setdefault((Part(spring.role, spring.storey), limit), []).append(index)
        for (part, limit), springs in hinges.items():
            demand = float(self._estimate(self.peaks.spring_demand[:, springs]).max())
            is_bar = self.model.springs[springs[0]].direction is None
            rule, kind = ("plastic strain", "drift") if is_bar else ("hinge rotation", "rotation")
            checks.append(part.check(f"{self.name} {rule}", "the frame's input", demand, limit, kind))
        return checks
