"""`fuseframe study`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from time import time as now
from typing import Any

from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import Suite
from fuseframe.errors import InputError, describe_failure
from fuseframe.parsing.text import remove_drafts, write_text
from fuseframe.problem.problem import Problem
from fuseframe.problem.study import OPTIMIZED, Case, Key, cases_of
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.reporting.html.study import study_page
from fuseframe.reporting.progress import note
from fuseframe.reporting.verdict_words import describe_incomplete
from fuseframe.results.base import FrozenMapping
from fuseframe.results.choose import FAILED, INCOMPLETE
from fuseframe.results.study import NOT_RUN, StudyCase, StudyResult
from fuseframe.runtime.tasks import Pool
from fuseframe.store.design_file import spare_files
from fuseframe.store.lock import locked
from fuseframe.store.opening import stored_split
from fuseframe.store.run_store import DESIGN_FILE
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, default_run, open_problem
from fuseframe.workflows.common.open_problem import located
from fuseframe.workflows.common.run import prepare_suite
from fuseframe.workflows.common.settings import Duration, Settings, ends_every_run, working
from fuseframe.workflows.common.study_cases import MEMORY_FILE, case_problem, case_system, run_case

_WRITING_INTERVAL = 30.0  # seconds between drafts of the table and the page
_WAITING = "The same command runs it."


def study(
    problem: ProblemLike,
    *,
    out: PathLike | None = None,
    evaluations: int | None = None,
    time: Duration | None = None,
    patience: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    verify: bool = True,
    progress: bool = False,
) -> StudyResult:
    """Run every case of the problem's [study]. The same call resumes.

    Args:
        problem: A problem file, or a `Problem`, with a [study] table.
        out: The folder to work in. By default it is runs/<the problem file's name>.
        evaluations: How many designs each search may analyse. By default it is the problem's `search.evaluations`.
        time: End within this time, verification included: text such as "8h", a timedelta, or seconds.
        patience: End each search once this many evaluations have not improved its front.
        seed: The search's seed. By default it is the problem's.
        jobs: The number of worker processes. By default there is one for each core.
        cluster: The address of a Dask scheduler, whose workers are used instead.
        verify: Whether to run the OpenSees checks. Those that an earlier call ran still count.
        progress: Whether to show progress on standard error.

    Returns:
        Every case. The folder gets study.html and study.csv, and a folder for each case.
    """
    settings = Settings.checked(evaluations, time, patience, seed, jobs, cluster, verify)
    whole = open_problem(problem).problem
    folder = default_run(whole) if out is None else Path(out)
    with located(whole.path):
        cases = cases_of(whole)
    if seed is not None and any(("search", "seed") in case.changes for case in cases):
        raise whole.error("varies the seed in its [study]. Leave --seed out.")
    settings, under_way = settings.for_command("study", whole, folder), _Study(whole, cases, folder, progress)
    with working(settings) as pool, locked(folder), threadpool_limits(1):
        return under_way.complete(settings, pool)


def _shaping(case: Case) -> dict[Key, Any]:
    """The changes on which a case's records depend. Cases that differ only in method or seed share their records."""
    return {key: value for key, value in case.changes.items() if key != ("search", "seed")}


class _Study:
    """A study under way. Its table and page are written as it goes."""

    def __init__(self, whole: Problem, cases: Sequence[Case], folder: Path, progress: bool) -> None:
        self._whole, self._cases, self._folder, self._progress = whole, cases, folder.resolve(), progress
        self._found = {
            case.name: StudyCase(
                case.name, FrozenMapping(case.labels), case.method, NOT_RUN, _WAITING, self._folder / case.name
            )
            for case in cases
        }
        self._problems, self._warnings = dict[str, Problem](), dict.fromkeys(whole.warnings)
        self._suite: tuple[object, Suite] | None = None
        faults = {}
        for case in cases:
            try:
                self._problems[case.name] = case_problem(whole, case)
            except InputError as error:
                faults[case.name] = error
        if not self._problems:
            raise whole.error(
                f"no case of its [study] is a sound problem. In {cases[0].name}:\n{faults[cases[0].name]}"
            )
        for name, fault in faults.items():  # said now, and not the next morning
            self._fail(name, fault)

    def complete(self, settings: Settings, pool: Pool) -> StudyResult:
        remove_drafts(self._folder)
        waiting, written_at = [case for case in self._cases if case.name in self._problems], now()
        try:
            for place, case in enumerate(waiting):
                if self._is_remembered(case) or now() < settings.deadline:
                    self._tell(f"Case {place + 1} of {len(waiting)}: {case.name}")
                    searches = sum(
                        each.method == OPTIMIZED and not self._is_remembered(each) for each in waiting[place:]
                    )
                    self._run(case, settings.for_one_of(max(1, searches)), pool)
                if now() - written_at > _WRITING_INTERVAL:
                    self._write()
                    written_at = now()
        except KeyboardInterrupt:
            self._write()
            raise
        return self._write()

    def _is_remembered(self, case: Case) -> bool:
        return (self._folder / case.name / MEMORY_FILE).exists()

    def _run(self, case: Case, settings: Settings, pool: Pool) -> None:
        try:
            system = case_system(self._problems[case.name], self._folder / case.name)
            if self._suite is None or self._suite[0] != _shaping(case):
                alike = (self._folder / each.name for each in self._cases if _shaping(each) == _shaping(case))
                fixed = next(filter(None, map(stored_split, alike)), None)
                self._suite = _shaping(case), prepare_suite(system, False, fixed)
            self._warnings |= dict.fromkeys(self._suite[1].warnings)
            blank = self._found[case.name]
            self._found[case.name] = run_case(blank, system, self._suite[1], settings, pool, self._progress)
            if beside := spare_files(blank.folder):
                self._warnings[f"{case.name}: {DESIGN_FILE} is kept, as it may be yours. See {beside[-1].name}."] = None
        except Exception as error:  # of any kind, since the other cases must go on
            if ends_every_run(error):
                raise
            self._fail(case.name, error)

    def _fail(self, name: str, error: Exception) -> None:
        verdict = "NO DESIGN: " + " ".join(describe_failure(error).replace(f"{self._whole.path}: ", "").split("\n"))
        self._found[name] = replace(self._found[name], status=FAILED, verdict=verdict)
        self._tell(f"Going on without {name}. {verdict}")

    def _tell(self, words: str) -> None:
        if self._progress:
            note(words)

    def _write(self) -> StudyResult:
        table, page = self._folder / "study.csv", self._folder / "study.html"
        result = StudyResult(
            problem=self._whole.title,
            units=self._whole.units,
            axes=tuple(self._cases[0].labels),
            cases=tuple(self._found.values()),
            warnings=tuple(self._warnings),
            files=(table, page),
            error=describe_incomplete([name for name, case in self._found.items() if case.status == INCOMPLETE]),
        )
        write_csv(table, result.table)
        write_text(page, study_page(result))
        return result
