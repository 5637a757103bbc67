"""A verdict in words. They are made from its data, and are never read back."""

from collections.abc import Sequence
from pathlib import Path

from fuseframe.assessment.verdict import Verdict, VerdictState
from fuseframe.reporting.wording import count_of, describe_check, describe_stage, listed
from fuseframe.results.optimize import RecommendedDesign
from fuseframe.store.older_models import archive_of
from fuseframe.store.run_store import DESIGN_FILE

ONLY_AS_WRITTEN = "This verdict is of the sections as fuseframe wrote them. Change one, and it no longer applies."
OLDER_MODEL = "From an older analysis model: "
OLDER_MODEL_WARNING = (
    "These results and their verdict are as an older analysis model left them, and today's may judge the design "
    "otherwise. `fuseframe optimize` carries the run on: it analyses its best designs afresh, on the same records."
)


def describe_verdict(verdict: Verdict, best: RecommendedDesign, tried: int, skipped: str) -> str:
    """The verdict on `best`, one of `tried` candidates. `skipped` says why an OpenSees check did not run."""
    record = "generated record" if best.on_search.generated_motions else "record"
    searched = f"the {count_of(len(best.on_search.records), record)} of the search, with its margins"
    unseen = best.on_check and f"{count_of(len(best.on_check.records), record)} that the search never saw"
    meets, candidates = (
        f"It meets the targets on {searched}{f', and on {unseen}' if unseen else ''}.",
        count_of(tried, "candidate"),
    )
    match verdict.state:
        case VerdictState.VERIFIED:
            motions = " on generated motions only" * best.on_search.generated_motions
            return (
                f"VERIFIED{motions}. {meets} OpenSees agrees within 1 %, and a model whose members can yield and "
                "buckle stays within 10 % of the targets."
            )
        case VerdictState.UNVERIFIED:
            return f"NOT VERIFIED. {meets} {skipped}"
        case VerdictState.INCOMPLETE:
            return (
                f"INCOMPLETE: {describe_error(verdict)}"
                + f" The design is not verified. {meets}" * verdict.meets_targets
            )
        case VerdictState.REJECTED:
            failed = best.verification[-1]
            reason = describe_check(failed.governing_check, best.on_search.units)
            return (
                f"VERIFICATION FAILED: do not build this. Of {candidates} tried, none passes. This one meets the "
                f"targets on the fast engine, but fails {describe_stage(failed.engine)}: {reason}."
            )
        case VerdictState.NEAREST_MISS if verdict.search:
            return f"NEAREST MISS: does not meet the targets. Of {candidates} tried, none passes on the {unseen}."
        case VerdictState.NEAREST_MISS:
            return f"NEAREST MISS: does not meet the targets. No design found passes on {searched}."


def describe_error(verdict: Verdict) -> str | None:
    """What went wrong in an incomplete run, and the cure. None for any other."""
    return verdict.lost and f"{verdict.lost} That says nothing of the frame: the same command tries again."


def describe_stored_verdict(words: str, verdict: Verdict, is_older: bool) -> str:
    """The words that a run stored. Release ced265c took a lost analysis for a result, so its words for one give way."""
    if verdict.state is VerdictState.INCOMPLETE:
        words = f"INCOMPLETE: {describe_error(verdict)}"
    return OLDER_MODEL * is_older + words


def describe_users_file(is_edited: bool) -> str:
    """The warning for a design.toml that the user has changed: in its sections or, if not `is_edited`, elsewhere."""
    change = (
        "was edited, and no longer holds this run's design. The verdict is not for it: judge it with `fuseframe assess`"
        if is_edited
        else "was edited, though not in its sections"
    )
    return f"{DESIGN_FILE} {change}. It is left as it is. The run's own design is beside it, as recommended.toml."


def describe_incomplete(names: Sequence[str]) -> str | None:
    """The error of a study or a choice in which these runs lost an analysis. None if none did."""
    return f"An analysis of {listed(names)} was lost with its worker. The same command tries again." if names else None


def describe_carried(version: int) -> str:
    """The warning for a run that was carried on from this older version of the analysis model."""
    return (
        "This run began under an older analysis model, and goes on from its best designs, analysed afresh. The older "
        f"result is in {archive_of(Path(), version)}, and cannot be compared with this one."
    )
