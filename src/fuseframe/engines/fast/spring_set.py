"""One lane's springs, and its active set: those whose q is changing. Each of these is on one piece of its law."""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fuseframe.engines.fast.lanes import LANES, inlined, load, magnitude, unsigned
from fuseframe.engines.fast.laws import RELATIVE_MARGIN, commit, margin, piece_at
from fuseframe.engines.fast.pieces import STIFFNESS
from fuseframe.units import Array

# Rows of `SpringSet.table`, which a lane keeps from step to step.
(
    INELASTIC,  # q, at the last accepted step
    LAST,  # and d
    BEHIND,  # a deformation just short of that
    IS_PENDING,  # the law has yet to be told of that step
    LOWEST,  # the elastic range of force that it last gave
    HIGHEST,
    IS_ACTIVE,
    INTERCEPT,  # f = intercept + tangent*d on the piece. Both are zero outside the set
    TANGENT,
    SOFTENING,  # s of `influence`
    LOW,  # the ends of the piece, or of the elastic range, as deformations
    HIGH,
) = range(TABLE_ROWS := 12)

# Rows of `SpringSet.work`. The lanes share it, so that it stays in the cache. Only the first two outlast a step.
(
    FLEXIBILITY,  # 1/k
    MARGIN,  # that of `laws`, at no deformation
    POINT,  # the deformation by which the piece was chosen
    RESIDUAL,  # r and Z*r of `influence`
    SHIFT,
    WEIGHT,
    TRIAL,  # the force with q held
    FORCE,  # the step's answer
    DEFORMATION,
    INCREMENT,
) = range(WORK_ROWS := 10)


class SpringSet(NamedTuple):
    """A view of one lane's springs for the nonlinear solver.

    An axis called `padded` runs through the springs, and is filled out with zeros to whole vectors.
    """

    laws: Array
    stiffness: Array  # (springs, padded): G transposed, with a row for each spring that moves
    table: Array  # (TABLE_ROWS, padded)
    work: Array  # (WORK_ROWS, padded)
    memory: Array  # (springs, MEMORY)
    influence: Array  # (springs, padded): Z transposed. Only the active springs' rows are current
    active: NDArray[np.uint64]  # (springs): the active set, in its first `size` places
    size: NDArray[np.int64]  # (1)
    lowest: Array  # those of `SpringState`
    highest: Array
    lane: int


@njit(**inlined)
def blocks_of(own: SpringSet) -> int:
    """How many vectors make a row of `table` or `work`."""
    return int(own.table.shape[1] // LANES)


@njit(**inlined)
def margins(own: SpringSet, block: int) -> Any:
    """One vector of the laws' margins, at this step's deformations."""
    return load(own.work[MARGIN], block) + RELATIVE_MARGIN * magnitude(load(own.work[DEFORMATION], block))


@njit(**inlined)
def reset(own: SpringSet) -> None:
    """Return every spring to its virgin state, with none active."""
    table, own.size[0] = own.table, 0
    for index in range(len(own.laws)):
        spring = unsigned(index)
        for row in range(TABLE_ROWS):
            table[row, spring] = 0
        for place in range(own.memory.shape[1]):
            own.memory[spring, place] = 0
        own.work[FLEXIBILITY, spring], table[IS_PENDING, spring] = 1 / own.laws[spring, STIFFNESS], True
        own.work[MARGIN, spring] = margin(own.laws[spring], 0.0)
        commit_pending(own, spring)
        _make_elastic(own, spring)


@njit(**inlined)
def commit_pending(own: SpringSet, spring: int) -> None:
    """Commit a spring's last accepted step to its law, if that is still to do.

    The path ahead does not depend on where a spring pauses on a piece, so this can wait until it leaves one.
    """
    table = own.table
    if table[IS_PENDING, spring]:
        state = commit(own.laws[spring], own.memory[spring], table[LAST, spring], table[INELASTIC, spring])
        table[LOWEST, spring], table[HIGHEST, spring] = state
        table[IS_PENDING, spring] = False


@njit(**inlined)
def choose_piece(own: SpringSet, spring: int, at: float) -> None:
    """Put a spring on the piece of its law that holds the deformation `at`."""
    commit_pending(own, spring)
    table, piece = own.table, piece_at(own.laws[spring], own.memory[spring], at)
    table[INTERCEPT, spring], table[TANGENT, spring], table[LOW, spring], table[HIGH, spring] = piece
    own.work[POINT, spring] = at


@njit(**inlined)
def has_elastic_range(own: SpringSet, spring: int) -> bool:
    """Whether there is a range of force in which a spring's q stays constant. One in contact has none."""
    return bool(own.table[LOWEST, spring] <= own.table[HIGHEST, spring])


@njit(**inlined)
def join(own: SpringSet, spring: int) -> None:
    """Add a spring to the active set."""
    table = own.table
    table[IS_ACTIVE, spring], table[BEHIND, spring] = True, (table[LOW, spring] + table[HIGH, spring]) / 2
    own.active[unsigned(own.size[0])] = spring
    own.size[0] += 1
    own.lowest[spring, own.lane] = math.inf  # so that the lane is solved at every step


@njit(**inlined)
def leave(own: SpringSet, spring: int) -> None:
    """Remove a spring from the active set. The last of the set takes its place."""
    _make_elastic(own, spring)
    own.size[0] -= 1
    for place in range(own.size[0]):
        if own.active[place] == spring:
            own.active[place] = own.active[unsigned(own.size[0])]
            break


@njit(**inlined)
def unload(own: SpringSet) -> None:
    """Put every spring on the piece along which it would unload. Only those in contact stay active."""
    for place in range(own.size[0] - 1, -1, -1):
        spring = own.active[place]
        choose_piece(own, spring, own.table[BEHIND, spring])
        if has_elastic_range(own, spring):
            leave(own, spring)


@njit(**inlined)
def _make_elastic(own: SpringSet, spring: int) -> None:
    table, work = own.table, own.work
    table[IS_ACTIVE, spring] = table[INTERCEPT, spring] = table[TANGENT, spring] = table[SOFTENING, spring] = 0
    own.lowest[spring, own.lane], own.highest[spring, own.lane] = table[LOWEST, spring], table[HIGHEST, spring]
    table[LOW, spring] = table[INELASTIC, spring] + table[LOWEST, spring] * work[FLEXIBILITY, spring]
    table[HIGH, spring] = table[INELASTIC, spring] + table[HIGHEST, spring] * work[FLEXIBILITY, spring]
