"""`fuseframe status`. It reads the store alone, and imports no solver, so that it answers at once."""

import os
import time
import tomllib
from collections.abc import Iterator
from pathlib import Path

from fuseframe.assessment.verdict import Verdict
from fuseframe.reporting.verdict_words import (
    OLDER_MODEL,
    OLDER_MODEL_WARNING,
    describe_carried,
    describe_error,
    describe_stored_verdict,
    describe_users_file,
)
from fuseframe.results.base import FrozenMapping
from fuseframe.results.optimize import FrontDesign
from fuseframe.results.status import Recommendation, Stage, StatusResult
from fuseframe.search.front import front_of
from fuseframe.store.conclusion import StoredConclusion, stored_conclusion
from fuseframe.store.design_file import is_edited, is_users_file, own_digests
from fuseframe.store.lock import is_locked
from fuseframe.store.opening import read_run, require_known_model
from fuseframe.store.run_store import DESIGN_FILE, FINISHED, SEARCHING, STOPPED, VERIFYING, RunStore
from fuseframe.workflows.common.front import front_design, stored_design_fields
from fuseframe.workflows.common.resume import resume_command

LATEST = 5_000  # evaluations, among which the blockers are counted


def status(run: str | os.PathLike[str]) -> StatusResult:
    """How a run stands. It may be live. Nothing is analysed, and nothing is written.

    Args:
        run: The run's folder.

    Returns:
        Its stage, its front, and the design that it last recommended, with that design's verdict.
    """
    folder = Path(run)
    is_live = is_locked(folder)
    with read_run(folder) as store, store.reading():
        require_known_model(folder, store)
        state, count, last = store.state(), store.count(), stored_conclusion(store)
        if state in (SEARCHING, VERIFYING) and not (is_live or is_locked(folder)):
            state = STOPPED
        progress = (store.fact("progress") if state in (SEARCHING, VERIFYING) else None) or {}
        front = tuple(map(front_design, front_of(store)))
        # Once the search has gone further, a design that was not accepted gives way to the front's first.
        last = last if last and (last.verdict.state.accepted or last.result["evaluations"] == count) else None
        recommended, verdict = (
            _as_last_written(last, state, store.is_older) if last else _from_front(front, store.is_older)
        )
        design_file_edited = is_edited(folder, store)
        error = describe_error(last.verdict) if last and state not in (SEARCHING, VERIFYING) else None
        # The earliest runs kept the name and the units in the problem alone.
        written = {} if store.fact("title") else tomllib.loads(store.fact("problem") or "")
        return StatusResult(
            problem=store.fact("title") or written.get("name") or folder.resolve().name,
            units=store.fact("units") or ("us" if written.get("units", "").lower() == "us" else "si"),
            run=folder.resolve(),
            state=state,
            evaluations=count,
            budget=store.fact("budget"),
            stage=Stage(progress["stage"], progress["done"], progress["total"]) if progress else None,
            rate_per_s=progress.get("rate"),
            time_left_s=max(0.0, progress["ends_at"] - time.time()) if progress.get("ends_at") else None,
            best_weight_kg=store.lightest(),
            blockers=FrozenMapping(_blockers(store)),
            verdict=verdict,
            recommended=recommended,
            front=front,
            command=None if state == FINISHED and not (store.is_older or error) else resume_command(folder, store),
            warnings=tuple(_warnings(folder, store, design_file_edited)),
            design_file_edited=design_file_edited,
            model_version=store.model_version,
            older_model=store.is_older,
            error=error,
        )


def _as_last_written(last: StoredConclusion, state: str, is_older: bool) -> tuple[Recommendation | None, str]:
    design = stored_design_fields(last.sections, last.frame, last.result["recommended"]["weight_kg"])
    when = f"As last written, after {last.result['evaluations']:,} evaluations: " * (state != FINISHED)
    words = describe_stored_verdict(last.result["verdict"], last.verdict, is_older)
    return Recommendation(**design, **last.verdict.result_fields()), when + words


def _from_front(front: tuple[FrontDesign, ...], is_older: bool) -> tuple[Recommendation | None, str]:
    """The front's first design, which only the search records have judged."""
    if not front:
        return None, "Nothing has been evaluated yet."
    first, when = front[0], OLDER_MODEL * is_older
    design = stored_design_fields(dict(first.sections), dict(first.frame), first.weight_kg)
    if not first.passes_search:
        missed = Recommendation(**design, **Verdict(search=False).result_fields())
        return missed, f"{when}NEAREST MISS so far: no design passes yet."
    unjudged = Recommendation(**design, meets_targets=False, verified=False, verdict_state=None)
    next_step = "" if is_older else "; `fuseframe report` tries it on the check records"
    return unjudged, f"{when}NOT JUDGED YET. It passes on the search records{next_step}."


def _warnings(folder: Path, store: RunStore, design_file_edited: bool) -> Iterator[str]:
    if store.is_older:
        yield OLDER_MODEL_WARNING
    if earlier_version := store.fact("carried_from"):
        yield describe_carried(earlier_version)
    if is_users_file(folder / DESIGN_FILE, own_digests(folder, store)):
        yield describe_users_file(design_file_edited)


def _blockers(store: RunStore) -> dict[str, float]:
    return {rule: count / min(LATEST, store.count()) for rule, count in store.blockers(LATEST).most_common()}
