"""Climb the front from its lightest design until a rung holds on the check records and in OpenSees."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial

import numpy as np

from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.suite import RecordSet
from fuseframe.assessment.verification import Stage, is_verified, verify
from fuseframe.codes.check import Check
from fuseframe.engines.response import Peaks, Response
from fuseframe.search.front import spaced_rungs
from fuseframe.search.judge import Judge
from fuseframe.store.run_store import Evaluation, RunStore

# From a label and a number of analyses, a context that gives what to call as each one ends.
Tracker = Callable[[str, int], AbstractContextManager[Callable[[], None]]]


class _NotStoredError(Exception):
    """An OpenSees result is needed, and may not be computed."""


@dataclass(frozen=True)
class Rung:
    """A design of the front, analysed afresh on the search records and, if there are any, the check records."""

    on_search: Assessment
    on_check: Assessment | None
    stages: list[Stage]

    @property
    def meets_targets(self) -> bool:
        return self.on_search.meets_targets and (self.on_check is None or self.on_check.meets_targets)

    @property
    def verified(self) -> bool:
        return self.meets_targets and self.on_check is not None and is_verified(self.stages)

    @property
    def deciding(self) -> Assessment:
        return self.on_check if self.on_check is not None and self.on_search.meets_targets else self.on_search

    @property
    def failure(self) -> tuple[str, Check] | None:
        """Where it failed (a set of records, or an engine), and the worst check there."""
        if not self.meets_targets:
            return self.deciding.record_set.name, self.deciding.governing
        return next(((stage.engine, stage.governing) for stage in self.stages if not stage.passes), None)


@dataclass(frozen=True)
class Climber:
    judge: Judge
    store: RunStore
    check_set: RecordSet | None
    verifies: bool
    jobs: int
    track: Tracker

    def climb(self, front: list[Evaluation]) -> list[Rung]:
        """The rungs up to the first that holds."""
        rungs: list[Rung] = []
        for number, evaluation in enumerate(spaced_rungs(front), 1):
            on_search = self.judge.assess(evaluation.design)
            on_check = assess_design(on_search.analysis, self.check_set) if self.check_set else None
            rung = Rung(on_search, on_check, [])
            if rung.meets_targets and on_check is not None:
                rung = Rung(on_search, on_check, self._stages(number, on_check))
            rungs.append(rung)
            if rung.failure is None:
                break
        return rungs

    def _stages(self, number: int, on_check: Assessment) -> list[Stage]:
        """When it is not verifying, none; but a failure that an earlier run found still stands."""
        try:
            stages = verify(on_check, partial(self._respond, number, on_check))
        except _NotStoredError:
            return []
        return stages if self.verifies or not is_verified(stages) else []

    def _respond(self, number: int, on_check: Assessment, engine: str) -> Response:
        design = on_check.analysis.design.key
        if stored := self.store.response(design, engine):
            peaks = Peaks(**{name: np.array(values) for name, values in stored["peaks"].items()})
            return Response(peaks, np.array(stored["periods"]), stored["cpu_time"])
        if not self.verifies:
            raise _NotStoredError
        with self.track(f"Rung {number} on {engine}", len(on_check.response.peaks.outcome)) as on_done:
            response = assess_design(on_check.analysis, on_check.record_set, engine, None, self.jobs, on_done).response
        if not response.notes:  # a lost worker may do better next time
            peaks_data = {name: values.tolist() for name, values in response.peaks._asdict().items()}
            data = {"peaks": peaks_data, "periods": response.periods.tolist(), "cpu_time": response.cpu_time}
            self.store.add_response(design, engine, data)
        return response


def recommended(rungs: list[Rung]) -> Rung:
    """The rung that held; or else the one that got furthest, and missed by least."""

    def shortfall(rung: Rung) -> tuple[float, ...]:
        if rung.failure is None:
            return (-1.0,)
        return (rung.deciding.violation, -len(rung.stages), rung.failure[1].ratio)

    return min(rungs, key=shortfall)
