"""Katzenelson's method, for the few steps at which Newton's cycles: among springs that share a mechanism, or soften.

Each iteration is followed only to the first corner of any law, so the residual shrinks along a straight line. Where
the determinant is negative the path doubles back, as in a snap-through. Each factorises the matrix of

    ((1 - kt/k)*G + kt*I)*dq = (1 - kt/k)*f_trial - a - kt*q
"""

import math

from numba import njit

from fuseframe.engines.fast import spring_set as row
from fuseframe.engines.fast.elimination import factorise, substitute
from fuseframe.engines.fast.influence import find_forces
from fuseframe.engines.fast.lanes import LANES, compiled, inlined, store, unsigned
from fuseframe.engines.fast.laws import margin
from fuseframe.engines.fast.pieces import STIFFNESS
from fuseframe.engines.fast.spring_set import SpringSet, blocks_of, choose_piece, join
from fuseframe.engines.fast.state import Factors

_STEPS_PER_SPRING = 30


@njit(**compiled)
def take_cut_steps(own: SpringSet, factors: Factors) -> bool:
    """Solve a step by Katzenelson's method, from a set that has been unloaded. False if it does not converge."""
    for _ in range(_STEPS_PER_SPRING * len(own.laws)):
        sense = _factorise_set(own, factors)
        if not _solve_on_pieces(own, factors):
            return False
        share = _cut_step(own, sense)
        if share == math.inf:
            return False
        if share == 1 and not _admit(own):
            return True
    return False


@njit(**inlined)
def _factorise_set(own: SpringSet, factors: Factors) -> int:
    """Form the active springs' matrix and right-hand side, and factorise. Returns the sign of the determinant."""
    count, table, upper = own.size[0], own.table, factors.upper
    for place in range(count):
        spring = own.active[place]
        softening = 1 - table[row.TANGENT, spring] / own.laws[spring, STIFFNESS]
        store(upper[place], (count - 1) // LANES, 0.0)  # past the matrix
        for column in range(count):
            upper[place, column] = softening * own.stiffness[own.active[column], spring]
        upper[place, place] += table[row.TANGENT, spring]
        at_rest = table[row.INTERCEPT, spring] + table[row.TANGENT, spring] * table[row.INELASTIC, spring]
        factors.vector[place] = softening * own.work[row.TRIAL, spring] - at_rest
    return int(factorise(upper, factors.lower, factors.swaps, count))


@njit(**inlined)
def _solve_on_pieces(own: SpringSet, factors: Factors) -> bool:
    """Find dq, f and d on the present pieces. False if they are not finite."""
    count, total = own.size[0], 0.0
    substitute(factors.upper, factors.lower, factors.swaps, factors.vector, count)
    for block in range(blocks_of(own)):
        store(own.work[row.INCREMENT], block, 0.0)
    for place in range(count):
        own.work[row.INCREMENT, own.active[place]] = factors.vector[place]
    for block in range(blocks_of(own)):
        find_forces(own, block)
    for spring in range(len(own.laws)):
        total += own.work[row.DEFORMATION, spring]
    return math.isfinite(total)


@njit(**inlined)
def _cut_step(own: SpringSet, sense: int) -> float:
    """Move to the first corner of any law, and take the piece beyond it.

    Returns 1 if the whole step met no corner, 0 if it was cut at one, and infinity if the path has no end.
    """
    point, target = own.work[row.POINT], own.work[row.DEFORMATION]
    share, first, beyond = 1.0 if sense > 0 else math.inf, -1, 0.0
    for place in range(own.size[0]):
        spring = own.active[place]
        change = sense * (target[spring] - point[spring])
        edge = own.table[row.HIGH if change > 0 else row.LOW, spring]
        past = edge + math.copysign(margin(own.laws[spring], edge), change)
        if change != 0 and (past - point[spring]) / change < share:
            share, first, beyond = (past - point[spring]) / change, place, past
    for place in range(own.size[0]):
        spring = own.active[place]
        point[spring] = (
            target[spring] if first < 0 else point[spring] + sense * share * (target[spring] - point[spring])
        )
    if first < 0:
        return share
    choose_piece(own, own.active[first], beyond)
    return 0.0


@njit(**inlined)
def _admit(own: SpringSet) -> bool:
    """Activate each spring that has left its elastic range, still on its elastic piece. False if there is none."""
    table, before = own.table, own.size[0]
    for index in range(len(own.laws)):
        spring = unsigned(index)
        is_elastic = table[row.LOWEST, spring] <= own.work[row.FORCE, spring] <= table[row.HIGHEST, spring]
        if not is_elastic and not table[row.IS_ACTIVE, spring]:
            join(own, spring)
            choose_piece(own, spring, table[row.BEHIND, spring])
    return bool(own.size[0] > before)
