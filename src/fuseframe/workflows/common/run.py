"""One run, from wherever its folder stands: search, verify, and write its files."""

import math
import os
import platform
from contextlib import suppress
from pathlib import Path

from fuseframe.assessment.record_split import RecordSplit
from fuseframe.assessment.suite import CHECK, SEARCH, Suite, build_suite
from fuseframe.engines.opensees.engine import opensees_version
from fuseframe.engines.response import LostAnalysisError
from fuseframe.errors import FuseframeError, HaltError
from fuseframe.parsing.text import write_text
from fuseframe.reporting.journal import Journal
from fuseframe.reporting.progress import note, progress_bar
from fuseframe.results.optimize import OptimizeResult
from fuseframe.runtime.interruption import Interrupted, is_interruption
from fuseframe.runtime.tasks import Pool
from fuseframe.search.clock import TIMED_OUT, Clock, OutOfTimeError
from fuseframe.search.dispatch import Dispatcher
from fuseframe.search.front import utilization_front
from fuseframe.search.identity import library_versions, run_identity
from fuseframe.search.judge import Judge
from fuseframe.search.run import search
from fuseframe.sizing.checks import stroke_warnings
from fuseframe.sizing.designs import has_fuse_limits, pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.store.conclusion import lost_analysis, store_conclusion, stored_conclusion
from fuseframe.store.opening import open_run
from fuseframe.store.run_store import FINISHED, REPORT_FILE, SEARCHING, STOPPED, VERIFYING, RunStore
from fuseframe.units import show
from fuseframe.verification.candidates import Verifier
from fuseframe.verification.timing import time_to_verify
from fuseframe.workflows.common.resume import command_line
from fuseframe.workflows.common.run_files import save_result, saving
from fuseframe.workflows.common.run_result import Conclusion, best_so_far, conclude, reason_not_to_verify
from fuseframe.workflows.common.settings import Settings

_CLOSING_TIME, _CLOSING_SHARE = 30.0, 0.15  # the lesser is kept for judging the shortlist and writing the files
_WORTH_TIMING = 60.0  # seconds: with less than this left, it all goes to verification
_CUT_SHORT = "The time ran out before the OpenSees checks ended: the same command carries them on."


def warn_of_strokes(system: System) -> None:
    """Say, before a long search, if the PBPD design's devices already lack the stroke that the targets ask."""
    for warning in stroke_warnings(pbpd_design(Sizer(system)).frame.analysis) if has_fuse_limits(system) else ():
        note(f"In the PBPD design: {warning}")


def prepare_suite(system: System, progress: bool, fixed: RecordSplit | None = None) -> Suite:
    """The problem's records, with a progress bar. `fixed` is a split that they must keep."""
    with progress_bar("Preparing the records and the engine", 1, progress) as bar:
        bar.update(0)
        return build_suite(Sizer(system), fixed)


def search_into(
    folder: Path, system: System, suite: Suite, settings: Settings, pool: Pool, progress: bool
) -> OptimizeResult:
    """Take the run in this folder, new or not, to its end. If it is interrupted, it leaves its best design so far."""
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
        conclusion = best_so_far(folder, store, system, suite, lost_analysis(store))
        _record(conclusion, store, STOPPED)
        weight = show(conclusion.result.recommended.weight_kg, "weight", system.problem.units)
        design_file = folder / conclusion.result.design_file.name
        words += f" The best design so far, of {weight}, is in {design_file}.\n{conclusion.result.verdict}"
    journal.log(words)
    return words


def _record(conclusion: Conclusion, store: RunStore, state: str) -> None:
    with saving(
        conclusion.result, store
    ):  # before the page, which is slow to draw; a `report` under way then gives way
        save_result(conclusion.result, conclusion.candidate.verdict, store)
    write_text(conclusion.result.run / REPORT_FILE, conclusion.page(store))
    store.set_facts(state=state)


class _Run:
    """One start of a run: the search, then verification, within the time allowed."""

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
        self._problem, self._skipped = judge.system.problem, reason_not_to_verify(suite, settings.verify)
        self._dispatcher = Dispatcher(judge, pool, in_process=settings.cluster is None and pool.size == 1)
        self._end = settings.deadline - min(_CLOSING_TIME, _CLOSING_SHARE * abs(settings.deadline - settings.started))
        pool.watch, pool.tell = self._clock.watch, journal.tell

    def complete(self) -> OptimizeResult:
        store, is_finished = self._store, False
        self._begin()
        try:
            self._search_unless_closed()
            conclusion = self._verify()
            is_finished = conclusion.result.error is None
        except OutOfTimeError:
            store.set_facts(skipped=_CUT_SHORT)
            conclusion = best_so_far(self._folder, store, self._judge.system, self._suite, None)
        except LostAnalysisError as error:
            if not store.count():  # there is no design to give
                raise
            conclusion = best_so_far(self._folder, store, self._judge.system, self._suite, str(error))
        _record(conclusion, store, FINISHED if is_finished else STOPPED)
        if is_finished:
            store.set_facts(closed_under=None)
        self._journal.log(f"After {store.count():,} evaluations: {conclusion.result.verdict}")
        return conclusion.result

    def _begin(self) -> None:
        store, then, now = self._store, self._store.fact("versions") or {}, library_versions()
        self._journal.log(f"Process {os.getpid()} on {platform.node()}: {command_line(self._settings.command)}")
        if store.count():
            self._journal.tell(f"Going on from {store.count():,} evaluations in {self._folder}.")
        if changed := [f"{name} {then[name]} is now {now.get(name)}" for name in then if then[name] != now.get(name)]:
            self._journal.tell(f"Warning: {', '.join(changed)}. The search may take another path than it would have.")
        if store.fact("carried") and not store.count():
            self._journal.tell("This run is from an older analysis model. Its best designs are analysed afresh.")
        with store.writing():
            if last := stored_conclusion(store):
                store_conclusion(store, last)  # a released run's, in today's form
        longest_period = store.fact("carried") and store.fact("longest_period")  # or its generated records would change
        store.set_facts(
            problem=self._problem.text,
            problem_file=str(self._problem.path.absolute()) if self._problem.has_file else None,
            problem_folder=str(self._problem.folder.absolute()),
            longest_period=longest_period or (self._suite.period_range and self._suite.period_range[1]),
            title=self._problem.title,
            units=self._problem.units,
            objectives=self._problem.search.objectives,
            budget=self._settings.budget(self._problem),
            verify=self._settings.verify,
            command=self._settings.command,
            versions=now,
            skipped=None,
        )

    def _search_unless_closed(self) -> None:
        """Search, unless the clock ended the search under these same limits and its verification is still to do."""
        store, limits = self._store, self._settings.limits
        if self._skipped or store.fact("closed_under") != limits:
            store.set_facts(state=SEARCHING, ending=None, closed_under=None)
            ending = self._search_in_time()
            store.set_facts(ending=ending, closed_under=limits if ending == TIMED_OUT and not self._skipped else None)

    def _search_in_time(self) -> str:
        """Search, leaving verification the time that it is likely to need, but at most half. Returns why it ended."""
        if self._skipped or self._end == math.inf:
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
        lightest = self._judge.analysis_of(utilization_front(self._store)[0].design)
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
        except (HaltError, LostAnalysisError):
            raise
        except FuseframeError as error:
            return str(error)
        return None

    def _verify(self) -> Conclusion:
        self._store.set_facts(state=VERIFYING, progress=None)
        self._clock.deadline = self._end
        skipped = self._skipped or self._missing_opensees()
        self._store.set_facts(skipped=skipped)
        pool = None if skipped else self._pool
        verifier = Verifier(self._judge, self._store, self._suite.sets.get(CHECK), pool, self._journal.track)
        return conclude(self._folder, verifier, self._suite)
