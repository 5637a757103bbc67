"""Choose an option for each group by simulated annealing, where each adds its own share to every limit."""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fuseframe.units import Array

_MOVES = 600  # for each group
_FIRST_HEAT, _LAST_HEAT = 0.06, 0.001  # of a typical group's price
_EXCESS_PRICE, _SECTION_PRICE = 40.0, 2.0  # in the same unit


class Menu(NamedTuple):
    """By option, with each group's together; but for the last two."""

    group: NDArray[np.int64]
    price: Array  # as a share of the frame's
    effects: NDArray[np.float32]  # (options, limits)
    section: NDArray[np.int64]  # the same for options that share one
    excess: NDArray[np.float32]  # (limits), at the start: each is kept if it is not over zero
    most_sections: int


def annealed(menu: Menu, start: NDArray[np.int64], chance: np.random.Generator) -> NDArray[np.int64]:
    """The options that it ends with."""
    moves, chosen = _MOVES * len(start), start.copy()
    sizes = np.bincount(menu.group)
    groups = chance.integers(len(start), size=moves)
    tries = (np.cumsum(sizes) - sizes)[groups] + (chance.random(moves) * sizes[groups]).astype(np.int64)
    heat = _FIRST_HEAT * np.exp(np.arange(moves) * (math.log(_LAST_HEAT / _FIRST_HEAT) / moves))
    uses = np.bincount(menu.section[start], minlength=menu.section.max() + 1)
    _anneal(menu._replace(excess=menu.excess.copy()), chosen, uses, tries, heat * chance.standard_exponential(moves))
    return chosen


@njit(cache=True, fastmath={"reassoc", "nsz", "nnan"})
def _anneal(
    menu: Menu, chosen: NDArray[np.int64], uses: NDArray[np.int64], tries: NDArray[np.int64], slack: Array
) -> None:
    """A try is taken if it costs less than its slack."""
    excess, effects, zero = menu.excess, menu.effects, np.float32(0)
    over, sections = np.maximum(excess, zero).sum(), int(np.count_nonzero(uses))
    for move, new in enumerate(tries):
        old = chosen[menu.group[new]]
        taken, left = menu.section[new], menu.section[old]
        then = sections + (taken != left) * (int(uses[taken] == 0) - int(uses[left] == 1))
        room = slack[move] - len(chosen) * (menu.price[new] - menu.price[old]) + _EXCESS_PRICE * over
        room -= _SECTION_PRICE * (max(then, menu.most_sections) - max(sections, menu.most_sections))
        if room <= 0:
            continue
        total = zero
        for limit in range(len(excess)):
            total += max(excess[limit] + effects[new, limit] - effects[old, limit], zero)
        if _EXCESS_PRICE * total < room:
            for limit in range(len(excess)):
                excess[limit] += effects[new, limit] - effects[old, limit]
            uses[taken] += 1
            uses[left] -= 1
            chosen[menu.group[new]], over, sections = new, total, then
