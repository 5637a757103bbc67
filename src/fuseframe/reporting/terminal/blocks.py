"""The pieces that terminal pages are made of. Users' text is never read as markup."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from fuseframe.codes.check import Check
from fuseframe.parsing.text import one_line
from fuseframe.reporting.wording import (
    NOT_CHECKED,
    count_of,
    describe_check,
    describe_choices,
    describe_detail,
    describe_weight,
)
from fuseframe.results.design import Checked
from fuseframe.units import UnitSystem, show

Page = Iterator[RenderableType]
_MOST_CHECKS = 12
_WIDTH = 80


def line(text: str, style: str = "") -> Text:
    return Text(one_line(text), style=style)


def table(title: str, headers: Sequence[str], rows: Iterable[Sequence[str | Text]], left: Sequence[int] = ()) -> Page:
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        # Only a column of words may wrap.
        wraps = index in left and (index > 0 or header == "check")
        grid.add_column(Text(header), justify="left" if index in left else "right", no_wrap=not wraps, overflow="fold")
    for row in rows:
        grid.add_row(*(cell if isinstance(cell, Text) else line(cell) for cell in row))
    yield from ("", line(title, "bold"), grid)


def storey_table(title: str, columns: Mapping[str, Sequence[str | Text]], *extra: Sequence[str]) -> Page:
    rows = [(str(storey), *cells) for storey, cells in enumerate(zip(*columns.values(), strict=True), 1)]
    return table(title, ["storey", *columns], [*reversed(rows), *extra])


def section_table(title: str, sections: Mapping[str, Sequence[str]]) -> Page:
    """The sections by storey, split into as many tables as the terminal's usual width needs."""
    widths = [max(map(len, [role, *names])) + 2 for role, names in sections.items()]
    for columns in _in_parts(list(sections), widths, _WIDTH - len("storey")):
        yield from storey_table(title, {role: sections[role] for role in columns})
        title = "More sections"


def fuse_table(result: Checked) -> Page:
    names = [detail.name for detail in result.fuses[0]]
    cells = {str(n): [describe_detail(each, result.units) for each in row] for n, row in enumerate(result.fuses, 1)}
    widths = [max(map(len, column)) + 2 for column in cells.values()]
    for storeys in _in_parts(list(cells), widths, _WIDTH - max(map(len, names))):
        rows = zip(names, *(cells[storey] for storey in storeys), strict=True)
        yield from table("Fuse schedule", ["storey", *storeys], rows, left=(0,))


def assumptions(result: Checked) -> Page:
    yield from ("", line("Assumptions", "bold"))
    yield from (line(f"- {assumption}", "dim") for assumption in result.assumptions)


def _in_parts(names: list[str], widths: list[int], room: int) -> list[list[str]]:
    parts, used = [list[str]()], 0
    for name, width in zip(names, widths, strict=True):
        if parts[-1] and used + width > room:
            parts, used = [*parts, []], 0
        parts[-1].append(name)
        used += width
    return parts


def verdict(passes: bool, words: str) -> Page:
    yield from ("", line(words, "bold green" if passes else "bold red"))


def check_table(checks: Sequence[Check], units: UnitSystem) -> Page:
    broken = [check for check in checks if not check.passes]
    if broken:
        ranked = sorted(broken, key=lambda check: -check.ratio)[:_MOST_CHECKS]
        title = f"{count_of(len(broken), 'check')} of {len(checks)} broken" + (", the worst first" * (len(broken) > 1))
    else:
        ranked = sorted({c.rule: c for c in sorted(checks, key=lambda c: c.ratio)}.values(), key=lambda c: -c.ratio)[:6]
        title = f"All {len(checks)} checks pass. The rules nearest their limits"
    rows = [(c.label, show(c.demand, c.kind, units), show(c.capacity, c.kind, units), c.clause) for c in ranked]
    return table(title, ["check", "demand", "limit", "clause"], rows, left=(0, 3))


def summary(result: Checked) -> Page:
    periods = ", ".join(f"{period:.2f}" for period in result.periods_s[:3])
    yield line(f"Weight of one frame: {describe_weight(result)}.{periods and f' Periods: {periods} s.'}")
    if result.frame:
        yield line(f"In place of the problem's values: {describe_choices(result.frame)}.")
    yield line(f"Governing: {describe_check(result.governing_check, result.units)}.")


def closing(warnings: Sequence[str]) -> Page:
    yield from (line(f"Warning: {warning}", "yellow") for warning in warnings)
    yield line(NOT_CHECKED, "dim")


def forces(values: Sequence[float], units: UnitSystem) -> list[str]:
    return [show(value, "force", units, label=False) for value in values]
