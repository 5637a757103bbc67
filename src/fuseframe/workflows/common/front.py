"""From a stored evaluation to a design of a result's front."""

import json
from typing import Any

from fuseframe.problem.objectives import OBJECTIVES
from fuseframe.results.base import FrozenMapping
from fuseframe.results.optimize import FrontDesign
from fuseframe.store.run_store import Evaluation


def stored_design_fields(sections: dict[str, Any], frame: dict[str, Any], weight_kg: float) -> dict[str, Any]:
    """The fields of `results.design.Sized`, from stored section names."""
    names = FrozenMapping({role: tuple(names) for role, names in sections.items()})
    return {"weight_kg": weight_kg, "sections": names, "frame": FrozenMapping(frame)}


def front_design(each: Evaluation) -> FrontDesign:
    """A stored evaluation, as results give it."""
    sections = json.loads(each.design)
    frame = sections.pop("frame", {})
    return FrontDesign(
        **stored_design_fields(sections, frame, each.weight_kg),
        utilization=each.utilization,
        passes_search=each.passes,
        governing=each.governing,
        governing_ratio=each.governing_ratio,
        scores=FrozenMapping({OBJECTIVES[name].key: score for name, score in each.objectives.items()}),
    )
