"""`fuseframe compare`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import CHECK, SEARCH, Suite, build_suite
from fuseframe.assessment.verdict import VerdictState
from fuseframe.errors import InputError
from fuseframe.parsing.text import write_text
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.reporting.html.compare import comparison_page
from fuseframe.reporting.progress import progress_bar
from fuseframe.results.base import FrozenMapping
from fuseframe.results.compare import Compared, CompareResult
from fuseframe.results.design import Sized
from fuseframe.search.baselines import BASELINES, Entry, designs_by_method
from fuseframe.search.judge import Judge
from fuseframe.search.strengthening import HIGHEST_FACTOR
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.pushover import first_mode_pushover
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.store.conclusion import stored_conclusion
from fuseframe.store.design_file import is_edited
from fuseframe.store.opening import read_run, stored_split
from fuseframe.store.run_store import DATABASE, DESIGN_FILE
from fuseframe.verification.candidates import Candidate
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, default_run, open_design, open_problem
from fuseframe.workflows.common.assess_result import assess_result
from fuseframe.workflows.common.front import stored_design_fields

OPTIMUM = "optimized"
_OWN_NAMES = ("elf", "pbpd-drift", "pbpd", *BASELINES, OPTIMUM)
_EDITED = f"{DESIGN_FILE} was edited. The optimum here is the run's own design; add yours with --design."
_OLDER = (
    "The run is from an older analysis model. Its design is analysed afresh here, but its verdict is the older one."
)
_NO_SAVING: dict[VerdictState | None, str] = {
    VerdictState.REJECTED: "The run's design failed its verification in OpenSees. Do not build it.",
    VerdictState.INCOMPLETE: "The run lost an analysis, and has no verdict yet. `fuseframe optimize` tries it again.",
}


def compare(
    problem: ProblemLike,
    *,
    run: PathLike | None = None,
    designs: Sequence[PathLike] = (),
    out: PathLike | None = None,
    progress: bool = False,
) -> CompareResult:
    """Set the ELF and PBPD designs beside a run's optimum, all judged on the same records by the fast engine.

    Args:
        problem: A problem file, or a `Problem`.
        run: The folder of the optimum's run. By default it is runs/<the problem file's name>.
        designs: Design files to add to the comparison.
        out: The folder for compare.html and compare.csv. By default it is the run's.
        progress: Whether to show progress on standard error.

    Returns:
        Each design's assessment, and the optimum's saving over each strengthened design.
    """
    system = open_problem(problem, needs_records=True)
    folder = default_run(system.problem) if run is None else Path(run)
    optimum, state, notes = _optimum_of(folder, system)
    if optimum is None and run is not None:
        raise InputError(
            f"{folder}: holds no {DESIGN_FILE} from a run. Give --run the folder of a finished `fuseframe optimize`."
        )
    given = [Entry(OPTIMUM, optimum)] if optimum else []
    for path in map(Path, designs):
        name = path.stem
        while name in (*_OWN_NAMES, *(entry.name for entry in given)):
            name += "-file"
        given.append(Entry(name, open_design(system, path)))

    with threadpool_limits(1), progress_bar("Designs", len(_OWN_NAMES) - 1 + len(given), progress) as bar:
        bar.update(0)
        suite = build_suite(Sizer(system), stored_split(folder))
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
    best, savings = compared.get(OPTIMUM), {}
    if best and not best.passes:
        notes.append("The run's design does not pass on this problem, so no saving is quoted.")
    elif state in _NO_SAVING:
        notes.append(f"{_NO_SAVING[state]} No saving is quoted.")
    elif best:
        savings = {name: 1 - best.weight_kg / compared[name].weight_kg for name in BASELINES if name in compared}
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


def _optimum_of(folder: Path, system: System) -> tuple[CodeAnalysis | None, VerdictState | None, list[str]]:
    """The design that a run last recommended, the state of its verdict, and notes on them."""
    if (folder / DATABASE).is_file():
        with read_run(folder) as store, store.reading():
            edited = is_edited(folder, store)
            if last := stored_conclusion(store):
                design = Sized(**stored_design_fields(last.sections, last.frame, weight_kg=0.0))
                notes = [_EDITED] * edited + [_OLDER] * store.is_older
                return open_design(system, design), last.verdict.state, notes
            if edited:
                return None, None, [f"The run in {folder} has no result yet, and its {DESIGN_FILE} is not its own."]
    if (folder / DESIGN_FILE).is_file():
        return open_design(system, folder / DESIGN_FILE), None, [f"{folder} holds no verdict for its {DESIGN_FILE}."]
    return (
        None,
        None,
        [f"There is no optimum in {folder}. Run `fuseframe optimize` first, or name its folder with --run."],
    )


def _compared(entry: Entry, judge: Judge, suite: Suite, level: str) -> Compared:
    candidate = Candidate.analysed(judge, entry.analysis, suite.sets.get(CHECK))
    shown = assess_result(candidate.without_margins, suite, "fast")
    rotations, pushed = np.array(shown.hazards[level].of_fuses), first_mode_pushover(entry.analysis)
    return Compared(
        **vars(shown),
        passes=candidate.verdict.meets_targets,
        base_shear_n=entry.base_shear,
        strength_n=float(pushed.push.base_shear.max()) if pushed else None,
        strength_factor=entry.factor,
        rotation_cov=float(rotations.std() / max(rotations.mean(), 1e-12)),
    )
