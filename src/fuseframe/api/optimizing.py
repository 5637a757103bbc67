"""`fuseframe optimize`."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.api.assessing import assess_result
from fuseframe.api.common import PathLike, open_problem, section_names, whole_number, worker_count
from fuseframe.assessment.suite import SEARCH, Suite, build_suite
from fuseframe.problem.design import Design, design_text
from fuseframe.reporting.progress import progress_bar
from fuseframe.reporting.results import Candidate, FrontDesign, OptimizeResult, Rejection
from fuseframe.reporting.wording import count_of, describe_check
from fuseframe.search.judge import Judge
from fuseframe.search.run import Rung, climb, recommended, run_identity, search
from fuseframe.store.run_store import DESIGN_FILE, FRONT_FILE, Evaluation, open_run
from fuseframe.systems.sizing import Sizer
from fuseframe.text import write_text
from fuseframe.units import show


def optimize(
    problem: PathLike,
    *,
    out: PathLike | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    verify: bool = True,
    progress: bool = False,
) -> OptimizeResult:
    """Search for the lightest frames that meet the targets, into the folder `out` (by default runs/<file name>)."""
    system = open_problem(problem)
    brief = system.problem
    budget = whole_number("evaluations", evaluations, 1, brief.search.evaluations)
    seed, jobs = whole_number("seed", seed, 0, brief.search.seed), worker_count(jobs)
    folder = Path("runs", brief.path.stem) if out is None else Path(out)
    with threadpool_limits(1), progress_bar("Evaluations", budget, progress) as bar:

        def report(done: int, lightest: float | None) -> None:
            bar.update(done, f"lightest passing: {show(lightest, 'weight', brief.units) if lightest else 'none yet'}")

        bar.update(0, "preparing the records and the engine")
        suite = build_suite(Sizer(system))
        judge = Judge(brief, suite.sets[SEARCH])
        with open_run(folder, run_identity(brief, suite, seed)) as store:
            search(judge, store, budget, seed, jobs, report)
            front, rungs = climb(judge, store, suite)
            best = _candidate(recommended(rungs), suite)
            stalled = [
                f"The search stopped early, at {store.count():,} evaluations: it had ceased to find new designs."
            ]
            result = OptimizeResult(
                problem=brief.title,
                units=brief.units,
                run=folder.resolve(),
                seed=seed,
                evaluations=store.count(),
                verdict=_verdict(best, len(rungs), verify),
                recommended=best,
                rungs_tried=len(rungs),
                rejected=tuple(_rejection(rung) for rung in rungs if not rung.meets_targets),
                front=tuple(map(_front_design, front)),
                warnings=(*best.on_search.warnings, *(stalled if store.count() < budget else ())),
            )
            store.set_facts(result=result.to_dict())
    _write_files(result)
    return result


def _front_design(each: Evaluation) -> FrontDesign:
    sections = section_names(Design.from_key(each.design))
    return FrontDesign(each.weight_kg, sections, each.utilization, each.passes, each.governing, each.governing_ratio)


def _rejection(rung: Rung) -> Rejection:
    analysis, deciding = rung.deciding.analysis, rung.deciding
    return Rejection(
        analysis.model.steel_mass, section_names(analysis.design), deciding.record_set.name, deciding.governing
    )


def _candidate(rung: Rung, suite: Suite) -> Candidate:
    on_search, governing = assess_result(rung.on_search, suite, "fast"), rung.deciding.governing
    return Candidate(
        weight_kg=on_search.weight_kg,
        sections=on_search.sections,
        meets_targets=rung.meets_targets,
        verified=False,  # that takes the two OpenSees checks, which `optimize` does not run
        governing=governing.label,
        governing_check=governing,
        on_search=on_search,
        on_check=assess_result(rung.on_check, suite, "fast") if rung.on_check else None,
    )


def _verdict(best: Candidate, rungs: int, verify: bool) -> str:
    record = "generated record" if best.on_search.generated_motions else "record"
    searched = f"the {count_of(len(best.on_search.records), record)} of the search, with its margins"
    if not best.on_search.meets_targets:
        return f"NEAREST MISS: does not meet the targets. No design found passes on {searched}."
    if best.on_check is None:
        return f"Meets the targets on {searched}. NOT VERIFIED: there are no check records to try it on."
    unseen = f"{count_of(len(best.on_check.records), record)} that the search never saw"
    if not best.meets_targets:
        return (
            f"NEAREST MISS: does not meet the targets. None of {count_of(rungs, 'rung')} tried holds on the {unseen}."
        )
    reason = "this version does not run the two OpenSees checks" if verify else "the OpenSees checks were turned off"
    return f"Meets the targets on {searched}, and on {unseen}. NOT VERIFIED: {reason}."


def _write_files(result: OptimizeResult) -> None:
    best = result.recommended
    remarks = [
        f"{result.problem}: {show(best.weight_kg, 'weight', result.units)} a frame.",
        result.verdict,
        f"Governing: {describe_check(best.governing_check, result.units)}.",
    ]
    write_text(result.run / DESIGN_FILE, design_text(best.sections, remarks))
    table = result.front_table
    # A level's name starts this column, and a spreadsheet would run one that starts like a formula.
    table["governing"] = table["governing"].str.replace(r"^(?=[=+\-@])", "'", regex=True)
    write_text(result.run / FRONT_FILE, table.to_csv(index=False, lineterminator="\n"))
