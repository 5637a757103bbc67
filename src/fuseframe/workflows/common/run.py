"""One run, from wherever its folder stands: search, verify, and write its files."""

import math
import os
import platform
from contextlib import suppress
from pathlib import Path

from fuseframe.assessment.suite import CHECK, SEARCH, Suite, build_suite
from fuseframe.engines.opensees.engine import opensees_version
from fuseframe.errors import FuseframeError, HaltError
from fuseframe.reporting.journal import Journal
from fuseframe.reporting.progress import note, progress_bar
from fuseframe.results.optimize import OptimizeResult
from fuseframe.runtime.interruption import Interrupted, is_interruption
from fuseframe.runtime.tasks import Pool
from fuseframe.search.dispatch import Dispatcher
from fuseframe.search.front import ladder_of
from fuseframe.search.identity import library_versions, run_identity
from fuseframe.search.judge import Judge
from fuseframe.search.run import search
from fuseframe.search.timing import Clock, OutOfTimeError, time_to_verify
from fuseframe.sizing.checks import stroke_warnings
from fuseframe.sizing.designs import has_fuse_limits, pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.store.opening import open_run
from fuseframe.store.run_store import DESIGN_FILE, FINISHED, SEARCHING, STOPPED, VERIFYING, RunStore
from fuseframe.units import show
from fuseframe.verification.candidates import Climber
from fuseframe.verification.shortlist import remember_verified
from fuseframe.workflows.common.run_result import (
    CUT_SHORT,
    TIMED_OUT,
    Conclusion,
    best_so_far,
    conclude,
    fixed_obstacle,
)
from fuseframe.workflows.common.settings import Settings

_CLOSING_TIME, _CLOSING_SHARE = 30.0, 0.15  # the lesser is kept for judging the rungs and writing the files
_WORTH_TIMING = 60.0  # seconds: with less than this left, it all goes to verification


def warn_of_strokes(system: System) -> None:
    for warning in stroke_warnings(pbpd_design(Sizer(system)).frame.analysis) if has_fuse_limits(system) else ():
        note(f"In the PBPD design: {warning}")


def prepare_suite(system: System, progress: bool) -> Suite:
    with progress_bar("Preparing the records and the engine", 1, progress) as bar:
        bar.update(0)
        return build_suite(Sizer(system))


def search_into(
    folder: Path, system: System, suite: Suite, settings: Settings, pool: Pool, progress: bool
) -> OptimizeResult:
    problem = system.problem
    judge = Judge(problem, suite.sets[SEARCH], settings.engine)
    with open_run(folder, run_identity(problem, suite, settings.seed_for(problem), settings.engine)) as store:
        journal = Journal(folder, store, progress)
        try:
            return _Run(folder, store, judge, suite, settings, pool, journal).complete()
        except BaseException as error:
            if not is_interruption(error):
                journal.log(f"Stopped: {error}")
                raise
            journal.tell("Stopping. Writing the best design so far; press Ctrl-C again to skip that.")
            raise Interrupted(_leave_best(folder, store, system, suite, journal)) from None


def _leave_best(folder: Path, store: RunStore, system: System, suite: Suite, journal: Journal) -> str:
    words = f"Interrupted after {store.count():,} evaluations, which are kept."
    if store.count():
        conclusion = best_so_far(folder, store, system, suite)
        _record(conclusion, store, STOPPED)
        weight = show(conclusion.result.recommended.weight_kg, "weight", system.problem.units)
        words += f" The best design so far, of {weight}, is in {folder / DESIGN_FILE}.\n{conclusion.result.verdict}"
    journal.log(words)
    return words


def _record(conclusion: Conclusion, store: RunStore, state: str) -> None:
    store.set_facts(result=conclusion.result.to_dict())  # first, so that a `report` under way gives way
    conclusion.write_design()
    conclusion.write_page(conclusion.page(store))
    store.set_facts(state=state)


class _Run:
    def __init__(
        self,
        folder: Path,
        store: RunStore,
        judge: Judge,
        suite: Suite,
        settings: Settings,
        pool: Pool,
        journal: Journal,
    ) -> None:
        self._folder, self._store, self._judge, self._suite = folder, store, judge, suite
        self._settings, self._pool, self._journal, self._clock = settings, pool, journal, Clock()
        self._problem, self._obstacle = judge.system.problem, fixed_obstacle(suite, settings.verify)
        self._dispatcher = Dispatcher(judge, pool, in_process=settings.cluster is None and pool.size == 1)
        self._end = settings.deadline - min(_CLOSING_TIME, _CLOSING_SHARE * abs(settings.deadline - settings.started))
        pool.watch, pool.tell = self._clock.watch, journal.tell

    def complete(self) -> OptimizeResult:
        store = self._store
        self._begin()
        # A search that the clock ended is not taken up again until its verification is done.
        if self._obstacle or store.fact("closed_under") != self._settings.limits:
            store.set_facts(state=SEARCHING, ending=None, closed_under=None)
            ending = self._search_in_time()
            is_closed = ending == TIMED_OUT and not self._obstacle
            store.set_facts(ending=ending, closed_under=self._settings.limits if is_closed else None)
        store.set_facts(state=VERIFYING, progress=None)
        self._clock.deadline = self._end
        try:
            conclusion, state = self._verify(), FINISHED
        except OutOfTimeError:
            conclusion, state = best_so_far(self._folder, store, self._judge.system, self._suite, CUT_SHORT), STOPPED
        _record(conclusion, store, state)
        if state == FINISHED:
            store.set_facts(closed_under=None)
        self._journal.log(f"After {store.count():,} evaluations: {conclusion.result.verdict}")
        return conclusion.result

    def _begin(self) -> None:
        store, then, now = self._store, self._store.fact("versions") or {}, library_versions()
        self._journal.log(f"Process {os.getpid()} on {platform.node()}: {self._settings.command}")
        if store.count():
            self._journal.tell(f"Going on from {store.count():,} evaluations in {self._folder}.")
        if changed := [f"{name} {then[name]} is now {now.get(name)}" for name in then if then[name] != now.get(name)]:
            self._journal.tell(f"Warning: {', '.join(changed)}. The search may take another path than it would have.")
        remember_verified(store)
        store.set_facts(
            problem=self._problem.text,
            problem_file=str(self._problem.path.absolute()),
            title=self._problem.title,
            units=self._problem.units,
            objectives=self._problem.search.objectives,
            budget=self._settings.budget(self._problem),
            verify=self._settings.verify,
            command=self._settings.command,
            versions=now,
        )

    def _search_in_time(self) -> str:
        """Verification keeps what it is likely to need, but at most half."""
        if self._obstacle or self._end == math.inf:
            return self._search(self._end)
        ending = self._search((self._settings.started + self._end) / 2)
        self._clock.deadline = self._end
        if ending == TIMED_OUT and self._clock.left > _WORTH_TIMING:
            with suppress(OutOfTimeError):
                if (reserve := self._reserve()) < self._clock.left:
                    return self._search(self._end - reserve)
        return ending

    def _reserve(self) -> float:
        if self._missing_opensees():
            return 0.0
        lightest = self._judge.analysis_of(ladder_of(self._store)[0].design)
        return time_to_verify(lightest, self._suite.sets[CHECK], self._pool)

    def _search(self, deadline: float) -> str:
        store, budget, units = self._store, self._settings.budget(self._problem), self._problem.units
        seed, self._clock.deadline = self._settings.seed_for(self._problem), deadline

        def report() -> None:
            lightest = store.lightest()
            update(store.count(), f"lightest passing: {show(lightest, 'weight', units) if lightest else 'none yet'}")

        with self._journal.stage("Evaluations", budget, store.count(), self._end) as update, suppress(OutOfTimeError):
            return search(self._judge, store, self._dispatcher, budget, self._settings.patience, seed, report)
        return TIMED_OUT

    def _missing_opensees(self) -> str | None:
        try:
            opensees_version(self._pool)
        except HaltError:
            raise
        except FuseframeError as error:
            return str(error)
        return None

    def _verify(self) -> Conclusion:
        obstacle = self._obstacle or self._missing_opensees()
        pool = None if obstacle else self._pool
        climber = Climber(
            self._judge, self._store, self._suite.sets.get(CHECK), not obstacle, pool, self._journal.track
        )
        return conclude(self._folder, climber, self._suite, obstacle)
