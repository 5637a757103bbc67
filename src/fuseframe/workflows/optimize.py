"""`fuseframe optimize`."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.engines.registry import SAME_MODEL_ENGINES
from fuseframe.results.optimize import OptimizeResult
from fuseframe.sizing.designs import require_range
from fuseframe.workflows.common.arguments import PathLike, choice, default_run, open_problem
from fuseframe.workflows.common.run import prepare_suite, search_into, warn_of_strokes
from fuseframe.workflows.common.settings import Duration, Settings, working


def optimize(
    problem: PathLike,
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
    """Search for the lightest frames that meet the targets, into the folder `out` (by default runs/<file name>)."""
    engine = choice("engine", engine, SAME_MODEL_ENGINES)
    settings = Settings.checked(evaluations, time, patience, seed, jobs, cluster, verify, engine)
    system = open_problem(problem, needs_records=True)
    folder = default_run(system.problem.path) if out is None else Path(out)
    settings = settings.for_command("optimize", system.problem.path, folder)
    with working(settings) as pool, threadpool_limits(1):
        require_range(system)
        if progress:
            warn_of_strokes(system)
        return search_into(folder, system, prepare_suite(system, progress), settings, pool, progress)
