"""The load cases of the code's analyses, as sums of a few basic ones."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.codes.terms import Combination
from fuseframe.units import Array

GRAVITY_CASE, ELF_CASE, CAPACITY_CASE = "gravity", "code seismic forces", "capacity design"


class LoadCases(NamedTuple):
    """The load cases, as factors on basic ones.

    The basic cases are dead and live; then, for each seismic action, its two sways and its own dead and live.
    """

    kinds: NDArray[np.str_]
    is_capacity: NDArray[np.bool_]
    factors: Array  # (basic cases, load cases)
    gravity: Array  # (dead and live, load cases)


def gravity_factors(combinations: Sequence[Combination]) -> Array:
    """The factors on dead and on live load, as (2, combinations)."""
    return np.array([(combination.dead, combination.live) for combination in combinations]).T


@lru_cache(maxsize=64)
def load_cases(gravity: tuple[Combination, ...], actions: tuple[tuple[str, tuple[Combination, ...]], ...]) -> LoadCases:
    """The cases of the gravity combinations, then of each seismic action's, swaying one way and then the other."""
    kinds = [GRAVITY_CASE] * len(gravity) + [kind for kind, combinations in actions for _ in combinations * 2]
    on_gravity = gravity_factors([*gravity, *(each for _, combinations in actions for each in combinations * 2)])
    factors, case = np.zeros((2 + 4 * len(actions), len(kinds))), len(gravity)
    factors[:2, :case] = on_gravity[:, :case]
    for index, (_, combinations) in enumerate(actions):
        own, cases = factors[2 + 4 * index :], slice(case, case + 2 * len(combinations))
        own[:2, cases] = np.kron(np.eye(2), [each.quake for each in combinations])
        own[2:4, cases] = on_gravity[:, cases]
        case = cases.stop
    return LoadCases(np.array(kinds), np.array(kinds) == CAPACITY_CASE, factors, on_gravity)
