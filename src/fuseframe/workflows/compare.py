"""`fuseframe compare`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import CHECK, SEARCH, Suite, build_suite
from fuseframe.errors import InputError
from fuseframe.parsing.text import read_text, write_text
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.reporting.html.compare import comparison_page
from fuseframe.reporting.progress import progress_bar
from fuseframe.reporting.wording import FAILED_VERIFICATION
from fuseframe.results.base import FrozenMapping
from fuseframe.results.compare import Compared, CompareResult
from fuseframe.search.baselines import BASELINES, Entry, designs_by_method
from fuseframe.search.judge import Judge
from fuseframe.search.strengthening import HIGHEST_FACTOR
from fuseframe.sizing.designs import first_mode_pushover
from fuseframe.sizing.sizer import Sizer
from fuseframe.store.run_store import DESIGN_FILE
from fuseframe.workflows.common.arguments import PathLike, default_run, open_design, open_problem
from fuseframe.workflows.common.assess_result import assess_result

OPTIMUM = "optimized"
_OWN_NAMES = ("elf", "pbpd-drift", "pbpd", *BASELINES, OPTIMUM)


def compare(
    problem: PathLike,
    *,
    run: PathLike | None = None,
    designs: Sequence[PathLike] = (),
    out: PathLike | None = None,
    progress: bool = False,
) -> CompareResult:
    """ELF, PBPD, the optimum of `run` and any other `designs`, on the same records. Writes a CSV file and a page."""
    system, notes = open_problem(problem, needs_records=True), []
    folder = default_run(system.problem.path) if run is None else Path(run)
    given = []
    if (folder / DESIGN_FILE).is_file():
        given.append(Entry(OPTIMUM, open_design(system, folder / DESIGN_FILE)))
    elif run is not None:
        raise InputError(f"{folder}: holds no {DESIGN_FILE}. Give --run the folder of a finished `fuseframe optimize`.")
    else:
        notes.append(f"There is no optimum in {folder}. Run `fuseframe optimize` first, or name its folder with --run.")
    for path in map(Path, designs):
        name = path.stem
        while name in (*_OWN_NAMES, *(entry.name for entry in given)):
            name += "-file"
        given.append(Entry(name, open_design(system, path)))

    with threadpool_limits(1), progress_bar("Designs", len(_OWN_NAMES) - 1 + len(given), progress) as bar:
        bar.update(0)
        suite = build_suite(Sizer(system))
        judge, compared, drawn = Judge(system.problem, suite.sets[SEARCH]), {}, {}
        level = system.problem.design_level
        for entries in (designs_by_method(judge, suite, _OWN_NAMES), given):
            for entry in entries:
                compared[entry.name], drawn[entry.name] = _compared(entry, judge, suite, level), entry.analysis
                bar.advance()
    notes += [
        f"{name.partition('-')[0].upper()} never passes, with its fuses up to {HIGHEST_FACTOR:g} times as strong."
        for name in BASELINES
        if name not in compared
    ]
    optimum = compared.get(OPTIMUM)
    has_failed = optimum and f"\n# {FAILED_VERIFICATION}" in read_text(folder / DESIGN_FILE)
    if optimum and not optimum.passes:
        notes.append("The run's design does not pass on this problem, so no saving is quoted.")
    elif has_failed:
        notes.append("The run's design failed its verification in OpenSees. Do not build it. No saving is quoted.")
    savings = {
        name: 1 - optimum.weight_kg / compared[name].weight_kg
        for name in BASELINES
        if optimum and optimum.passes and not has_failed and name in compared
    }
    table, page = (Path(out or folder, f"compare.{suffix}").resolve() for suffix in ("csv", "html"))
    result = CompareResult(
        problem=system.problem.title,
        units=system.problem.units,
        record_set=compared["elf"].record_set,
        level=level,
        designs=FrozenMapping(compared),
        savings=FrozenMapping(savings),
        notes=tuple(notes),
        warnings=suite.warnings,
        files=(table, page),
    )
    write_csv(table, result.table)
    write_text(page, comparison_page(result, drawn))
    return result


def _compared(entry: Entry, judge: Judge, suite: Suite, level: str) -> Compared:
    shown = assess_result(assess_design(entry.analysis, suite.sets.get(CHECK, suite.sets[SEARCH])), suite, "fast")
    rotations, pushed = np.array(shown.hazards[level].of_fuses), first_mode_pushover(entry.analysis)
    return Compared(
        **vars(shown),
        passes=shown.meets_targets and judge.assess(entry.analysis.design.key).meets_targets,
        base_shear_n=entry.base_shear,
        strength_n=float(pushed.push.base_shear.max()) if pushed else None,
        strength_factor=entry.factor,
        rotation_cov=float(rotations.std() / max(rotations.mean(), 1e-12)),
    )
