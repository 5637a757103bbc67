"""What a search may minimize."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from fuseframe.errors import suggestion


class Objective(NamedTuple):
    """How one objective is named and shown."""

    key: str  # in results, where it is in base units
    title: str
    kind: str  # see units.display_unit


WEIGHT, COST, CARBON, UTILIZATION, SECTIONS = "weight", "cost", "carbon", "utilization", "distinct_sections"
DRIFT, RESIDUAL_DRIFT, ACCELERATION = "drift", "residual_drift", "acceleration"
OBJECTIVES = {
    WEIGHT: Objective("weight_kg", "weight", "weight"),
    COST: Objective("cost", "cost", "count"),
    CARBON: Objective("carbon", "embodied carbon", "count"),
    UTILIZATION: Objective("utilization", "utilization", "proportion"),
    DRIFT: Objective("drift", "peak drift", "drift"),
    RESIDUAL_DRIFT: Objective("residual_drift", "residual drift", "share"),
    ACCELERATION: Objective("acceleration_m_s2", "peak floor acceleration", "acceleration"),
    SECTIONS: Objective("distinct_sections", "distinct sections", "count"),
}
USUAL = (WEIGHT, UTILIZATION)
COST_OBJECTIVES = (WEIGHT, COST, CARBON)  # each is a sum over the members
RESPONSES = (DRIFT, RESIDUAL_DRIFT, ACCELERATION)
_MOST = 3


def parse_objectives(given: Sequence[Any]) -> tuple[str, ...]:
    """The value of search.objectives, checked, with any cost objective first."""
    for name in given:
        if not isinstance(name, str) or name not in OBJECTIVES:
            raise ValueError(f"names an unknown objective. {suggestion(str(name), OBJECTIVES)}")
    if not 1 <= len(names := tuple(dict.fromkeys(given))) <= _MOST:
        raise ValueError(f'must name one, two or three objectives, as in ["{WEIGHT}", "{UTILIZATION}"].')
    return tuple(sorted(names, key=lambda name: name not in COST_OBJECTIVES))


def cost_objective_of(objectives: Sequence[str]) -> str:
    """The objective that orders the front and the shortlist: weight, cost or carbon."""
    return objectives[0] if objectives[0] in COST_OBJECTIVES else WEIGHT


def cheapest_in_words(objectives: Sequence[str]) -> str:
    """The word for the first design of the front, such as "lightest"."""
    return {WEIGHT: "lightest", COST: "cheapest", CARBON: "lowest in carbon"}[cost_objective_of(objectives)]


def front_axes(objectives: Sequence[str]) -> tuple[str, ...]:
    """The objectives that the front is drawn on. A lone one is set against utilization, or else weight."""
    if len(objectives) > 1:
        return tuple(objectives)
    return (objectives[0], UTILIZATION) if objectives[0] in COST_OBJECTIVES else (WEIGHT, objectives[0])
