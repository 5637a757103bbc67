"""One case of a study: its problem, its design, and the memory of its result."""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from fuseframe.assessment.choices import free_to_change
from fuseframe.assessment.suite import CHECK, SEARCH, Suite
from fuseframe.errors import FuseframeError, InputError
from fuseframe.model import version
from fuseframe.parsing.text import read_text, write_text
from fuseframe.problem.problem import Problem, parse_problem
from fuseframe.problem.study import OPTIMIZED, Case, apply_changes
from fuseframe.problem.validation import parse_toml
from fuseframe.problem.writing import design_text, problem_text
from fuseframe.reporting.ranking import status_of
from fuseframe.results.assess import AssessResult
from fuseframe.results.base import FrozenMapping, plain
from fuseframe.results.study import MEETS_TARGETS, MISSES_TARGETS, StudyCase
from fuseframe.runtime.tasks import Pool
from fuseframe.search.baselines import designs_by_method
from fuseframe.search.identity import library_versions, run_identity
from fuseframe.search.judge import Judge
from fuseframe.search.strengthening import HIGHEST_FACTOR
from fuseframe.sizing.designs import require_range
from fuseframe.sizing.system import System
from fuseframe.store.conclusion import lost_analysis
from fuseframe.store.design_file import digest, holds_design, write_design
from fuseframe.store.opening import read_run
from fuseframe.store.run_store import DESIGN_FILE, FINISHED
from fuseframe.systems.registry import system_for
from fuseframe.verification.candidates import Candidate
from fuseframe.workflows.common.assess_result import assess_result
from fuseframe.workflows.common.relocation import relocated
from fuseframe.workflows.common.run import search_into
from fuseframe.workflows.common.settings import Settings

MEMORY_FILE, _PROBLEM_FILE = "case.json", "problem.toml"
_MARK = "# Written by `fuseframe study`, which overwrites it. Edit your own problem file instead.\n"


def case_problem(whole: Problem, case: Case) -> Problem:
    """One case's problem, as if it stood in the place of the study's file."""
    document = {key: value for key, value in _as_written(whole).items() if key not in ("study", "choices")}
    free_to_change(
        document, {key[1]: value for key, value in case.changes.items() if len(key) > 1 and key[0] == "frame"}
    )
    apply_changes(document, case.changes)
    document["name"] = f"{whole.title}: {', '.join(f'{axis} {label}' for axis, label in case.labels.items())}"
    return system_for(whole.with_tables(document)).problem


def _as_written(whole: Problem) -> dict[str, Any]:
    """A study's tables, still naming their spreadsheets, so that a case can vary one."""
    return parse_toml(whole.source, whole.path)


def case_system(problem: Problem, folder: Path) -> System:
    """A case's system, from a copy of its problem in its own folder, with the paths changed to suit."""
    path = folder / _PROBLEM_FILE
    is_ours = path.exists() and read_text(path).startswith(_MARK)
    if not is_ours and (found := next((each for each in (path, folder / DESIGN_FILE) if each.exists()), None)):
        raise InputError(f"{found}: is not from `fuseframe study`, and would be overwritten. Use another --out.")
    text = _MARK + problem_text(relocated(problem.tables(), problem.folder, folder))
    if not is_ours:
        write_text(path, text)
    return system_for(parse_problem(text, path))


def run_case(
    blank: StudyCase, system: System, suite: Suite, settings: Settings, pool: Pool, progress: bool
) -> StudyCase:
    """A case's result: recalled from its folder if nothing that it depends on has changed, or else worked out."""
    memory = _memory(blank.folder)
    with suppress(InputError, LookupError, TypeError):
        if memory["key"] == _key(blank, system, suite, settings) and _is_settled(blank, memory):
            return replace(blank, **memory["found"] | {"demands": FrozenMapping(memory["found"]["demands"])})
    require_range(system)
    if blank.method == OPTIMIZED:
        found, written = _optimized(blank.folder, system, suite, settings, pool, progress), None
        with read_run(blank.folder) as store:
            is_final = store.state() == FINISHED
    else:
        (found, written), is_final = _sized(blank, system, suite, memory.get("design_file")), True
    write_text(system.problem.path, system.problem.text)  # not before, since a run may refuse a changed problem
    if is_final:
        memory = {"key": _key(blank, system, suite, settings), "model_version": version.MODEL_VERSION}
        memory |= {"design_file": written, "found": plain(found)}
        write_text(blank.folder / MEMORY_FILE, json.dumps(memory, indent=1))
    return replace(blank, **found)


def _memory(folder: Path) -> dict[str, Any]:
    with suppress(InputError, ValueError, TypeError):
        return dict(json.loads(read_text(folder / MEMORY_FILE)))
    return {}


def _is_settled(case: StudyCase, memory: dict[str, Any]) -> bool:
    """Whether today's analysis model gave the remembered result, and lost no analysis of it."""
    if memory.get("model_version", 1) != version.MODEL_VERSION:
        return False
    if case.method != OPTIMIZED:
        return True
    with read_run(case.folder) as store:
        return lost_analysis(store) is None


def _key(case: StudyCase, system: System, suite: Suite, settings: Settings) -> str:
    """A hash of all that a case's result depends on."""
    problem = system.problem
    identity = run_identity(problem, suite, settings.seed_for(problem), settings.engine)
    limits = [settings.budget(problem), *settings.limits, settings.verify] if case.method == OPTIMIZED else []
    parts = [identity, case.method, limits, library_versions(), read_text(case.folder / DESIGN_FILE)]
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def _optimized(
    folder: Path, system: System, suite: Suite, settings: Settings, pool: Pool, progress: bool
) -> dict[str, Any]:
    result = search_into(folder, system, suite, settings, pool, progress)
    best = result.recommended
    failed = next((stage.governing_check.label for stage in best.verification if not stage.passes), None)
    return _figures(best.on_check or best.on_search) | {
        "status": status_of(best),
        "verdict": result.verdict,
        "meets_targets": best.meets_targets,
        "verified": best.verified,
        "governing": failed or best.governing,
        "evaluations": result.evaluations,
    }


def _sized(case: StudyCase, system: System, suite: Suite, last_written: str | None) -> tuple[dict[str, Any], str]:
    """The fields of a case that a method sizes, judged as an optimum is on the fast engine; and its file's digest."""
    judge = Judge(system.problem, suite.sets[SEARCH])
    entry = next(designs_by_method(judge, suite, [case.method]), None)
    if entry is None:
        raise FuseframeError(f"It never passes, with its fuses up to {HIGHEST_FACTOR:g} times as strong.")
    candidate, design = Candidate.analysed(judge, entry.analysis, suite.sets.get(CHECK)), entry.analysis.design
    shown, meets = candidate.without_margins, candidate.verdict.meets_targets
    deciding = candidate.on_search if shown.meets_targets and not meets else shown
    verdict = "NOT VERIFIED. It meets the targets on the fast engine." if meets else "It does not meet the targets."
    text, path = design_text(design.names(), design.frame, [system.problem.title, verdict]), case.folder / DESIGN_FILE
    own = {last_written or "", digest(text)}
    if last_written is None and holds_design(path, design.names(), design.frame):  # release ced265c kept no hash
        own.add(digest(read_text(path)))
    write_design(case.folder, text, own)
    return _figures(assess_result(shown, suite, "fast")) | {
        "status": MEETS_TARGETS if meets else MISSES_TARGETS,
        "verdict": verdict,
        "meets_targets": meets,
        "governing": deciding.governing.label + " (with the search's margins)" * (deciding is not shown),
    }, digest(text)


def _figures(shown: AssessResult) -> dict[str, Any]:
    demands = {
        f"{level}_{measure.field}": max(getattr(hazard, measure.field))
        for level, hazard in shown.hazards.items()
        for measure in hazard.measures
    }
    return {
        "weight_kg": shown.weight_kg,
        "utilization": plain(shown.utilization),
        "period_s": shown.periods_s[0] if shown.periods_s else None,
        "demands": FrozenMapping(demands),
    }
