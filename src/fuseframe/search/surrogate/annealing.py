"""Choose an option for each group by simulated annealing, where each adds its own share to every limit."""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fuseframe.units import Array

_MOVES = 600  # for each group
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 0.06, 0.001  # of a typical group's cost
_EXCESS_PENALTY, _SECTION_PENALTY = 40.0, 2.0  # in the same unit


class Options(NamedTuple):
    """The sections that annealing may choose. The first four fields are by option, with each group's together."""

    group: NDArray[np.int64]
    cost: Array  # as a share of the frame's
    effects: NDArray[np.float32]  # (options, limits)
    section: NDArray[np.int64]  # the same for options that share one
    excess: NDArray[np.float32]  # (limits), at the start: each is kept if it is not over zero
    most_sections: int


def annealed(options: Options, start: NDArray[np.int64], rng: np.random.Generator) -> NDArray[np.int64]:
    """The option that each group ends with, from the one at which it starts."""
    moves, chosen = _MOVES * len(start), start.copy()
    sizes = np.bincount(options.group)
    groups = rng.integers(len(start), size=moves)
    tries = (np.cumsum(sizes) - sizes)[groups] + (rng.random(moves) * sizes[groups]).astype(np.int64)
    temperature = _FIRST_TEMPERATURE * np.exp(
        np.arange(moves) * (math.log(_LAST_TEMPERATURE / _FIRST_TEMPERATURE) / moves)
    )
    uses = np.bincount(options.section[start], minlength=options.section.max() + 1)
    _anneal(
        options._replace(excess=options.excess.copy()),
        chosen,
        uses,
        tries,
        temperature * rng.standard_exponential(moves),
    )
    return chosen


@njit(cache=True, fastmath={"reassoc", "nsz", "nnan"})
def _anneal(
    options: Options, chosen: NDArray[np.int64], uses: NDArray[np.int64], tries: NDArray[np.int64], slack: Array
) -> None:
    """Make the moves in place. Each is taken if it raises the penalised cost by less than its slack."""
    excess, effects, zero = options.excess, options.effects, np.float32(0)
    over, sections = np.maximum(excess, zero).sum(), int(np.count_nonzero(uses))
    for move, new in enumerate(tries):
        old = chosen[options.group[new]]
        taken, left = options.section[new], options.section[old]
        then = sections + (taken != left) * (int(uses[taken] == 0) - int(uses[left] == 1))
        room = slack[move] - len(chosen) * (options.cost[new] - options.cost[old]) + _EXCESS_PENALTY * over
        room -= _SECTION_PENALTY * (max(then, options.most_sections) - max(sections, options.most_sections))
        if room <= 0:
            continue
        total = zero
        for limit in range(len(excess)):
            total += max(excess[limit] + effects[new, limit] - effects[old, limit], zero)
        if _EXCESS_PENALTY * total < room:
            for limit in range(len(excess)):
                excess[limit] += effects[new, limit] - effects[old, limit]
            uses[taken] += 1
            uses[left] -= 1
            chosen[options.group[new]], over, sections = new, total, then
