"""`fuseframe report`."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.errors import FuseframeError, InputError
from fuseframe.problem.problem import parse_problem
from fuseframe.results.optimize import OptimizeResult
from fuseframe.search.identity import run_identity
from fuseframe.sizing.system import System
from fuseframe.store.opening import differences, read_run
from fuseframe.store.run_store import RunStore
from fuseframe.systems.registry import system_for
from fuseframe.workflows.common.arguments import PathLike, open_problem
from fuseframe.workflows.common.run import prepare_suite
from fuseframe.workflows.common.run_result import best_so_far

_CURE = "Give the run's problem file, with its records, as --problem."


def report(run: PathLike, *, problem: PathLike | None = None, progress: bool = False) -> OptimizeResult:
    """Write the report, the design and the front of a run as it stands. It may be live. Nothing runs in OpenSees."""
    folder = Path(run)
    with read_run(folder) as store, threadpool_limits(1):
        if not store.count():
            raise FuseframeError(f"{folder}: has no evaluations yet. Try again in a moment.")
        system = open_problem(problem, needs_records=True) if problem else _stored_system(folder, store)
        try:
            suite = prepare_suite(system, progress)
        except InputError as error:
            raise InputError(f"{error}\n{_CURE}") from None
        stored = store.fact("identity")
        if differing := differences(
            stored, run_identity(system.problem, suite, stored["the seed"], stored["the engine"])
        ):
            raise InputError(f"{folder}: its run differs from {system.problem.path} in: {differing}. {_CURE}")
        while True:
            written = store.fact("result")
            conclusion = best_so_far(folder, store, system, suite)
            page = conclusion.page(store)
            with store.held_still():
                if store.fact("result") == written:  # or the run has ended meanwhile, and knows better
                    conclusion.write_design()
                    conclusion.write_page(page)
                    return conclusion.result


def _stored_system(folder: Path, store: RunStore) -> System:
    """Its records are read from where the problem file was."""
    path = Path(store.fact("problem_file") or f"{folder.resolve().name}.toml")
    return system_for(parse_problem(store.fact("problem"), path))
