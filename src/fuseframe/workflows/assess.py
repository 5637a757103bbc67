"""`fuseframe assess`."""

from threadpoolctl import threadpool_limits

from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import SEARCH
from fuseframe.engines.registry import ENGINES
from fuseframe.reporting.progress import progress_bar
from fuseframe.results.assess import AssessResult
from fuseframe.results.design import Sized
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice, open_design, open_problem, worker_count
from fuseframe.workflows.common.assess_result import assess_result
from fuseframe.workflows.common.record_sets import open_records


def assess(
    problem: ProblemLike,
    design: PathLike | Sized,
    *,
    engine: str = "fast",
    records: str = SEARCH,
    jobs: int | None = None,
    progress: bool = False,
) -> AssessResult:
    """Analyse a design on one set of records, and judge it against the targets, with no margins.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        engine: "fast", "opensees" or "detailed".
        records: "search" or "check": the set of records.
        jobs: How many analyses run at once. By default there is one for each core.
        progress: Whether to show progress on standard error.

    Returns:
        Its mean demands at each hazard level, and every check.
    """
    engine, jobs = choice("engine", engine, ENGINES), worker_count(jobs)
    with threadpool_limits(1):
        analysis = open_design(open_problem(problem, needs_records=True), design)
        suite, record_set = open_records(analysis.system, records)
        total = len(record_set.records) * len(analysis.system.problem.targets)
        with progress_bar("Analyses", total, progress and engine != "fast") as bar:
            assessment = assess_design(analysis, record_set, engine, None, jobs, bar.advance)
    return assess_result(assessment, suite, engine)
