"""The arguments that commands share, and how each of them ends."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

ProblemFile = Annotated[Path, typer.Argument(metavar="PROBLEM", help="A problem file.", show_default=False)]
DesignFile = Annotated[Path, typer.Argument(metavar="DESIGN", help="A design file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document, in SI units.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Worker processes.  [default: one for each core]")]
AnyEngine = Annotated[str, typer.Option(metavar="fast|opensees|detailed", help="The solver.")]
SameModelEngine = Annotated[str, typer.Option(metavar="fast|opensees", help="The solver.")]
RecordSet = Annotated[str, typer.Option(metavar="search|check", help="The set of records.")]


def finish(result: Any, as_json: bool, status: int = 0) -> int:
    """Print the result, and return the exit status. The error of an incomplete run goes to standard error too."""
    from fuseframe.reporting.terminal.printing import print_result
    from fuseframe.results.base import plain

    if as_json:
        print(json.dumps(plain(result), indent=2, allow_nan=False))
    else:
        print_result(result)
    if error := getattr(result, "error", None):
        print(error, file=sys.stderr)
    return status
