"""Store a run's result, and write the files that show it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from fuseframe.assessment.verdict import Verdict
from fuseframe.parsing.text import write_text
from fuseframe.problem.writing import design_text
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.reporting.verdict_words import ONLY_AS_WRITTEN, describe_users_file
from fuseframe.reporting.wording import describe_check
from fuseframe.results.optimize import OptimizeResult
from fuseframe.results.restore import restored_result
from fuseframe.store.conclusion import StoredConclusion, store_conclusion, stored_conclusion
from fuseframe.store.design_file import (
    holds_design,
    is_users_file,
    own_digests,
    own_path,
    store_pending_digest,
    write_run_design,
)
from fuseframe.store.run_store import DESIGN_FILE, FRONT_FILE, LAST_VERIFIED_FILE, RunStore
from fuseframe.units import show

_KEPT = f"An earlier design of this run was verified. It is kept in {LAST_VERIFIED_FILE}."


def with_file_warnings(result: OptimizeResult, store: RunStore) -> OptimizeResult:
    """The result, saying whether design.toml is the user's, and where any earlier verified design is kept."""
    best, last, own = result.recommended, stored_conclusion(store), own_digests(result.run, store)
    # A stored result has these warnings as they were then.
    warnings = [each for each in result.warnings if each not in (_KEPT, *map(describe_users_file, (True, False)))]
    if not best.verified and ((last and last.verdict.verified) or (result.run / LAST_VERIFIED_FILE).exists()):
        warnings.append(_KEPT)
    is_users = is_users_file(result.run / DESIGN_FILE, own)
    is_edited = is_users and not holds_design(result.run / DESIGN_FILE, best.sections, best.frame)
    warnings += [describe_users_file(is_edited)] if is_users else []
    return replace(
        result, warnings=tuple(warnings), design_file=own_path(result.run, own), design_file_edited=is_edited
    )


def design_file_text(result: OptimizeResult) -> str:
    """The recommended design as a design file, with its verdict in a comment for people to read."""
    best = result.recommended
    remarks = [
        f"{result.problem}: {show(best.weight_kg, 'weight', result.units)} a frame.",
        result.verdict,
        f"Governing: {describe_check(best.governing_check, result.units)}.",
        ONLY_AS_WRITTEN,
    ]
    return design_text(best.sections, best.frame, remarks)


def save_result(result: OptimizeResult, verdict: Verdict, store: RunStore) -> None:
    """Store the result, and write its design and its front. Call it within `saving`."""
    if (last := stored_conclusion(store)) and last.verdict.verified and not verdict.verified:
        write_text(result.run / LAST_VERIFIED_FILE, design_file_text(restored_result(last.result, last.verdict)))
    store_conclusion(store, StoredConclusion(result.to_dict(), verdict))
    write_files(result, store)


@contextmanager
def saving(result: OptimizeResult, store: RunStore) -> Iterator[None]:
    """The transaction in which to save a result. The hash of its design file is stored first, in one of its own."""
    with store.writing():
        store_pending_digest(result.run, store, design_file_text(result))
    with store.writing():
        yield


def write_files(result: OptimizeResult, store: RunStore) -> None:
    """Write a result's design and its front. Call it within `saving`."""
    write_run_design(result.run, store, design_file_text(result))
    write_csv(result.run / FRONT_FILE, result.front_table)
