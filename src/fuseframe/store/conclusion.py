"""What a run last concluded: its result, as the JSON gives it, and the verdict behind that."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from fuseframe.assessment.verdict import Verdict
from fuseframe.store.run_store import RunStore

_LOST_IN_A_RELEASE = "An OpenSees analysis was lost with its worker."


@dataclass(frozen=True)
class StoredConclusion:
    result: dict[str, Any]
    verdict: Verdict

    @property
    def sections(self) -> dict[str, list[str]]:
        """The recommended design's section names, by role."""
        return self.result["recommended"]["sections"]

    @property
    def frame(self) -> dict[str, Any]:
        """The keys of [frame] that the recommended design sets for itself."""
        return self.result["recommended"].get("frame", {})

    @property
    def design(self) -> str:
        """The recommended design's key."""
        return design_key(self.sections, self.frame)


def design_key(sections: dict[str, list[str]], frame: dict[str, Any]) -> str:
    """A design's key, as `Design.key` gives it, but without loading the section catalogues."""
    return json.dumps(sections | ({"frame": frame} if frame else {}), separators=(",", ":"))


def stored_conclusion(store: RunStore) -> StoredConclusion | None:
    """None if the run has written no result yet."""
    if (result := store.fact("result")) is None:
        return None
    verdict = store.fact("verdict")
    return StoredConclusion(result, Verdict(**verdict) if verdict else _released_verdict(store, result["recommended"]))


def store_conclusion(store: RunStore, conclusion: StoredConclusion) -> None:
    """Replace the run's conclusion. A design that either of the two verifies stays on the shortlist."""
    verified = [each.design for each in (stored_conclusion(store), conclusion) if each and each.verdict.verified]
    store.set_facts(
        result=conclusion.result,
        verdict=asdict(conclusion.verdict),
        verified=verified[-1] if verified else store.fact("verified"),
        state=store.state(),  # the earliest runs stored none, and a new result must not make them finished
    )


def lost_analysis(store: RunStore) -> str | None:
    """How an analysis was lost, if the run's last conclusion was incomplete and the search has gone no further."""
    last = stored_conclusion(store)
    return last.verdict.lost if last and last.result["evaluations"] == store.count() else None


def _released_verdict(store: RunStore, best: dict[str, Any]) -> Verdict:
    """The verdict of a run from release ced265c, which stored the outcome of each test only in its result.

    That release counted a lost analysis as a failed one, but did not store it. So a stage that lacks a stored analysis
    lost it.
    """
    design, stages = design_key(best["sections"], best.get("frame", {})), dict[str, bool]()
    search, check = (best[name] and best[name]["meets_targets"] for name in ("on_search", "on_check"))
    for stage in best["verification"]:
        reported = sum(len(hazard["outcomes"]) for hazard in stage["hazards"].values())
        if sum(len(data["peaks"]["outcome"]) for _, data in store.responses(design, stage["engine"])) < reported:
            return Verdict(search, check, **stages, lost=_LOST_IN_A_RELEASE)
        stages[stage["engine"]] = stage["passes"]
    return Verdict(search, check, **stages, lost=None)
