"""The page of `study`."""

from rich.text import Text

from fuseframe.reporting.terminal.blocks import Page, closing, line, table
from fuseframe.reporting.wording import count_of
from fuseframe.results.choose import FAILED
from fuseframe.results.study import StudyResult
from fuseframe.units import show


def study_page(result: StudyResult) -> Page:
    yield line(f"{result.problem}: {count_of(len(result.cases), 'case')}", "bold")
    rows: list[list[str | Text]] = [
        [
            *map(str, case.labels.values()),
            show(case.weight_kg, "weight", result.units) if case.weight_kg else "-",
            f"{case.utilization:.2f}" if case.utilization else "-",
            line(case.status, "green" if case.verified else "" if case.accepted else "red"),
            case.governing or "",
        ]
        for case in result.cases
    ]
    headers, count = [*result.axes, "weight", "utilization", "status", "governing"], len(result.axes)
    yield from table("Cases", [line(header).plain for header in headers], rows, left=(count + 2, count + 3))
    yield ""
    yield from (line(f"{case.name}: {case.verdict}", "red") for case in result.cases if case.status == FAILED)
    yield from closing(result.warnings)
    yield line(f"Wrote {' and '.join(path.name for path in result.files)} in {result.files[0].parent}")
