"""`fuseframe report`."""

from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.errors import FuseframeError, InputError
from fuseframe.parsing.text import write_text
from fuseframe.problem.problem import NO_FILE, parse_problem
from fuseframe.reporting.html.render import render
from fuseframe.reporting.verdict_words import OLDER_MODEL_WARNING, describe_error, describe_stored_verdict
from fuseframe.results.optimize import OptimizeResult
from fuseframe.results.restore import restored_result
from fuseframe.search.identity import run_identity
from fuseframe.sizing.system import System
from fuseframe.store.conclusion import lost_analysis, stored_conclusion
from fuseframe.store.design_file import store_pending_digest
from fuseframe.store.older_models import archive_of, move_files_aside
from fuseframe.store.opening import differences, read_run, require_known_model, stored_split
from fuseframe.store.run_store import REPORT_FILE, RunStore
from fuseframe.systems.registry import system_for
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, open_problem
from fuseframe.workflows.common.resume import problem_file_of
from fuseframe.workflows.common.run import prepare_suite
from fuseframe.workflows.common.run_files import save_result, saving, with_file_warnings, write_files
from fuseframe.workflows.common.run_result import best_so_far

_CURE = "Give the run's problem file, with its records, as --problem."


def report(run: PathLike, *, problem: ProblemLike | None = None, progress: bool = False) -> OptimizeResult:
    """Write the report, the design and the front of a run as it stands. It may be live. Nothing runs in OpenSees.

    A run from an older analysis model is not analysed again: its stored result is given, and marked as older.

    Args:
        run: The run's folder.
        problem: The run's problem, if it and its records are no longer where the run finds them.
        progress: Whether to show progress on standard error.

    Returns:
        The result that `optimize` would give now, without further work.
    """
    folder = Path(run)
    with read_run(folder) as store, threadpool_limits(1):
        require_known_model(folder, store)
        if not store.count():
            raise FuseframeError(f"{folder}: has no evaluations yet. Try again in a moment.")
        if store.is_older:
            return _as_stored(folder, store)
        system = open_problem(problem, needs_records=True) if problem else _stored_system(folder, store)
        try:
            suite = prepare_suite(system, progress, stored_split(folder))
        except InputError as error:
            raise InputError(f"{error}\n{_CURE}") from None
        stored = store.fact("identity")
        if differing := differences(
            stored, run_identity(system.problem, suite, stored["the seed"], stored["the engine"])
        ):
            raise InputError(f"{folder}: its run differs from {system.problem.path} in: {differing}. {_CURE}")
        while True:
            written = store.fact("result")
            conclusion = best_so_far(folder, store, system, suite, lost_analysis(store))
            page = conclusion.page(store)
            with saving(conclusion.result, store):
                if store.fact("result") == written:  # or the run has ended meanwhile, and knows better
                    save_result(conclusion.result, conclusion.candidate.verdict, store)
                    write_text(folder / REPORT_FILE, page)
                    return conclusion.result


def _stored_system(folder: Path, store: RunStore) -> System:
    """The system of the problem that the run stored. Its records are read from beside the problem file."""
    text, path = store.fact("problem"), problem_file_of(folder, store)
    if path is None and (home := store.fact("problem_folder")):
        return system_for(parse_problem(text, NO_FILE, folder=Path(home)))
    return system_for(parse_problem(text, path or Path(f"{folder.resolve().name}.toml")))  # the earliest runs have none


def _as_stored(folder: Path, store: RunStore) -> OptimizeResult:
    """The result that an older analysis model left. Its own files are archived before they are written again."""
    if (last := stored_conclusion(store)) is None:
        raise FuseframeError(
            f"{folder}: was stopped under an older analysis model, before it had a result. `fuseframe status` shows "
            "its front, and the command that carries it on."
        )
    stored = restored_result(last.result, last.verdict)
    result = replace(
        stored,
        run=folder.resolve(),
        verdict=describe_stored_verdict(stored.verdict, last.verdict, is_older=True),
        warnings=(OLDER_MODEL_WARNING, *stored.warnings),
        model_version=store.model_version,
        older_model=True,
        error=describe_error(last.verdict),
    )
    with store.writing():
        if not store.is_older:
            raise FuseframeError(f"{folder}: has just been carried on by `fuseframe optimize`. Try again in a moment.")
        store_pending_digest(folder, store, None)
        move_files_aside(folder, store)
    result, earlier_report = with_file_warnings(result, store), archive_of(Path(), store.model_version) / REPORT_FILE
    with saving(result, store):
        write_files(result, store)
    link = earlier_report.as_posix() if (folder / earlier_report).exists() else None
    write_text(folder / REPORT_FILE, render("older.html", result.units, result=result, earlier_report=link))
    return result
