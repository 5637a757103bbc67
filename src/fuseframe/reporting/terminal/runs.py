"""The page of `status`."""

from fuseframe.reporting.durations import describe_pace
from fuseframe.reporting.terminal.blocks import Page, line, section_table, table
from fuseframe.reporting.wording import count_of, describe_choices
from fuseframe.results.status import StatusResult
from fuseframe.units import show

_MOST_BLOCKERS = 5


def status_page(result: StatusResult) -> Page:
    best, stage, units = result.recommended, result.stage, result.units
    yield line(f"{result.problem}: {result.state}", "bold")
    pace = describe_pace(result.rate_per_s, result.time_left_s)
    counts = [f"Evaluations: {result.evaluations:,}{f' of {result.budget:,}' if result.budget else ''}"]
    if stage and result.state == "verifying":
        counts.append(f"{stage.name}: {stage.done} of {stage.total} analyses")
    yield line(f"{'. '.join(counts)}{pace and f', {pace}'}.")
    if result.best_weight_kg:
        weight, size = show(result.best_weight_kg, "weight", units), count_of(len(result.front), "design")
        yield line(f"Lightest to pass on the search records: {weight}, on a front of {size}.")
    if result.blockers:
        rows = [(rule, f"{share:.0%}") for rule, share in list(result.blockers.items())[:_MOST_BLOCKERS]]
        yield from table("What blocks the latest designs", ["check", "share"], rows, left=(0,))
    if best:
        title = "Recommended design" if best.accepted else "Best design so far"
        yield from section_table(f"{title}, {show(best.weight_kg, 'weight', units)}", best.sections)
        if best.frame:
            yield line(f"In place of the problem's values: {describe_choices(best.frame)}.")
    yield from ("", line(result.verdict, "bold green" if best and best.accepted else "bold"))
    yield from (line(f"Warning: {warning}", "yellow") for warning in result.warnings)
    if result.state in ("stopped", "finished") and result.command:
        yield line(f"To resume, run: {result.command}")
