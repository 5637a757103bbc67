"""The page of `choose`."""

from collections.abc import Sequence

from rich.text import Text

from fuseframe.reporting.terminal.blocks import Page, closing, line, table
from fuseframe.reporting.wording import describe_bays
from fuseframe.results.choose import NOT_VERIFIED, VERIFIED, Choice, ChooseResult
from fuseframe.units import UnitSystem, show

_COLOURS = {VERIFIED: "green", NOT_VERIFIED: "yellow"}


def _row(name: str, choice: Choice, units: UnitSystem) -> Sequence[str | Text]:
    start = name, choice.system, line(choice.status, _COLOURS.get(choice.status, "red"))
    if choice.optimized is None or choice.scope is None:
        return (*start, "-", "-", "-")
    best = choice.optimized.recommended
    return (*start, show(best.weight_kg, "weight", units), describe_bays(choice.scope.bays_m, units), best.governing)


def choose_page(result: ChooseResult) -> Page:
    yield line(f"{result.problem}: choice of a system", "bold")
    for name, choice in result.choices.items():
        yield from ("", line(name, "bold"), line(choice.verdict))
        yield from (line(f"- {topic}: {words}") for topic, words in choice.notes.items())
    rows = [_row(name, choice, result.units) for name, choice in result.choices.items()]
    headers = ["choice", "system", "status", "weight", "spans", "governing"]
    yield from table("In the order of the problem file", headers, rows, left=(0, 1, 2, 4, 5))
    yield line(result.records, "dim")
    colour = (
        "green" if result.lightest else "yellow" if any(each.accepted for each in result.choices.values()) else "red"
    )
    yield from ("", line(result.verdict, f"bold {colour}"))
    yield from (line(reason, "bold yellow") for reason in result.unlike)
    yield from ("", line("What the weights leave out", "bold"))
    yield from (line(f"- {words}") for words in result.left_out)
    yield ""
    yield from closing(result.warnings)
    yield line(f"Wrote {result.files[1].name} and {result.files[0].name} in {result.files[0].parent}")
