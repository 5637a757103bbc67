"""`fuseframe optimize`."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.engines.registry import SAME_MODEL_ENGINES
from fuseframe.results.optimize import OptimizeResult
from fuseframe.sizing.designs import require_range
from fuseframe.store.opening import stored_split
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice, default_run, open_problem
from fuseframe.workflows.common.run import prepare_suite, search_into, warn_of_strokes
from fuseframe.workflows.common.settings import Duration, Settings, working


def optimize(
    problem: ProblemLike,
    *,
    out: PathLike | None = None,
    evaluations: int | None = None,
    time: Duration | None = None,
    patience: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    engine: str = "fast",
    verify: bool = True,
    progress: bool = False,
) -> OptimizeResult:
    """Search for the lightest frames that meet the targets, and verify the best. The same call resumes a run.

    Args:
        problem: A problem file, or a `Problem`.
        out: The folder to work in. By default it is runs/<the problem file's name>.
        evaluations: How many designs the search may analyse. By default it is the problem's `search.evaluations`.
        time: End within this time, verification included: text such as "8h", a timedelta, or seconds.
        patience: End the search once this many evaluations have not improved its front.
        seed: The search's seed. By default it is the problem's.
        jobs: The number of worker processes. By default there is one for each core.
        cluster: The address of a Dask scheduler, whose workers are used instead.
        engine: "fast" or "opensees": the solver that judges designs in the search.
        verify: Whether to run the OpenSees checks. Those that an earlier call ran still count.
        progress: Whether to show progress on standard error.

    Returns:
        The recommended design with its verdict, and the front. The folder gets report.html, design.toml and front.csv.
    """
    engine = choice("engine", engine, SAME_MODEL_ENGINES)
    settings = Settings.checked(evaluations, time, patience, seed, jobs, cluster, verify, engine)
    system = open_problem(problem, needs_records=True)
    folder = default_run(system.problem) if out is None else Path(out)
    settings = settings.for_command("optimize", system.problem, folder)
    with working(settings) as pool, threadpool_limits(1):
        require_range(system)
        if progress:
            warn_of_strokes(system)
        suite = prepare_suite(system, progress, stored_split(folder))
        return search_into(folder, system, suite, settings, pool, progress)
