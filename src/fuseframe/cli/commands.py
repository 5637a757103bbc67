"""The commands. Each returns its exit status."""

from pathlib import Path
from typing import Annotated

import typer

import fuseframe
from fuseframe.cli import analyses, records, runs
from fuseframe.cli.options import AnyEngine, AsJson, DesignFile, Jobs, ProblemFile, RecordSet, finish

app = typer.Typer(
    help="Design steel frames with seismic fuses, and search for the lightest that meet your limits.",
    epilog="Exit status: 0 done; 1 a target or a verification is not met; 2 bad input; 3 any other failure.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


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
    return finish(fuseframe.new() if example is None else fuseframe.new(example, directory), as_json)


@app.command()
def design(
    problem: ProblemFile,
    method: Annotated[str, typer.Option(metavar="pbpd|elf", help="Plastic design, or the code's forces.")] = "pbpd",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the design file here.")] = None,
    distribution: Annotated[
        str | None, typer.Option(metavar="pbpd|triangular|equal", help="Of PBPD's fuse strengths.")
    ] = None,
    second_pass: Annotated[
        bool, typer.Option("--second-pass", help="Repeat PBPD with the frame's own T and yield drift.")
    ] = False,
    as_json: AsJson = False,
) -> int:
    """Size one frame, and show the calculation."""
    result = fuseframe.design(problem, method, out=out, distribution=distribution, second_pass=second_pass or None)
    return finish(result, as_json, 0 if result.passes_checks else 1)


@app.command()
def assess(
    problem: ProblemFile,
    design: DesignFile,
    engine: AnyEngine = "fast",
    records: RecordSet = "search",
    jobs: Jobs = None,
    as_json: AsJson = False,
) -> int:
    """Analyse a design against the targets."""
    result = fuseframe.assess(problem, design, engine=engine, records=records, jobs=jobs, progress=True)
    return finish(result, as_json, 0 if result.meets_targets else 1)


for command in (runs.optimize, runs.status, runs.report, runs.choose, runs.study):
    app.command()(command)


@app.command()
def compare(
    problem: ProblemFile,
    run: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The optimum's run.  [default: runs/<file name>]")
    ] = None,
    design: Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Another design. May be repeated.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For the page and the CSV.  [default: the run]")
    ] = None,
    as_json: AsJson = False,
) -> int:
    """Set ELF, PBPD and the optimum side by side."""
    return finish(fuseframe.compare(problem, run=run, designs=design or (), out=out, progress=True), as_json)


@app.command()
def export(
    problem: ProblemFile,
    design: DesignFile,
    records: RecordSet = "search",
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="[default: <file name>-opensees]")] = None,
    as_json: AsJson = False,
) -> int:
    """Write a stand-alone OpenSeesPy script and the schedule."""
    return finish(fuseframe.export(problem, design, records=records, out=out), as_json)


@app.command()
def schema(
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write it here, and do not print it.")] = None,
    as_json: AsJson = False,
) -> int:
    """Print the JSON Schema of a problem file, for editors."""
    document = fuseframe.schema(out)
    if out is None or as_json:
        return finish(document, as_json=True)
    print(f"Wrote {out}. Name it on a problem's first line, as in: #:schema ./{out.name}")
    return 0


@app.command()
def doctor(as_json: AsJson = False) -> int:
    """Say which engines work here, and why not."""
    result = fuseframe.doctor()
    if not result.engines["fast"].available:
        raise fuseframe.FuseframeError(f"The fast engine does not work here: {result.engines['fast'].detail}")
    return finish(result, as_json)


app.command()(records.records)
for analysis in (analyses.modal, analyses.pushover, analyses.cyclic, analyses.energy, analyses.ida):
    app.command()(analysis)
