"""`fuseframe choose`."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.assessment.choices import choice_systems, faults_of, obstacle, system_name
from fuseframe.assessment.suite import Suite
from fuseframe.errors import InputError, describe_failure
from fuseframe.parsing.text import write_text
from fuseframe.problem.problem import Problem, parse_problem
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.reporting.html.choose import choosing_page
from fuseframe.reporting.progress import note
from fuseframe.reporting.ranking import describe_records, ranking, status_of, uneven_targets, unlike
from fuseframe.reporting.scope import LEFT_OUT_OF_ALL, notes_on, scope_of
from fuseframe.reporting.verdict_words import describe_incomplete
from fuseframe.reporting.wording import listed
from fuseframe.results.base import FrozenMapping
from fuseframe.results.choose import FAILED, INCOMPLETE, OUT_OF_RANGE, Choice, ChooseResult
from fuseframe.runtime.tasks import Pool
from fuseframe.search.identity import run_identity
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.space import Space
from fuseframe.store.opening import open_run, stored_split
from fuseframe.systems.registry import system_for
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, default_run, open_design, open_problem
from fuseframe.workflows.common.choice_files import problem_files, problem_path
from fuseframe.workflows.common.run import prepare_suite, search_into, warn_of_strokes
from fuseframe.workflows.common.settings import Duration, Settings, ends_every_run, working


def choose(
    problem: ProblemLike,
    *,
    out: PathLike | None = None,
    evaluations: int | None = None,
    time: Duration | None = None,
    patience: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    verify: bool = True,
    progress: bool = False,
) -> ChooseResult:
    """Optimize the problem's frame and each of its [choices] on the same records. The same call resumes.

    Args:
        problem: A problem file, or a `Problem`, with a [choices] table.
        out: The folder to work in. By default it is runs/<the problem file's name>.
        evaluations: How many designs each search may analyse. By default it is the problem's `search.evaluations`.
        time: End within this time, verification included: text such as "8h", a timedelta, or seconds.
        patience: End each search once this many evaluations have not improved its front.
        seed: The search's seed. By default it is the problem's.
        jobs: The number of worker processes. By default there is one for each core.
        cluster: The address of a Dask scheduler, whose workers are used instead.
        verify: Whether to run the OpenSees checks. Those that an earlier call ran still count.
        progress: Whether to show progress on standard error.

    Returns:
        Each choice's run, and their ranking where that is fair. The folder gets choose.html and choose.csv.
    """
    settings = Settings.checked(evaluations, time, patience, seed, jobs, cluster, verify)
    own = open_problem(problem, needs_records=True)
    whole = own.problem
    if not whole.choices:
        raise whole.error(
            'has no other system to choose from. Add a table such as [choices.other], with system = "..." and that '
            "system's keys. `fuseframe new choose` writes an example."
        )
    folder, systems = default_run(whole) if out is None else Path(out), choice_systems(own)
    choices, analyses = dict[str, Choice](), dict[str, CodeAnalysis]()
    settings = settings.for_command("choose", whole, folder)
    with working(settings) as pool, threadpool_limits(1):
        for name, system in systems.items():
            error = obstacle(system)
            if isinstance(error, InputError):
                with faults_of(whole, name):
                    Space(system)  # keys that leave no sections to choose from are bad input, not a want of range
                choices[name] = _without_design(name, system.problem, OUT_OF_RANGE, error, progress)
            elif error:
                choices[name] = _without_design(name, system.problem, FAILED, error, progress)
        ready = {name: system.problem for name, system in systems.items() if name not in choices}
        fixed = next(filter(None, (stored_split(folder / name) for name in ready)), None)
        suite = prepare_suite(own, progress, fixed) if ready else None
        if suite:
            for number, (name, part) in enumerate(_lay_out(whole, ready, suite, folder, settings).items(), 1):
                if progress:
                    note(f"Searching {name}, {number} of {len(ready)}")
                share = settings.for_one_of(len(ready) - number + 1)
                try:
                    choices[name], analyses[name] = _searched(part, suite, share, pool, progress)
                except Exception as failure:  # of any kind, since the others must go on
                    if ends_every_run(failure):
                        raise
                    choices[name] = _without_design(name, part, FAILED, failure, progress)
    choices = {name: choices[name] for name in systems}
    lightest, verdict = ranking(choices, systems, whole.units)
    table, page = (Path(folder, f"choose.{suffix}").resolve() for suffix in ("csv", "html"))
    result = ChooseResult(
        problem=whole.title,
        units=whole.units,
        verdict=verdict,
        lightest=lightest,
        unlike=tuple(unlike(choices, systems, whole.units)),
        left_out=LEFT_OUT_OF_ALL,
        choices=FrozenMapping(choices),
        records=describe_records(suite),
        warnings=(*uneven_targets(analyses), *_warnings(whole, choices)),
        files=(table, page),
        error=describe_incomplete([name for name, each in choices.items() if each.status == INCOMPLETE]),
    )
    write_csv(table, result.table)
    write_text(page, choosing_page(result, analyses))
    return result


def _searched(
    part: Problem, suite: Suite, settings: Settings, pool: Pool, progress: bool
) -> tuple[Choice, CodeAnalysis]:
    system = system_for(part)
    if progress:
        warn_of_strokes(system)
    found = search_into(part.path.parent, system, suite, settings, pool, progress)
    analysis = open_design(system, found.recommended)
    scope = scope_of(analysis)
    choice = Choice(
        system=system_name(part),
        status=status_of(found.recommended),
        verdict=found.verdict,
        notes=notes_on(analysis, scope),
        scope=scope,
        problem_file=part.path.resolve(),
        optimized=found,
    )
    return choice, analysis


def _without_design(name: str, part: Problem, status: str, error: Exception, progress: bool) -> Choice:
    verdict = f"NO DESIGN: {describe_failure(error).removeprefix(f'{part.path}: ')}"
    if progress:
        note(f"Going on without {name}. {verdict}")
    return Choice(system_name(part), status, verdict, FrozenMapping({}))


def _lay_out(
    whole: Problem, parts: Mapping[str, Problem], suite: Suite, folder: Path, settings: Settings
) -> dict[str, Problem]:
    """Write the choices' problems, but only once every run folder is known to accept its own."""
    texts = problem_files(whole, parts, folder)
    paths = {name: problem_path(folder, name) for name in parts}
    written = {name: parse_problem(texts[path], path) for name, path in paths.items()}
    # Folders that exist go first, so that a refusal leaves no new one behind.
    for name in sorted(written, key=lambda name: not (folder / name).exists()):
        with open_run(folder / name, run_identity(written[name], suite, settings.seed_for(whole), settings.engine)):
            pass
    for path, text in texts.items():
        write_text(path, text)
    return written


def _warnings(problem: Problem, choices: Mapping[str, Choice]) -> Iterator[str]:
    """The runs' warnings: each once, with the choices that it concerns unless that is all of them."""
    yield from problem.warnings
    if getattr(problem.site, "behaviour_factor", None) and len({each.system for each in choices.values()}) > 1:
        yield "site.behaviour_factor applies to every system here. Take it out to give each its own."
    runs = {name: each.optimized.warnings for name, each in choices.items() if each.optimized}
    for warning in dict.fromkeys(warning for warnings in runs.values() for warning in warnings):
        names = [name for name, warnings in runs.items() if warning in warnings]
        yield warning if len(names) == len(choices) or len(names) == len(runs) > 1 else f"{listed(names)}: {warning}"
