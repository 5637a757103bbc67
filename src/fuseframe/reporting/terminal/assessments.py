"""The pages of `assess` and `optimize`."""

from collections.abc import Sequence

from rich.text import Text

from fuseframe.assessment.verdict import VerdictState
from fuseframe.problem.objectives import OBJECTIVES, UTILIZATION, WEIGHT, cheapest_in_words
from fuseframe.reporting.terminal.blocks import (
    Page,
    assumptions,
    check_table,
    closing,
    line,
    section_table,
    storey_table,
    summary,
    table,
    verdict,
)
from fuseframe.reporting.wording import (
    OFF_THE_FRONT,
    count_of,
    describe_check,
    describe_failures,
    describe_stage,
    describe_wear,
)
from fuseframe.results.assess import AssessResult
from fuseframe.results.design import is_same_design
from fuseframe.results.optimize import OptimizeResult
from fuseframe.units import display_unit, show

_MOST_FRONT_ROWS = 10
_TITLES: dict[VerdictState | None, str] = {
    VerdictState.VERIFIED: "Recommended design",
    VerdictState.UNVERIFIED: "Recommended design",
    VerdictState.INCOMPLETE: "Best design so far",
}


def _demands(result: AssessResult) -> Page:
    columns: dict[str, Sequence[str | Text]] = {}
    targets = ["target"]
    for name, hazard in result.hazards.items():
        for key, name_in_results, kind, _ in hazard.measures:
            target, unit = hazard.targets.get(key), display_unit(kind, result.units).label
            columns[f"{line(name).plain}\n{key.partition('_')[0]}\n{unit}"] = [
                line(show(value, kind, result.units, label=False), "bold red" if target and value > target else "")
                for value in getattr(hazard, name_in_results)
            ]
            targets.append(show(target, kind, result.units, label=False) if target else "-")
    motions = count_of(len(result.records), f"{'generated ' * result.generated_motions}{result.record_set} record")
    yield from storey_table(f"Means over {motions}, on the {result.engine} engine", columns, targets)
    for name, hazard in result.hazards.items():
        if hazard.plastic_travel_m or hazard.plastic_travel_rad:
            yield line(f"{name}: {describe_wear(hazard, result.units)}.")
        failed = [r.name for r, outcome in zip(result.records, hazard.outcomes, strict=True) if outcome != "sound"]
        which = f": {', '.join(failed[:4])}{', ...' * (len(failed) > 4)}" if failed else "."
        yield line(f"{name}: {describe_failures(hazard)}{which}")


def assess_page(result: AssessResult) -> Page:
    yield line(f"{result.problem}: assessment", "bold")
    yield from section_table("Sections", result.sections)
    yield from _demands(result)
    yield from assumptions(result)
    yield from check_table(result.checks, result.units)
    motions = f"the {'generated ' * result.generated_motions}{result.record_set} records"
    yield from verdict(
        result.meets_targets, f"{'Meets' if result.meets_targets else 'Does not meet'} the targets on {motions}."
    )
    yield from summary(result)
    yield from closing(result.warnings)


def optimize_page(result: OptimizeResult) -> Page:
    units, best = result.units, result.recommended
    yield line(f"{result.problem}: {count_of(result.evaluations, 'evaluation')}, seed {result.seed}", "bold")
    if result.front[0].passes_search:
        shown = result.front[:: -(-len(result.front) // _MOST_FRONT_ROWS)]
        columns = {name: OBJECTIVES[name] for name in (WEIGHT, *result.objectives, UTILIZATION)}
        rows = [
            (
                *(show(d.score(name), each.kind, units) for name, each in columns.items()),
                d.governing,
                f"{d.governing_ratio:.3f}",
            )
            for d in shown
        ]
        title = f"The front, with the search's margins ({len(shown)} of {count_of(len(result.front), 'design')})"
        headings = [*(each.title for each in columns.values()), "nearest limit", "ratio"]
        yield from table(title, headings, rows, left=(len(columns),))
        yield line(
            f"{count_of(result.rungs_tried, 'candidate')} tried, from the {cheapest_in_words(result.objectives)}."
        )
        for candidate in result.rejected:
            weight, reason = (
                show(candidate.weight_kg, "weight", units),
                describe_check(candidate.governing_check, units),
            )
            yield line(f"  {weight} fails {describe_stage(candidate.stage)}: {reason}.")
        if not any(is_same_design(design, best) for design in result.front):
            yield line(OFF_THE_FRONT)
    deciding = best.deciding
    yield from section_table(_TITLES.get(best.verdict_state, "Nearest miss"), best.sections)
    yield from _demands(deciding)
    if not best.meets_targets:
        yield from check_table(deciding.checks, units)
    for stage in best.verification:
        nearest = describe_check(stage.governing_check, units)
        yield line(f"{'Passes' if stage.passes else 'Fails'} {describe_stage(stage.engine)}: {nearest}.")
        yield from (
            line(f"  {name}: {describe_failures(hazard)}") for name, hazard in stage.hazards.items() if hazard.failures
        )
    yield from verdict(best.accepted, result.verdict)
    yield from summary(deciding)
    yield from closing(result.warnings)
    yield line(f"Wrote report.html, {result.design_file.name} and front.csv in {result.run}")
