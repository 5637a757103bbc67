"""The few designs that verification may try. Each is a look at the check records."""

import json
import math
from collections.abc import Callable, Sequence

import numpy as np

from fuseframe.problem.objectives import cost_objective_of
from fuseframe.search.front import cautious_front, ladder_of, objectives_of, ranked_utilization
from fuseframe.store.run_store import Evaluation, RunStore

MOST_RUNGS = 8


def rungs_of(store: RunStore) -> list[Evaluation]:
    """From the cheapest. A design that the run has verified stays among them, however the fronts move."""
    price = cost_objective_of(objectives_of(store))
    cautious = cautious_front((each.cautiously for each in store.cautious_passes()), price)
    rungs = _spread(ladder_of(store), cautious, price)
    found = store.find(store.fact("verified") or "")
    if found is None or found[1].design in {each.design for each in rungs}:
        return rungs
    cheaper = [each for each in rungs if each.score(price) < found[1].score(price)]
    return [*cheaper[: MOST_RUNGS - 1], found[1], *rungs[len(cheaper) :]][:MOST_RUNGS]


def remember_verified(store: RunStore) -> None:
    """Call it before a run goes on, and its result is replaced."""
    best = (store.fact("result") or {}).get("recommended")
    if best and best["verified"]:
        wanted = best["sections"] | ({"frame": best["frame"]} if best.get("frame") else {})
        store.set_facts(verified=next((key for key in store.designs_tried() if json.loads(key) == wanted), None))


def _spread(ladder: list[Evaluation], cautious: list[Evaluation], price: str) -> list[Evaluation]:
    """A cautious front gives half of the rungs, and takes over from the ladder at its own cheapest design."""
    if not cautious:
        return spaced(ladder, MOST_RUNGS, lambda each: -ranked_utilization(each))

    def height(each: Evaluation) -> float:  # the two have no utilization in common
        return math.log(each.score(price))

    cheaper = [each for each in ladder if height(each) < height(cautious[0])]
    upper = spaced(cautious, max(MOST_RUNGS // 2, MOST_RUNGS - len(cheaper)), height)
    return spaced([*cheaper, cautious[0]], MOST_RUNGS - len(upper) + 1, height) + upper[1:]


def spaced(ladder: Sequence[Evaluation], most: int, height: Callable[[Evaluation], float]) -> list[Evaluation]:
    """From the first to the last, and closer together at the cheap end."""
    if len(ladder) <= most:
        return list(ladder)
    gains, places = np.array([height(each) for each in ladder]) - height(ladder[0]), [0]
    for rung in range(1, most):
        nearest = int(np.abs(gains - gains[-1] * (rung / (most - 1)) ** 1.5).argmin())
        places.append(min(max(nearest, places[-1] + 1), len(ladder) - (most - rung)))
    return [ladder[place] for place in places]
