"""`fuseframe status`. It reads the store alone, and imports no solver, so that it answers at once."""

import os
import time
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from fuseframe.results.base import FrozenMapping
from fuseframe.results.optimize import FrontDesign
from fuseframe.results.status import Recommendation, Stage, StatusResult
from fuseframe.search.front import front_of
from fuseframe.store.lock import is_locked
from fuseframe.store.opening import read_run
from fuseframe.store.run_store import FINISHED, SEARCHING, STOPPED, VERIFYING, RunStore
from fuseframe.workflows.common.front import front_design, stored_design_fields

LATEST = 5_000  # evaluations, among which the blockers are counted


def status(run: str | os.PathLike[str]) -> StatusResult:
    """How the run in this folder stands. It may be live."""
    folder = Path(run)
    is_live = is_locked(folder)
    with read_run(folder) as store, store.held_still():
        state, count, result = store.state(), store.count(), store.fact("result")
        if state in (SEARCHING, VERIFYING) and not (is_live or is_locked(folder)):
            state = STOPPED
        progress = (store.fact("progress") if state in (SEARCHING, VERIFYING) else None) or {}
        front = tuple(map(front_design, front_of(store)))
        recommended, verdict = _recommendation(result, front, count, state)
        # Earlier releases kept the name and the units in the problem alone.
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
            command=None if state == FINISHED else store.fact("command"),
        )


def _recommendation(
    result: Any, front: tuple[FrontDesign, ...], count: int, state: str
) -> tuple[Recommendation | None, str]:
    """The design last written, if it holds or the search has gone no further. Or else the front's first."""
    if result:
        best = result["recommended"]
        holds = best["meets_targets"] and all(stage["passes"] for stage in best["verification"])
        if holds or result["evaluations"] == count:
            sized = stored_design_fields(best["sections"], best.get("frame", {}), best["weight_kg"])
            when = f"As last written, after {result['evaluations']:,} evaluations: " * (state != FINISHED)
            flags = {"meets_targets": best["meets_targets"], "verified": best["verified"], "holds": holds}
            return Recommendation(**sized, **flags), when + result["verdict"]
    if not front:
        return None, "Nothing has been evaluated yet."
    first = front[0]
    unjudged = Recommendation(first.weight_kg, first.sections, False, False, False, frame=first.frame)
    if not first.passes_search:
        return unjudged, "NEAREST MISS so far: no design passes yet."
    return (
        unjudged,
        "NOT JUDGED YET. It passes on the search records; `fuseframe report` tries it on the check records.",
    )


def _blockers(store: RunStore) -> dict[str, float]:
    rules = Counter[str]()
    for label, count in store.blockers(LATEST).items():
        rules[label.rpartition(", ")[0]] += count
    return {rule: count / min(LATEST, store.count()) for rule, count in rules.most_common()}
