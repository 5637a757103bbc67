"""The commands that search, and those that look at a run."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import fuseframe
from fuseframe.cli.options import AsJson, Jobs, ProblemFile, SameModelEngine, finish
from fuseframe.runtime.interruption import stopping_on_signals

RunFolder = Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.", show_default=False)]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The folder to work in.  [default: runs/<file name>]")]
Evaluations = Annotated[
    int | None, typer.Option(metavar="N", help="Designs to analyse in a search.  [default: the problem's]")
]
Time = Annotated[str | None, typer.Option(metavar="8h", help="End within this time, verification included.")]
Patience = Annotated[int | None, typer.Option(metavar="N", help="Stop once N evaluations have not improved the front.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="For the search.  [default: the problem's]")]
Cluster = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask scheduler's workers.")]
NoVerify = Annotated[bool, typer.Option("--no-verify", help="Skip the OpenSees checks.")]


def optimize(
    problem: ProblemFile,
    out: Out = None,
    evaluations: Evaluations = None,
    time: Time = None,
    patience: Patience = None,
    seed: Seed = None,
    jobs: Jobs = None,
    cluster: Cluster = None,
    engine: SameModelEngine = "fast",
    no_verify: NoVerify = False,
    as_json: AsJson = False,
) -> int:
    """Search for the lightest frames that meet the targets. The same command resumes."""
    options = _options(out, evaluations, time, patience, seed, jobs, cluster, no_verify)
    with stopping_on_signals():
        result = fuseframe.optimize(problem, engine=engine, **options)
    return finish(result, as_json, result.exit_status)


def _several(name: str, summary: str) -> Callable[..., int]:
    def command(
        problem: ProblemFile,
        out: Out = None,
        evaluations: Evaluations = None,
        time: Time = None,
        patience: Patience = None,
        seed: Seed = None,
        jobs: Jobs = None,
        cluster: Cluster = None,
        no_verify: NoVerify = False,
        as_json: AsJson = False,
    ) -> int:
        options = _options(out, evaluations, time, patience, seed, jobs, cluster, no_verify)
        with stopping_on_signals():
            result = getattr(fuseframe, name)(problem, **options)
        return finish(result, as_json, result.exit_status)

    command.__name__, command.__doc__ = name, summary
    return command


choose = _several("choose", "Optimize several systems on the same records, and draw their fronts together.")
study = _several("study", "Run every case of a problem's [study], into one table and a page of plots.")


def _options(*values: Any) -> dict[str, Any]:
    names = ("out", "evaluations", "time", "patience", "seed", "jobs", "cluster")
    return dict(zip(names, values[:-1], strict=True)) | {"verify": not values[-1], "progress": True}


def status(run: RunFolder, as_json: AsJson = False) -> int:
    """Show how a run stands, even a live one."""
    result = fuseframe.status(run)
    return finish(result, as_json, result.exit_status)


def report(
    run: RunFolder,
    problem: Annotated[Path | None, typer.Option(metavar="FILE", help="The run's problem, if it has moved.")] = None,
    as_json: AsJson = False,
) -> int:
    """Write a run's report as it stands, even a live one's."""
    result = fuseframe.report(run, problem=problem, progress=True)
    return finish(result, as_json, result.exit_status)
