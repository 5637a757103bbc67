"""One lane's nonlinear step: solve f = f_trial - G*dq together with the laws, on the active set of springs.

The laws are piecewise linear, so Newton's method is a search for the right pieces. It starts from those of the last
step. The answer on given pieces is exact, and stands if every spring lands on its own.
"""

import math

from numba import njit

from fuseframe.engines.fast import spring_set as row
from fuseframe.engines.fast.cut_steps import take_cut_steps
from fuseframe.engines.fast.influence import add_column, find_shift, find_solution, rebuild, update_influence
from fuseframe.engines.fast.lanes import (
    LANES,
    compiled,
    copy_sign,
    exceeds,
    inlined,
    load,
    lowest_bit,
    magnitude,
    minimum,
    store,
    unsigned,
    update,
    where_positive,
)
from fuseframe.engines.fast.laws import margin
from fuseframe.engines.fast.spring_set import (
    SpringSet,
    blocks_of,
    choose_piece,
    commit_pending,
    has_elastic_range,
    join,
    leave,
    margins,
    reset,
    unload,
)
from fuseframe.engines.fast.state import Sets, SpringState
from fuseframe.units import Array

_FULL_STEPS = 12


@njit(**compiled)
def reset_springs(laws: Array, stiffness: Array, springs: SpringState, sets: Sets, lane: int) -> None:
    """Return one lane's springs to their virgin state."""
    reset(_set_of(laws, stiffness, springs, sets, lane))


@njit(**inlined)
def solve_springs(laws: Array, stiffness: Array, springs: SpringState, sets: Sets, lane: int, carries_on: bool) -> bool:
    """Solve one lane's step, and leave its forces and increments of q in `springs`. False if it does not converge.

    `stiffness` is as in `SpringSet`. `carries_on` says that the lane's last step was solved here too, with the same G.
    """
    own = _set_of(laws, stiffness, springs, sets, lane)
    for spring in range(len(laws)):
        own.work[row.TRIAL, spring] = springs.force[spring, own.lane]
    for is_afresh in range(0 if carries_on else 1, 2):  # from the last step's pieces, and failing that from none
        if is_afresh and own.size[0]:
            _start_afresh(own)
        if _take_full_steps(own):
            break
    else:
        _start_afresh(own)
        if not take_cut_steps(own, sets.factors):
            return False
        rebuild(own)
    _accept(own, springs)
    return True


@njit(**inlined)
def _set_of(laws: Array, stiffness: Array, springs: SpringState, sets: Sets, lane: int) -> SpringSet:
    own = unsigned(lane)
    kept = sets.memory[own], sets.influence[own], sets.active[own], sets.size[own]
    return SpringSet(laws, stiffness, sets.tables[own], sets.work, *kept, springs.lowest, springs.highest, own)


@njit(**compiled)
def _start_afresh(own: SpringSet) -> None:
    unload(own)
    rebuild(own)


@njit(**inlined)
def _take_full_steps(own: SpringSet) -> bool:
    """Solve a step by Newton's method. False if it does not settle on one set of pieces."""
    table, work = own.table, own.work
    find_shift(own)
    for _ in range(_FULL_STEPS + 1):
        for block in range(blocks_of(own)):
            elastic = load(work[row.TRIAL], block) * load(work[row.FLEXIBILITY], block) + load(work[row.SHIFT], block)
            store(work[row.DEFORMATION], block, load(table[row.INELASTIC], block) + elastic)
        if not _turn_corners(own):
            return bool(find_solution(own))
    return False


@njit(**inlined)
def _turn_corners(own: SpringSet) -> int:
    """Move each spring that has left its piece to the next, so that none leaps its elastic range. Returns how many."""
    table, turned = own.table, 0
    for block in range(blocks_of(own)):
        deformation = load(own.work[row.DEFORMATION], block)
        off = exceeds(deformation, load(table[row.HIGH], block)) | exceeds(load(table[row.LOW], block), deformation)
        while off:
            turned += _turn_corner(own, unsigned(block * LANES + lowest_bit(off)))
            off &= off - 1
    return turned


@njit(**inlined)
def _turn_corner(own: SpringSet, spring: int) -> bool:
    table, deformation = own.table, own.work[row.DEFORMATION, spring]
    edge = min(max(deformation, table[row.LOW, spring]), table[row.HIGH, spring])
    if spring >= unsigned(len(own.laws)) or not abs(deformation - edge) > margin(own.laws[spring], edge):
        return False
    if not table[row.IS_ACTIVE, spring]:
        add_column(own, spring)
        join(own, spring)
    choose_piece(own, spring, edge + math.copysign(margin(own.laws[spring], edge), deformation - edge))
    update_influence(own, spring)
    return True


@njit(**inlined)
def _accept(own: SpringSet, springs: SpringState) -> None:
    """Write a converged step into `springs`, and choose the pieces that the next step starts from."""
    table, work = own.table, own.work
    for spring in range(len(own.laws)):
        springs.force[spring, own.lane] = work[row.FORCE, spring]
    for place in range(own.size[0]):
        spring = own.active[place]
        springs.increment[spring, own.lane], springs.moved[spring] = work[row.INCREMENT, spring], True
        springs.inelastic[spring, own.lane] = table[row.INELASTIC, spring] + work[row.INCREMENT, spring]
    for block in range(blocks_of(own)):
        stopped = _carry_on(own, block)
        while stopped:
            _look_ahead(own, unsigned(block * LANES + lowest_bit(stopped)))
            stopped &= stopped - 1


@njit(**inlined)
def _carry_on(own: SpringSet, block: int) -> int:
    """Assume that each active spring will go on the same way. Returns a bit for each that is elastic or at a corner."""
    table, work = own.table, own.work
    deformation, is_active = load(work[row.DEFORMATION], block), load(table[row.IS_ACTIVE], block)
    onward = is_active * copy_sign(margins(own, block), deformation - load(table[row.BEHIND], block))
    store(table[row.INELASTIC], block, load(table[row.INELASTIC], block) + load(work[row.INCREMENT], block))
    store(table[row.LAST], block, deformation)
    store(table[row.BEHIND], block, deformation - onward)
    store(table[row.IS_PENDING], block, is_active)
    low, high, ahead = load(table[row.LOW], block), load(table[row.HIGH], block), deformation + onward
    update(table[row.LOW], block, where_positive(onward, deformation, low))  # only the way back is new
    update(table[row.HIGH], block, where_positive(0.0 - onward, deformation, high))
    room = minimum(minimum(ahead - low, high - ahead), magnitude(load(table[row.SOFTENING], block)))
    return int(exceeds(is_active, 0.0) & ~exceeds(room, 0.0))


@njit(**inlined)
def _look_ahead(own: SpringSet, spring: int) -> None:
    """Put such a spring on the piece ahead of it, or remove it from the active set if that piece is elastic."""
    table = own.table
    commit_pending(own, spring)
    if table[row.SOFTENING, spring] or not has_elastic_range(own, spring):
        choose_piece(own, spring, 2 * table[row.LAST, spring] - table[row.BEHIND, spring])
        update_influence(own, spring)
    if not table[row.SOFTENING, spring] and has_elastic_range(own, spring):
        leave(own, spring)
