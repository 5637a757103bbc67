"""The commands. Each returns its exit status."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

import fuseframe

app = typer.Typer(
    help="Design steel frames with seismic fuses, and search for the lightest that meet your limits.",
    epilog="Exit status: 0 done; 1 done, but the targets are not met; 2 bad input; 3 any other failure.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

ProblemFile = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A problem file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document, in SI units.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Worker processes.  [default: one for each core]")]


def _finish(result: Any, as_json: bool, passes: bool = True) -> int:
    from fuseframe.reporting.results import plain
    from fuseframe.reporting.terminal import print_result

    if as_json:
        print(json.dumps(plain(result), indent=2, allow_nan=False))
    else:
        print_result(result)
    return 0 if passes else 1


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    if version:
        from importlib import metadata

        print(f"fuseframe {metadata.version('fuseframe')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


@app.command()
def new(
    example: Annotated[str | None, typer.Argument(metavar="[EXAMPLE]", help="Leave it out to list them.")] = None,
    directory: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write it.")] = Path(),
    as_json: AsJson = False,
) -> int:
    """Write a commented example problem, or list the examples."""
    return _finish(fuseframe.new() if example is None else fuseframe.new(example, directory), as_json)


@app.command()
def design(
    problem: ProblemFile,
    method: Annotated[str, typer.Option(metavar="pbpd|elf", help="Plastic design, or the code's forces.")] = "pbpd",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the design file here.")] = None,
    as_json: AsJson = False,
) -> int:
    """Size one frame, and show the calculation."""
    result = fuseframe.design(problem, method, out=out)
    return _finish(result, as_json, result.passes_checks)


@app.command()
def assess(
    problem: ProblemFile,
    design: Annotated[Path, typer.Argument(metavar="DESIGN", help="A design file.", show_default=False)],
    engine: Annotated[str, typer.Option(metavar="fast|opensees", help="The solver.")] = "fast",
    records: Annotated[str, typer.Option(metavar="search|check", help="The set of records.")] = "search",
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> int:
    """Analyse a design against the targets."""
    result = fuseframe.assess(problem, design, engine=engine, records=records, jobs=jobs, progress=True)
    return _finish(result, as_json, result.meets_targets)


@app.command()
def optimize(
    problem: ProblemFile,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The run folder.  [default: runs/<file name>]")
    ] = None,
    evaluations: Annotated[
        int | None, typer.Option(metavar="N", help="Designs to analyse.  [default: the problem's]")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="For the search.  [default: the problem's]")] = None,
    jobs: Jobs = None,
    no_verify: Annotated[bool, typer.Option("--no-verify", help="Skip the OpenSees checks.")] = False,
    as_json: AsJson = False,
) -> int:
    """Search for the lightest frames that meet the targets."""
    result = fuseframe.optimize(
        problem, out=out, evaluations=evaluations, seed=seed, jobs=jobs, verify=not no_verify, progress=True
    )
    return _finish(result, as_json, result.recommended.meets_targets)


@app.command()
def doctor(as_json: AsJson = False) -> int:
    """Say which engines work here, and why not."""
    result = fuseframe.doctor()
    if not result.engines["fast"].available:
        raise fuseframe.FuseframeError(f"The fast engine does not work here: {result.engines['fast'].detail}")
    return _finish(result, as_json)
